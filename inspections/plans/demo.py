"""The approved RBS check plans four more beams of the top storey."""

from design_checks.models import DesignCheck
from inspections.plans import services
from inspections.welds.services import ensure_pieces
from qa_project.core.audit import writing
from qa_project.core.demo import Demo
from qa_project.core.models import Role

ORDER = 45
BAYS = ("A-B/2", "C-D/2", "A-B/3", "C-D/3")


def load(demo: Demo) -> None:
    record = (
        DesignCheck.objects.filter(project=demo.project, kind="rbs").exclude(in_force=None).earliest("pk")
    )
    top = str(demo.storeys)
    beams = {
        f"RB{top}{number:02}": {"drawing": f"SD-B{top}", "location": "field", "grid": grid, "storey": top}
        for number, grid in enumerate(BAYS, 1)
    }
    with demo.on(6):
        with writing(demo.contractor, demo.project, Role.CONTRACTOR) as write:
            pieces = ensure_pieces(write, beams)
        services.apply(demo.contractor, record, pieces=list(pieces.values()))
