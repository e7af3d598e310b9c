"""Signing in as a browser does, and the authenticator app's part."""

from django.test import Client
from django_otp.oath import totp

from tests.projects import PASSWORD

KEY = "3132333435363738393031323334353637383930"
NEW_PASSWORD = "another long phrase"


def code_at(steps_ahead, key=None):
    return f"{totp(key or bytes.fromhex(KEY), drift=steps_ahead):06}"


def gave_password(user, password=PASSWORD, **more):
    browser = Client()
    browser.post("/login/", {"username": user.username, "password": password, **more})
    return browser


def is_signed_in(browser):
    return browser.get("/api/v1/projects/").status_code == 200


def token_works(token):
    return is_signed_in(Client(HTTP_AUTHORIZATION=f"Token {token}"))


def choose_password(link, password=NEW_PASSWORD, browser=None):
    return (browser or Client()).post(link, {"new_password1": password, "new_password2": password})
