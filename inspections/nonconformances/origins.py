"""The rejection or flag that a nonconformance was raised from, as it stands now."""

from dataclasses import dataclass

from django.db.models import Q

from inspections.ndt.models import STANDING, Inspection, Verdict
from inspections.nonconformances.models import Nonconformance, Remedy
from inspections.reports.kinds.welds import findings_of, sentences
from inspections.requirements.doubts import REWORK
from inspections.requirements.models import Requirement
from inspections.requirements.records import load_record
from inspections.requirements.store import fingerprint
from inspections.rules.owed import OPEN, State
from inspections.rules.schedule import REPAIR_APPROVAL, VT
from inspections.welds.models import Weld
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
    record = load_record(Weld.objects.get(pk=row.weld_id))
    unrepaired = [
        result
        for result in record.inspections
        if result.is_rejection and result.code == row.code and result.repair >= len(record.repairs)
        if result.pk not in record.excused and rejection in (None, result)
    ]
    return Origin(row, unrepaired[-1]) if unrepaired else None


def origin_of(nonconformance: Nonconformance) -> Origin | None:
    """A correction of the rejection, or the rejection of its repair, takes the first one's place."""
    row = Requirement.objects.filter(_origin_row(nonconformance)).first()
    return origin_in(row, nonconformance.rejection) or origin_in(row)


def still_owed(nonconformance: Nonconformance) -> list[Requirement]:
    """What must be settled before a repair or a replacement can be verified."""
    if nonconformance.remedy == Remedy.USE_AS_IS:
        return []
    wanted = _origin_row(nonconformance)
    of_weld = Q(weld=nonconformance.weld_id or 0)
    retests = ~Q(method="") | Q(code__startswith=REPAIR_APPROVAL)
    welds = Weld.objects.filter(piece=nonconformance.piece_id)
    repaired = welds.filter(repairs__entered_at__gte=nonconformance.raised_at)
    if nonconformance.weld_id:
        was_rejected = Inspection.objects.filter(STANDING, of_weld, verdict=Verdict.REJECTED)
        wanted |= of_weld & Q(code=REWORK)
        if codes := set(was_rejected.values_list("code", flat=True)):
            wanted |= of_weld & Q(code__in=[VT, *codes])
        repaired = repaired.filter(pk=nonconformance.weld_id)
    wanted |= Q(retests, weld__in=repaired)
    return list(Requirement.objects.filter(wanted, state__in=OPEN).order_by("pk"))


def _origin_row(nonconformance: Nonconformance) -> Q:
    return Q(
        source=nonconformance.origin_source,
        subject_id=nonconformance.origin_subject_id or 0,
        code=nonconformance.origin_code,
    )
