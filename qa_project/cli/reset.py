"""`steelqa reset`: the way back in for an administrator, who has nobody to ask."""

from argparse import ArgumentParser, Namespace

from qa_project.cli import start_with_database, user_named


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("user", metavar="USER")
    parser.add_argument("--two-step", action="store_true", help="also switch off two-step sign-in")
    parser.add_argument("--reactivate", action="store_true", help="also reactivate the account")


def run(options: Namespace) -> int:
    start_with_database()
    from qa_project.accounts import administration, lockouts, two_step

    user = user_named(options.user)
    if options.reactivate:
        administration.reactivate(None, user)
    link = administration.make_reset_link(None, user)
    if options.two_step:
        administration.remove_second_step(None, user)
    if user.username in lockouts.locked_names():
        administration.unlock(None, user)
    if two_step.is_on(user):
        print("Two-step sign-in stays on; --two-step switches it off.")
    print(f"Open this link within 24 hours to choose a password. It works once.\n{link}")
    return 0
