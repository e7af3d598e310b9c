from argparse import ArgumentParser, Namespace
from itertools import chain

from qa_project.cli import start_with_database


def configure(parser: ArgumentParser) -> None:
    parser.epilog = (
        "Exits 1 if anything was altered. Compare each head with one that an issued report prints."
    )


def run(options: Namespace) -> int:
    start_with_database()
    from qa_project.core import audit
    from qa_project.core.models import Project
    from qa_project.core.verification import problems_of
    from qa_project.kit.snapshot import one_moment

    found = False
    for project in Project.objects.order_by("code"):
        with one_moment():  # so that the head which is printed is the one that was checked
            problems = problems_of(project)
            first = next(problems, None)
            entries, head = audit.chain_head(project)
            print(f"{project.code}: {'ALTERED' if first else 'intact'}; {entries} audit entries, head {head}")
            for problem in chain([first] if first else [], problems):
                print(f"  {problem}")
        found = found or bool(first)
    return 1 if found else 0
