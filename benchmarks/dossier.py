"""The demo's dossier, and again after one new inspection: python -m benchmarks.dossier [STOREYS]"""

import os
import sys
import tempfile
import time

import django


def measure(storeys: int) -> None:
    from django.conf import settings
    from django.core.management import call_command

    from inspections.ndt.services import record_result
    from inspections.reports.services import request_report
    from inspections.requirements.models import Requirement
    from qa_project.core import demo, jobs
    from qa_project.core.models import Job, Project, User

    settings.CELERY_BROKER_URL = ""
    call_command("migrate", verbosity=0)
    demo.load(storeys=storeys)
    project, inspector = Project.objects.get(code="DEMO"), User.objects.get(username="inspector")
    for job in Job.objects.filter(state=Job.State.QUEUED):
        jobs.run_job(job.pk)

    def timed_dossier() -> float:
        report, start = request_report(inspector, project, "dossier"), time.process_time()
        jobs.run_job(report.job_id)
        seconds, made = time.process_time() - start, report.snapshot
        sections = f"{made.evidence['rendered']} sections rendered, {made.evidence['reused']} reused"
        print(f"{seconds:6.1f} s, {made.pages} pages, {made.attachment.size / 2**20:.1f} MB, {sections}")
        return seconds

    first = timed_dossier()
    due = Requirement.objects.filter(project=project, code="UT", state="due").earliest("pk")
    record_result(inspector, due.weld, method="UT", verdict="accepted", inspected_on=project.today())
    print(f"{first / timed_dossier():.1f} times faster")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.pop("DATABASE_URL", None)
        os.environ.update(DJANGO_SETTINGS_MODULE="qa_project.settings", STEELQA_DATA_DIR=scratch)
        django.setup()
        measure(int(sys.argv[1]) if len(sys.argv) > 1 else 8)
