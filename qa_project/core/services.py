"""Writes to accounts, projects and members."""

import hashlib
import secrets
from collections.abc import Collection
from typing import Any
from zoneinfo import available_timezones

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import transaction

from qa_project.core import role_changes
from qa_project.core.audit import Write, filled, writing
from qa_project.core.errors import Conflict, Forbidden
from qa_project.core.models import ApiToken, Membership, Project, Role, User
from qa_project.core.sealing import seals
from qa_project.kit.messages import InputError, Text

PROJECT_DETAILS = ("name", "client", "contractor", "agency", "language", "time_zone")
# Name to (title, version). The inspections app fills it, since core may not import the rules.
RULEBOOKS: dict[str, tuple[Any, str]] = {}


def create_user(username: str, password: str, *, full_name: str = "", email: str = "") -> User:
    if User.objects.filter(username__iexact=username).exists():
        raise InputError(Text("The user name {name} is taken.", name=username), "username")
    user = User(username=username, full_name=full_name, email=email)
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise ValidationError({"password": error.messages}) from error
    user.set_password(password)
    user.full_clean()
    user.save()
    return user


@transaction.atomic
def create_first_administrator(username: str, password: str, *, full_name: str = "", email: str = "") -> User:
    if User.objects.exists():
        raise Conflict(Text("This installation already has an administrator."))
    user = create_user(username, password, full_name=full_name, email=email)
    user.is_superuser = True
    user.save(update_fields=["is_superuser"])
    return user


def token_digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


def issue_token(user: User, name: str) -> str:
    """Only a hash is stored, so this is the one time that the token can be read."""
    token = secrets.token_hex(24)
    ApiToken.objects.create(user=user, name=name, digest=token_digest(token))
    return token


@transaction.atomic
def create_project(user: User, *, code: str, rulebook: str, **details: Any) -> Project:
    if not user.is_superuser:
        raise Forbidden(Text("Only the installation's administrator creates projects."))
    if rulebook not in RULEBOOKS:
        raise InputError(Text("There is no rule book named {name}.", name=rulebook), "rulebook")
    if Project.objects.filter(code__iexact=code).exists():
        raise InputError(Text("Another project has the code {code}.", code=code), "code")
    _check_time_zone(details)
    project = Project.objects.create(
        code=code, rulebook=rulebook, rulebook_version=RULEBOOKS[rulebook][1], **details
    )
    member = Membership.objects.create(project=project, user=user, roles=[Role.ADMIN])
    with writing(user, project, Role.ADMIN) as write:
        recorded = ("code", "rulebook", "rulebook_version", *PROJECT_DETAILS)
        write.log("project.created", project, after=filled(project, recorded))
        write.seal(seals.of_new_project(project, member))
    return project


def update_project(user: User, project: Project, **details: Any) -> Project:
    with writing(user, project, Role.ADMIN) as write:
        _check_time_zone(details)
        project.refresh_from_db()
        write.change("project.changed", project, {n: details[n] for n in PROJECT_DETAILS if n in details})
    return project


def add_member(
    user: User,
    project: Project,
    *,
    username: str,
    roles: Collection[str],
    password: str = "",
    full_name: str = "",
    email: str = "",
) -> Membership:
    """Add an account to the project. With a password, make the account first."""
    with writing(user, project, Role.ADMIN) as write:
        if password:
            person = create_user(username, password, full_name=full_name, email=email)
        elif found := User.objects.filter(username__iexact=username).first():
            person = found
        else:
            raise InputError(
                Text("No account is named {name}. Give a first password to make one.", name=username),
                "username",
            )
        if Membership.objects.filter(project=project, user=person).exists():
            raise InputError(Text("{name} is already a member.", name=username), "username")
        member = Membership.objects.create(project=project, user=person, roles=_known_roles(roles))
        write.log("member.added", member, after={"roles": member.roles})
        role_changes.announce_added(write, member)
    return member


def set_roles(user: User, member: Membership, roles: Collection[str]) -> Membership:
    with writing(user, member.project, Role.ADMIN) as write:
        member.refresh_from_db()
        before, roles = member.roles, _known_roles(roles)
        values = {"roles": roles, "was_contractor": role_changes.stays_tied(write, member, roles)}
        if write.change("member.changed", member, values):
            role_changes.announce_changed(write, member, before)
        _keep_an_administrator(write)
    return member


def remove_member(user: User, member: Membership) -> None:
    with writing(user, member.project, Role.ADMIN) as write:
        write.log("member.removed", member, before={"roles": member.roles})
        Membership.objects.filter(pk=member.pk).delete()
        role_changes.announce_removed(write, member)
        _keep_an_administrator(write)


def _known_roles(roles: Collection[str]) -> list[str]:
    if not roles or not set(roles) <= set(Role.values):
        raise InputError(Text("Choose at least one role from the list."), "roles")
    return [role for role in Role.values if role in roles]


def _keep_an_administrator(write: Write) -> None:
    if not any(Role.ADMIN in roles for roles in write.project.memberships.values_list("roles", flat=True)):
        raise InputError(Text("A project must keep one administrator."))


def _check_time_zone(details: dict[str, Any]) -> None:
    if "time_zone" in details and details["time_zone"] not in available_timezones():
        raise InputError(Text("There is no time zone named {name}.", name=details["time_zone"]), "time_zone")
