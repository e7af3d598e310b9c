"""The Celery application. Its one task, `run_job`, is in qa_project.core.jobs."""

import os

from celery import Celery
from celery.signals import worker_process_init

from qa_project.kit.memory import collect_rarely

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "qa_project.settings")
app = Celery("steelqa")
app.config_from_object("django.conf:settings", namespace="CELERY")
worker_process_init.connect(collect_rarely)
