"""Keeps welders' records, lots and requirement rows current, inside the write that changed their inputs."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date

from inspections.requirements import hooks
from inspections.requirements.doubts import doubts
from inspections.requirements.models import WELD
from inspections.requirements.records import WeldRecord, load_records
from inspections.requirements.store import Subject, store_owed
from inspections.rulebook.queries import project_book
from inspections.rules.book import RuleBook
from inspections.rules.owed import QC, Owed, State
from inspections.rules.schedule import VT, WeldCase, schedule
from inspections.sampling import lots, standing
from inspections.tallies.counting import count_again
from inspections.welds.models import Piece, Weld, Welder
from qa_project.core.audit import Write
from qa_project.kit.batches import BATCH_SIZE, batches


def welds_changed(write: Write, weld_ids: Iterable[int]) -> None:
    """Judge these welds again before the write commits."""
    write.later(_refresh_welds, weld_ids)


def pieces_changed(write: Write, piece_ids: Iterable[int]) -> None:
    """Judge everything on these pieces again before the write commits."""
    for ids in batches(piece_ids):
        welds_changed(write, Weld.objects.filter(piece_id__in=ids).values_list("pk", flat=True))
        for refresh_source in hooks.PIECE_SOURCES.values():
            write.later(refresh_source, ids)
        count_again(write, ids)


def refresh_project(write: Write) -> None:
    for listener in hooks.RULE_LISTENERS:
        listener(write)
    pieces_changed(write, Piece.objects.filter(project=write.project).values_list("pk", flat=True))
    write.settle()
    # A stricter limit can suspend a welder whose record did not change.
    everyone = dict.fromkeys(
        Welder.objects.filter(project=write.project).values_list("pk", flat=True), date.min
    )
    welds_changed(write, standing.review_welders(write, project_book(write.project), everyone))


def _refresh_welds(write: Write, weld_ids: set[int]) -> None:
    book = project_book(write.project)
    for number, ids in enumerate(batches(sorted(weld_ids))):
        write.progress(number * BATCH_SIZE, len(weld_ids))
        records = list(load_records(write.project, book, ids).values())
        # First the welders, so that no weld joins a lot under a reduction that these results suspend.
        reopened = standing.review_welders(write, book, standing.store_first_tests(book, records))
        rates = lots.Rates(records, book)
        neighbours = lots.update_lots(write, rates, records)
        _store_weld_rows(write, book, rates, records)
        welds_changed(write, reopened | (neighbours - set(ids)))


def _store_weld_rows(write: Write, book: RuleBook, rates: lots.Rates, records: Sequence[WeldRecord]) -> None:
    added: dict[int, list[Owed]] = defaultdict(list)
    for rule in hooks.WELD_RULES:
        for weld_id, owed in rule(write.project, book, records):
            added[weld_id].append(owed)
    subjects = []
    for record in records:
        weld = record.weld
        case = WeldCase(
            planned=record.planned,
            has_welder=bool(record.welder_ids),
            has_date=weld.weld_date is not None,
            repairs=len(record.repairs),
            results=record.results,
            places=rates.places(record),
            sampled_at=rates.sampled_at(record),
            released=weld.piece.released_at is not None,
            ground=[repair.number for repair in record.repairs if not repair.is_welded],
            length=record.facts.length,
            reworked=any(rework.done for rework in record.reworks),
        )
        rows = [*schedule(case, book), *doubts(write.project, book, record), *added[weld.pk]]
        rows = [replace(row, qc_first=True) if _is_qcs_turn(row, record) else row for row in rows]
        if record.wanted_on:
            rows = [replace(row, wanted_on=record.wanted_on) for row in rows]
        subjects.append(Subject(weld.pk, weld.piece, weld.number, rows))
    store_owed(write, WELD, subjects)


def _is_qcs_turn(row: Owed, record: WeldRecord) -> bool:
    """QC looks at a weld, and at each repair, once before QA does."""
    return (row.code, row.state) == (VT, State.DUE) and not any(
        (look.code, look.capacity, look.repair) == (VT, QC, len(record.repairs))
        for look in record.inspections
    )
