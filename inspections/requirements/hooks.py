"""Where other topics add to what is owed. Fill these from a topic's wiring, and work in bulk.

What a hook answers must follow from the records alone, never from today's date, so that the stored
rows stay true until a record changes. Whoever changes such a record calls `refresh.welds_changed` or
`refresh.pieces_changed`.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from django.db.models import QuerySet

from inspections.ndt.models import Inspection
from inspections.requirements.reworks import Rework
from inspections.rules.book import RuleBook
from inspections.rules.owed import Owed
from qa_project.core.audit import FollowUp, Write
from qa_project.core.models import Project
from qa_project.kit.messages import Text

if TYPE_CHECKING:
    from inspections.requirements.records import WeldRecord

# More rows for welds, as (weld id, Owed).
WELD_RULES: list[Callable[[Project, RuleBook, Sequence["WeldRecord"]], Iterable[tuple[int, Owed]]]] = []

# Why an acceptance does not count, by inspection id.
OBJECTIONS: list[Callable[[Project, RuleBook, Collection[Inspection]], dict[int, Text]]] = []

# Work on welds that no repair on record accounts for, as (weld id, Rework).
REWORKS: list[Callable[[Project, Sequence["WeldRecord"]], Iterable[tuple[int, Rework]]]] = []

# Rows for other subjects, by source name. Given piece ids, it calls `store.store_owed` for all its subjects there.
PIECE_SOURCES: dict[str, FollowUp] = {}

# For a source whose subjects have a number on their piece: those whose number holds this match key.
NUMBERED: list[Callable[[str], QuerySet[Any]]] = []

# Which of these welds have evidence that a change of their facts could make count.
WELD_LOCKS: list[Callable[[Collection[int]], Iterable[int]]] = []

# Told that the project's rules changed, or that everything is rebuilt, before any weld is judged again.
RULE_LISTENERS: list[Callable[[Write], None]] = []

# Told the ids of the welds that were entered, changed, repaired or removed.
WELD_LISTENERS: list[FollowUp] = []

# Told the ids of the inspections that were recorded, corrections included.
RESULT_LISTENERS: list[FollowUp] = []

# Told the ids of the pieces whose rows changed.
ROW_LISTENERS: list[FollowUp] = []

# Told, last of all, the ids of the pieces on which anything was judged again, even if no row changed.
JUDGED_LISTENERS: list[FollowUp] = []
