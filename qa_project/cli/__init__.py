"""The `steelqa` command. A subcommand's module is imported only when it runs."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version
from typing import TYPE_CHECKING

from qa_project.kit.messages import InputError, Text
from qa_project.kit.storage.errors import StorageError

if TYPE_CHECKING:
    from qa_project.core.models import Project, User

UNUSABLE_INPUT = 2

# A module has `configure(parser)` and `run(options) -> int`.
COMMANDS = {
    "serve": ("qa_project.cli.serve", "Run the web server, worker, broker and sweeper"),
    "audit": ("inspections.cli", "Check a weld log, with no database"),
    "check": ("design_checks.cli", "Run a design check, with no database"),
    "token": ("qa_project.cli.token", "Print a new API token for a user"),
    "reset": ("qa_project.cli.reset", "Print a one-time link with which a user chooses a password"),
    "sweep": ("qa_project.cli.sweep", "Run the sweeper alone"),
    "recompute": ("inspections.requirements.cli", "Rebuild what is owed from the records"),
    "draws": ("inspections.sampling.cli", "Replay a project's sampling draws"),
    "migrate": ("qa_project.cli.migrate", "Create or upgrade the database's tables"),
    "check-deploy": ("qa_project.cli.check_deploy", "Check the settings and the storage for production"),
    "backup": ("qa_project.cli.backup", "Write the database and the attachments to one file"),
    "restore": ("qa_project.cli.restore", "Load a backup into an empty installation"),
    "export": ("qa_project.cli.export", "Write one project's records and files in open formats"),
    "verify": (
        "qa_project.cli.verify",
        "Check the audit chain, and the records, files and reports against it",
    ),
}


def start_django() -> None:
    import django

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "qa_project.settings")
    django.setup()


def start_connected() -> list[str]:
    """Returns the names of the database's tables."""
    start_django()
    from django.db import OperationalError, connection

    try:
        return connection.introspection.table_names()
    except OperationalError as error:
        reason = str(error).partition("\n")[0]
        raise InputError(Text("The database cannot be reached: {error}", error=reason)) from error


def start_with_database() -> None:
    if "core_project" not in start_connected():
        from django.conf import settings

        raise InputError(
            Text("There is no installation in {folder}. Run `steelqa serve` first.", folder=settings.DATA_DIR)
        )


def project_named(code: str) -> "Project":
    from qa_project.core.models import Project

    project = Project.objects.filter(code=code).first()
    if project is None:
        raise InputError(Text("There is no project {code}.", code=code))
    return project


def user_named(name: str) -> "User":
    from qa_project.core.models import User

    user = User.objects.filter(username=name).first()
    if user is None:
        raise InputError(Text("No account is named {name}.", name=name))
    return user


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    parser = argparse.ArgumentParser(prog="steelqa", description="Quality assurance for structural steel.")
    parser.add_argument("--version", action="version", version=version("steelqa"))
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, (module, summary) in COMMANDS.items():
        subparser = commands.add_parser(name, help=summary, description=summary)
        if arguments[:1] == [name]:
            import_module(module).configure(subparser)
    options = parser.parse_args(arguments)
    try:
        return import_module(COMMANDS[options.command][0]).run(options)
    except (InputError, StorageError) as error:
        print(f"steelqa {options.command}: {error}", file=sys.stderr)
        return UNUSABLE_INPUT
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
