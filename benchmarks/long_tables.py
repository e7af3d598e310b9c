"""A long weld log from two workers, against one plain WeasyPrint call on the same table."""

import json
import os
import time
import zlib
from argparse import ArgumentParser, Namespace
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import TYPE_CHECKING

from benchmarks.workers import peak_megabytes, scratch_installation, two_workers
from qa_project.kit.memory import collect_rarely

if TYPE_CHECKING:
    from inspections.reports.models import Report
    from qa_project.core.models import Project, User

WELDS_ON_A_PIECE = 10


def project_with(welds: int, language: str) -> "tuple[User, Project]":
    from django.core.files.base import ContentFile

    from inspections.imports import services as imports
    from inspections.imports.weld_log import WELD_LOG
    from qa_project.core import jobs, services
    from qa_project.core.models import Role, User

    code = f"ROWS-{welds}"
    user = User.objects.create(username=code, is_superuser=True)
    project = services.create_project(user, code=code, name=code, rulebook="ir-seismic", language=language)
    services.set_roles(user, project.memberships.get(), [Role.ADMIN, Role.CONTRACTOR])
    rows = [
        f"B{number // WELDS_ON_A_PIECE + 1},W{number % WELDS_ON_A_PIECE + 1},fillet,{8 + number % 5 * 2},250"
        for number in range(welds)
    ]
    log = ContentFile("\n".join(["Piece,Weld,Weld type,Thickness,Length", *rows]).encode(), "log.csv")
    batch = imports.upload(user, project, kind=WELD_LOG.name, file=log)
    jobs.run_job(batch.job_id or 0)
    jobs.run_job(imports.commit(user, batch).job_id or 0)
    return user, project


def html_of(report: "Report") -> str:
    """What the parts of its job were given, as one document."""
    from inspections.reports.issuing import drafted
    from qa_project.kit.pdf.tables import Line, tables_html

    draft, _content = drafted(report.job, lambda _done, _total: None)
    if draft.division is None:
        raise SystemExit("So few rows are not shared among workers. Ask for more.")
    cut = [json.loads(zlib.decompress(part.packed)) for part in draft.division.parts]
    lines = [Line(*line) for stretch in cut for line in stretch["lines"]]
    return cut[0]["opening"] + tables_html(lines) + cut[-1]["ending"]


def plain_call(html: str, collects_rarely: bool) -> tuple[float, float, int]:
    """In a process of its own, warm as the workers are. It neither reads the records nor numbers the pages."""
    from weasyprint import HTML

    from qa_project.kit.pdf.fetching import BASE_URL, OwnFiles

    HTML(string="<p>Warming up").write_pdf()
    if collects_rarely:
        collect_rarely()
    start, spent = time.perf_counter(), time.process_time()
    HTML(string=html, base_url=BASE_URL, url_fetcher=OwnFiles()).write_pdf()
    return time.perf_counter() - start, time.process_time() - spent, peak_megabytes(os.getpid())


def measure(rows: int, options: Namespace) -> None:
    user, project = project_with(rows, options.language)
    with two_workers(user, project) as workers:
        issued = workers.issue(user, project, "weld-log")
    if (printed := len(issued.report.snapshot.evidence["welds"])) != rows:
        raise RuntimeError(f"The report holds {printed} welds")
    issued.keep_in(options.keep)
    print(f"{rows} rows, two workers: {issued}", flush=True)
    if options.no_baseline:
        return
    html = html_of(issued.report)
    baselines = {"one plain call (target 1.7)": False, "one call with the workers' garbage collection": True}
    for label, collects_rarely in baselines.items():
        with ProcessPoolExecutor(1, get_context("spawn")) as alone:
            seconds, spent, peak = alone.submit(plain_call, html, collects_rarely).result()
        print(
            f"{seconds / issued.seconds:.2f} times faster than {label}: "
            f"{seconds:.1f} s ({spent:.1f} s of processor), {peak} MB",
            flush=True,
        )


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("rows", type=int, nargs="?", default=5000)
    parser.add_argument(
        "--no-baseline", action="store_true", help="the plain call needs gigabytes for 50,000 rows"
    )
    parser.add_argument("--language", choices=["fa", "en"], default="fa")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="write the PDF there")
    given = parser.parse_args()
    with scratch_installation():
        measure(given.rows, given)
