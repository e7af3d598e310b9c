"""Stores an invented installation as this version writes it: `python -m tests.releases.store [NAME]`.

NAME is the package's version unless told. Replace only the file of a version that is not yet released.
"""

import json
import os
import sys
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_LZMA, ZipFile

FOLDER = Path(__file__).parent
# Django's own groups and permissions, which SteelQA never uses.
ALWAYS_EMPTY = {"core_user_groups", "core_user_user_permissions"}


def empty_tables(release):
    with ZipFile(release) as archive:
        rows = json.loads(archive.read("manifest.json"))["rows"]
    return sorted({table for table, count in rows.items() if not count} - ALWAYS_EMPTY)


def store(target, scratch):
    for name in [name for name in os.environ if name.startswith(("STEELQA_", "DATABASE_URL", "REDIS_URL"))]:
        del os.environ[name]
    os.environ.update(STEELQA_DATA_DIR=str(scratch), DJANGO_SETTINGS_MODULE="qa_project.settings")

    from qa_project.cli import start_django

    start_django()
    from qa_project.core import archives, upgrading
    from tests.releases import story

    upgrading.migrate()
    story.tell()
    assert archives.write_backup(scratch / "backup.zip") == []
    with ZipFile(scratch / "backup.zip") as backup, ZipFile(target, "w", ZIP_LZMA) as smaller:
        for name in backup.namelist():
            smaller.writestr(name, backup.read(name))


if __name__ == "__main__":
    target = FOLDER / f"{sys.argv[1] if sys.argv[1:] else version('steelqa')}.zip"
    with TemporaryDirectory() as scratch:
        store(target, Path(scratch))
    print(f"Wrote {target}: {target.stat().st_size // 1000} kB")
    if empty := empty_tables(target):
        sys.exit(f"Add rows in tests/releases/story.py for: {', '.join(empty)}")
