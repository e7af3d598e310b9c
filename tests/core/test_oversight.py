from datetime import timedelta

import pytest
from django.utils import timezone

from qa_project.core.models import AuditEntry, Job, User
from qa_project.kit.messages import Text
from tests.projects import make_project

API = "/api/v1/jobs/"


@pytest.fixture
def outsider(db):
    """The installation's administrator, who is in no project."""
    return User.objects.create(username="operator", is_superuser=True)


@pytest.fixture
def failed(project):
    error = Text("{name} is empty.", name="<b>log.csv").to_json()
    return Job.objects.create(project=project, kind="import.preview", state="failed", attempt=3, error=error)


def divided(project):
    job = Job.objects.create(project=project, kind="report", state="running", attempt=1, part_count=4)
    for state, attempt, silence in (
        ("done", 1, 900),
        ("running", 2, 40),
        ("running", 1, 1),
        ("queued", 0, 0),
    ):
        heard = timezone.now() - timedelta(seconds=silence)
        Job.objects.create(project=project, parent=job, state=state, attempt=attempt, heartbeat_at=heard)
    return job


def test_no_role_in_a_project_opens_it(team, failed, client, client_as, api_as):
    pages = [("get", "/jobs/"), ("post", f"/jobs/{failed.pk}/retry/"), ("post", "/jobs/0/retry/")]
    routes = [("get", API + end) for end in ("", "health/", f"{failed.pk}/")]
    routes.append(("post", f"{API}{failed.pk}/retry/"))
    assert {getattr(client, method)(url).url.split("?")[0] for method, url in pages} == {"/login/"}
    assert {getattr(client, method)(url).status_code for method, url in routes} == {401}
    User.objects.update(is_superuser=False)
    for user in User.objects.all():
        assert {getattr(client_as(user), method)(url).status_code for method, url in pages} == {403}
        assert {getattr(api_as(user), method)(url).status_code for method, url in routes} == {403}
        assert 'href="/jobs/"' not in client_as(user).get("/projects/").text
    assert Job.objects.get().state == "failed"


def test_the_page_shows_errors_silence_and_health_across_projects(outsider, failed, client_as):
    divided(make_project("Q"))
    client = client_as(outsider)
    assert 'href="/jobs/"' in client.get("/projects/").text
    page = client.get("/jobs/").text
    for shown in ("&lt;b&gt;log.csv", "Attempt 3 of 3", "Parts done: 1 of 4.", "Attempts at one part: 2."):
        assert shown in page
    assert 'badge warn">Worker last heard 4' in page
    assert (page.count("<b>Answering"), page.count("<b>Not answering")) == (1, 2)
    narrowed = client.get("/jobs/?project=Q").text
    assert ("Parts done" in narrowed, "log.csv" in narrowed) == (True, False)


def test_the_api_filters_and_names_a_bad_filter(outsider, failed, api_as, django_assert_num_queries):
    running, api = divided(make_project("Q")), api_as(outsider)

    def found(**filters):
        return [job["id"] for job in api.get(API, filters).data["results"]]

    with django_assert_num_queries(2):
        assert sorted(found()) == [failed.pk, running.pk]
    assert found(state="failed") == found(kind="import.preview") == found(project="P") == [failed.pk]
    assert found(state="failed", project="Q") == []
    for name in ("state", "kind", "project"):
        refused = api.get(API, {name: "other"})
        assert (refused.status_code, list(refused.data)) == (400, [name])
    job = api.get(f"{API}{running.pk}/").data
    assert (job["parts"], job["parts_done"], job["silent_seconds"] // 40) == (4, 1, 1)
    assert api.get(f"{API}{running.parts.first().pk}/").status_code == 404
    assert api.get(f"{API}health/").data == {
        **{"database": True, "broker": False, "worker": False},
        **{"queued": 0, "running": 1, "failed": 1},
    }


def test_a_retry_is_in_the_projects_audit_trail_and_happens_once(outsider, failed, client_as, api_as):
    client_as(outsider).get(f"/jobs/{failed.pk}/retry/")
    assert Job.objects.get().state == "failed"
    assert client_as(outsider).post(f"/jobs/{failed.pk}/retry/").url == "/jobs/"
    assert api_as(outsider).post(f"{API}{failed.pk}/retry/").status_code == 409
    assert AuditEntry.objects.get(action="job.retried").actor_name == "operator"
    Job.objects.update(state="failed")
    again = api_as(outsider).post(f"{API}{failed.pk}/retry/")
    assert (again.status_code, again.data["state"], again.data["last_attempt"]) == (202, "queued", 6)
