"""The daily or weekly report: the pieces inspected, and every nonconforming item, even one since corrected."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date, timedelta

from django.db.models import Q
from django.utils.translation import gettext as _

from inspections.ndt.models import Inspection, Verdict
from inspections.reports import hooks
from inspections.reports.draft import Draft
from inspections.reports.hooks import Inspected, Nonconforming
from inspections.reports.kinds.printed import Printed
from inspections.reports.kinds.tables import area_cells, area_columns, scope_facts
from inspections.reports.kinds.welds import Reviewed, Scope, findings_of, sentences, standing_text
from inspections.rules.owed import State
from inspections.rules.schedule import REPAIR_APPROVAL
from inspections.welds.models import Piece
from qa_project.kit import display
from qa_project.kit.dates import week_start
from qa_project.kit.messages import Text
from qa_project.kit.pdf import Column, Row, Table

Line = Inspected | Nonconforming


def build(draft: Draft) -> bytes:
    scope, printed = Scope(draft), Printed()
    first = last = draft.parameters["day"]
    title, period = _("Daily inspection report"), Text("{day}", day=first)
    if draft.parameters["period"] == "week":
        first = week_start(first, draft.report.language)
        last = first + timedelta(days=6)
        title, period = _("Weekly inspection report"), Text("From {first} to {last}", first=first, last=last)
    lines = [*_weld_lines(scope, printed, first, last), *_withdrawn_rejections(scope, first, last)]
    for lines_of_topic in hooks.DAY_LINES:
        lines += [line for line in lines_of_topic(draft.project, first, last) if _is_in(scope, line.piece)]
    printed.keep_with(draft)
    inspected = [line for line in lines if isinstance(line, Inspected)]
    wrong = sorted((line for line in lines if isinstance(line, Nonconforming)), key=lambda line: line.day)
    context = {
        "title": title,
        "subtitle": display.say_html(period),
        "facts": [
            *scope_facts(draft)[2:],  # the subtitle already gives the period and the day
            (_("Pieces inspected"), display.digits(len({line.piece for line in inspected} - {None}))),
            (_("Inspections"), display.digits(len(inspected))),
            (_("Nonconforming items"), display.digits(len(wrong))),
            (_("Still open"), display.digits(sum(line.is_open for line in wrong))),
        ],
        "warnings": [_("This period is not over. Later inspections are not in this report.")]
        if last > draft.project.today()
        else [],
    }
    tables = [_nonconforming_table(wrong), _inspected_table(inspected)]
    return draft.render(context=context, tables=tables, landscape=True)


def _is_in(scope: Scope, piece: Piece | None) -> bool:
    """What belongs to no piece may concern any area."""
    return piece is None or all(getattr(piece, name) == value for name, value in scope.area.items())


def _weld_lines(scope: Scope, printed: Printed, first: date, last: date) -> Iterator[Line]:
    results = Inspection.objects.filter(project=scope.draft.project, inspected_on__range=(first, last))
    welds = scope.welds().filter(Q(pk__in=results.values("weld_id")) | Q(weld_date__range=(first, last)))
    for reviewed in scope.reviewed(welds):
        weld = reviewed.record.weld
        days = [weld.weld_date] if weld.weld_date and first <= weld.weld_date <= last else []
        for result in reviewed.record.inspections:
            if result.inspected_on is None or not first <= result.inspected_on <= last:
                continue
            days.append(result.inspected_on)
            printed.add_result(result)
            effect = reviewed.effect_of(result)
            accepted = False if result.is_rejection else None if effect.is_open else True
            yield Inspected(weld.piece, result.code, scope.inspector_of(result), accepted)
            if result.is_rejection:
                yield _rejection(result, result.inspected_on, effect.remark or "", effect.is_open)
        if days:
            yield from _flags(reviewed, min(days))


def _flags(reviewed: Reviewed, day: date) -> Iterator[Nonconforming]:
    weld = reviewed.record.weld
    for row in reviewed.rows.values():
        is_flag = row.state in (State.FLAGGED, State.DISPOSED) and not row.method
        if is_flag and not row.code.startswith(REPAIR_APPROVAL):
            item = Text("Weld {weld}: {test}", weld=weld.number, test=Text(row.title))
            finding = sentences(
                Text.from_json(row.reason), Text("Criterion: {criterion}.", criterion=row.clause)
            )
            yield Nonconforming(day, weld.piece, item, finding, standing_text(row), row.is_open, weld.place)


def _withdrawn_rejections(scope: Scope, first: date, last: date) -> Iterator[Nonconforming]:
    """A rejection that a correction took back stays visible. One that was only reworded is listed as such."""
    taken_back = Inspection.objects.filter(
        project=scope.draft.project,
        inspected_on__range=(first, last),
        verdict=Verdict.REJECTED,
        superseded_by__verdict__in=[Verdict.ACCEPTED, Verdict.VOID],
    )
    for result in taken_back.select_related("weld__piece", "superseded_by").order_by("pk"):
        if _is_in(scope, result.weld.piece):
            reason = result.superseded_by.correction_reason
            standing = Text("The rejection was taken back: {reason}", reason=reason)
            yield _rejection(result, result.inspected_on or first, standing, is_open=False)


def _rejection(result: Inspection, day: date, standing: Text | str, is_open: bool) -> Nonconforming:
    weld = result.weld
    item = Text("Weld {weld}: {test}", weld=f"{weld.number} {result.repair_label}".strip(), test=result.code)
    return Nonconforming(day, weld.piece, item, findings_of(result), standing, is_open, weld.place)


def _nonconforming_table(lines: list[Nonconforming]) -> Table:
    columns = [
        Column(_("Date"), 1.3),
        Column(_("Piece"), 1.5),
        Column(_("Place on the piece"), 2),
        *area_columns(),
        Column(_("Item"), 2),
        Column(_("Findings and remarks"), 5),
        Column(_("On the date of issue"), 3),
    ]
    rows = [
        Row(
            [
                line.day,
                line.piece,
                line.place,
                *area_cells(line.piece),
                line.item,
                line.finding,
                line.standing,
            ],
            "bad" if line.is_open else "",
        )
        for line in lines
    ]
    note = _("Everything found in this period, even if it has been corrected since. Sizes are in mm.")
    return Table(_("Nonconforming items"), columns, rows, note)


def _inspected_table(lines: list[Inspected]) -> Table:
    by_piece = defaultdict(list)
    for line in lines:
        by_piece[line.piece].append(line)
    rows = []
    for piece in sorted(by_piece, key=lambda piece: piece.area_key if piece else ""):
        own = by_piece[piece]
        verdicts = Counter(line.accepted for line in own)
        counted = [
            Text("{what}: {count}", what=what, count=display.digits(count))
            for what, count in Counter(line.what for line in own).items()
        ]
        cells = [
            piece or _("No particular piece"),
            piece.drawing if piece else "",
            *area_cells(piece),
            Text("{list}", list=counted),
            _(", ").join(sorted({line.inspector for line in own})),
            *(display.digits(verdicts[verdict]) for verdict in (True, None, False)),
        ]
        rows.append(Row(cells, "bad" if verdicts[False] else ""))
    columns = [
        Column(_("Piece"), 1.7),
        Column(_("Drawing"), 1.4),
        *area_columns(),
        Column(_("Inspections"), 4.5),
        Column(_("Inspector"), 2.2),
        Column(_("Accepted")),
        Column(_("Accepted; does not clear"), 1.5),
        Column(_("Rejected")),
    ]
    note = _("A piece in this list is not thereby released: it may owe other inspections.")
    return Table(_("Pieces inspected"), columns, rows, note)
