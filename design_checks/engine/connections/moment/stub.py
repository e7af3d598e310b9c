"""The stub of a column tree: a length of the beam, shop welded to the column, whose flanges widen towards it."""

from design_checks.engine.calc import Calc
from design_checks.engine.inputs import Inputs, length, require
from design_checks.engine.limit_states import welds
from design_checks.engine.limit_states.welds import Welding
from design_checks.engine.quantity import Q, atan
from design_checks.engine.sections import Section
from design_checks.engine.sketch import Sketch
from qa_project.kit.messages import N_, Text


class Stub(Inputs):
    width: Q = length(N_("Flange width at the column"), "b_s", most=2000)
    taper: Q = length(N_("Column face to the end of the taper"), "L_t")
    side_throat: Q | None = length(
        N_("PJP throat of the side plates"),
        "t_e",
        None,
        most=100,
        help=N_(
            "Side plates have the flange's steel and thickness. Leave empty for flanges cut in one piece."
        ),
    )

    def refuse_misfit(self, beam: Section) -> None:
        require(self.width > beam.bf, "stub.width", Text("A tapered plate is wider at the column."))
        require((self.side_throat or 0) <= beam.tf, "stub.side_throat", welds.NO_ROOM)

    def plastic_modulus(self, beam: Section) -> Q:
        return (beam.Zx + (self.width - beam.bf) * beam.tf * beam.ho).named("Z_s")

    def check_shape(self, c: Calc, beam: Section, compact: Q, clause: str) -> None:
        """`compact` is the greatest width to thickness of a flange that reaches its plastic moment."""
        slope = atan((self.width - beam.bf) / (2 * self.taper)).named("θ")
        c.at_most("taper", N_("Greatest slope of the taper"), clause, slope, 30)
        c.at_most("flange", N_("Flange width to thickness"), clause, self.width / (2 * beam.tf), compact)

    def check_side_plates(self, c: Calc, joint: Welding, beam: Section, stress: Q) -> None:
        """Each plate's weld to the flange develops `stress` over the plate's width at the column."""
        if not (throat := self.side_throat):
            return
        force = (stress * (self.width - beam.bf) / 2 * beam.tf).named("T_s")
        strength = welds.weld_shear(c, joint.filler(c), throat * self.taper)
        c.strength("side_weld", N_("Side plates to the flanges"), "J2.4", force, strength)
        welds.check_pjp_throat(c, throat, beam.tf)
        about = {"size": throat, "length": self.taper, "count": 4, "fields": {"size": "stub.side_throat"}}
        joint.specify_weld(
            c, "side_plate_welds", N_("Side plates to the flanges"), "PJP", "butt", beam.tf, **about
        )

    def draw_plan(self, s: Sketch, beam: Section, column: Section, splice: Q, end: float) -> None:
        half, wide = beam.bf / 2, self.width / 2
        edge = [(0, wide), (self.taper, half), (end, half)]
        s.rect(-column.d, -column.bf / 2, column.d, column.bf)
        s.polygon([*edge, *((x, -y) for x, y in reversed(edge))])
        s.line([(0, -wide), (0, wide)], "weld")
        s.line([(splice, -half), (splice, half)])
        for y in (-half, half) if self.side_throat else ():
            s.line([(0, y), (self.taper, y)], "weld")
        s.dim_x([0, self.taper, splice], max(column.bf / 2, wide), 1)
        s.dim_y([-wide, wide], -column.d, -1)
        s.dim_y([-half, half], end)
