import re

import pytest

from qa_project.accounts import administration, two_step
from qa_project.accounts.models import AccountEvent, Link
from qa_project.cli import main
from qa_project.core import services
from qa_project.core.errors import Forbidden
from qa_project.core.models import Role
from qa_project.kit.messages import InputError
from tests.projects import PASSWORD, make_member
from tests.signing_in import NEW_PASSWORD, choose_password, gave_password, is_signed_in, token_works


@pytest.fixture
def press(team, client_as):
    """The installation's administrator presses a button on an account's page."""
    team.admin.set_password(PASSWORD)
    team.admin.save()
    browser = client_as(team.admin)
    return lambda action, account, password=PASSWORD: browser.post(
        f"/users/{account.pk}/", {"action": action, "password": password}, follow=True
    )


def link_on(page):
    return re.search(r"http\S+key=\w+", page.text)[0]


def test_the_administrator_hands_out_a_link_and_it_is_recorded(team, press):
    assert "key=" not in press("reset-link", team.qa, password="guess").text
    mislaid, link = link_on(press("reset-link", team.qa)), link_on(press("reset-link", team.qa))
    assert [choose_password(address).status_code for address in (mislaid, link)] == [410, 302]
    history = gave_password(team.qa, NEW_PASSWORD).get("/account/").text
    assert re.search("Reset link made.*P-admin", history)


def test_a_projects_administrator_manages_no_account(project, team, client_as):
    manager = make_member(project, "manager", Role.ADMIN)
    browser = client_as(manager)
    assert browser.get("/users/").status_code == browser.get(f"/users/{team.qa.pk}/").status_code == 403
    sent = {"action": "reset-link", "password": PASSWORD}
    assert browser.post(f"/users/{team.qa.pk}/", sent).status_code == 403
    with pytest.raises(Forbidden):
        administration.make_reset_link(manager, team.qa)
    assert not Link.objects.exists()


def test_the_administrator_cannot_shut_themselves_out(team):
    with pytest.raises(InputError, match="your own account"):
        administration.deactivate(team.admin, team.admin)


def test_reactivating_brings_back_no_session_token_or_link(team, press):
    session, token = gave_password(team.qa), services.issue_token(team.qa, "trial")
    link = link_on(press("reset-link", team.qa))
    press("deactivate", team.qa)
    assert not is_signed_in(gave_password(team.qa))
    assert "is deactivated" in press("reset-link", team.qa).text
    press("reactivate", team.qa)
    assert (is_signed_in(session), token_works(token), choose_password(link).status_code) == (
        False,
        False,
        410,
    )
    assert is_signed_in(gave_password(team.qa))


def test_a_lock_out_is_listed_and_lifted(team, press, client, settings):
    settings.AXES_FAILURE_LIMIT = 1
    gave_password(team.qa, "guess")
    assert "Locked out" in client.get("/users/?q=p-QA").text
    assert "Locked out" not in client.get("/users/?q=p-qc").text
    assert "Locked out" not in press("unlock", team.qa).text
    assert is_signed_in(gave_password(team.qa))


def test_a_lost_phone_is_removed_and_signed_out(enrolled, press):
    phone = gave_password(enrolled.user)
    phone.post("/login/code/", {"code": enrolled.recovery_codes[0]})
    assert is_signed_in(phone)
    press("remove-second-step", enrolled.user)
    assert (is_signed_in(phone), is_signed_in(gave_password(enrolled.user))) == (False, True)


def test_the_command_lets_back_in_whoever_has_nobody_to_ask(enrolled, capsys):
    administration.deactivate(None, enrolled.user)
    assert main(["reset", "nobody"]) == main(["reset", "P-qa"]) == 2
    assert main(["reset", "P-qa", "--reactivate"]) == 0
    assert two_step.is_on(enrolled.user)
    assert main(["reset", "P-qa", "--two-step"]) == 0
    choose_password(capsys.readouterr().out.splitlines()[-1])
    assert is_signed_in(gave_password(enrolled.user, NEW_PASSWORD))
    assert AccountEvent.objects.filter(action="two-step-off", actor=None).exists()


def test_a_name_may_be_typed_with_persian_digits(project, client):
    make_member(project, "qc12", Role.QC)
    assert client.post("/login/", {"username": "qc۱۲", "password": PASSWORD}).status_code == 302
