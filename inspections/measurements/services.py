from inspections.measurements.leniency import leniencies
from inspections.measurements.models import VerdictDecision
from inspections.ndt.models import STANDING, Inspection
from inspections.requirements.refresh import welds_changed
from inspections.rulebook.queries import project_book
from qa_project.core.access import refuse_own
from qa_project.core.audit import writing
from qa_project.core.errors import Conflict
from qa_project.core.models import Role, User
from qa_project.core.notices import notify
from qa_project.kit.messages import InputError, Text


def decide(
    user: User, inspection: Inspection, *, approved: bool, reason: str, seen: str = ""
) -> VerdictDecision:
    """Approve or refuse an acceptance that the readings do not bear out. `seen` is the case as it was shown."""
    project = inspection.project
    with writing(user, project, Role.ENGINEER) as write:
        refuse_own(user, inspection.inspector_id)
        refuse_own(user, inspection.entered_by_id)
        standing = Inspection.objects.filter(STANDING, pk=inspection.pk).select_related("weld__piece")
        leniency = leniencies(project_book(project), standing).get(inspection.pk)
        if leniency is None or seen not in ("", leniency.case):
            raise Conflict(Text("This result no longer needs the decision that you saw. Look at it again."))
        if not reason.strip():
            raise InputError(Text("Give a reason."), "reason")
        decision = VerdictDecision.objects.create(
            project=project,
            inspection=inspection,
            case=leniency.case,
            approved=approved,
            reason=reason,
            decided_by=user,
        )
        weld = leniency.inspection.weld
        write.log(
            "leniency.approved" if approved else "leniency.refused",
            weld,
            after={"inspection_id": inspection.pk, "finding": leniency.assessment.faults, "reason": reason},
        )
        if not approved:
            text = Text("The engineer refused your acceptance of weld {weld}.", weld=str(weld))
            notify(write, text, inspection.get_absolute_url(), users=[inspection.inspector])
        welds_changed(write, [weld.pk])
    return decision
