from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings
from rest_framework.test import APIClient

from qa_project.core import jobs
from qa_project.core.models import Job
from tests.projects import make_project, make_team

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def project(db):
    """An English `ir-seismic` project with the code P."""
    return make_project()


@pytest.fixture
def team(project) -> SimpleNamespace:
    """One user for each role: team.contractor, .qc, .qa, .engineer, .viewer and .admin."""
    return make_team(project)


@pytest.fixture
def client_as(client):
    def sign_in(user):
        client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
        return client

    return sign_in


@pytest.fixture
def api_as():
    def sign_in(user):
        api = APIClient()
        api.force_authenticate(user)
        return api

    return sign_in


@pytest.fixture
def run_jobs(db):
    """Does the worker's part for every queued job."""

    def run():
        while job := Job.objects.filter(state=Job.State.QUEUED).order_by("pk").first():
            jobs.run_job(job.pk)

    return run
