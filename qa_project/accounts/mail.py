"""The emails that carry a link: to confirm an address, and to reset a password."""

import logging
from contextvars import copy_context
from datetime import timedelta
from threading import Thread

from django.conf import settings
from django.core.mail import send_mail
from django.db import connection, transaction
from django.db.models import F, Q, QuerySet
from django.utils import translation

from qa_project.accounts import events, links
from qa_project.accounts.models import ConfirmedEmail, Link, MailRequest
from qa_project.core.models import User
from qa_project.kit import clock, display
from qa_project.kit.messages import InputError, Text

logger = logging.getLogger(__name__)

HOUR = timedelta(hours=1)
HOURLY_FOR_AN_ACCOUNT = 3
HOURLY_FROM_AN_ADDRESS = 20
TOO_MANY = Text("Too many emails were asked for. Try again in an hour.")


def is_set_up() -> bool:
    return bool(settings.EMAIL_HOST)


def is_confirmed(user: User) -> bool:
    return _reachable().filter(pk=user.pk).exists()


def ask_to_confirm(user: User) -> None:
    if not is_set_up() or not user.email:
        raise InputError(Text("Save an email on your account first."))
    if not _within_limit(f"confirm {user.pk}", HOURLY_FOR_AN_ACCOUNT):
        raise InputError(TOO_MANY)
    sent = _send(
        user,
        Text("Confirm your email"),
        Text(
            "Open this link within an hour, signed in as {name}, to confirm your email.", name=user.username
        ),
        links.make(user, Link.Purpose.CONFIRM_EMAIL, HOUR),
    )
    if not sent:
        raise InputError(Text("The email could not be sent. Tell the administrator."))


@transaction.atomic
def confirm(user: User, key: str) -> None:
    if links.spend(key, Link.Purpose.CONFIRM_EMAIL) != user:
        raise InputError(links.SPENT)
    ConfirmedEmail.objects.update_or_create(user=user, defaults={"address": user.email})
    events.record(user, events.Action.EMAIL_CONFIRMED, by=user)


def ask_for_reset(name_or_email: str, client_address: str) -> None:
    """The account is looked up after the answer has gone, so that not even its timing tells of one."""
    if not _within_limit(f"reset from {client_address}", HOURLY_FROM_AN_ADDRESS):
        raise InputError(TOO_MANY)
    language = translation.get_language()

    def in_background() -> None:
        try:
            with translation.override(language):
                _mail_reset_links(name_or_email)
        except Exception:
            logger.exception("A reset link could not be made")
        finally:
            connection.close()

    Thread(target=copy_context().run, args=[in_background], name="reset-mail").start()


def _mail_reset_links(name_or_email: str) -> None:
    for user in _reachable().filter(Q(username__iexact=name_or_email) | Q(email__iexact=name_or_email)):
        if _within_limit(f"reset {user.pk}", HOURLY_FOR_AN_ACCOUNT):
            events.record(user, events.Action.LINK_MAILED, by=None)
            _send(
                user,
                Text("Choose a new password"),
                Text(
                    "Open this link within an hour to choose a new password for {name}.", name=user.username
                ),
                links.make(user, Link.Purpose.RESET, HOUR),
            )


def _reachable() -> QuerySet[User]:
    return User.objects.filter(is_active=True, confirmed_email__address=F("email"))


def _within_limit(asker: str, hourly: int) -> bool:
    MailRequest.objects.filter(at__lte=clock.now() - HOUR).delete()
    # Stored before it is counted, so that requests at the same moment see each other.
    request = MailRequest.objects.create(asker=asker)
    if MailRequest.objects.filter(asker=asker).count() <= hourly:
        return True
    request.delete()
    return False


def _send(user: User, subject: Text, sentence: Text, link: str) -> bool:
    closing = Text("If you did not ask for this, ignore it: nothing changes.")
    with translation.override(user.language or translation.get_language()):
        title, body = display.say(subject), f"{display.say(sentence)}\n\n{link}\n\n{display.say(closing)}\n"
    try:
        send_mail(f"[SteelQA] {title}", body, None, [user.email])
    except OSError as error:  # SMTP's errors too
        logger.error("The email to %s was not sent: %r", user.username, error)
        return False
    return True
