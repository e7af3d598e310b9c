from argparse import ArgumentParser, Namespace

from qa_project.cli import project_named, start_with_database


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "project", nargs="?", metavar="PROJECT", help="a project's code; all projects if left out"
    )


def run(options: Namespace) -> int:
    start_with_database()
    from inspections.requirements.services import recompute
    from qa_project.core.models import Project

    for project in [project_named(options.project)] if options.project else Project.objects.order_by("code"):
        print(f"{project.code}: {recompute(project)} rows differed from the records")
    return 0
