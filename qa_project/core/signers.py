"""A record names its signer as the account was named then, whatever the account is called later.

Every foreign key from a project's record to a user gets `SignerAsNamedThen`, so no page or report need think of it.
"""

from copy import copy
from datetime import datetime
from typing import Any

from django.apps import apps
from django.db import models, transaction
from django.db.models.fields.related_descriptors import ForwardManyToOneDescriptor

from qa_project.core.audit import system_writing
from qa_project.core.models import AppendOnly, Membership, Notice, ProjectRecord, Role, User
from qa_project.core.notices import notify
from qa_project.kit import clock
from qa_project.kit.messages import Text


def rename(user: User, full_name: str) -> None:
    """The trail of each of the person's projects keeps it, and QA and the engineer are told."""
    with transaction.atomic():
        stored = User.objects.select_for_update(no_key=True).get(pk=user.pk)
        if stored.full_name == full_name:
            return
        before = str(stored)
        former = [*(stored.former_names or ()), {"name": stored.full_name, "until": clock.now().isoformat()}]
        User.objects.filter(pk=user.pk).update(full_name=full_name, former_names=former)
        user.full_name, user.former_names = full_name, former
        text = Text(
            "The account {account} is renamed from {before} to {after}. What it signed keeps the earlier name.",
            account=user.username,
            before=before,
            after=str(user),
        )
        for member in Membership.objects.filter(user=user).select_related("project").order_by("project_id"):
            with system_writing(member.project) as write:
                write.user = user
                write.log("member.renamed", member, before={"name": before}, after={"name": str(user)})
                if stored.full_name:
                    notify(write, text, member.project.get_absolute_url(), roles=[Role.QA, Role.ENGINEER])


def name_at(user: User, moment: datetime | None) -> str:
    """The full name at that moment. For a record that keeps no time, every name that the account has had."""
    former = user.former_names or ()
    if moment is None:
        names = dict.fromkeys(filter(None, [*(one["name"] for one in former), user.full_name]))
        return " / ".join(names)
    later = (one["name"] for one in former if moment <= datetime.fromisoformat(one["until"]))
    return next(later, user.full_name)


class SignerAsNamedThen(ForwardManyToOneDescriptor):
    def __init__(self, field: Any, moment: str | None) -> None:
        super().__init__(field)
        self.moment = moment

    def __get__(self, instance: Any, cls: Any = None) -> Any:
        user: Any = super().__get__(instance, cls)
        if instance is None or user is None or not user.former_names:
            return user
        then = copy(user)
        then.full_name = name_at(user, getattr(instance, self.moment) if self.moment else None)
        return then


def install() -> None:
    for model in apps.get_models():
        if issubclass(model, ProjectRecord | AppendOnly) and model is not Notice:
            for field in model._meta.fields:
                if field.related_model is User:
                    setattr(model, field.name, SignerAsNamedThen(field, _moment_of(model, field.name)))


def _moment_of(model: type[models.Model], signer: str) -> str | None:
    """`decided_at` for `decided_by`, or else the first time that every such record has."""
    moments = [field for field in model._meta.fields if isinstance(field, models.DateTimeField)]
    times = [field.name for field in sorted(moments, key=lambda field: field.null)]
    own = f"{signer.removesuffix('_by')}_at"
    return own if own in times else next(iter(times), None)
