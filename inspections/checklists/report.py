"""The visual inspection report, and what the checklists add to the daily or weekly one."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from inspections.checklists import owed, queries
from inspections.checklists.models import IN_FORCE, ChecklistRecord, Entry, TaskRecord, WeldingReading
from inspections.checklists.readings import Judged, judge_readings
from inspections.dossier.chapters.work import by_area
from inspections.dossier.registry import Dossier, register_sheet
from inspections.dossier.sections import Section
from inspections.reports.draft import Draft
from inspections.reports.hooks import Inspected, Nonconforming
from inspections.reports.kinds.printed import Printed, still_holds
from inspections.reports.kinds.tables import area_cells, area_columns, scope_facts
from inspections.reports.kinds.welds import Reviewed, Scope, findings_of, sentences, standing_text
from inspections.reports.models import ReportSnapshot
from inspections.requirements.models import WELD, Requirement
from inspections.rulebook.queries import project_book
from inspections.rules import checklists as rules
from inspections.rules.checklists import ROUND, STAGE_TITLES, Stage
from inspections.rules.owed import OPEN, State
from inspections.rules.readings import EXPOSURE_TABLE, WEATHER_TABLE
from inspections.rules.schedule import VT
from qa_project.core.models import Project, Role
from qa_project.kit import display
from qa_project.kit.batches import batches
from qa_project.kit.messages import Text
from qa_project.kit.pdf import Column, Row, Table

WELD_CODES = (Stage.BEFORE_WELDING, Stage.DURING_WELDING, VT, Stage.OTHER)


def keep(draft: Draft, entries: Iterable[Entry], rows: Iterable[Requirement]) -> None:
    """Note the entries printed, and the rows printed as settled, for `is_current`."""
    printed = defaultdict(list)
    for entry in entries:
        printed[entry._meta.label_lower].append(entry.pk)
    draft.evidence |= {"entries": dict(printed), "settled_rows": [row.pk for row in rows if not row.is_open]}


def is_current(snapshot: ReportSnapshot, models: Sequence[Any]) -> bool:
    project_id, evidence = snapshot.report.project_id, snapshot.evidence
    for model in models:
        corrections = model._default_manager.filter(project_id=project_id).exclude(supersedes=None)
        corrected = corrections.values_list("supersedes_id", flat=True)
        if set(evidence["entries"].get(model._meta.label_lower, ())).intersection(corrected):
            return False
    return not any(
        Requirement.objects.filter(pk__in=ids, state__in=OPEN).exists()
        for ids in batches(evidence["settled_rows"])
    )


def still_current(snapshot: ReportSnapshot) -> bool:
    return still_holds(snapshot) and is_current(snapshot, (ChecklistRecord, WeldingReading))


def faults_of(record: TaskRecord) -> Text:
    return sentences(
        Text("Not in order: {tasks}", tasks=rules.listed(record.failed)) if record.failed else None,
        Text("Note: {note}", note=record.note) if record.note else None,
    )


def effect_of(
    record: TaskRecord, row: Requirement | None, objection: Text | None
) -> tuple[bool, Text | None]:
    """Whether an acceptance counts, and where its requirement stands if that needs saying."""
    if record.failed:
        return False, standing_text(row) if row and row.state != State.ACCEPTED else Text(
            "Since put right, and accepted."
        )
    if objection or row is None or row.state == State.ACCEPTED:
        return objection is None, objection
    return False, standing_text(row)


def taken_back(record: Any) -> Text | None:
    """For a superseded rejection. One that was only reworded is listed once, as its correction."""
    correction = getattr(record, "superseded_by", None)
    if correction and (correction.is_void or not correction.failed):
        return Text("The rejection was taken back: {reason}", reason=correction.correction_reason)
    return None


def verdict_cells(is_rejection: bool, counts: bool) -> tuple[str, str]:
    """The verdict, and the tone of its row."""
    if is_rejection:
        return _("Rejected"), "bad"
    return (_("Accepted"), "") if counts else (_("Accepted; does not clear"), "warn")


def _with_effects(
    project: Project, records: QuerySet[ChecklistRecord]
) -> Iterator[tuple[ChecklistRecord, Requirement | None, bool, Text | None]]:
    for some in batches(list(records)):
        found = Requirement.objects.filter(
            piece_id__in={r.piece_id for r in some}, code__in=list(owed.SHEETS)
        )
        rows = {(row.piece_id, row.weld_id, row.code): row for row in found}
        for record, objection in queries.with_objections(project, some):
            row = rows.get((record.piece_id or 0, record.weld_id, record.stage))
            yield record, row, *effect_of(record, row, objection)


def build(draft: Draft) -> bytes:
    scope, printed, project = Scope(draft), Printed(), draft.project
    area = {f"piece__{name}": value for name, value in scope.area.items()}
    records = queries.listed_records().filter(IN_FORCE, project=project, **area).exclude(stage=ROUND)
    effects = list(_with_effects(project, records.order_by("piece__sort_key", "weld__sort_key", "pk")))
    by_weld = defaultdict(list)
    for record, *_effect in effects:
        by_weld[record.weld_id].append(record)
    weld_rows, findings, shown = [], [], []
    for reviewed in scope.reviewed(scope.welds()):
        printed.add_weld(reviewed.record.weld)
        shown += [reviewed.rows[code] for code in WELD_CODES if code in reviewed.rows]
        weld_rows.append(_weld_row(reviewed, by_weld[reviewed.record.weld.pk], scope))
        for result in (result for result in reviewed.record.inspections if result.code == VT):
            printed.add_result(result)
            if result.is_rejection:
                text = sentences(findings_of(result), reviewed.effect_of(result).remark)
                cells = [f"{result.weld} {result.repair_label}", _("After welding"), result.inspected_on]
                findings.append(Row([*cells, scope.inspector_of(result), _("Rejected"), text], "bad"))
    for record, _row, counts, remark in effects:
        if record.failed or not record.weld_id:
            verdict, tone = verdict_cells(bool(record.failed), counts)
            text = (
                sentences(faults_of(record), remark)
                if record.failed
                else sentences(rules.listed(record.passed), remark)
            )
            findings.append(
                Row(
                    [
                        str(record),
                        record.get_stage_display(),
                        record.day,
                        str(record.inspector),
                        verdict,
                        text,
                    ],
                    tone,
                )
            )
    declared = list(
        Requirement.objects.filter(project=project, source=owed.PIECE_SOURCE, **area).order_by("sort_key")
    )
    for row in (row for row in declared if row.is_open):
        text = sentences(Text.from_json(row.reason), standing_text(row))
        findings.append(
            Row([row.subject_label, row.shown_title, "", "", row.get_state_display(), text], "warn")
        )
    readings = WeldingReading.objects.filter(IN_FORCE, weld__in=scope.welds()).select_related(
        "weld__piece", "inspector"
    )
    judged = judge_readings(project, draft.book, readings.order_by("weld__sort_key", "pk"))
    printed.keep_with(draft)
    keep(draft, [*(effect[0] for effect in effects), *(one.reading for one in judged)], [*shown, *declared])
    draft.rests_on(rules.TABLE_OF[Stage.AFTER_WELDING], rules.TABLE_OF[Stage.OTHER])
    draft.rests_on(*((WEATHER_TABLE, EXPOSURE_TABLE, "preheat-high-strength") if judged else ()))
    facts = [
        *scope_facts(draft),
        (_("Welds"), display.digits(len(weld_rows))),
        (_("Still open"), display.digits(sum(bool(row.tone) for row in weld_rows))),
    ]
    tables = [
        _findings_table(findings),
        _readings_table(judged),
        _welds_table(weld_rows),
        _tasks_table(draft),
    ]
    return draft.render(
        context={"facts": facts, "warnings": _missed_rounds(draft)}, tables=tables, landscape=True
    )


def dossier_chapter(dossier: Dossier) -> Iterator[Section]:
    if dossier.welds.exists():
        findings, readings, welds, tasks = dossier.tables_of("visual", storey=dossier.storey)
        yield register_sheet(_("Visual inspection report"), findings, readings, tasks, landscape=True)
        names = dossier.welds.values_list("piece__mark", "number")
        yield from by_area(dossier, welds, {f"{mark}/{number}": mark for mark, number in names})


def _weld_row(reviewed: Reviewed, records: list[ChecklistRecord], scope: Scope) -> Row:
    weld, remarks = reviewed.record.weld, []
    cells: list[Text | str] = []
    signed: dict[str, tuple[date | None, str]] = {
        record.stage: (record.day, str(record.inspector)) for record in records
    }
    for result in (result for result in reviewed.record.counting if result.code == VT):
        signed[VT] = (result.inspected_on, scope.inspector_of(result))
    rows = [reviewed.rows[code] for code in WELD_CODES if code in reviewed.rows]
    for code in (Stage.BEFORE_WELDING, VT, Stage.OTHER):
        row = reviewed.rows.get(code)
        if row and row.state == State.ACCEPTED and code in signed:
            day, inspector = signed[code]
            cells.append(Text("Accepted {day}, {inspector}", day=day or "—", inspector=inspector))
        else:
            cells.append(row.get_state_display() if row else "")
    for row in rows:
        if row.state not in (State.ACCEPTED, State.WAITING) and (
            why := row.note or (row.code != VT and row.state == State.FLAGGED and row.reason)
        ):
            remarks.append(Text.from_json(why))
    states = {row.state for row in rows}
    tone = "bad" if states & {State.REJECTED, State.FLAGGED} else "warn" if states & set(OPEN) else ""
    facts = [str(weld), weld.place, *area_cells(weld.piece), ", ".join(reviewed.crews[0]), weld.weld_date]
    return Row([*facts, *cells, sentences(*remarks)], tone)


def _welds_table(rows: list[Row]) -> Table:
    columns = [
        Column(_("Weld"), 1.4),
        Column(_("Place on the piece"), 2.1),
        *area_columns(),
        Column(_("Welders"), 1.1),
        Column(_("Date welded"), 1.4),
        *(
            Column(_(STAGE_TITLES[s]), 2.6, prose=True)
            for s in (Stage.BEFORE_WELDING, Stage.AFTER_WELDING, Stage.OTHER)
        ),
        Column(_("Findings and remarks"), 2.8, prose=True),
    ]
    return Table(_("Welds"), columns, rows, _("An empty stage asks nothing of that weld."))


def _findings_table(rows: list[Row]) -> Table:
    columns = [
        Column(_("Item"), 1.5),
        Column(_("Stage"), 1.6, prose=True),
        Column(_("Date"), 1.2),
        Column(_("Inspector"), 1.5),
        Column(_("Verdict"), 1.4, prose=True),
        Column(_("Findings and remarks"), 8, prose=True),
    ]
    return Table(_("Rejections, and inspections declared for pieces"), columns, rows)


def _readings_table(judged: list[Judged]) -> Table:
    columns = [
        Column(_("Weld"), 1.3),
        Column(_("Date"), 1.2),
        Column(_("Inspector"), 1.4),
        Column("WPS", 1.6),
        Column(_("Heat input (kJ/mm)"), 1.4),
        Column(_("Readings, with their limits"), 8, prose=True),
        Column(_("Verdict"), 1.6, prose=True),
    ]
    verdicts = {
        True: (_("Within the limits"), ""),
        False: (_("Outside the limits"), "bad"),
        None: (_("No WPS in force"), "warn"),
    }
    rows = []
    for one in judged:
        reading, (verdict, tone) = one.reading, verdicts[one.is_within]
        if one.doubts and not one.faults:
            verdict = _("Outside the table")
        values = Text("{facts}.", facts=[item.text for item in one.compared])
        cells = [
            str(reading.weld),
            reading.day,
            str(reading.inspector),
            one.wps,
            reading.heat_input,
            values,
            verdict,
        ]
        rows.append(Row(cells, tone))
    return Table(_("Readings during welding"), columns, rows)


def _tasks_table(draft: Draft) -> Table:
    columns = [
        Column(_("Stage"), 2, prose=True),
        Column(_("Task"), 8, prose=True),
        Column("QC"),
        Column("QA"),
        Column(_("Clause")),
    ]
    rows = [
        [_(STAGE_TITLES[stage]), _(task.title), task.qc, task.qa, rules.clause_of(draft.book, stage, [task])]
        for stage in (*rules.WELDING_STAGES, Stage.OTHER)
        for task in rules.tasks_of(draft.book, stage)
    ]
    return Table(_("The checklists"), columns, rows, _(draft.book.tables[rules.TABLE_OF[Stage.OTHER]].note))


def _missed_rounds(draft: Draft) -> list[str]:
    days = [day.day for day in queries.work_days(draft.project, draft.book) if day.welds and day.missing]
    text = Text(
        "Days of welding in the project that lack a round: {count}. The latest: {days}.",
        count=display.digits(len(days)),
        days=days[:10],
    )
    return [display.say_html(text)] if days else []


def day_lines(project: Project, first: date, last: date) -> Iterator[Inspected | Nonconforming]:
    """Flags on welds are left out: the report lists those itself."""
    period = {"project": project, "day__range": (first, last)}
    book = project_book(project)
    for record, row, counts, remark in _with_effects(
        project, queries.listed_records().filter(**period).order_by("pk")
    ):
        what = Text(STAGE_TITLES[record.stage])
        if record.is_in_force:
            yield Inspected(
                record.piece, what, str(record.inspector), False if record.failed else counts or None
            )
        if record.stage == ROUND:
            remark = Text("Observed in a round; it holds no piece.")
        if record.failed and (standing := remark if record.is_in_force else taken_back(record)):
            weld, is_open = record.weld, record.is_in_force and bool(row and row.is_open)
            item = Text("Weld {weld}: {test}", weld=weld.number, test=what) if weld else what
            yield Nonconforming(
                record.day,
                record.piece,
                item,
                faults_of(record),
                standing,
                is_open,
                weld.place if weld else "",
            )
    readings = WeldingReading.objects.filter(IN_FORCE, **period).select_related("weld__piece", "inspector")
    for one in judge_readings(project, book, readings):
        reading, weld = one.reading, one.reading.weld
        what = Text(STAGE_TITLES[Stage.DURING_WELDING])
        yield Inspected(weld.piece, what, str(reading.inspector), one.is_within)
        if one.faults and not (weld.weld_date and first <= weld.weld_date <= last):
            flag = Requirement.objects.get(source=WELD, subject_id=weld.pk, code=Stage.DURING_WELDING)
            item, finding = (
                Text("Weld {weld}: {test}", weld=weld.number, test=what),
                Text("{facts}.", facts=one.faults),
            )
            yield Nonconforming(
                reading.day, weld.piece, item, finding, standing_text(flag), flag.is_open, weld.place
            )
    for day in queries.work_days(project, book):
        if day.missing and first <= day.day <= last:
            finding = Text(
                "Work was done, and no round is recorded by: {roles}.",
                roles=[Role(r).name for r in day.missing],
            )
            yield Nonconforming(day.day, None, Text("Daily round"), finding, "", is_open=True)
