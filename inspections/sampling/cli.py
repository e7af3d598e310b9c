from argparse import ArgumentParser, Namespace

from qa_project.cli import project_named, start_with_database


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("project", metavar="PROJECT", help="the project's code")
    parser.add_argument(
        "--show-secret", action="store_true", help="print the key, for an auditor's own replay"
    )


def run(options: Namespace) -> int:
    start_with_database()
    from inspections.sampling.lots import draw_replays
    from inspections.sampling.models import Lot

    project = project_named(options.project)
    if options.show_secret:
        print(f"Secret: {project.sampling_secret}")
    closed = Lot.objects.filter(project=project).exclude(closed_at=None).prefetch_related("members")
    replayed = {str(lot): draw_replays(project, lot) for lot in closed.iterator(chunk_size=1000)}
    differing = [lot for lot, agrees in replayed.items() if not agrees]
    print(f"{len(replayed)} draws replayed, {len(differing)} differ", *differing)
    return 1 if differing else 0
