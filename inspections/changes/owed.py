"""An open change holds its pieces, and a weld that is on no drawing owes an approved change."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from django.urls import reverse

from inspections.changes.models import Change
from inspections.requirements.records import WeldRecord
from inspections.requirements.store import Subject, store_owed
from inspections.rulebook.queries import project_book
from inspections.rules.book import RuleBook
from inspections.rules.documents import drawings_clause
from inspections.rules.owed import CONTRACTOR, ENGINEER, Owed, State
from inspections.welds.models import Piece
from qa_project.core.audit import Write
from qa_project.core.models import Project
from qa_project.kit.batches import batches
from qa_project.kit.messages import N_, Text

SOURCE = "change"
OFF_DRAWING = "off-drawing"
TITLE = N_("The designer's approval of a change")
Status = Change.Status


def refresh_pieces(write: Write, piece_ids: set[int]) -> None:
    clause = drawings_clause(project_book(write.project))
    list_url = reverse("changes", args=[write.project.code])
    for ids in batches(piece_ids):
        rows = defaultdict(list)
        for link in Change.pieces.through.objects.filter(piece_id__in=ids).select_related("change"):
            change = link.change
            if change.status == Status.OPEN or (change.is_built and change.status != Status.APPROVED):
                state, note = _standing(change)
                reason = Text("Change {number}: {title}", number=change.number, title=change.title)
                code, url = f"{SOURCE}:{change.pk}", f"{list_url}{change.pk}/"
                rows[link.piece_id].append(Owed(code, TITLE, state, ENGINEER, clause, reason, note, link=url))
        pieces = Piece.objects.filter(pk__in=ids)
        store_owed(write, SOURCE, [Subject(piece.pk, piece, "", rows[piece.pk]) for piece in pieces])


def off_drawing_welds(
    project: Project, book: RuleBook, records: Sequence[WeldRecord]
) -> Iterator[tuple[int, Owed]]:
    weld_ids = [record.weld.pk for record in records if record.weld.off_drawing]
    if not weld_ids:
        return
    links = Change.welds.through.objects.filter(weld_id__in=weld_ids).exclude(change__status=Status.WITHDRAWN)
    latest = {link.weld_id: link.change for link in links.select_related("change").order_by("change_id")}
    clause, list_url = drawings_clause(book), reverse("changes", args=[project.code])
    reason = Text("The weld is on no drawing, so it is a change against the design.")
    for weld_id in weld_ids:
        if change := latest.get(weld_id):
            state, note = _standing(change)
            url = f"{list_url}{change.pk}/"
            yield weld_id, Owed(OFF_DRAWING, TITLE, state, ENGINEER, clause, reason, note, link=url)
        else:
            url = f"{list_url}new/?welds={weld_id}"
            yield weld_id, Owed(OFF_DRAWING, TITLE, State.DUE, CONTRACTOR, clause, reason, link=url)


def _standing(change: Change) -> tuple[State, Text]:
    if change.status == Status.OPEN:
        return State.DUE, Text("{number} waits for the designer's decision.", number=change.number)
    if change.status == Status.APPROVED:
        return State.ACCEPTED, Text("The designer approved {number}.", number=change.number)
    return State.FLAGGED, Text(
        "{number} was not approved. The work must be put back to the design.", number=change.number
    )
