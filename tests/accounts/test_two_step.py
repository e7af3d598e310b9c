import re
from base64 import b32decode
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django_otp.plugins.otp_totp.models import TOTPDevice

from qa_project.accounts import administration, lockouts, two_step
from qa_project.accounts.models import RecoveryCode
from qa_project.core.models import ApiToken
from qa_project.kit import clock
from qa_project.kit.messages import InputError
from qa_project.kit.text import persian_digits
from tests.projects import PASSWORD
from tests.racing import race
from tests.signing_in import NEW_PASSWORD, choose_password, code_at, gave_password, is_signed_in

RECOVERY_CODE = re.compile(r"\d{4}-\d{4}-\d{4}-\d{4}")


def give_code(browser, code):
    return browser.post("/login/code/", {"code": code})


def offered_key(browser):
    return b32decode(re.search(r"secret=(\w+)", browser.get("/account/two-step/").text)[1])


def test_enrolling_needs_the_password_and_a_code_and_ends_other_sessions(team):
    here, elsewhere, colleague = gave_password(team.qa), gave_password(team.qa), gave_password(team.qc)
    key = offered_key(here)
    assert key != offered_key(elsewhere)
    for wrong in (
        {"code": code_at(9, key), "password": PASSWORD},
        {"code": code_at(0, key), "password": "x"},
    ):
        assert "is wrong" in here.post("/account/two-step/", wrong).text
        assert not two_step.is_on(team.qa)
    done = here.post("/account/two-step/", {"code": code_at(0, key), "password": PASSWORD})
    assert len(set(RECOVERY_CODE.findall(done.text))) == 10
    assert "no-store" in done["Cache-Control"]
    assert [is_signed_in(browser) for browser in (here, elsewhere, colleague)] == [True, False, True]
    assert here.get("/account/two-step/").url == "/account/"


def test_the_password_alone_reaches_nothing(enrolled):
    browser = gave_password(enrolled.user, next="/p/P/members/")
    for page in ("/p/P/", "/p/P/files/1/", "/offline/", "/account/tokens/", "/account/two-step/off/"):
        assert browser.get(page).url.startswith("/login/")
        assert browser.post(page, {"name": "mine", "password": PASSWORD}).url.startswith("/login/")
    assert browser.get("/api/v1/projects/P/offline/session/").status_code == 401
    assert browser.post("/api/v1/projects/P/offline/entries/").status_code == 401
    assert not ApiToken.objects.exists()
    halfway_key = browser.session.session_key
    typed = persian_digits(code_at(1))
    assert give_code(browser, f"{typed[:3]} {typed[3:]}").url == "/p/P/members/"
    assert is_signed_in(browser)
    assert browser.session.session_key != halfway_key


def test_a_code_alone_reaches_nothing(enrolled):
    assert give_code(gave_password(enrolled.user, "guess"), code_at(1)).url == "/login/"


@pytest.mark.parametrize("kind", ["app", "recovery"])
def test_a_code_works_once(enrolled, kind):
    code = code_at(1) if kind == "app" else persian_digits(enrolled.recovery_codes[0])
    assert give_code(gave_password(enrolled.user), code).status_code == 302
    assert "used already" in give_code(gave_password(enrolled.user), code).text


@pytest.mark.django_db(transaction=True)
def test_two_requests_cannot_share_a_code(enrolled):
    code = code_at(1)
    outcomes = race(*[lambda: two_step.verify(enrolled.user, code)] * 4)
    assert sum(not isinstance(outcome, InputError) for outcome in outcomes) == 1


def test_wrong_codes_make_even_a_right_one_wait_in_any_session(enrolled, team, settings):
    settings.OTP_TOTP_THROTTLE_FACTOR = 600
    give_code(gave_password(enrolled.user), "0000-0000-0000-0000")
    browser = gave_password(enrolled.user)
    for right in (code_at(1), enrolled.recovery_codes[0]):
        assert "Wait " in give_code(browser, right).text
    assert (lockouts.locked_names(), RecoveryCode.objects.count()) == ({"P-qa"}, 10)
    administration.unlock(team.admin, enrolled.user)
    assert give_code(browser, code_at(1)).status_code == 302


def test_the_first_step_lapses_with_time_and_with_the_password(enrolled, team):
    slow, overtaken = gave_password(enrolled.user), gave_password(enrolled.user)
    with clock.pretending(clock.now() + timedelta(minutes=11)):
        assert give_code(slow, code_at(1)).url == "/login/"
    choose_password(administration.make_reset_link(team.admin, enrolled.user))
    assert give_code(overtaken, code_at(1)).url == "/login/"


def test_a_reset_does_not_pass_the_second_step(enrolled, team, client):
    choose_password(administration.make_reset_link(team.admin, enrolled.user), browser=client)
    browser = gave_password(enrolled.user, NEW_PASSWORD)
    assert (is_signed_in(client), is_signed_in(browser)) == (False, False)
    give_code(browser, code_at(1))
    assert is_signed_in(browser)


def test_new_recovery_codes_replace_the_old(enrolled, client_as):
    browser = client_as(enrolled.user)
    assert not RECOVERY_CODE.search(browser.post("/account/two-step/codes/", {"password": "guess"}).text)
    fresh = RECOVERY_CODE.findall(browser.post("/account/two-step/codes/", {"password": PASSWORD}).text)
    assert two_step.verify(enrolled.user, fresh[0])
    with pytest.raises(InputError):
        two_step.verify(enrolled.user, enrolled.recovery_codes[0])


def test_switching_off_needs_the_password_and_guesses_at_it_lock_out(enrolled, client_as, settings):
    settings.AXES_FAILURE_LIMIT = 2
    browser = client_as(enrolled.user)
    browser.post("/account/two-step/off/", {"password": "first guess"})
    browser.post("/account/password/", {"old_password": "second guess", "new_password1": "third guess"})
    assert "guess" not in AccessAttempt.objects.get().post_data
    assert browser.post("/account/two-step/off/", {"password": PASSWORD}).status_code == 429
    assert two_step.is_on(enrolled.user)
    lockouts.forget_wrong_passwords(enrolled.user)
    browser.post("/account/two-step/off/", {"password": PASSWORD})
    assert (TOTPDevice.objects.count(), RecoveryCode.objects.count()) == (0, 0)
    assert is_signed_in(gave_password(enrolled.user))
