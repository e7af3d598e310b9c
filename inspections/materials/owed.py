"""A piece needs a heat on record. A material that fails, or is not checked, flags what was made of it.

Sound materials add no row: a row that is settled would make a piece with nothing else on it read as cleared.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cache, reduce
from typing import Any

from django.urls import reverse

from inspections.materials.models import Material
from inspections.materials.queries import Judgement, judge, needs_warm_test
from inspections.requirements.records import WeldRecord
from inspections.requirements.store import Subject, store_owed
from inspections.rulebook.queries import project_book
from inspections.rules.book import RuleBook
from inspections.rules.materials import HEAT, table_for
from inspections.rules.owed import CONTRACTOR, ENGINEER, Owed, State
from inspections.welds.models import Piece
from qa_project.core.audit import Write
from qa_project.core.models import Project
from qa_project.kit.batches import batches
from qa_project.kit.messages import N_, Text

SOURCE = "materials"
NO_HEAT, FLAG = "heat", "material"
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
    for weld in (record.weld for record in records if record.weld.pk in used):
        for row in _flag([judged(material, needs_warm_test(weld)) for material in used[weld.pk]]):
            yield weld.pk, row


def refresh_pieces(write: Write, piece_ids: set[int]) -> None:
    book = project_book(write.project)
    judged = cache(lambda material: judge(material, book))
    assignment = reverse("material-use", args=[write.project.code])
    table = table_for(HEAT, book)
    for ids in batches(sorted(piece_ids)):
        used = _used_by(Material.pieces.through, "piece_id", ids)
        subjects = []
        for piece in Piece.objects.filter(pk__in=ids):
            rows = _flag([judged(material) for material in used[piece.pk]])
            if not any(material.kind == HEAT for material in used[piece.pk]):
                rows.append(
                    Owed(
                        code=NO_HEAT,
                        title=N_("Heat of the steel"),
                        state=State.DUE,
                        owner=CONTRACTOR,
                        clause=table.clause if table else "N3.2",
                        reason=Text("No heat is on record for this piece."),
                        link=f"{assignment}?pieces={piece.pk}",
                    )
                )
            subjects.append(Subject(piece.pk, piece, "", rows))
        store_owed(write, SOURCE, subjects)
