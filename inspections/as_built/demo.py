"""An RBS cut is too shallow. The contractor proposes to use it as is, and the engineer has yet to decide."""

from inspections.as_built import services
from inspections.nonconformances.models import Remedy
from inspections.nonconformances.services import propose
from inspections.plans.models import PartKind, PlannedPart
from qa_project.core.demo import Demo

# After the other nonconformances, so that numbers follow dates.
ORDER = 89


def load(demo: Demo) -> None:
    cut = PlannedPart.objects.filter(project=demo.project, kind=PartKind.CUT).earliest("pk")
    with demo.on(2, hour=14):
        note = demo.words("Measured at the middle of the cut.", "در وسط برش اندازه‌گیری شد.")
        [found] = services.measure(demo.inspector, cut, c=cut.specified["c"] - 6, note=note)
    with demo.on(1):
        note = demo.words("We ask to keep the cut as it is.", "درخواست می‌شود برش به همین صورت پذیرفته شود.")
        propose(demo.contractor, found.nonconformance, remedy=Remedy.USE_AS_IS, note=note)
