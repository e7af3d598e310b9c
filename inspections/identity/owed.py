"""An open question is a requirement row for QA on each piece that it puts in doubt."""

from django.urls import reverse

from inspections.identity import queries
from inspections.identity.models import SOURCE, STRAY_REJECTION, IdentityQuestion
from inspections.requirements.models import Requirement
from inspections.requirements.store import Subject, store_owed
from inspections.rules.owed import QA, Owed, State
from inspections.welds.models import Piece
from qa_project.core.audit import Write
from qa_project.kit.batches import batches
from qa_project.kit.messages import N_, Text

# Where each rule book asks that a report identify the piece and the place on it.
CLAUSES = {"ir-seismic": "15-6", "aisc-360": "N5.5g"}


def refresh_pieces(write: Write, piece_ids: set[int]) -> None:
    project = write.project
    # Questions are never deleted, so a project that has none has no row to remove either.
    if not IdentityQuestion.objects.filter(project=project).exists():
        return
    clause, link = (
        CLAUSES.get(project.rulebook, "SteelQA"),
        reverse("identity-questions", args=[project.code]),
    )
    for ids in batches(piece_ids):
        pieces = list(Piece.objects.filter(pk__in=ids))
        held = queries.holding(project, pieces)
        stored = Requirement.objects.filter(source=SOURCE, subject_id__in=ids)
        involved = {*held, *stored.values_list("subject_id", flat=True)}
        subjects = [
            Subject(piece.pk, piece, "", [_row(one, piece, clause, link) for one in held[piece.pk]])
            for piece in pieces
            if piece.pk in involved
        ]
        store_owed(write, SOURCE, subjects)


def _row(question: IdentityQuestion, piece: Piece, clause: str, link: str) -> Owed:
    title = N_("Confirm the identity on the steel")
    note = Text("Records were made before the change. QA confirms that they belong to this steel.")
    if question.fact == STRAY_REJECTION:
        title = N_("Find the rejected weld or joint")
        note = Text("The inspector sends it again from the phone, or QA says what became of it.")
    elif question.piece_id != piece.pk:
        note = Text("Another piece had this mark when it was inspected. QA confirms which is which.")
    # Never FLAGGED: a disposition would then settle it with nobody looking at the steel.
    reason = Text.from_json(question.finding)
    return Owed(f"{SOURCE}:{question.pk}", title, State.DUE, QA, clause, reason, note, link=link)
