"""What the two connections with flange plates share."""

from typing import ClassVar

from design_checks.engine.calc import Calc
from design_checks.engine.connections.moment.joint import DUCTILE, NONDUCTILE, MomentJoint
from design_checks.engine.inputs import length
from design_checks.engine.limit_states import plates, welds
from design_checks.engine.materials import Plate
from design_checks.engine.quantity import Q
from qa_project.kit.messages import N_


class PlatedJoint(MomentJoint):
    plated: ClassVar[bool] = True
    procedure: ClassVar[str] = "358 7.6"

    setback: Q = length(N_("Gap at the beam's end"), "g_o", 15, least=0, most=200)

    def check_plate(self, c: Calc, plate: Plate, width: Q, force: Q, free: Q) -> None:
        steel, area = plate.material(c), width * plate.thickness
        with self.factor(c, DUCTILE):
            yielding = plates.tension_yielding(c, steel.Fy, area)
            c.strength("yielding", plates.YIELDING, self.clause(self.procedure, "J4.1"), force, yielding)
        with self.factor(c, NONDUCTILE):
            buckling = plates.compression(c, steel.Fy, area, plate.thickness, 0.65 * free)
            c.strength("buckling", plates.BUCKLING, self.clause(self.procedure, "J4.4"), force, buckling)
        welds.check_matching(c, self.filler(c), steel, plate.thickness)
