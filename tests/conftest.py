import os
from pathlib import Path
from types import SimpleNamespace

import pytest
from django.db.backends.base.operations import BaseDatabaseOperations
from hypothesis import HealthCheck, settings
from rest_framework.test import APIClient

from inspections.requirements import hooks
from qa_project.core import evidence_guard, jobs
from qa_project.core.models import Job
from qa_project.kit.memory import collect_rarely
from tests.projects import make_project, make_team
from tests.stored_demo import StoredDemo
from tests.unsealed import noting_strays

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_collection_finish():
    collect_rarely()


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    """The longest groups go first, so that no worker is left alone with one at the end."""
    for item in items:
        is_served = item.path.parent.name == "browser"
        if is_served:
            item.add_marker(pytest.mark.browser)
        if is_served or item.get_closest_marker("django_db") or "db" in item.fixturenames:
            item.add_marker(pytest.mark.database)
        item.add_marker(pytest.mark.xdist_group(worker_group(item)))
    yield
    items.sort(
        key=lambda item: (
            "server" not in item.fixturenames,
            "stored_demo" not in item.fixturenames,
            item.path.parent.name not in ("browser", "faults", "releases"),
        )
    )


def worker_group(item):
    """Tests of a group run in one worker, and share its fixtures."""
    if "server" not in item.fixturenames:
        return f"{item.path.parent.name}-{item.path.stem}"
    # Two servers halve the longest group. On PostgreSQL, few of these tests are run.
    return "served-2" if item.path.name > "test_m" and "DATABASE_URL" not in os.environ else "served-1"


@pytest.fixture(scope="session", autouse=True)
def flush_past_the_evidence_guard():
    """Emptying the tables after a transactional test is what the guard forbids. Django puts it back."""
    flush = BaseDatabaseOperations.execute_sql_flush

    def unguarded_flush(self, statements):
        evidence_guard.lift()
        flush(self, statements)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(BaseDatabaseOperations, "execute_sql_flush", unguarded_flush)
        yield


@pytest.fixture(autouse=True)
def topics_under_test(request, monkeypatch):
    """A test in tests/inspections/<topic>/ sees what NDT and that topic ask for, and nothing else.

    So a test of lots need not first qualify a welder. `with_topics("a", "b")` adds topics, and with no
    names all. Tests in other folders see all.
    """
    folders = request.path.relative_to(request.config.rootpath).parts
    marker = request.node.get_closest_marker("with_topics")
    if folders[:2] != ("tests", "inspections") or (marker and not marker.args):
        return
    topics = {folders[2], *(marker.args if marker else ())}

    def is_wanted(hook):
        return hook.__module__.split(".")[1] in topics

    for name in ("WELD_RULES", "OBJECTIONS", "WELD_LISTENERS", "RESULT_LISTENERS", "ROW_LISTENERS"):
        monkeypatch.setattr(hooks, name, list(filter(is_wanted, getattr(hooks, name))))
    sources = {source: hook for source, hook in hooks.PIECE_SOURCES.items() if is_wanted(hook)}
    monkeypatch.setattr(hooks, "PIECE_SOURCES", sources)


@pytest.fixture(autouse=True)
def every_change_is_sealed():
    with noting_strays() as found:
        yield
    assert not found, "change a sealed table only inside `audit.writing` or `audit.system_writing`"


@pytest.fixture(scope="session")
def stored_demo(tmp_path_factory, worker_id):
    """All workers share it, and so do runs that name one folder in STEELQA_TEST_DEMO."""
    own = tmp_path_factory.getbasetemp()
    shared = own if worker_id == "master" else own.parent
    return StoredDemo.made_once(Path(os.environ.get("STEELQA_TEST_DEMO") or shared / "demo"))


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
