"""The contractor keeps the papers and equipment of QC, and has no say over QA's."""

from collections.abc import Collection

from inspections.credentials.models import Calibration, Equipment, InspectorCertificate, Paper
from inspections.credentials.standing import BOLTING_KINDS
from inspections.ndt.models import Inspection
from qa_project.core.access import roles_of
from qa_project.core.audit import entries_about
from qa_project.core.errors import Forbidden
from qa_project.core.models import INDEPENDENT_ROLES, Project, Role, User
from qa_project.kit.messages import Text

KEEP_QA_PAPERS = (*INDEPENDENT_ROLES, Role.ADMIN)


def require_keeper(roles: Collection[str], record: Paper | Equipment) -> None:
    if not may_keep(roles, record):
        text = Text("This is QA's record. Only QA, the engineer or an independent administrator changes it.")
        raise Forbidden(text)


def may_keep(roles: Collection[str], record: Paper | Equipment) -> bool:
    if _is_contractors_side(roles):
        return not _is_qas(record)
    return any(role in roles for role in KEEP_QA_PAPERS)


def _is_contractors_side(roles: Collection[str]) -> bool:
    held = set(roles)
    return bool(held & {Role.CONTRACTOR, Role.QC}) and held.isdisjoint(INDEPENDENT_ROLES)


def _is_qas(record: Paper | Equipment) -> bool:
    project = record.project
    if isinstance(record, InspectorCertificate):
        # It stays QA's when its holder leaves or changes sides, since QA's results still rest on it.
        holder = record.inspector
        return Role.QA in roles_of(holder, project) or _serves_qa(project, inspector=holder)
    if isinstance(record, Calibration):
        if record.pk and not _was_entered_for_contractor(project, record.entered_by):
            return True
        # Whoever entered a wrench, the erector has it calibrated.
        return record.equipment.kind not in BOLTING_KINDS and _is_qas(record.equipment)
    assert isinstance(record, Equipment)
    entered = entries_about([record]).filter(action="equipment.entered").first()
    by = entered.actor if entered else None
    return not _was_entered_for_contractor(project, by) or _serves_qa(project, equipment=record)


def _was_entered_for_contractor(project: Project, by: User | None) -> bool:
    return by is not None and _is_contractors_side(roles_of(by, project))


def _serves_qa(project: Project, **resting_on: User | Equipment) -> bool:
    return Inspection.objects.filter(project=project, capacity=Role.QA, **resting_on).exists()
