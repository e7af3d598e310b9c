from argparse import ArgumentParser, Namespace
from pathlib import Path

from qa_project.cli import start_connected, verify


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")


def run(options: Namespace) -> int:
    start_connected()
    from qa_project.core.archives import restore

    restore(options.file)
    print(f"Restored {options.file}")
    return verify.run(options)
