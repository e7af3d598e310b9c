import re
import threading
from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.test import Client

from qa_project.accounts import administration, mail
from qa_project.accounts.models import ConfirmedEmail, Link
from qa_project.core import services
from qa_project.core.models import User
from qa_project.kit import clock
from tests.projects import PASSWORD
from tests.signing_in import NEW_PASSWORD, choose_password, gave_password, is_signed_in, token_works

EMAIL = "qa@example.com"


@pytest.fixture(autouse=True)
def mail_server(settings):
    settings.EMAIL_HOST, settings.SITE_URL = "localhost", "http://localhost:8123"


@pytest.fixture
def in_foreground(monkeypatch):
    """Another thread would not see the test's transaction."""
    monkeypatch.setattr(
        mail, "Thread", lambda target, args, name: SimpleNamespace(start=lambda: target(*args))
    )
    monkeypatch.setattr(mail, "connection", SimpleNamespace(close=lambda: None))


@pytest.fixture
def reachable(team):
    User.objects.filter(pk=team.qa.pk).update(email=EMAIL)
    ConfirmedEmail.objects.create(user=team.qa, address=EMAIL)
    return User.objects.get(pk=team.qa.pk)


def link_in(message):
    return re.search(r"^http\S+$", message.body, re.M)[0]


def ask(name, **headers):
    return Client(**headers).post("/reset/", {"name": name}, follow=True)


@pytest.mark.django_db(transaction=True)
def test_a_mailed_link_sets_a_password_once_and_ends_sessions_and_tokens(reachable, mailoutbox, settings):
    settings.ALLOWED_HOSTS = ["*"]
    session, token = gave_password(reachable), services.issue_token(reachable, "trial")
    ask(EMAIL.upper(), HTTP_HOST="elsewhere.example", HTTP_ACCEPT_LANGUAGE="fa")
    for thread in threading.enumerate():
        if thread.name == "reset-mail":
            thread.join()
    (message,) = mailoutbox
    link = link_in(message)
    assert (message.to, message.subject) == ([EMAIL], "[SteelQA] انتخاب گذرواژهٔ جدید")
    assert link.startswith("http://localhost:8123/reset/password/?key=")
    assert Link.objects.get().digest not in link
    assert "too short" in choose_password(link, "short").text
    assert "differ" in Client().post(link, {"new_password1": NEW_PASSWORD, "new_password2": "x"}).text
    assert (is_signed_in(session), token_works(token)) == (True, True)
    assert choose_password(link).url == "/login/"
    assert (is_signed_in(session), token_works(token)) == (False, False)
    assert choose_password(link, "a third long phrase").status_code == 410
    assert is_signed_in(gave_password(reachable, NEW_PASSWORD))


def test_the_answer_tells_nothing_of_the_account(reachable, in_foreground, mailoutbox):
    answers = {re.sub(r"\w{64}", "", ask(name).text) for name in ["nobody", "P-qc", *["P-qa"] * 4]}
    assert (len(answers), len(mailoutbox)) == (1, mail.HOURLY_FOR_AN_ACCOUNT)


def test_one_address_asks_only_so_often(reachable, in_foreground, mailoutbox, monkeypatch):
    monkeypatch.setattr(mail, "HOURLY_FROM_AN_ADDRESS", 1)
    ask("nobody")
    assert "Too many" in ask("P-qa").text
    assert not mailoutbox
    ask("P-qa", REMOTE_ADDR="192.0.2.7")
    with clock.pretending(clock.now() + timedelta(minutes=61)):
        assert choose_password(link_in(mailoutbox[0])).status_code == 410
        ask("P-qa")
    assert len(mailoutbox) == 2


def test_only_an_email_that_its_owner_confirmed_gets_a_link(project, team, in_foreground, mailoutbox):
    """Else the project's administrator, who typed it, could reset the password at any time."""
    new = services.add_member(
        team.admin, project, username="new", roles=["qa"], password=PASSWORD, email=EMAIL
    )
    ask("new")
    browser = gave_password(new.user)
    browser.post("/account/email/", {"password": "guess"})
    assert not mailoutbox
    browser.post("/account/email/", {"password": PASSWORD})
    confirmation = link_in(mailoutbox.pop())
    assert choose_password(confirmation.replace("account/email/confirm", "reset/password")).status_code == 410
    assert gave_password(team.qc).post(confirmation).status_code == 410
    assert browser.get(confirmation).status_code == 200
    assert not mail.is_confirmed(new.user)
    browser.post(confirmation)
    ask("new")
    link = link_in(mailoutbox.pop())
    browser.post("/account/", {"email": "passer-by@example.com"})
    ask("new")
    assert (mailoutbox, choose_password(link).status_code) == ([], 410)


@pytest.mark.parametrize("is_known", [True, False])
def test_changing_a_password_that_another_knew_removes_what_they_left(reachable, team, is_known):
    theirs, token = gave_password(reachable), services.issue_token(reachable, "left behind")
    link, mine = administration.make_reset_link(team.admin, reachable), gave_password(reachable)
    sent = {"old_password": PASSWORD, "new_password1": NEW_PASSWORD, "new_password2": NEW_PASSWORD}
    mine.post("/account/password/", sent | {"old_one_is_known": is_known})
    assert (is_signed_in(mine), is_signed_in(theirs), choose_password(link).status_code) == (True, False, 410)
    assert token_works(token) == mail.is_confirmed(reachable) == (not is_known)


def test_a_mail_server_that_is_down_is_reported(reachable, client_as, monkeypatch):
    def refuse(*_message):
        raise ConnectionRefusedError

    monkeypatch.setattr(mail, "send_mail", refuse)
    assert "could not be sent" in client_as(reachable).post("/account/email/", {"password": PASSWORD}).text


def test_without_mail_the_page_points_to_the_administrator(reachable, settings, in_foreground, mailoutbox):
    settings.EMAIL_HOST = ""
    assert "sends no email" in ask("P-qa").text
    assert not mailoutbox
