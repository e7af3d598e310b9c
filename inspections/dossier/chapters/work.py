"""What is owed, the pieces, the welds and their results."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import groupby
from typing import Any

from django.db.models import Count
from django.utils.translation import gettext as _

from inspections.dossier.registry import Dossier, register_sheet
from inspections.dossier.sections import Section, Sheet
from inspections.release.models import ReleasedPiece
from inspections.requirements.models import Requirement
from inspections.rules.owed import OPEN, State
from inspections.welds.models import STATE_LABELS, Piece
from qa_project.core.models import Role
from qa_project.kit import display
from qa_project.kit.batches import batches
from qa_project.kit.messages import Text
from qa_project.kit.pdf import Column, Row, Table
from qa_project.kit.text import natural_key

# Registers are cut between pieces, so that one new result renders only its own part again.
PIECES_IN_A_PART = 40
MARKS_NAMED = 12


def storey_title(storey: str) -> str:
    return f"{_('Storey')} {storey}" if storey else _("No storey")


def parts_of(dossier: Dossier) -> Iterator[tuple[str, list[Piece]]]:
    """The pieces by storey and by shop or field, a few dozen at a time, each part with its title."""

    def area(piece: Piece) -> tuple[bool, str, str, bool, str]:
        in_field = piece.location == Piece.Location.FIELD
        return not piece.storey, natural_key(piece.storey), piece.storey, in_field, piece.location

    for _area, found in groupby(sorted(dossier.pieces.order_by("sort_key"), key=area), key=area):
        pieces = list(found)
        title = " · ".join(filter(None, [storey_title(pieces[0].storey), pieces[0].get_location_display()]))
        for part in batches(pieces, PIECES_IN_A_PART):
            yield title, part


def by_area(dossier: Dossier, table: Table, marks: Mapping[str, str] | None = None) -> Iterator[Section]:
    """Cuts a register whose first cell is the piece's mark, or a name for which `marks` gives that."""
    rows: dict[str, list[Row]] = defaultdict(list)
    for given in table.rows:
        row = given if isinstance(given, Row) else Row(given)
        rows[marks[row.cells[0]] if marks else row.cells[0]].append(row)
    listed = ""
    for title, pieces in parts_of(dossier):
        if own := [row for piece in pieces for row in rows.pop(piece.mark, ())]:
            part = replace(table, title="", rows=own, count=None)
            sheet = Sheet({"title": title}, [part], landscape=True)
            yield Section("" if title == listed else title, sheet)
            listed = title
    if rows:
        raise LookupError(f"Rows of no piece would be left out: {list(rows)[:3]}")


def outstanding(dossier: Dossier) -> Iterator[Section]:
    rows = dossier.within(Requirement.objects.filter(state__in=OPEN)).order_by("sort_key", "pk")
    grouped: dict[str, dict[tuple[str, ...], Counter[str]]] = defaultdict(lambda: defaultdict(Counter))
    for storey, mark, *task in rows.values_list(
        "piece__storey", "piece__mark", "state", "owner", "title", "clause"
    ):
        grouped[storey][tuple(task)][mark] += 1
    columns = [
        Column(_("Status"), 1.3, prose=True),
        Column(_("Who must act"), 1.5, prose=True),
        Column(_("Requirement"), 3.4, prose=True),
        Column(_("Clause"), 0.9),
        Column(_("Count"), 0.7),
        Column(_("Pieces"), 3.2),
    ]
    for storey in sorted(grouped, key=lambda name: (not name, natural_key(name))):
        tasks = sorted(grouped[storey].items(), key=lambda item: (OPEN.index(State(item[0][0])), item[0]))
        table = Table("", columns, [_owed_row(task, marks) for task, marks in tasks])
        title = storey_title(storey)
        yield Section(title, Sheet({"title": title}, [table]))


def _owed_row(task: tuple[str, ...], marks: Counter[str]) -> Row:
    state, owner, title, clause = task
    is_finding = state in (State.REJECTED, State.FLAGGED)
    named = list(marks) if is_finding else list(marks)[:MARKS_NAMED]
    pieces = ", ".join(named) + (" …" if len(named) < len(marks) else "")
    cells = [STATE_LABELS[state], Role(owner).label, _(title), clause, display.digits(marks.total()), pieces]
    return Row(cells, "bad" if is_finding else "")


def pieces(dossier: Dossier) -> Iterator[Section]:
    welds = dict(dossier.welds.values_list("piece_id").annotate(Count("pk")).order_by())
    latest = dossier.within(ReleasedPiece.objects.filter(is_latest=True)).annotate(waivers=Count("waived"))
    lines = {line.piece_id: line for line in latest.select_related("release")}
    columns = [
        *map(Column, (_("Piece mark"), _("Drawing"), _("Shop or field"), _("Grid"))),
        Column(_("Welds"), 0.6),
        Column(_("Status"), 1.3, prose=True),
        Column(_("Release note"), 3, prose=True),
    ]
    in_order = [piece for _title, part in parts_of(dossier) for piece in part]
    for storey, found in groupby(in_order, key=lambda piece: piece.storey):
        title = storey_title(storey)
        for place, part in enumerate(batches(found, 5 * PIECES_IN_A_PART)):
            rows = [_piece_row(piece, welds.get(piece.pk, 0), lines.get(piece.pk)) for piece in part]
            sheet = Sheet({"title": title}, [Table("", columns, rows)])
            yield Section("" if place else title, sheet)


def _piece_row(piece: Piece, welds: int, line: Any) -> Row:
    about = [piece.mark, piece.drawing, piece.get_location_display(), piece.grid, display.digits(welds)]
    if line is None:
        return Row([*about, piece.get_status_display(), _("Not released")])
    tone, said = "", _("Released")
    if line.affected_at:
        tone, said = "bad", _("Release affected")
    elif line.waivers:
        tone, said = "warn", _("Released by waiver")
    release = Text(
        "{said}: {number}, {day}", said=said, number=line.release.number, day=line.release.released_at
    )
    return Row([*about, piece.get_status_display(), release], tone)


def weld_log(dossier: Dossier) -> Iterable[Section]:
    [welds] = dossier.tables_of("weld-log", storey=dossier.storey)
    return by_area(dossier, welds)


def ndt(dossier: Dossier) -> Iterator[Section]:
    if dossier.welds.exists():
        coverage, _outstanding, welders, results, *photos = dossier.tables_of("ndt", storey=dossier.storey)
        yield register_sheet(_("Coverage and welders' rates"), coverage, welders, landscape=True)
        yield from by_area(dossier, results)
        for table in photos:
            yield register_sheet(table.title, replace(table, title=""), landscape=True)
