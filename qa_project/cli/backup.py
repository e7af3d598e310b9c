import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from qa_project.cli import start_with_database


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")


def run(options: Namespace) -> int:
    start_with_database()
    from qa_project.core.archives import write_backup

    return report_written(options.file, write_backup(options.file))


def report_written(file: Path, missing: list[str]) -> int:
    print(f"Wrote {file}")
    for name in missing:
        print(f"The attachment {name} is missing, and is not in it.", file=sys.stderr)
    return 1 if missing else 0
