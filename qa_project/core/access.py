"""Who holds which role in a project."""

from collections.abc import Collection

from django.utils import translation

from qa_project.core.errors import Forbidden
from qa_project.core.models import Membership, Project, Role, User
from qa_project.kit.messages import Text

INSPECTORS = (Role.QC, Role.QA)
WORKING_ROLES = (Role.CONTRACTOR, Role.QC, Role.QA, Role.ENGINEER, Role.ADMIN)


class RolesInForce(frozenset[str]):
    """`suspended` are the roles that were given too, and that a tie to the contractor keeps from use."""

    suspended: frozenset[str] = frozenset()


def in_force(member: Membership) -> RolesInForce:
    """The contractor's side never checks or excuses its own work: its QA is QC, and its engineer is none."""
    suspended = frozenset(member.suspended_roles)
    roles = RolesInForce({*member.roles, *([Role.QC.value] if Role.QA in suspended else [])} - suspended)
    roles.suspended = suspended
    return roles


def roles_of(user: User, project: Project) -> frozenset[str]:
    """The roles in force, which every page and every write asks for."""
    member = Membership.objects.filter(user=user, project=project).first()
    return in_force(member) if member and user.is_active else frozenset()


def label_text(label: object) -> Text:
    """A lazily translated label as a Text, which can be stored and shown later in any language."""
    with translation.override(None):
        return Text(str(label))


def role_names(roles: Collection[str]) -> list[Text]:
    return [label_text(Role(role).label) for role in roles]


def require_role(held: Collection[str], allowed: Collection[str]) -> None:
    if any(role in held for role in allowed):
        return
    if isinstance(held, RolesInForce) and (suspended := [r for r in allowed if r in held.suspended]):
        text = Text(
            "You act for the contractor in this project, so you cannot check or approve its work yourself. "
            "This needs an independent member with one of these roles: {roles}.",
            roles=role_names(suspended),
        )
        raise Forbidden(text)
    raise Forbidden(Text("This needs one of these roles: {roles}.", roles=role_names(allowed)))


def refuse_own(user: User, submitted_by_id: int | None) -> None:
    if user.pk == submitted_by_id:
        raise Forbidden(Text("You cannot approve what you submitted yourself."))


def members_with(project: Project, roles: Collection[str]) -> list[User]:
    memberships = Membership.objects.filter(project=project, user__is_active=True).select_related("user")
    return [member.user for member in memberships if not in_force(member).isdisjoint(roles)]
