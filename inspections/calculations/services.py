from design_checks.models import DesignCheck, Status
from design_checks.services import PREPARERS
from inspections.calculations import queries, reopening
from inspections.calculations.models import AttachedCheck
from inspections.changes.models import Change
from inspections.submittals.models import Submittal
from inspections.submittals.services import require_reason
from qa_project.core.access import refuse_own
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
        usable = DesignCheck.objects.filter(project=project, pk=design_check.pk).exclude(
            status=Status.WITHDRAWN
        )
        if not (latest_id := usable.values_list("latest", flat=True).first()):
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
            defaults={"attached_by": user, "rested_on_id": latest_id},
        )
        if is_new:
            write.log("design-check.attached", document, after={"design_check": design_check})
            write.later(reopening.follow_checks, [design_check.pk])
    return link


def detach(user: User, link: AttachedCheck, *, reason: str) -> Submittal | Change:
    """By the engineer alone, since it lifts the check's objections."""
    with writing(user, link.project, Role.ENGINEER) as write:
        require_reason(reason)
        if AttachedCheck.objects.filter(pk=link.pk).delete()[0]:
            notes = {"design_check": link.design_check, "reason": reason}
            write.log("design-check.detached", link.document, after=notes)
            reopening.document_changed(write, link.document)
    return link.document


def reaffirm(
    user: User, link: AttachedCheck, *, reason: str, revision: int | None = None
) -> Submittal | Change:
    """The document's approval stands on the check as it is. `revision` is the check's, as the engineer saw it."""
    with writing(user, link.project, Role.ENGINEER) as write:
        require_reason(reason)
        links = queries.reopened(write.project).filter(pk=link.pk)
        current = links.first()
        if current is None or revision not in (None, current.design_check.current.sequence):
            raise Conflict(Text("This is no longer flagged as you saw it. Look at it again."))
        record, document = current.design_check, current.document
        if record.status not in (Status.APPROVED, Status.WITHDRAWN):
            raise Conflict(
                Text(
                    "The design check {number} is not approved in its latest revision.", number=record.number
                )
            )
        if isinstance(document, Change):
            refuse_own(user, document.proposed_by_id)
        elif document.in_force:
            refuse_own(user, document.in_force.submitted_by_id)
        notes = {"design_check": record, "finding": current.reopened, "reason": reason}
        write.log("document.reaffirmed", document, after=notes)
        reopening.rest_on_latest(write, links)
    return document
