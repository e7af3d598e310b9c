"""A piece needs a heat on record. A material that fails, or is not checked, flags what was made of it.

Sound materials add no row: a row that is settled would make a piece with nothing else on it read as cleared.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import datetime
from decimal import Decimal
from functools import cache, reduce
from itertools import chain
from typing import Any

from django.db.models import F, Max, Q
from django.urls import reverse

from inspections.materials.models import Material, NewSteel
from inspections.materials.overturned import overturned_rows
from inspections.materials.queries import Judgement, judge, needs_warm_test
from inspections.nonconformances.remedies import Remedied, of_the_piece, remedies_on
from inspections.requirements.agreements import Agreements
from inspections.requirements.models import WELD
from inspections.requirements.records import WeldRecord
from inspections.requirements.store import Subject, store_owed
from inspections.rulebook.queries import project_book
from inspections.rules.book import RuleBook
from inspections.rules.inches import upper_end
from inspections.rules.materials import HEAT, table_for
from inspections.rules.owed import CONTRACTOR, ENGINEER, Owed, State
from inspections.welds.models import Piece, Weld
from qa_project.core.audit import Write
from qa_project.core.models import Project
from qa_project.kit.batches import batches
from qa_project.kit.messages import N_, Text, show_plainly

SOURCE = "materials"
NO_HEAT, FLAG, TOO_THICK = "heat", "material", "heat-thickness"
NO_HEAT_KIND = "no-heat"  # its tally


def _used_by(through: Any, column: str, ids: Collection[int]) -> dict[int, list[Material]]:
    pairs = list(
        through.objects.filter(**{f"{column}__in": ids})
        .order_by("material_id")
        .values_list(column, "material_id")
    )
    materials = Material.objects.in_bulk({material_id for _subject_id, material_id in pairs})
    used = defaultdict(list)
    for subject_id, material_id in pairs:
        used[subject_id].append(materials[material_id])
    return used


def _flag(judgements: list[Judgement]) -> list[Owed]:
    objections = [judgement.objection for judgement in judgements if judgement.objection]
    if not objections:
        return []
    return [
        Owed(
            code=FLAG,
            title=N_("Material certificate"),
            state=State.FLAGGED,
            owner=ENGINEER,
            clause=next(judgement.clause for judgement in judgements if judgement.objection),
            reason=reduce(
                lambda first, second: Text("{first} {second}", first=first, second=second), objections
            ),
        )
    ]


def weld_rows(project: Project, book: RuleBook, records: Sequence[WeldRecord]) -> Iterator[tuple[int, Owed]]:
    used = _used_by(Material.welds.through, "weld_id", [record.weld.pk for record in records])
    judged = cache(lambda material, warm: judge(material, book, demand_critical=warm))
    overturned, agreements = overturned_rows(set(chain(*used.values()))), Agreements(project, WELD)
    for weld in (record.weld for record in records if record.weld.pk in used):
        rows = _flag([judged(material, needs_warm_test(weld)) for material in used[weld.pk]])
        rows += [row for material in used[weld.pk] for row in overturned[material.pk]]
        yield from ((weld.pk, row) for row in agreements.left_of(rows, weld.pk))


def welds_changed(write: Write, weld_ids: set[int]) -> None:
    """A weld's thickness is that of a part, which a heat on its piece must cover."""
    for ids in batches(weld_ids):
        with_heat = Weld.objects.filter(pk__in=ids, piece__materials__kind=HEAT)
        write.later(refresh_pieces, with_heat.values_list("piece_id", flat=True))


def refresh_pieces(write: Write, piece_ids: set[int]) -> None:
    book = project_book(write.project)
    judged = cache(lambda material: judge(material, book))
    assignment = reverse("material-use", args=[write.project.code])
    table = table_for(HEAT, book)
    clause, agreements = table.clause if table else "N3.2", Agreements(write.project, SOURCE)
    for ids in batches(sorted(piece_ids)):
        used = _used_by(Material.pieces.through, "piece_id", ids)
        overturned, remedied = overturned_rows(set(chain(*used.values()))), remedies_on(list(used))
        thickest = _thickest_parts(list(used)) if table else {}
        new_steel = NewSteel.objects.filter(piece_id__in=list(remedied), material__pieces=F("piece"))
        recorded_at = dict(new_steel.values_list("piece_id").annotate(Max("recorded_at")))
        subjects = []
        for piece in Piece.objects.filter(pk__in=ids):
            heats = [material for material in used[piece.pk] if material.kind == HEAT]
            rows = _flag([judged(material) for material in used[piece.pk]])
            rows += [row for material in used[piece.pk] for row in overturned[material.pk]]
            if why := _heat_owed(heats, remedied[piece.pk], recorded_at.get(piece.pk)):
                link = f"{assignment}?pieces={piece.pk}"
                rows.append(
                    Owed(NO_HEAT, N_("Heat of the steel"), State.DUE, CONTRACTOR, clause, why, link=link)
                )
            elif why := _uncovered(heats, thickest.get(piece.pk)):
                rows.append(Owed(TOO_THICK, N_("Heat of the steel"), State.FLAGGED, ENGINEER, clause, why))
            subjects.append(Subject(piece.pk, piece, "", agreements.left_of(rows, piece.pk)))
        store_owed(write, SOURCE, subjects)


def _heat_owed(heats: list[Material], remedies: list[Remedied], recorded_at: datetime | None) -> Text | None:
    if not heats:
        return Text("No heat is on record for this piece.")
    for done in of_the_piece(remedies):
        if done.replaces and (recorded_at is None or recorded_at < done.since):
            return Text(
                "Steel was replaced under {number}. Record its heat, even if it is the same.",
                number=done.nonconformance.number,
            )
    return None


def _thickest_parts(piece_ids: Collection[int]) -> dict[int, Decimal]:
    """The base metal of a field weld, or of a beam's or a brace's end, is taken to be another piece's."""
    is_own = Q(piece__location=Piece.Location.SHOP) | (
        Q(piece__location="") & ~Q(connection__in=("beam-to-column", "brace"))
    )
    welds = Weld.objects.filter(piece_id__in=piece_ids).order_by().values_list("piece_id")
    found = welds.annotate(part=Max("thickness"), base=Max("base_thickness", filter=is_own))
    return {piece_id: max(part or Decimal(0), base or Decimal(0)) for piece_id, part, base in found}


def _uncovered(heats: list[Material], thickest: Decimal | None) -> Text | None:
    """A certificate that gives no thickness is held to the limits of the thickest steel."""
    plates = [heat for heat in heats if not heat.anchor_rods]
    if not thickest or any(
        heat.thickness is None or thickest <= upper_end(heat.thickness) for heat in plates
    ):
        return None
    return Text(
        "A part is {thickness} mm thick, and no heat on the piece is certified for that: {heats}. "
        "Record the heat of that part.",
        thickness=thickest,
        heats=[
            f"{heat.number} ({show_plainly(heat.thickness)} mm)" if heat.thickness else heat.number
            for heat in heats
        ],
    )
