from argparse import ArgumentParser, Namespace

from qa_project.cli import start_with_database, user_named


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("user", metavar="USER")


def run(options: Namespace) -> int:
    start_with_database()
    from qa_project.core.services import issue_token

    print(issue_token(user_named(options.user), "steelqa token"))
    return 0
