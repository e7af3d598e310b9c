"""The Celery application. Its one task, `run_job`, is in qa_project.core.jobs."""

import os
from contextlib import suppress
from datetime import timedelta

from celery import Celery
from celery.signals import task_postrun, worker_init, worker_process_init, worker_process_shutdown
from django.core.exceptions import ImproperlyConfigured

from qa_project.kit.memory import collect_rarely, give_back
from qa_project.kit.pdf.layout import forget_fonts, preload

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "qa_project.settings")
app = Celery("steelqa")
app.config_from_object("django.conf:settings", namespace="CELERY")
# A message fetched ahead could be neither overtaken by a short job nor taken by an idle machine.
app.conf.worker_disable_prefetch = True
worker_init.connect(preload)
worker_process_init.connect(collect_rarely)
task_postrun.connect(give_back)
worker_process_shutdown.connect(forget_fonts)


def job_patience() -> timedelta:
    """How long a worker may be silent before its job is taken back."""
    given = os.environ.get("STEELQA_JOB_PATIENCE") or "45"
    with suppress(ValueError):
        if 0 < float(given) <= 86_400:
            return timedelta(seconds=float(given))
    raise ImproperlyConfigured(f"STEELQA_JOB_PATIENCE must be seconds, above 0 and up to 86400: {given!r}")
