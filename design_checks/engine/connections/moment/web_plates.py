"""A single plate, fillet welded to the column and bolted to the web of a beam whose flanges take the moment."""

from design_checks.engine.calc import Calc
from design_checks.engine.connections.beam_end import TOO_DEEP, check_bolted_ply
from design_checks.engine.connections.moment.joint import MomentJoint
from design_checks.engine.connections.shear_tab import BoltLine
from design_checks.engine.edition import AISC
from design_checks.engine.inputs import require
from design_checks.engine.limit_states import bolts, plates, welds
from design_checks.engine.limit_states.bolts import Ply
from design_checks.engine.limit_states.twin_units import SLACK
from design_checks.engine.materials import Plate
from design_checks.engine.quantity import Q, greatest
from design_checks.engine.sketch import Sketch
from qa_project.kit.messages import N_


class BoltedWebPlate(BoltLine, Plate):
    leg: Q = welds.leg_field()

    def check(self, c: Calc, joint: MomentJoint, V: Q, setback: Q, room: Q) -> None:
        """The flanges stop the beam's end turning, so the bolts take shear alone. `room` is the web's depth."""
        p, steel, own, hole = (
            joint.beam.section.props,
            self.material(c),
            joint.beam.material(c),
            self.holes(c),
        )
        t = self.thickness
        self.refuse_overlaps(c, setback, "web_plate.")
        require(self.depth <= room + SLACK, "web_plate.rows", TOO_DEEP)
        require(self.a >= self.leg + 0.8 * self.bolt.diameter, "web_plate.a", welds.NO_ROOM)
        plies = [Ply(t, steel.Fu, self.end_distance), Ply(p.tw, own.Fu, None)]
        bolts.check_concentric(c, self, V, plies, self.rows, 1, self.pitch, end_loaded=False)
        check_bolted_ply(c, V, steel, t, hole, self.rows, self.pitch, self.end_distance, self.edge_distance)
        torn = plates.shear_rupture(c, own.Fu, (p.d - self.rows * hole.net_along) * p.tw)
        c.strength("beam_rupture", N_("Shear rupture of the beam"), "J4.2", V, torn)
        c.strength("weld", welds.WELD, "J2.4", V, welds.fillet(c, joint.filler(c), self.leg, 2 * self.depth))
        sides = [self.edge_distance, self.a - setback]
        bolts.check_layout(c, self, min(t, p.tw), [self.pitch], [self.end_distance], sides)
        welds.check_fillet_size(c, self.leg, min(t, joint.column.section.props.tf), self.depth)
        if joint.seismic:
            self.check_seismic_use(c)
        if joint.ductile and c.code != AISC:
            title = N_("Least fillet size for this connection")
            c.at_least("seismic_fillet", title, "358 7.5", self.leg, greatest(0.8 * t, 8))
        sizes = {"size": self.leg, "length": self.depth, "count": 2, "fields": {"size": "web_plate.leg"}}
        joint.specify_weld(c, "web_welds", N_("Web plate to the column"), "fillet", "tee", t, **sizes)
        fields = {
            "bolt": "web_plate.bolt",
            "rows": "web_plate.rows",
            "edge_distance": "web_plate.end_distance",
        }
        about = (self.bolt, self.rows, self.end_distance, fields, self.hole, self.slip_class)
        bolts.specify(c, "web_bolts", N_("Web bolts"), *about, pretensioned=joint.seismic)

    @property
    def sizes(self) -> dict[str, Q]:
        return {"tw": self.thickness, "w": self.leg}

    def draw_on_web(self, s: Sketch) -> None:
        half, width = self.depth / 2, self.a + self.edge_distance
        self.draw(s, 0, lane=0)
        s.line([(0, -half), (0, half)], "weld")
        s.dim_y([-half, half], width)
