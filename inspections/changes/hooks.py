"""Where other topics join in the decision on a change. Fill this from a topic's wiring."""

from collections.abc import Callable, Iterable

from inspections.changes.models import Change
from qa_project.core.audit import FollowUp
from qa_project.kit.messages import Text

# What stops the approval of a change, unless the engineer records a reason.
OBJECTIONS: list[Callable[[Change], Iterable[Text]]] = []

# Told the ids of the changes that were approved.
APPROVAL_LISTENERS: list[FollowUp] = []
