"""Where other topics join a nonconformance. Its page also has the panel slot "nonconformance"."""

from collections.abc import Callable

from inspections.nonconformances.models import Nonconformance, NonconformanceStep
from qa_project.core.audit import Write

# Called inside the write, with the engineer's decision. One that raises InputError refuses the decision.
DECISION_HOOKS: list[Callable[[Write, Nonconformance, NonconformanceStep], None]] = []
