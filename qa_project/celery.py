"""The Celery application. Its one task, `run_job`, is in qa_project.core.jobs."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "qa_project.settings")
app = Celery("steelqa")
app.config_from_object("django.conf:settings", namespace="CELERY")
