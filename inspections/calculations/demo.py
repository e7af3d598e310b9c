"""The approved RBS check backs the latest submittal, and the failing check stands against the open change."""

from design_checks.models import DesignCheck
from inspections.calculations import services
from inspections.changes.models import Change
from inspections.submittals.models import Submittal
from qa_project.core.demo import Demo

ORDER = 41


def load(demo: Demo) -> None:
    records = DesignCheck.objects.filter(project=demo.project)
    drawings = [s for s in Submittal.objects.filter(project=demo.project).order_by("-pk") if s.is_drawing]
    with demo.on(1):
        for drawing in drawings[:1]:
            services.attach(
                demo.contractor, demo.project, design_check=records.get(kind="rbs"), submittal=drawing
            )
        for change in Change.objects.filter(project=demo.project, status=Change.Status.OPEN)[:1]:
            failing = records.get(latest__verdict="fail")
            services.attach(demo.contractor, demo.project, design_check=failing, change=change)
