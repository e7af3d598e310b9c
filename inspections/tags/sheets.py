"""A4 sheets of piece labels and welder cards. A tag's address holds the record's id, so it outlives a new mark."""

from collections.abc import Sequence
from dataclasses import dataclass
from ipaddress import ip_address
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from inspections.welds.filters import ListFilter, PieceFilter, WelderFilter
from inspections.welds.models import Piece, Welder
from qa_project.core.models import Project
from qa_project.kit import pdf
from qa_project.kit.batches import batches
from qa_project.kit.messages import InputError, Text

# A file is made while the user waits, so a longer run comes in parts.
SHEETS_IN_A_PART = 10
A4_MM = (210, 297)


@dataclass(frozen=True)
class TagKind:
    """Sizes are in millimetres. The block of tags is centred on the sheet, as on ready-cut stock."""

    name: str
    title: Any
    model: type[Piece] | type[Welder]
    filters: type[ListFilter]
    order: str
    size: tuple[float, float]
    across: int
    down: int
    gap: float = 0

    @property
    def on_a_sheet(self) -> int:
        return self.across * self.down

    @property
    def in_a_part(self) -> int:
        return SHEETS_IN_A_PART * self.on_a_sheet

    def records(self, project: Project) -> QuerySet[Any]:
        return self.model.objects.filter(project=project).order_by(self.order, "pk")

    def address(self, project: Project, record_id: int) -> str:
        return settings.SITE_URL + reverse(f"{self.name}-tag", args=[project.code, record_id])

    def corner(self, slot: int) -> tuple[float, float]:
        (width, height), (row, column) = self.size, divmod(slot, self.across)
        left = (A4_MM[0] - self.across * width - (self.across - 1) * self.gap) / 2
        top = (A4_MM[1] - self.down * height) / 2
        return left + column * (width + self.gap), top + row * height


PIECES = TagKind("piece", _("Piece labels"), Piece, PieceFilter, "sort_key", (63.5, 38.1), 3, 7, gap=2.54)
WELDERS = TagKind("welder", _("Welder cards"), Welder, WelderFilter, "key", (85, 54), 2, 5)


def print_tags(
    kind: TagKind,
    project: Project,
    records: QuerySet[Any],
    *,
    ids: Sequence[Any] = (),
    part: int | None = None,
    skip: int | None = None,
) -> bytes:
    """Those of `records` that `ids` name, or all. `skip` leaves the used places of the first sheet blank."""
    if (skip := skip or 0) >= kind.on_a_sheet:
        raise InputError(Text("A sheet has only {count} places.", count=kind.on_a_sheet), "skip")
    chosen = records.filter(pk__in=ids) if ids else records
    if part is None and chosen.count() > kind.in_a_part:
        raise InputError(
            Text("One file holds {most} tags at most. Ask for a part.", most=kind.in_a_part), "part"
        )
    start = ((part or 1) - 1) * kind.in_a_part
    tags = [
        _tag(kind, project, record, (skip + index) % kind.on_a_sheet)
        for index, record in enumerate(chosen[start : start + kind.in_a_part])
    ]
    if not tags:
        raise InputError(Text("There is nothing to print."))
    sheets = [list(filter(None, sheet)) for sheet in batches([*[None] * skip, *tags], kind.on_a_sheet)]
    context = {"title": str(kind.title), "project": project, "sheets": sheets, "kind": kind.name}
    return pdf.render_pdf("tags/pdf.html", context, numbered=False)


def _tag(kind: TagKind, project: Project, record: Piece | Welder, slot: int) -> dict[str, Any]:
    (left, top), (width, height) = kind.corner(slot), kind.size
    # As large as fits beside the code, so that it can be read from a few steps away.
    points = max(6, min(22, 108 / len(str(record))))
    return {
        "record": record,
        "qr": pdf.qr_code(kind.address(project, record.pk)),
        "place": f"left: {left:.2f}mm; top: {top:.2f}mm; width: {width}mm; height: {height}mm",
        "type_size": f"font-size: {points:.1f}pt",
    }


def phones_can_reach_the_site() -> bool:
    host = urlsplit(settings.SITE_URL).hostname or "localhost"
    try:
        return not (ip_address(host).is_loopback or ip_address(host).is_unspecified)
    except ValueError:
        return host != "localhost"
