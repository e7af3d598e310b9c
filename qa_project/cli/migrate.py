"""`steelqa migrate`: what `serve` does first, for an installation whose parts run separately."""

from argparse import ArgumentParser, Namespace

from qa_project.cli import start_connected


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--check", action="store_true", help="change nothing; exit 1 if a migration is due")


def run(options: Namespace) -> int:
    start_connected()
    from qa_project.core import upgrading

    due = upgrading.due_migrations()
    if not options.check and (copy := upgrading.migrate()):
        print(f"The database as it was is kept in {copy}")
    for name in due:
        print(f"{'Due' if options.check else 'Applied'}: {name}")
    if not due:
        print("The database is up to date.")
    return 1 if due and options.check else 0
