"""A reopened document flags the pieces that it covers."""

from collections import defaultdict
from collections.abc import Sequence

from inspections.calculations import queries
from inspections.calculations.models import AttachedCheck
from inspections.changes.models import Change
from inspections.requirements import hooks
from inspections.requirements.models import Requirement
from inspections.requirements.store import Subject, store_owed
from inspections.rules.documents import KINDS
from inspections.rules.owed import ENGINEER, Owed, State
from inspections.submittals.queries import covered_pieces, revisions_by_piece
from inspections.welds.models import Piece
from qa_project.core.audit import Write
from qa_project.kit.batches import batches
from qa_project.kit.messages import N_, Text

SOURCE = "calculation"


def document_changed(write: Write, document: queries.Document) -> None:
    """Judge the pieces that it covers, and those that it flagged before."""
    if refresh := hooks.PIECE_SOURCES.get(SOURCE):
        rows = Requirement.objects.filter(
            project=write.project, state__in=[State.FLAGGED, State.DISPOSED], source=SOURCE
        )
        write.later(refresh, rows.filter(link=document.get_absolute_url()).values_list("piece_id", flat=True))
        if isinstance(document, Change):
            write.later(refresh, document.pieces.values_list("pk", flat=True))
        elif document.in_force:
            write.later(refresh, covered_pieces(document.in_force).values_list("pk", flat=True))


def refresh_pieces(write: Write, piece_ids: set[int]) -> None:
    reopened = list(queries.reopened(write.project))
    for ids in batches(piece_ids):
        involved = set(
            Requirement.objects.filter(source=SOURCE, subject_id__in=ids).values_list("piece_id", flat=True)
        )
        if not (reopened or involved):
            continue
        pieces = list(Piece.objects.filter(pk__in=ids))
        resting = _resting(write, reopened, pieces)
        subjects = [
            Subject(piece.pk, piece, "", [_row(link) for link in resting[piece.pk]])
            for piece in pieces
            if resting[piece.pk] or piece.pk in involved
        ]
        store_owed(write, SOURCE, subjects)


def _resting(
    write: Write, reopened: Sequence[AttachedCheck], pieces: Sequence[Piece]
) -> dict[int, list[AttachedCheck]]:
    by_revision, by_change = defaultdict(list), defaultdict(list)
    resting: dict[int, list[AttachedCheck]] = defaultdict(list)
    for link in reopened:
        if link.submittal:
            by_revision[link.submittal.in_force_id].append(link)
        else:
            by_change[link.change_id].append(link)
    for piece_id, revisions in revisions_by_piece(write.project, pieces, KINDS).items():
        resting[piece_id] += [link for revision in revisions for link in by_revision.get(revision.pk, ())]
    changed = Change.pieces.through.objects.filter(change_id__in=list(by_change), piece__in=pieces)
    for piece_id, change_id in changed.values_list("piece_id", "change_id"):
        resting[piece_id] += by_change[change_id]
    return resting


def _row(link: AttachedCheck) -> Owed:
    document = link.document
    reason = Text(
        "{document} is reopened. {finding}", document=document.number, finding=Text.from_json(link.reopened)
    )
    return Owed(
        code=f"{SOURCE}:{link.pk}",
        title=N_("Document on a changed design check"),
        state=State.FLAGGED,
        owner=ENGINEER,
        clause=link.design_check.number,
        reason=reason,
        link=document.get_absolute_url(),
    )
