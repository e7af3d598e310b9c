from django.db.models import Exists, OuterRef, Prefetch, QuerySet

from inspections.ndt.models import ProposedResult, Verdict
from inspections.rules.reduction import UT
from inspections.rules.schedule import LotState
from inspections.sampling.models import Lot, LotMember, RateChange
from inspections.welds.models import Welder
from qa_project.core.models import Project


def listed_welders() -> QuerySet[Welder]:
    return Welder.objects.prefetch_related(Prefetch("rate_changes", RateChange.objects.defer("evidence")))


def listed_lots() -> QuerySet[Lot]:
    """Lots that every weld has left are of no interest."""
    has_welds = Exists(LotMember.objects.filter(lot=OuterRef("pk")))
    members = Prefetch("members", LotMember.objects.select_related("weld__piece").order_by("pk"))
    return (
        Lot.objects.filter(has_welds)
        .select_related("welder", "reduction")
        .defer("reduction__evidence")
        .prefetch_related(members)
    )


def running_change(welder: Welder) -> RateChange | None:
    return next((change for change in welder.rate_changes.all() if change.ended_at is None), None)


def awaiting_approval(project: Project) -> QuerySet[Welder]:
    running = RateChange.objects.filter(welder=OuterRef("pk"), ended_at=None)
    return Welder.objects.filter(~Exists(running), project=project, eligible=True)


def open_lots(project: Project) -> QuerySet[Lot]:
    return listed_lots().filter(project=project, state=LotState.OPEN)


def has_waiting_rejections(welder: Welder) -> bool:
    """Until they are decided, the reject rate proves nothing."""
    waiting = ProposedResult.objects.filter(weld__welders=welder, state=ProposedResult.State.WAITING)
    return waiting.filter(method__in=["", UT]).exclude(verdict=Verdict.ACCEPTED).exists()
