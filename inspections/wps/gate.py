"""Each weld and each repair against the WPS revision in force on its day."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cache, reduce

from django.urls import reverse

from inspections.ndt.models import Repair
from inspections.requirements.decisions import decisions_on
from inspections.requirements.models import WELD
from inspections.requirements.records import WeldRecord
from inspections.requirements.store import fingerprint
from inspections.rules.book import RuleBook
from inspections.rules.owed import CONTRACTOR, ENGINEER, Owed, State
from inspections.rules.wps import Work, misfits, suits_demand_critical
from inspections.wps.models import Wps
from inspections.wps.queries import Revisions, work_of
from qa_project.core.models import Project
from qa_project.kit.messages import N_, Text

WPS_CODE, WELDER_CODE = "WPS", "welder"
CLAUSES = {"ir-seismic": "15-5", "aisc-360": "N5.4"}
FACTS = {
    "wps": "WPS",
    "process": N_("Process"),
    "welder": N_("Welder"),
    "day": N_("Date welded"),
    "type": N_("Weld type"),
    "joint": N_("Joint type"),
    "connection": N_("Connection"),
    "position": N_("Position"),
    "thickness": N_("Thickness"),
}


@dataclass(frozen=True, slots=True)
class Welding:
    """A weld, or one repair of it. A repair is taken to have its weld's position and thickness."""

    record: WeldRecord
    repair: Repair | None
    wps: str
    day: date | None
    work: Work


@dataclass(frozen=True, slots=True)
class Verdict:
    """`fit` is shown where nothing is wrong and nothing is missing."""

    fit: Text | None = None
    wrong: Sequence[Text] = ()
    missing: Sequence[str] = ()


def weldings(records: Sequence[WeldRecord]) -> Iterator[Welding]:
    for record in records:
        weld = record.weld
        if record.welder_ids or weld.weld_date or record.inspections:
            work = work_of(weld)
            # What was cut out whole is no longer part of the piece.
            if not record.last_replaced:
                yield Welding(record, None, weld.wps, weld.weld_date, work)
            for repair in record.repairs:
                if repair.is_welded and repair.number >= record.last_replaced:
                    yield Welding(record, repair, repair.wps, repair.repaired_on, work)


def lacking(**facts: object) -> list[str]:
    return [name for name, value in facts.items() if not value]


def sentences(texts: Sequence[Text]) -> Text:
    return reduce(lambda first, second: Text("{first} {second}", first=first, second=second), texts)


def owed_rows(
    project: Project, book: RuleBook, code: str, title: str, verdicts: Sequence[tuple[Welding, Verdict]]
) -> list[tuple[int, Owed]]:
    clause = CLAUSES[book.name]
    rows = []
    for welding, verdict in verdicts:
        state, owner, reason = _standing(verdict)
        row = Owed(code, title, state, owner, clause, reason)
        if repair := welding.repair:
            reason = Text("{fact}: {values}", fact=str(repair), values=reason)
            row = replace(row, code=f"{code}-{repair}", reason=reason)
            if state == State.UNPLANNED and {"wps", "day", "welder"}.intersection(verdict.missing):
                row = replace(row, link=reverse("repair-correct", args=[project.code, repair.pk]))
        rows.append((welding.record.weld.pk, row))
    return _with_decisions(rows)


def _standing(verdict: Verdict) -> tuple[State, str, Text]:
    if verdict.fit and not verdict.wrong and not verdict.missing:
        return State.ACCEPTED, "", verdict.fit
    # The findings are the reason, not the note, so that they still show beside the engineer's decision.
    said = list(verdict.wrong)
    if verdict.missing:
        facts = [FACTS[name] if name == "wps" else Text(FACTS[name]) for name in verdict.missing]
        said.append(Text("Unverified, for lack of: {facts}.", facts=facts))
    return (
        (State.FLAGGED, ENGINEER, sentences(said))
        if verdict.wrong
        else (State.UNPLANNED, CONTRACTOR, said[0])
    )


def _with_decisions(rows: list[tuple[int, Owed]]) -> list[tuple[int, Owed]]:
    """The engineer's decisions on unverified welds. Those on flags are applied where rows are stored."""
    unverified = {weld_id for weld_id, row in rows if row.state == State.UNPLANNED}
    decisions = decisions_on(WELD, unverified)
    if not decisions:
        return rows
    settled = []
    for weld_id, row in rows:
        if decision := decisions.get((weld_id, row.code, fingerprint(row.reason.to_json(), None))):
            note = Text("The engineer's decision: {reason}", reason=decision.reason)
            row = replace(row, state=State.DISPOSED, note=note, link="")
        settled.append((weld_id, row))
    return settled


def wps_rows(project: Project, book: RuleBook, records: Sequence[WeldRecord]) -> list[tuple[int, Owed]]:
    revisions = Revisions(project)

    @cache
    def verdict(number: str, day: date | None, work: Work, may_be_critical: bool) -> Verdict:
        missing = lacking(
            wps=number,
            day=day,
            type=work.type,
            joint=work.joint,
            position=work.position,
            thickness=work.thickness,
        )
        if number and not revisions.of(number):
            return Verdict(None, [Text("No WPS {number} is on record.", number=number)], missing)
        if not number or day is None:
            return Verdict(missing=missing)
        wps = revisions.governing(number, day)
        if wps is None:
            return Verdict(None, [_not_yet_approved(revisions.of(number), day)], missing)
        if may_be_critical and not suits_demand_critical(book, wps.procedure):
            missing.append("connection")
        wrong = misfits(book, wps.procedure, work)
        if wps.is_void_on(day):
            wrong.insert(0, Text("It is revoked from {day}.", day=wps.revoked_from))
        named = Text("{number}, revision {revision}.", number=wps.number, revision=wps.revision)
        return Verdict(named, [named, *wrong] if wrong else (), missing)

    verdicts = []
    for welding in weldings(records):
        weld = welding.record.weld
        may_be_critical = weld.type == "CJP" and not weld.connection and not weld.demand_critical
        verdicts.append((welding, verdict(welding.wps, welding.day, welding.work, may_be_critical)))
    return owed_rows(project, book, WPS_CODE, N_("Welded within an approved WPS"), verdicts)


def _not_yet_approved(revisions: Sequence[Wps], day: date) -> Text:
    number = revisions[0].number
    if approvals := [wps.approved_on for wps in revisions if wps.approved_on]:
        return Text(
            "Welded on {day}, before {number} was approved on {approved}.",
            day=day,
            number=number,
            approved=min(approvals),
        )
    return Text("{number} is not approved.", number=number)
