import pytest
from rest_framework.test import APIClient

from qa_project.core import services
from qa_project.core.models import ApiToken, Project, User
from qa_project.kit.messages import InputError
from tests.projects import PASSWORD, make_project


def test_the_first_start_leads_to_an_administrator_and_a_project(client, db):
    assert client.get("/", follow=True).redirect_chain[-1][0] == "/first-start/"
    assert "too short" in client.post("/first-start/", {"username": "root", "password": "short"}).text
    assert client.post("/first-start/", {"username": "root", "password": PASSWORD}).url == "/projects/new/"
    sent = {
        "code": "T1",
        "name": "Tower",
        "rulebook": "ir-seismic",
        "language": "fa",
        "time_zone": "Asia/Tehran",
    }
    assert 'dir="rtl"' in client.post("/projects/new/", sent, follow=True).text
    assert Project.objects.get().rulebook_version == "2"
    client.logout()
    client.post("/first-start/", {"username": "second", "password": PASSWORD})
    assert User.objects.count() == 1


def test_users_see_only_their_own_projects(team, api_as):
    make_project("Q")
    assert [p["code"] for p in api_as(team.qa).get("/api/v1/projects/").json()["results"]] == ["P"]
    assert api_as(team.admin).get("/api/v1/projects/Q/").status_code == 404
    assert api_as(team.qa).post("/api/v1/projects/", {"code": "R", "name": "Mine"}).status_code == 403


def test_members_are_added_from_a_page_and_removal_ends_access(project, team, client_as):
    sent = {"username": "new", "roles": ["qa", "viewer"]}
    assert "No account is named new" in client_as(team.admin).post("/p/P/members/new/", sent).text
    client_as(team.admin).post("/p/P/members/new/", sent | {"password": PASSWORD})
    member = project.memberships.get(user__username="new")
    assert client_as(member.user).get("/p/P/").status_code == 200
    client_as(team.admin).post(f"/p/P/members/{member.pk}/remove/")
    assert client_as(member.user).get("/p/P/").status_code == 404


def test_adding_a_member_cannot_reset_an_existing_password(project, team):
    with pytest.raises(InputError, match="taken"):
        services.add_member(
            team.admin, project, username="p-QA", roles=["qa"], password="another long phrase"
        )


def test_a_project_keeps_an_administrator(project, team):
    with pytest.raises(InputError, match="keep one administrator"):
        services.set_roles(team.admin, project.memberships.get(user=team.admin), ["viewer"])


def test_a_token_is_stored_hashed_and_can_be_revoked(team, client_as):
    token = services.issue_token(team.viewer, "trial")
    api = APIClient(HTTP_AUTHORIZATION=f"Token {token}")
    assert api.get("/api/v1/projects/P/members/").json().keys() == {"results", "next"}
    stored = ApiToken.objects.get()
    assert token not in stored.digest
    client_as(team.qa).post(f"/account/tokens/{stored.pk}/revoke/")
    assert api.get("/api/v1/projects/P/").status_code == 200
    client_as(team.viewer).post(f"/account/tokens/{stored.pk}/revoke/")
    assert api.get("/api/v1/projects/P/").status_code == 401


def test_guessing_passwords_locks_the_account_for_that_address(team, client):
    for _ in range(10):
        client.post("/login/", {"username": "P-qa", "password": "guess"})
    assert client.post("/login/", {"username": "P-qa", "password": PASSWORD}).status_code == 429
    assert client.post("/login/", {"username": "P-qc", "password": PASSWORD}).status_code == 302


def test_the_language_switch_stays_on_this_site(team, client_as):
    client = client_as(team.qa)
    assert client.post("/language/", {"language": "fa", "next": "//example.com/"}).url == "/"
    assert 'lang="fa"' in client.get("/p/P/members/").text.splitlines()[1]


def test_an_oversized_request_is_refused_unread(team, client_as):
    answer = client_as(team.qa).post("/p/P/welds/new/", CONTENT_LENGTH=str(2**30))
    assert answer.status_code == 413
    assert "50" in answer.text
