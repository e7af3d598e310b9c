"""The building as a table of storeys and grids, from the pieces' stored statuses."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from urllib.parse import urlencode

from django.db.models import Count, QuerySet
from django.utils.translation import gettext

from inspections.maps.grids import NONE, OTHER, position_of, storey_height
from inspections.rules.owed import CLEARED, overall
from inspections.tallies.counting import Share
from inspections.tallies.models import Key
from inspections.tallies.queries import tallies, totals_by
from inspections.welds.models import Piece
from qa_project.core.models import Project

MOST_COLUMNS = 150  # with more positions than this, they are shown by grid line
ON_LINE, RELEASED_ON_LINE = "line", "line-released"

# Storey, grid or line, status, pieces, and how many of them are released.
Group = tuple[str, str, str, int, int]


@dataclass
class Cell:
    storey: str
    grid: str
    statuses: Counter[str] = field(default_factory=Counter)
    released: int = 0

    @property
    def pieces(self) -> int:
        return self.statuses.total()

    @property
    def cleared(self) -> int:
        return self.statuses[CLEARED]

    @property
    def status(self) -> str:
        return overall(self.statuses)

    @property
    def is_released(self) -> bool:
        """A finding since the release takes the mark away."""
        return self.released == self.cleared == self.pieces

    @property
    def grid_label(self) -> str:
        return grid_label(self.grid)


@dataclass(frozen=True)
class Picture:
    by_line: bool
    columns: list[str]
    rows: list[tuple[str, list[Cell | None]]]  # the top storey first

    @property
    def headings(self) -> list[tuple[str, str]]:
        return [(urlencode({"line": column}), grid_label(column)) for column in self.columns]

    @property
    def cells(self) -> list[Cell]:
        return [cell for _storey, cells in self.rows for cell in cells if cell]

    @property
    def statuses(self) -> Counter[str]:
        return sum((cell.statuses for cell in self.cells), Counter())


def grid_label(name: str) -> str:
    return {NONE: gettext("No grid"), OTHER: gettext("Other")}.get(name, name.removeprefix(OTHER))


def tally_lines(pieces: Sequence[Piece]) -> Iterator[Share]:
    for piece in pieces:
        line = position_of(piece.grid).line
        for kind in (ON_LINE, RELEASED_ON_LINE) if piece.released_at else (ON_LINE,):
            yield (
                piece.pk,
                Key(kind, piece.storey, state=piece.status, detail="" if line == NONE else line),
                1,
            )


def _counted_by_line(project: Project) -> list[Group]:
    pieces, released = (
        totals_by(tallies(project, kind), "storey", "detail", "state") for kind in (ON_LINE, RELEASED_ON_LINE)
    )
    return [
        (storey, line, status, count, released[storey, line, status])
        for (storey, line, status), count in pieces.items()
    ]


def _counted_by_grid(project: Project) -> list[Group]:
    groups = Piece.objects.filter(project=project).values_list("storey", "grid", "status")
    return list(groups.order_by().annotate(Count("pk"), Count("released_at")))


def picture_of(project: Project, *, by_line: bool, line: str = "") -> Picture:
    """`line` keeps to the positions on one grid line."""
    counted = _counted_by_line(project) if by_line and not line else _counted_by_grid(project)
    positions = {grid: position_of(grid) for grid in {group[1] for group in counted}}
    positions = {grid: position for grid, position in positions.items() if line in ("", position.line)}
    by_line = by_line or len({position.name for position in positions.values()}) > MOST_COLUMNS
    in_order = sorted(positions.items(), key=lambda pair: pair[1].order)
    column_of = {grid: position.line if by_line else position.name for grid, position in in_order}
    storeys: dict[str, dict[str, Cell]] = defaultdict(dict)
    for storey, grid, status, pieces, released in counted:
        if column := column_of.get(grid):
            cell = storeys[storey].setdefault(column, Cell(storey, column))
            cell.statuses[status] += pieces
            cell.released += released
    columns = list(dict.fromkeys(column_of.values()))
    from_the_top = sorted(storeys, key=storey_height, reverse=True)
    return Picture(by_line, columns, [(s, [storeys[s].get(c) for c in columns]) for s in from_the_top])


def pieces_in(project: Project, storey: str, column: str, *, by_line: bool) -> QuerySet[Piece]:
    pieces = Piece.objects.filter(project=project, storey=storey)
    positions = {grid: position_of(grid) for grid in pieces.values_list("grid", flat=True).distinct()}
    grids = [grid for grid, at in positions.items() if column == (at.line if by_line else at.name)]
    return pieces.filter(grid__in=grids)
