"""Nobody releases what they themselves let pass as the engineer, whatever roles they hold by then."""

from collections.abc import Sequence

from inspections.release.gate import Readiness
from inspections.requirements.models import REJECTION, Disposition
from qa_project.core.errors import Forbidden
from qa_project.core.models import User
from qa_project.kit.batches import batches
from qa_project.kit.messages import Text


def refuse_own_leniency(user: User, found: Sequence[Readiness]) -> None:
    for readiness in found:
        if own := [blocker.waiver for blocker in readiness.waived if blocker.waiver.granted_by_id == user.pk]:
            text = Text(
                "You granted waiver {number} for {mark}, so another QA inspector must release it.",
                number=own[0].number,
                mark=readiness.piece.mark,
            )
            raise Forbidden(text)
    excused = Disposition.objects.filter(source=REJECTION, decided_by=user).order_by("pk")
    for ids in batches(readiness.piece.pk for readiness in found):
        if mark := excused.filter(piece_id__in=ids).values_list("piece__mark", flat=True).first():
            text = Text(
                "You let a rejection on {mark} stand as it is, so another QA inspector must release it.",
                mark=mark,
            )
            raise Forbidden(text)
