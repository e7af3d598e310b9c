from design_checks.models import DesignCheck, Status
from design_checks.services import PREPARERS
from inspections.calculations.models import AttachedCheck
from inspections.changes.models import Change
from inspections.submittals.models import Submittal
from inspections.submittals.services import require_reason
from qa_project.core.audit import writing
from qa_project.core.errors import Conflict
from qa_project.core.models import Project, Role, User
from qa_project.kit.messages import InputError, Text


def attach(
    user: User,
    project: Project,
    *,
    design_check: DesignCheck,
    submittal: Submittal | None = None,
    change: Change | None = None,
) -> AttachedCheck:
    with writing(user, project, *PREPARERS) as write:
        document = submittal or change
        if not document or (submittal and change) or document.project_id != project.pk:
            raise InputError(Text("Name one submittal or one change of this project."), "submittal")
        if not DesignCheck.objects.filter(project=project, pk=design_check.pk).exclude(
            status=Status.WITHDRAWN
        ):
            raise InputError(
                Text("Choose a design check of this project that is not withdrawn."), "design_check"
            )
        if change and not Change.objects.filter(pk=change.pk, status=Change.Status.OPEN):
            raise Conflict(Text("A check cannot be attached to a change that is closed."))
        link, is_new = AttachedCheck.objects.get_or_create(
            project=project,
            design_check=design_check,
            submittal=submittal,
            change=change,
            defaults={"attached_by": user},
        )
        if is_new:
            write.log("design-check.attached", document, after={"design_check": design_check})
    return link


def detach(user: User, link: AttachedCheck, *, reason: str) -> Submittal | Change:
    """By the engineer alone, since it lifts the check's objections."""
    with writing(user, link.project, Role.ENGINEER) as write:
        require_reason(reason)
        if AttachedCheck.objects.filter(pk=link.pk).delete()[0]:
            notes = {"design_check": link.design_check, "reason": reason}
            write.log("design-check.detached", link.document, after=notes)
    return link.document
