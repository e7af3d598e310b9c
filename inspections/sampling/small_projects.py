"""A rule book may allow no UT reduction until the project has more than so many welds."""

from inspections.requirements.refresh import welds_changed
from inspections.rulebook.queries import project_book
from inspections.sampling.models import RateChange
from inspections.welds.models import Weld
from qa_project.core.audit import Write


def follow_the_count(write: Write, weld_ids: set[int]) -> None:
    """Welds that were entered or removed may have taken the project across the limit."""
    reductions = RateChange.objects.filter(project=write.project, kind=RateChange.Kind.REDUCTION)
    if reductions.exists() and (limit := project_book(write.project).reduction.none_up_to_welds):
        first = Weld.objects.filter(project=write.project).values_list("pk", flat=True)
        others = list(first.exclude(pk__in=weld_ids)[: limit + 1])
        if len(others) <= limit:
            welds_changed(write, others)
