"""An account's history."""

import logging

from django.db import transaction

from qa_project.accounts.models import AccountEvent
from qa_project.core.models import User

logger = logging.getLogger("qa_project.account")

Action = AccountEvent.Action
SHOWN = 20


def record(user: User, action: str, *, by: User | None) -> None:
    """`by` is None for the server's command line, and for somebody who is not signed in."""
    AccountEvent.objects.create(user=user, actor=by, action=action)
    fields = {"account": user.username, "action": str(action)}
    transaction.on_commit(lambda: logger.info("account", extra={"fields": fields}))


def latest(user: User) -> list[AccountEvent]:
    return list(AccountEvent.objects.filter(user=user).select_related("actor").order_by("-pk")[:SHOWN])
