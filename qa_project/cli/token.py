from argparse import ArgumentParser, Namespace

from qa_project.cli import start_with_database
from qa_project.kit.messages import InputError, Text


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("user", metavar="USER")


def run(options: Namespace) -> int:
    start_with_database()
    from qa_project.core.models import User
    from qa_project.core.services import issue_token

    user = User.objects.filter(username=options.user).first()
    if user is None:
        raise InputError(Text("No account is named {name}.", name=options.user))
    print(issue_token(user, "steelqa token"))
    return 0
