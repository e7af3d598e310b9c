"""The demo's dossier from two workers, and again after one new inspection."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from benchmarks.workers import Issued, scratch_installation, two_workers


def measure(options: Namespace) -> None:
    from inspections.ndt.services import record_result
    from inspections.requirements.models import Requirement
    from qa_project.core import demo
    from qa_project.core.models import Project, User

    demo.load(storeys=options.storeys)
    project, inspector = Project.objects.get(code="DEMO"), User.objects.get(username="inspector")
    with two_workers(inspector, project) as workers:

        def dossier(label: str) -> Issued:
            issued = workers.issue(inspector, project, "dossier")
            issued.keep_in(options.keep)
            counts = issued.report.snapshot.evidence
            print(f"{label:<14}{issued}; {counts['rendered']} sections rendered, {counts['reused']} reused")
            return issued

        first = dossier("First")
        for method in ("UT", "VT"):
            due = Requirement.objects.filter(project=project, code=method, state="due").earliest("pk")
            record_result(
                inspector, due.weld, method=method, verdict="accepted", inspected_on=project.today()
            )
            again = dossier(f"After one {method}")
            print(
                f"{first.seconds / again.seconds:.1f} times faster (target 10); "
                f"{first.processor_seconds / again.processor_seconds:.1f} times less processor time",
                flush=True,
            )


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("storeys", type=int, nargs="?", default=8, help="of the demo, which has 8")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="write the PDFs there")
    given = parser.parse_args()
    with scratch_installation():
        measure(given)
