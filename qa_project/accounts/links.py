"""One-time links, for a new password and for confirming an email."""

import secrets
from datetime import timedelta

from django.conf import settings
from django.urls import reverse

from qa_project.accounts.models import Link
from qa_project.core.models import User
from qa_project.core.services import token_digest
from qa_project.kit import clock
from qa_project.kit.messages import InputError, Text

PAGES: dict[str, str] = {Link.Purpose.RESET: "reset-password", Link.Purpose.CONFIRM_EMAIL: "email-confirm"}
SPENT = Text("This link is used, too old or incomplete. Ask for a new one.")


def make(user: User, purpose: str, lifetime: timedelta) -> str:
    """The address comes from the settings: a request's Host header is the sender's to choose."""
    key = secrets.token_hex(24)
    Link.objects.filter(expires_at__lte=clock.now()).delete()
    Link.objects.create(
        user=user,
        purpose=purpose,
        digest=token_digest(key),
        account_stamp=_stamp(user),
        expires_at=clock.now() + lifetime,
    )
    return f"{settings.SITE_URL}{reverse(PAGES[purpose])}?key={key}"


def owner(key: str, purpose: str) -> User | None:
    """Whose link this is, while it works."""
    live = Link.objects.filter(purpose=purpose, expires_at__gt=clock.now(), user__is_active=True)
    link = live.filter(digest=token_digest(key)).select_related("user").first()
    return link.user if link and link.account_stamp == _stamp(link.user) else None


def spend(key: str, purpose: str) -> User:
    """Call inside a transaction. Of two requests at once, only one deletes the row."""
    user = owner(key, purpose)
    if user is None or not Link.objects.filter(digest=token_digest(key)).delete()[0]:
        raise InputError(SPENT)
    return user


def _stamp(user: User) -> str:
    return token_digest(f"{user.password} {user.email}")
