import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from itertools import chain

from qa_project.cli import start_with_database
from qa_project.kit.messages import InputError, Text
from qa_project.kit.text import match_key

SHORTEST_DIGEST = 8
_HEAD = re.compile(rf"([0-9]{{1,18}}):([0-9a-f]{{{SHORTEST_DIGEST},64}})(?:…|\.\.\.)?")


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--at",
        action="append",
        type=_head,
        metavar="N:DIGEST",
        help="a head that a report prints, which a project's chain must have; may be repeated",
    )
    parser.epilog = "Exits 1 if anything was altered, or if no chain has a head given with --at."


def _head(typed: str) -> tuple[int, str]:
    """As read off paper: in either script's digits, and with any spaces."""
    if not (found := _HEAD.fullmatch(re.sub("[,٬]", "", match_key(typed).lower()))):
        raise ArgumentTypeError(
            f"give the entry's number, a colon and at least the first {SHORTEST_DIGEST} characters of its digest"
        )
    return int(found[1]), found[2]


def run(options: Namespace) -> int:
    start_with_database()
    from qa_project.core import audit
    from qa_project.core.models import Project
    from qa_project.core.upgrading import due_migrations
    from qa_project.core.verification import has_head, problems_of
    from qa_project.kit.snapshot import one_moment

    if due_migrations():
        raise InputError(Text("The database is of an earlier version. Run `steelqa migrate` first."))
    found, heads = False, getattr(options, "at", None) or []
    unmatched = dict.fromkeys(heads)
    for project in Project.objects.order_by("code"):
        with one_moment():  # so that the head which is printed is the one that was checked
            problems = problems_of(project)
            first = next(problems, None)
            entries, head = audit.chain_head(project)
            print(f"{project.code}: {'ALTERED' if first else 'intact'}; {entries} audit entries, head {head}")
            for problem in chain([first] if first else [], problems):
                print(f"  {problem}")
            for sequence, digest in heads:
                if has_head(project, sequence, digest):
                    print(f"  Entry {sequence} has the digest {digest}.")
                    unmatched.pop((sequence, digest), None)
        found = found or bool(first)
    for sequence, digest in unmatched:
        print(f"ALTERED, or mistyped: no project's entry {sequence} has the digest {digest}.")
    return 1 if found or unmatched else 0
