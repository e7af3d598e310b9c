"""The steps that follow raising. The pages and the API offer the same ones."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext_lazy as _

from inspections.nonconformances import forms, services
from inspections.nonconformances.models import TURNS, Nonconformance, NonconformanceStep, Stage
from qa_project.core.forms import ProjectBoundForm
from qa_project.core.models import Role


@dataclass(frozen=True)
class Move:
    name: str
    label: Any
    service: Callable[..., Nonconformance]
    form: type[ProjectBoundForm]
    roles: Collection[str]
    stages: Collection[str]
    # In these stages it is the step that everyone waits for.
    awaited_in: Collection[str] = ()
    intro: Any = ""


MOVES = (
    Move(
        "decide",
        _("Decide the remedy"),
        services.decide,
        forms.RemedyDecisionForm,
        [Role.ENGINEER],
        [Stage.PROPOSED],
        [Stage.PROPOSED],
        _("“Use as is” settles the finding only when QA closes the nonconformance."),
    ),
    Move(
        "done",
        _("Report the work as done"),
        services.report_done,
        forms.RemedyDoneForm,
        [Role.CONTRACTOR],
        [Stage.IN_WORK],
        [Stage.IN_WORK],
    ),
    Move(
        "close",
        _("Verify and close"),
        services.close,
        forms.RemedyVerifiedForm,
        [Role.QA],
        [Stage.TO_VERIFY],
        [Stage.TO_VERIFY],
    ),
    Move(
        "propose",
        _("Propose a remedy"),
        services.propose,
        forms.RemedyProposalForm,
        [Role.CONTRACTOR],
        [Stage.RAISED, Stage.IN_WORK],
        [Stage.RAISED],
    ),
    Move(
        "return",
        _("Send back"),
        services.send_back,
        forms.NonconformanceStepForm,
        [Role.ENGINEER, Role.QA],
        [Stage.PROPOSED, Stage.TO_VERIFY],
    ),
    Move(
        "photos",
        _("Add photos"),
        services.add_photos,
        forms.NonconformancePhotosForm,
        services.PARTIES,
        TURNS,
    ),
    Move(
        "withdraw",
        _("Raised in error"),
        services.withdraw,
        forms.NonconformanceStepForm,
        [Role.QA, Role.ENGINEER],
        TURNS,
        intro=_("It keeps its number and stays on record. A rejection or a flag behind it still stands."),
    ),
)


def moves_for(nonconformance: Nonconformance, roles: Collection[str]) -> list[Move]:
    was_decided = any(step.kind == NonconformanceStep.Kind.DECIDED for step in nonconformance.steps.all())
    narrowed = {"return": [nonconformance.turn]} | ({"withdraw": [Role.ENGINEER]} if was_decided else {})
    return [
        move
        for move in MOVES
        if nonconformance.state in move.stages
        and any(role in roles for role in narrowed.get(move.name, move.roles))
    ]
