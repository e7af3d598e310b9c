"""Who holds which role in a project."""

from collections.abc import Collection

from django.utils import translation

from qa_project.core.errors import Forbidden
from qa_project.core.models import Membership, Project, Role, User
from qa_project.kit.messages import Text

INSPECTORS = (Role.QC, Role.QA)
WORKING_ROLES = (Role.CONTRACTOR, Role.QC, Role.QA, Role.ENGINEER, Role.ADMIN)


def roles_of(user: User, project: Project) -> frozenset[str]:
    roles = Membership.objects.filter(user=user, project=project).values_list("roles", flat=True).first()
    return frozenset(roles or ()) if user.is_active else frozenset()


def label_text(label: object) -> Text:
    """A lazily translated label as a Text, which can be stored and shown later in any language."""
    with translation.override(None):
        return Text(str(label))


def require_role(held: Collection[str], allowed: Collection[str]) -> None:
    if not any(role in held for role in allowed):
        names = [label_text(Role(role).label) for role in allowed]
        raise Forbidden(Text("This needs one of these roles: {roles}.", roles=names))


def refuse_own(user: User, submitted_by_id: int | None) -> None:
    if user.pk == submitted_by_id:
        raise Forbidden(Text("You cannot approve what you submitted yourself."))


def members_with(project: Project, roles: Collection[str]) -> list[User]:
    memberships = Membership.objects.filter(project=project, user__is_active=True).select_related("user")
    return [member.user for member in memberships if any(role in member.roles for role in roles)]
