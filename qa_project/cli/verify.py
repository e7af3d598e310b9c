from argparse import ArgumentParser, Namespace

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

    found = False
    for project in Project.objects.order_by("code"):
        problems = list(problems_of(project))
        entries, head = audit.chain_head(project)
        print(f"{project.code}: {'ALTERED' if problems else 'intact'}; {entries} audit entries, head {head}")
        for problem in problems:
            print(f"  {problem}")
        found = found or bool(problems)
    return 1 if found else 0
