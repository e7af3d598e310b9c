"""An installation in a scratch folder, with a real broker and two real worker processes. For Linux."""

import os
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from qa_project.cli import start_django
from qa_project.cli.serve import embedded_broker
from qa_project.cli.supervisor import Service
from qa_project.kit.memory import collect_rarely

if TYPE_CHECKING:
    from inspections.reports.models import Report
    from qa_project.core.models import Project, User

PROCESSES = 2


@dataclass(frozen=True)
class Issued:
    report: "Report"
    seconds: float
    processor_seconds: float
    peak_megabytes: int

    def __str__(self) -> str:
        return (
            f"{self.seconds:6.1f} s ({self.processor_seconds:.1f} s of processor), "
            f"{self.peak_megabytes} MB in the largest process, {self.report.snapshot.pages} pages"
        )

    def keep_in(self, folder: Path | None) -> None:
        if folder:
            file = self.report.snapshot.attachment
            folder.mkdir(parents=True, exist_ok=True)
            (folder / file.name).write_bytes(file.read())


@contextmanager
def scratch_installation() -> Iterator[None]:
    """On SQLite and the embedded broker, whatever the environment says."""
    for name in list(os.environ):
        if name in ("DATABASE_URL", "REDIS_URL") or name.startswith("STEELQA_"):
            del os.environ[name]
    with tempfile.TemporaryDirectory() as scratch:
        os.environ |= {"STEELQA_DATA_DIR": scratch, "STEELQA_LOG_LEVEL": "WARNING"}
        with _running(embedded_broker(Path(scratch))):
            start_django()
            from django.core.management import call_command

            collect_rarely()
            call_command("migrate", verbosity=0)
            yield


class Workers:
    def __init__(self, service: Service) -> None:
        assert service.process
        self.root = service.process.pid

    def issue(self, user: "User", project: "Project", kind: str) -> Issued:
        """Timed from the request until the file is stored. The peak is the highest since the workers began."""
        from inspections.reports.services import request_report

        before, peaks = self._usage(), []
        report = request_report(user, project, kind)
        while not report.job.is_over:
            time.sleep(0.25)
            report.job.refresh_from_db()
            usage = self._usage()
            peaks += [peak for _spent, peak in usage.values()]
        if report.job.error:
            raise RuntimeError(report.job.error)
        spent = sum(seconds - before.get(pid, (0, 0))[0] for pid, (seconds, _peak) in usage.items())
        seconds = (report.snapshot.attachment.stored_at - report.job.created_at).total_seconds()
        return Issued(report, seconds, spent, max(peaks))

    def _usage(self) -> dict[int, tuple[float, int]]:
        found, waiting = {}, [self.root]
        while waiting:
            pid = waiting.pop()
            with suppress(FileNotFoundError, ProcessLookupError):
                waiting += map(int, Path(f"/proc/{pid}/task/{pid}/children").read_text().split())
                ticks = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
                found[pid] = sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK"), peak_megabytes(pid)
        return found


def peak_megabytes(pid: int) -> int:
    """The most that was ever resident, pages shared with other processes included. A megabyte is 2²⁰ bytes."""
    after = Path(f"/proc/{pid}/status").read_text().partition("VmHWM:")[2]
    return int(after.split()[0]) // 1024 if after else 0


@contextmanager
def two_workers(user: "User", project: "Project") -> Iterator[Workers]:
    """Started, and past their first import of WeasyPrint, as those of a running installation are."""
    from inspections.reports.services import request_report
    from qa_project.core import jobs
    from qa_project.core.models import Job

    command = [sys.executable, "-m", "celery", "--quiet", "--app", "qa_project.celery", "worker"]
    os.environ["PYTHONWARNINGS"] = "ignore:You're running the worker with superuser"
    with _running(Service("worker", [*command, f"--concurrency={PROCESSES}"])) as service:
        for _process in range(PROCESSES):
            request_report(user, project, "welders")
        while Job.objects.filter(state__in=[Job.State.QUEUED, Job.State.RUNNING]).exists():
            if not service.is_running:
                raise RuntimeError("The worker stopped")
            jobs.sweep()
            time.sleep(0.25)
        yield Workers(service)


@contextmanager
def _running(service: Service) -> Iterator[Service]:
    service.start()
    try:
        yield service
    finally:
        service.stop()
        service.wait()
