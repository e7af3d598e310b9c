"""A result as it is handed in, and the reasons to refuse one. An import's preview asks the same as the write."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from typing import Any
from uuid import UUID

from inspections.credentials.models import KIND_FOR_METHOD, Equipment
from inspections.measurements.assessing import assess, check_readings
from inspections.ndt.models import Verdict
from inspections.requirements.records import WeldRecord
from inspections.rules.book import RuleBook
from inspections.rules.facts import LARGEST, METHODS
from inspections.rules.findings import Computed
from inspections.rules.reduction import piece_count
from inspections.rules.schedule import VT
from inspections.rules.seam import END, Stretch
from inspections.welds.checks import not_in_future
from inspections.welds.models import Weld
from qa_project.core.errors import Conflict
from qa_project.core.models import Role
from qa_project.kit.messages import InputError, Text


@dataclass
class ResultDraft:
    weld: Weld
    method: str
    verdict: str
    inspected_on: date | None = None
    code: str = ""  # blank: the weld's first test that takes this method
    repair: int | None = None  # None: the weld as it is now
    report_number: str = ""
    defect: str = ""
    criterion: str = ""
    indications: list[dict[str, Any]] = field(default_factory=list)
    rejected_pieces: int | None = None
    note: str = ""
    source: str = ""  # the file and row, for an imported result
    client_id: UUID | None = None  # a repeat with the same id answers the first result
    equipment: Equipment | None = None
    readings: dict[str, Any] | None = None
    leniency_reason: str = ""  # for an acceptance that the readings reject
    tested_from: Decimal | None = None
    tested_length: Decimal | None = None  # None: to the weld's end
    listed_at: datetime | None = None

    @property
    def stretch(self) -> Stretch:
        return Stretch.of(self.tested_from, self.tested_length)


def roles_that_record(method: str) -> tuple[str, ...]:
    """NDT is QA's alone."""
    return (Role.QA, Role.QC) if method == VT else (Role.QA,)


def may_record(roles: Collection[str], method: str) -> bool:
    return any(role in roles for role in roles_that_record(method))


def check(draft: ResultDraft, record: WeldRecord, book: RuleBook, today: date) -> None:
    """Raises InputError. `draft.code` and `draft.repair` must be set."""
    rule = book.rule(draft.code)
    rejected_by = {i.method for i in record.inspections if i.code == draft.code and i.is_rejection}
    methods = {*rule.methods} if rule else {draft.code} & METHODS.keys()
    methods |= {i.method for i in record.rejections if i.code == draft.code}
    # After a repair, the method that rejected the weld must pass it. Any may reject it.
    if draft.verdict != Verdict.REJECTED:
        methods = rejected_by or methods
    if draft.method not in methods:
        raise InputError(
            Text("{code} is not a test by {method}.", code=draft.code, method=draft.method), "method"
        )
    if draft.repair is None or not 0 <= draft.repair <= len(record.repairs):
        raise InputError(Text("The weld has no repair {repair}.", repair=f"R{draft.repair}"), "repair")
    not_in_future(draft.inspected_on, today, "inspected_on")
    _check_stretch(draft, record)
    _check_indications(draft, record, book)
    _check_equipment(draft, record)
    check_readings(draft, record.facts)
    if draft.verdict == Verdict.ACCEPTED:
        _check_acceptance(draft, record, draft.repair)
        _check_leniency(draft, record, book)
    elif draft.verdict != Verdict.REJECTED:
        raise InputError(Text("Choose accepted or rejected."), "verdict")


def _check_acceptance(draft: ResultDraft, record: WeldRecord, repair: int) -> None:
    weld = str(record.weld)
    if not record.welder_ids:
        raise InputError(Text("Weld {weld} has no welder yet. Enter who welded it first.", weld=weld))
    made_on = record.made_on(repair)
    if made_on and draft.inspected_on and draft.inspected_on < made_on:
        raise InputError(
            Text("Weld {weld} was not welded until {day}.", weld=weld, day=made_on), "inspected_on"
        )
    same_test = (i for i in record.inspections if (i.code, i.repair) == (draft.code, repair))
    rejections = (i for i in same_test if i.is_rejection and i.pk not in record.cut_out)
    if any(record.stretch_of(rejection).overlaps(draft.stretch) for rejection in rejections):
        raise Conflict(
            Text(
                "Weld {weld} is rejected by {code}. Enter its repair, or correct that result.",
                weld=weld,
                code=draft.code,
            )
        )
    if draft.rejected_pieces or any(found["rejectable"] for found in draft.indications):
        raise InputError(Text("A weld with a rejectable indication cannot be accepted."), "verdict")


def _check_leniency(draft: ResultDraft, record: WeldRecord, book: RuleBook) -> None:
    assessment = assess(draft, record.facts, book)
    if assessment and assessment.verdict == Computed.REJECTED and not draft.leniency_reason.strip():
        text = Text(
            "The readings reject the weld. {fault} To accept it, give the engineer your reason.",
            fault=assessment.faults[0],
        )
        raise InputError(text, "leniency_reason")


def _check_equipment(draft: ResultDraft, record: WeldRecord) -> None:
    if draft.equipment is None:
        return
    if draft.equipment.project_id != record.weld.project_id:
        raise InputError(Text("This project has no such equipment."), "equipment")
    if draft.equipment.kind != KIND_FOR_METHOD.get(draft.method):
        text = Text(
            "{serial} is not equipment for {method}.", serial=draft.equipment.serial, method=draft.method
        )
        raise InputError(text, "equipment")


def _check_stretch(draft: ResultDraft, record: WeldRecord) -> None:
    if draft.tested_from is None and draft.tested_length is None:
        return
    length, stretch = record.facts.length or LARGEST["length"], draft.stretch
    beyond = Text("The tested part must lie within the weld's {length} mm.", length=length)
    if not 0 <= stretch.start < length:
        raise InputError(beyond, "tested_from")
    if stretch.end != END and not stretch.start + Decimal("0.001") <= stretch.end <= length:
        raise InputError(beyond, "tested_length")
    for number, found in enumerate(draft.indications, 1):
        if found["start"] is not None and not stretch.start <= found["start"] <= stretch.end:
            text = Text("Indication {number} lies outside the tested part.", number=number)
            raise InputError(text, "indications")


def _check_indications(draft: ResultDraft, record: WeldRecord, book: RuleBook) -> None:
    length = record.facts.length
    if length is None:
        return
    for number, found in enumerate(draft.indications, 1):
        if (found["start"] or 0) + (found["length"] or 0) > length:
            text = Text(
                "Indication {number} ends beyond the weld's {length} mm.", number=number, length=length
            )
            raise InputError(text, "indications")
    pieces = piece_count(record.facts, book.reduction)
    if (draft.rejected_pieces or 0) > pieces:
        raise InputError(Text("The weld counts as only {count} pieces.", count=pieces), "rejected_pieces")
