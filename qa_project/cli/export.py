from argparse import ArgumentParser, Namespace
from pathlib import Path

from qa_project.cli import project_named, start_with_database
from qa_project.cli.backup import report_written


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("project", metavar="PROJECT", help="the project's code")
    parser.add_argument("file", type=Path, metavar="FILE")


def run(options: Namespace) -> int:
    start_with_database()
    from qa_project.core.archives import write_export

    return report_written(options.file, write_export(options.file, project_named(options.project)))
