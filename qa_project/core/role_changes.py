"""What follows from a change of members or roles: who is told, and who is not yet independent."""

from collections.abc import Collection

from django.db.models import QuerySet
from django.urls import reverse

from qa_project.core.access import role_names
from qa_project.core.audit import Write, entries_about
from qa_project.core.models import INDEPENDENT_ROLES, AuditEntry, Membership, Project, Role
from qa_project.core.notices import notify
from qa_project.kit.messages import Text

TOLD = (*INDEPENDENT_ROLES, Role.ADMIN)
_PARTIES = {Role.CONTRACTOR, *INDEPENDENT_ROLES}


def stays_tied(write: Write, member: Membership, roles: Collection[str]) -> bool:
    """Or an administrator could weld as the contractor, drop the role, release as QA and take it back.

    A role that was ticked by mistake, and never used, is dropped freely.
    """
    if member.user != write.user:
        return False
    drops_it = Role.CONTRACTOR in member.roles and Role.CONTRACTOR not in roles
    return member.was_contractor or (drops_it and _worked_as_contractor(member))


def _worked_as_contractor(member: Membership) -> bool:
    since = 0
    for entry in entries_about([member]):
        if "roles" in entry.after and Role.CONTRACTOR not in entry.before.get("roles", ()):
            since = entry.sequence
            break
    return _work_in(member.project).filter(sequence__gt=since, actor=member.user).exists()


def _work_in(project: Project) -> QuerySet[AuditEntry]:
    setting_up = (Project._meta.label_lower, Membership._meta.label_lower)
    return AuditEntry.objects.filter(project=project).exclude(subject_type__in=setting_up)


def announce_added(write: Write, member: Membership) -> None:
    """Gathering the team of a new project is no news, unless one person is to be several parties."""
    if len(_PARTIES.intersection(member.roles)) > 1 or _work_in(write.project).exists():
        text = Text(
            "{by} has added {name} to the project as: {roles}.",
            by=write.actor.username,
            name=member.user.username,
            roles=role_names(member.roles),
        )
        _announce(write, text)


def announce_changed(write: Write, member: Membership, before: Collection[str]) -> None:
    """The member is told too, so that taking the engineer's role away first hides nothing."""
    text = Text(
        "{by} has set the roles of {name} to: {roles}. They were: {before}.",
        by=write.actor.username,
        name=member.user.username,
        roles=role_names(member.roles),
        before=role_names(before),
    )
    _announce(write, text, member)


def announce_removed(write: Write, member: Membership) -> None:
    text = Text(
        "{by} has removed {name} from the project. Their roles were: {before}.",
        by=write.actor.username,
        name=member.user.username,
        before=role_names(member.roles),
    )
    _announce(write, text)


def announce_suspended(write: Write) -> None:
    """At the upgrade from 0.1.0, where the contractor could also be QA and the engineer."""
    for member in write.project.memberships.select_related("user"):
        if member.suspended_roles:
            text = Text(
                "{name} holds the contractor's role, and so no longer acts as: {roles}.",
                name=member.user.username,
                roles=role_names(member.suspended_roles),
            )
            _announce(write, text, member)


def _announce(write: Write, text: Text, *also: Membership) -> None:
    url = reverse("members", args=[write.project.code])
    notify(write, text, url, roles=TOLD, users=[member.user for member in also])
