"""Raising and closing questions of identity. The change itself is always taken."""

from collections.abc import Collection, Sequence
from uuid import UUID

from inspections.identity import queries
from inspections.identity.models import STRAY_REJECTION, IdentityQuestion
from inspections.identity.moves import NAMES, Move, described, evidence_under, is_same
from inspections.requirements.refresh import pieces_changed
from inspections.welds.models import KEY, MARK, Piece
from qa_project.core.audit import Write, writing
from qa_project.core.errors import Conflict
from qa_project.core.models import Project, Role, User
from qa_project.core.notices import notify
from qa_project.kit import clock
from qa_project.kit.batches import batches
from qa_project.kit.messages import InputError, Text
from qa_project.kit.text import match_key


def follow_moves(write: Write, moves: Sequence[Move], reason: str = "") -> None:
    """Hold what moved under its evidence. QA, by giving a `reason`, vouches for the change at once."""
    is_vouched_for = bool(reason.strip()) and Role.QA in write.roles
    for batch in batches(moves):
        found = queries.open_questions(write.project).filter(piece__in={move.piece for move in batch})
        earlier = {(one.piece_id, one.weld_id, one.fact): one for one in found}
        doubtful = [move for move in batch if move.key in earlier or not move.is_harmless]
        overtaken = [earlier[move.key] for move in doubtful if move.key in earlier]
        _close(write, overtaken, reason if is_vouched_for else "")
        if not is_vouched_for:
            counts = evidence_under(doubtful)
            asked = (_question(move, counts[move], earlier.get(move.key)) for move in doubtful)
            ask(write, [question for question in asked if question])


def _question(move: Move, evidence: int, earlier: IdentityQuestion | None) -> IdentityQuestion | None:
    if earlier is None:
        return question_about(move, evidence) if evidence else None
    is_unused = earlier.evidence == evidence or move.fact not in NAMES
    if not is_same(earlier.was, move.new):
        whole = Move(move.piece, move.fact, earlier.was, move.new, move.weld_id)
        return question_about(whole, evidence if is_unused else None)
    # Undone, which settles it unless something was recorded under the name in between.
    return None if is_unused else question_about(move, None)


def question_about(move: Move, evidence: int | None) -> IdentityQuestion:
    return IdentityQuestion(
        piece=move.piece,
        mark_key=match_key(move.old) if move.fact == "mark" else "",
        fact=move.fact,
        weld_id=move.weld_id,
        was=move.old,
        evidence=evidence,
        finding=described(move.fact, move.old, move.new).to_json(),
    )


def hold_for_rejection(write: Write, client_id: UUID, piece: Piece | None, mark: str, finding: Text) -> None:
    """For one that a phone could not record. `piece` has the record that it names; `mark` is what was listed."""
    if not IdentityQuestion.objects.filter(project=write.project, client_id=client_id).exists():
        question = IdentityQuestion(
            piece=piece,
            mark_key=match_key(mark)[:KEY],
            fact=STRAY_REJECTION,
            was=mark[:MARK],
            client_id=client_id,
            finding=finding.to_json(),
        )
        ask(write, [question])


def rejection_recorded(write: Write, client_id: UUID) -> None:
    _close(write, list(queries.open_questions(write.project).filter(client_id=client_id)))


def ask(write: Write, questions: Sequence[IdentityQuestion]) -> None:
    if not questions:
        return
    for question in questions:
        question.project, question.raised_by = write.project, question.raised_by or write.user
    IdentityQuestion.objects.bulk_create(questions)
    _judge_again(write, "identity.questioned", questions)
    first = questions[0]
    text = Text(
        "Held until QA confirms which steel it is: {piece}. {finding}",
        piece=[str(first), "…"] if len(questions) > 1 else str(first),
        finding=Text.from_json(first.finding),
    )
    # What an upgrade holds is the engineer's concern too.
    notify(write, text, first.get_absolute_url(), roles=[Role.QA] if write.user else [Role.QA, Role.ENGINEER])


def confirm(
    user: User, project: Project, *, questions: Collection[IdentityQuestion], reason: str
) -> list[IdentityQuestion]:
    """QA has looked at the steel, and the records belong where they are."""
    with writing(user, project, Role.QA) as write:
        if not reason.strip():
            raise InputError(Text("Give a reason."), "reason")
        ids = {question.pk for question in questions}
        still_open = list(queries.open_questions(project).filter(pk__in=ids))
        if len(still_open) < len(ids):
            raise Conflict(
                Text("One of these was settled or changed since you saw it. Look again."), "questions"
            )
        _close(write, still_open, reason)
    return still_open


def _close(write: Write, questions: Sequence[IdentityQuestion], reason: str = "") -> None:
    if not questions:
        return
    IdentityQuestion.objects.filter(pk__in=[question.pk for question in questions]).update(
        closed_at=clock.now(), closed_by=write.user if reason else None, reason=reason
    )
    if reason:
        _judge_again(write, "identity.confirmed", questions, reason=reason)
    else:
        _judge_again(write, "identity.overtaken", questions)


def _judge_again(write: Write, action: str, questions: Sequence[IdentityQuestion], **notes: str) -> None:
    for question in questions:
        write.log(action, question.piece or write.project, after={"finding": question.finding, **notes})
    for batch in batches(questions):
        pieces_changed(write, queries.held_by(write.project, batch).values_list("pk", flat=True))
