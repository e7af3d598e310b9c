"""The rejection or flag that a nonconformance was raised from, as it stands now."""

from dataclasses import dataclass

from django.db.models import Q

from inspections.ndt.models import STANDING, Inspection, Repair, Verdict
from inspections.nonconformances.models import Nonconformance, Remedy
from inspections.reports.kinds.welds import findings_of, sentences
from inspections.requirements.models import Requirement
from inspections.requirements.store import fingerprint
from inspections.rules.owed import OPEN, State
from inspections.rules.schedule import REPAIR_APPROVAL, VT
from qa_project.kit.messages import Text

FINDINGS = (State.REJECTED, State.FLAGGED)


@dataclass(frozen=True)
class Origin:
    """A finding that nothing has settled. `rejection` is set where it is a weld's rejected result."""

    row: Requirement
    rejection: Inspection | None

    @property
    def fingerprint(self) -> str:
        if self.rejection:
            return fingerprint("rejection", self.rejection.pk)
        return fingerprint(self.row.reason, self.row.note)

    @property
    def may_be_used_as_is(self) -> bool:
        return self.rejection is not None or self.row.state == State.FLAGGED

    @property
    def finding(self) -> Text:
        row, rejection = self.row, self.rejection
        if rejection is None:
            said = sentences(*(Text.from_json(text) for text in (row.reason, row.note) if text))
            return Text("{item}: {finding}", item=Text(row.title), finding=said)
        rejected = Text("Weld {weld} is rejected by {code}.", weld=row.subject_label, code=rejection.code)
        return sentences(rejected, findings_of(rejection))


def origin_in(row: Requirement | None, rejection: Inspection | None = None) -> Origin | None:
    """`rejection` picks one where the row has several; otherwise it is the latest."""
    if row is None or row.state not in FINDINGS:
        return None
    if not (row.weld_id and row.method and row.state == State.REJECTED):
        return None if rejection else Origin(row, None)
    repairs = Repair.objects.filter(weld=row.weld_id).count()
    unrepaired = Inspection.objects.filter(
        STANDING, weld=row.weld_id, code=row.code, verdict=Verdict.REJECTED, repair__gte=repairs
    )
    found = (unrepaired.filter(pk=rejection.pk) if rejection else unrepaired).order_by("pk").last()
    return Origin(row, found) if found else None


def origin_of(nonconformance: Nonconformance) -> Origin | None:
    """A correction of the rejection, or the rejection of its repair, takes the first one's place."""
    row = Requirement.objects.filter(_origin_row(nonconformance)).first()
    return origin_in(row, nonconformance.rejection) or origin_in(row)


def still_owed(nonconformance: Nonconformance) -> list[Requirement]:
    """What must be settled before a repair or a replacement can be verified."""
    if nonconformance.remedy == Remedy.USE_AS_IS:
        return []
    wanted = _origin_row(nonconformance)
    rejections = Inspection.objects.filter(STANDING, weld=nonconformance.weld_id, verdict=Verdict.REJECTED)
    if codes := set(rejections.values_list("code", flat=True)):
        retests = Q(code__in=[VT, *codes]) | Q(code__startswith=REPAIR_APPROVAL)
        wanted |= Q(retests, weld=nonconformance.weld_id)
    return list(Requirement.objects.filter(wanted, state__in=OPEN).order_by("pk"))


def _origin_row(nonconformance: Nonconformance) -> Q:
    return Q(
        source=nonconformance.origin_source,
        subject_id=nonconformance.origin_subject_id or 0,
        code=nonconformance.origin_code,
    )
