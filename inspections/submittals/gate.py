"""The gate before fabrication: what each piece owes for its shop and erection drawings."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date
from itertools import groupby
from urllib.parse import urlencode

from django.urls import reverse

from inspections.ndt.models import Repair
from inspections.requirements.store import Subject, store_owed
from inspections.rulebook.queries import project_book
from inspections.rules.documents import ERECTION, SHOP, Approval, drawings_clause, judge_work
from inspections.rules.owed import CONTRACTOR, ENGINEER, Owed, State
from inspections.submittals import hooks
from inspections.submittals.hooks import Work
from inspections.submittals.models import APPROVING, Revision, Standing
from inspections.submittals.queries import SOURCE, covered_pieces, revisions_by_piece
from inspections.welds.models import Piece, Weld
from qa_project.core.audit import Write
from qa_project.core.models import Project
from qa_project.kit.batches import batches
from qa_project.kit.messages import N_, Text

LONGEST_LINK = 300
TITLES = {SHOP: N_("Approved shop drawing"), ERECTION: N_("Approved erection drawing")}


def welding_dates(project: Project, piece_ids: Collection[int]) -> Iterator[Work]:
    welded = Weld.objects.filter(piece_id__in=piece_ids, completed_at__isnull=False)
    repairs = Repair.objects.filter(weld__piece_id__in=piece_ids, repaired_on__isnull=False)
    for piece_id, day in (
        *welded.exclude(weld_date=None, welders=None).values_list("piece_id", "weld_date").distinct(),
        *repairs.order_by().values_list("weld__piece_id", "repaired_on").distinct(),
    ):
        yield Work(piece_id, day)


def work_on(project: Project, piece_ids: Collection[int]) -> dict[int, list[Work]]:
    found = defaultdict(list)
    for ids in batches(piece_ids):
        for dates in (welding_dates, *hooks.WORK_DATES):
            for work in dates(project, ids):
                found[work.piece_id].append(work)
    return found


def made_to_earlier(revision: Revision) -> list[Piece]:
    """The pieces already worked on, which approving this revision of a drawing would flag."""
    submittal = revision.submittal
    if not submittal.is_drawing or revision.standing != Standing.IN_REVIEW:
        return []
    pieces = list(covered_pieces(revision).order_by("sort_key"))
    work = work_on(revision.project, [piece.pk for piece in pieces])
    return [piece for piece in pieces if _days(submittal.kind, piece, work[piece.pk])]


def _days(kind: str, piece: Piece, work: list[Work]) -> set[date | None]:
    """All work follows the shop drawing, and work on site the erection drawing too."""
    return {
        item.day for item in work if kind == SHOP or item.on_site or piece.location != Piece.Location.SHOP
    }


def follow_welds(write: Write, weld_ids: set[int]) -> None:
    for ids in batches(weld_ids):
        write.later(refresh_pieces, Weld.objects.filter(pk__in=ids).values_list("piece_id", flat=True))


def refresh_pieces(write: Write, piece_ids: set[int]) -> None:
    project = write.project
    gate = _Gate(drawings_clause(project_book(project)), reverse("submittals", args=[project.code]))
    for ids in batches(piece_ids):
        pieces = list(Piece.objects.filter(pk__in=ids))
        covering, work = revisions_by_piece(project, pieces), work_on(project, ids)
        with_welds = set(Weld.objects.filter(piece_id__in=ids).values_list("piece_id", flat=True).distinct())
        subjects = []
        for piece in pieces:
            rows = list(gate.owed(piece, covering[piece.pk], work[piece.pk]))
            if piece.pk not in with_welds and not work[piece.pk]:
                # A drawing alone must not make a piece read as cleared.
                rows = [row for row in rows if row.state != State.ACCEPTED]
            subjects.append(Subject(piece.pk, piece, "", rows))
        store_owed(write, SOURCE, subjects)


class _Gate:
    def __init__(self, clause: str, list_url: str) -> None:
        self.clause, self.list_url = clause, list_url

    def owed(self, piece: Piece, covering: list[Revision], work: list[Work]) -> Iterator[Owed]:
        shop = list(self._rows(SHOP, covering, _days(SHOP, piece, work)))
        yield from shop or [self._none_submitted(SHOP, piece.drawing)]
        on_site = _days(ERECTION, piece, work)
        if piece.location == Piece.Location.SHOP and not on_site:
            return
        if erection := list(self._rows(ERECTION, covering, on_site)):
            yield from erection
        elif piece.location or any(item.on_site for item in work):
            yield self._none_submitted(ERECTION, "")
        else:
            reason = Text("Field work needs one, and the piece is marked as neither shop nor field.")
            yield Owed(ERECTION, TITLES[ERECTION], State.UNPLANNED, CONTRACTOR, self.clause, reason)

    def _none_submitted(self, kind: str, number: str) -> Owed:
        reason = Text("No submitted drawing covers this piece.")
        if number:
            reason = Text("No current shop drawing has the number {number}.", number=number)
        link = f"{self.list_url}new/?{urlencode({'kind': kind, 'number': number})}"[:LONGEST_LINK]
        return Owed(kind, TITLES[kind], State.DUE, CONTRACTOR, self.clause, reason, link=link)

    def _rows(self, kind: str, covering: list[Revision], days: set[date | None]) -> Iterator[Owed]:
        live = (
            r for r in covering if r.submittal.kind == kind and r.sequence > r.submittal.withdrawn_through
        )
        for submittal, group in groupby(live, key=lambda revision: revision.submittal):
            revisions = list(group)
            approved = [r for r in revisions if r.decision in APPROVING]
            if approved and approved[-1].pk == submittal.in_force_id:
                state, note = judge_work([Approval(r.label, r.review.decided_on) for r in approved], days)
                owner = ENGINEER if state == State.FLAGGED else CONTRACTOR
            elif revisions[-1].pk == submittal.latest_id:
                state, owner, note = State.DUE, submittal.turn, _not_approved(revisions[-1])
            else:
                continue  # a later revision no longer covers the piece
            yield Owed(
                code=f"{kind}:{submittal.pk}",
                title=TITLES[kind],
                state=state,
                owner=owner,
                clause=self.clause,
                reason=Text("Drawing {number} must be approved before work starts.", number=submittal.number),
                note=note,
                link=f"{self.list_url}{submittal.pk}/",
            )


def _not_approved(revision: Revision) -> Text:
    if revision.decision == Standing.RETURNED:
        return Text("Revision {revision} was returned for revision.", revision=revision.label)
    if revision.decision == Standing.REJECTED:
        return Text("Revision {revision} was rejected.", revision=revision.label)
    return Text("Revision {revision} is in review.", revision=revision.label)
