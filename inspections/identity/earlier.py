"""0.1.0 asked nobody when a piece moved under its evidence, so an upgrade finds those moves in the trail."""

from inspections.identity import evidence, services
from inspections.identity.models import IdentityQuestion
from inspections.identity.moves import Move, is_same
from inspections.welds.models import Piece
from qa_project.core.audit import Write
from qa_project.core.models import AuditEntry
from qa_project.kit.batches import batches

# The two that can hide a finding. A drawing or a storey is judged as it stands.
FACTS = ("mark", "location")


def question_earlier_moves(write: Write) -> None:
    """Run again, it asks nothing twice."""
    entries = AuditEntry.objects.filter(project=write.project, action="piece.changed").order_by("sequence")
    changes = [e for e in entries.iterator() if e.before.keys() & set(FACTS) and "reason" not in e.after]
    first_evidence = evidence.first_entered({entry.subject_id for entry in changes})
    first_moves: dict[tuple[int, str], AuditEntry] = {}
    for entry in changes:
        if entry.subject_id in first_evidence and first_evidence[entry.subject_id] <= entry.at:
            for fact in FACTS:
                if entry.before.get(fact) and (fact == "mark" or entry.before[fact] == Piece.Location.FIELD):
                    first_moves.setdefault((entry.subject_id, fact), entry)
    asked = set(IdentityQuestion.objects.filter(project=write.project).values_list("piece_id", "fact"))
    for batch in batches(key for key in first_moves if key not in asked):
        pieces, questions = Piece.objects.in_bulk({piece_id for piece_id, _fact in batch}), []
        for piece_id, fact in batch:
            piece, entry = pieces[piece_id], first_moves[piece_id, fact]
            move = Move(piece, fact, entry.before[fact], getattr(piece, fact))
            if not is_same(move.old, move.new):
                question = services.question_about(move, None)
                question.raised_by_id, question.raised_at = entry.actor_id, entry.at
                questions.append(question)
        services.ask(write, questions)
