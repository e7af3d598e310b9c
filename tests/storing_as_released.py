"""Makes today's records look as 0.1.0 stored them, and upgrades them again."""

from django.db import connection

from inspections.requirements.services import recompute
from qa_project.core import evidence_guard
from qa_project.core.audit import system_writing
from qa_project.core.upgrade_steps import JUDGING, STEPS


def run_unguarded(statement, *models):
    evidence_guard.lift()
    with connection.cursor() as cursor:
        for model in models:
            cursor.execute(statement.format(model._meta.db_table))
    evidence_guard.install()


def forget_facts_seen(*models):
    run_unguarded("UPDATE {} SET facts_seen = NULL", *models)


def upgrade(project):
    with system_writing(project) as write:
        for step in (step for step in STEPS if step.order < JUDGING):
            step.run(write)
    recompute(project)
