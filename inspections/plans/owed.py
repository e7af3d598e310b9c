"""Flags for the engineer: work that departs from its design check, and plans on a superseded revision."""

from collections.abc import Iterator, Sequence

from inspections.plans import facts, queries
from inspections.plans.models import PlannedConnection, PlannedPart
from inspections.requirements.records import WeldRecord
from inspections.requirements.store import Subject, store_owed
from inspections.rules.book import RuleBook
from inspections.rules.owed import ENGINEER, Owed, State
from qa_project.core.audit import Write
from qa_project.core.models import Project
from qa_project.kit.batches import batches
from qa_project.kit.messages import N_, Text

SOURCE = "plan"
DEPARTURE, SUPERSEDED = "design-check", "superseded-plan"
_DEPARTS = N_("Departure from the design check")


def weld_rows(
    _project: Project, _book: RuleBook, records: Sequence[WeldRecord]
) -> Iterator[tuple[int, Owed]]:
    welds = {record.weld.pk: record.weld for record in records}
    for weld_id, kind, built_to, specified, number in PlannedPart.objects.filter(
        weld_id__in=welds
    ).values_list("weld_id", "kind", "built_to", "specified", "connection__design_check__number"):
        if found := facts.departure(facts.as_it_stands(kind, built_to, welds[weld_id]), specified):
            yield weld_id, Owed(DEPARTURE, _DEPARTS, State.FLAGGED, ENGINEER, number, found)


def refresh_pieces(write: Write, piece_ids: set[int]) -> None:
    for ids in batches(piece_ids):
        if connections := list(queries.with_parts().filter(piece_id__in=ids)):
            declared = queries.declared_on(write.project, ids)
            subjects = [Subject(one.pk, one.piece, "", list(_rows(one, declared))) for one in connections]
            store_owed(write, SOURCE, subjects)


def revision_in_force_changed(write: Write, check_ids: set[int]) -> None:
    planned = PlannedConnection.objects.filter(design_check_id__in=check_ids)
    write.later(refresh_pieces, planned.values_list("piece_id", flat=True))


def _rows(connection: PlannedConnection, declared: facts.Declared) -> Iterator[Owed]:
    def flag(code: str, title: str, where: Text, why: Text) -> Owed:
        reason, number = Text("{item}: {finding}", item=where, finding=why), connection.design_check.number
        return Owed(code, title, State.FLAGGED, ENGINEER, number, reason, link=connection.get_absolute_url())

    if stale := connection.staleness:
        title = N_("Plan on a revision that is not in force")
        if connection.revision_id == connection.design_check.in_force_id:
            title = N_("Plan on a check whose verdict changed")
        yield flag(SUPERSEDED, title, connection.end_title, stale)
    for part in connection.parts.all():
        # A weld carries its own flag.
        if part.weld is None and (found := facts.departure_of(part, declared)):
            where = Text("{value}", value=[part.name, connection.end_title])
            yield flag(f"{DEPARTURE}-{part.pk}", _DEPARTS, where, found)
