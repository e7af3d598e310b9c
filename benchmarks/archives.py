"""Peak memory of backup, export, verify and restore, on the installation that the environment names.

python -m benchmarks.archives PROJECT [--into URL]. Compare a small installation with a large one.
"""

import json
import os
import subprocess
import sys
from argparse import ArgumentParser
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile


def measure(environment: Mapping[str, str], *arguments: str | Path) -> None:
    command = [sys.executable, "-m", "qa_project.cli", *arguments]
    process = subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL)
    _pid, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{arguments[0]} failed")
    print(
        f"{arguments[0]}: {usage.ru_maxrss // 1024} MB, {usage.ru_utime + usage.ru_stime:.0f} s of CPU",
        flush=True,
    )


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("project")
    parser.add_argument(
        "--into", default="", metavar="URL", help="an empty database to restore into; else SQLite"
    )
    options = parser.parse_args()
    with TemporaryDirectory() as scratch:
        backup = Path(scratch, "backup.zip")
        measure(os.environ, "backup", backup)
        measure(os.environ, "export", options.project, Path(scratch, "export.zip"))
        measure(os.environ, "verify")
        local = {name: value for name, value in os.environ.items() if not name.startswith("STEELQA_S3_")}
        measure(
            local | {"STEELQA_DATA_DIR": f"{scratch}/data", "DATABASE_URL": options.into}, "restore", backup
        )
        with ZipFile(backup) as archive:
            rows = json.loads(archive.read("manifest.json"))["rows"]
        size = backup.stat().st_size / 10**6
        print(f"{sum(rows.values()):,} rows, {rows['core_attachment']:,} files, a ZIP of {size:,.0f} MB")
