"""Members with an axial force alone."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.connections.brace_end import connection_eccentricity
from design_checks.engine.inputs import REQUIRED, Inputs, choice, count, group, length, load, require, rows
from design_checks.engine.limit_states import plates
from design_checks.engine.materials import Steel, YieldSteel
from design_checks.engine.members.compression import Buckling
from design_checks.engine.members.modes import limit_slenderness, uncovered
from design_checks.engine.quantity import Q, constant, given, least
from design_checks.engine.sections import Section, SectionInput, draw_section
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE
from qa_project.kit.messages import N_, Text

CONNECTIONS = {
    "all": N_("Every element is connected"),
    "some": N_("Some elements are connected"),
    "side_welds": N_("Side welds alone"),
    "slotted": N_("A hollow section slotted over one gusset"),
}
_KNOWN_ECCENTRICITY = ("angle", "double_angle", "channel", "double_channel", "plate")


class SectionCheck(CheckInput):
    """A check of one section, which is also its sketch."""

    section: SectionInput = group(N_("Section"))

    def sketch(self) -> Sketch:
        return draw_section(self.section.props)


@check(
    "column",
    N_("Column or strut"),
    "member",
    example={"section": "IPB240", "grade": "ST37", "KLx": 4000, "KLy": 4000, "Pu": 1400},
)
class Column(Buckling, YieldSteel, SectionCheck):
    Pu: Q = load(FORCE, N_("Compression"), "P_u")

    def calculate(self, c: Calc) -> None:
        self.check_compression(c, self.section.props, self.yield_stress(c), self.Pu)


class Stagger(Inputs):
    pitch: Q = length(N_("Stagger along the member"), "s")
    gauge: Q = length(N_("Bolt gauge"), "g")


class Holes(Inputs):
    """The chain of holes that leaves the least area."""

    number: int = count(N_("Holes in the critical chain"))
    diameter: Q = length(N_("Nominal hole size across the member"), "d_h", most=200)
    thickness: Q | None = length(
        N_("Thickness at the holes"), "t", None, help=N_("Leave empty for the section's thickest plate.")
    )
    staggers: list[Stagger] = rows(N_("Diagonal steps of the chain"), [])

    def refuse_impossible(self) -> None:
        require(len(self.staggers) < self.number, "staggers", Text("A chain has fewer steps than holes."))

    def lost_area(self, p: Section) -> Q:
        t = self.thickness or (min(p.d, p.bf) if p.shape == "plate" else max(p.tf, p.tf_bottom, p.tw))
        hole = self.diameter + constant(2, "mm")
        width = given("n", self.number) * hole
        for step in self.staggers:
            # A step so long that it gives back more than a hole would not be on the critical chain.
            width -= least(step.pitch**2 / (4 * step.gauge), hole)
        return width * t


@check(
    "tension_member",
    N_("Tension member"),
    "member",
    example={
        **{"section": "L100x10", "grade": "ST37", "length": 4000, "connection": "some"},
        **{"connection_length": 210, "holes": {"number": 1, "diameter": 22}, "Tu": 320},
    },
)
class TensionMember(Steel, SectionCheck):
    connection: str = choice(N_("End connection"), CONNECTIONS)
    connection_length: Q | None = length(N_("Length of the connection"), "l", None)
    x_bar: Q | None = length(
        N_("Eccentricity of the connection"),
        "x̄",
        None,
        least=0,
        help=N_("Leave empty if the section's depth lies on the gusset."),
    )
    weld_spacing: Q | None = length(
        N_("Distance between the side welds"), "w", None, help=N_("Leave empty for the section's depth.")
    )
    slot: Q | None = length(N_("Width of the slot"), "w_s", None, most=300)
    holes: Holes | None = group(N_("Bolt holes"), None)
    length: Q | None = length(N_("Unbraced length"), "L", None)
    Tu: Q = load(FORCE, N_("Tension"), "T_u")

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        p = self.section.props
        require(self.connection == "all" or self.connection_length, "connection_length", REQUIRED)
        if self.connection == "slotted":
            require(p.shape in ("box", "pipe"), "connection", Text("Only a box or a pipe is slotted."))
            require(self.slot, "slot", REQUIRED)
        elif self.connection != "all":
            require(self.x_bar is not None or p.shape in _KNOWN_ECCENTRICITY, "x_bar", REQUIRED)
        require(
            self._net_area() > 0, "holes" if self.holes else "slot", Text("Nothing is left of the section.")
        )

    def _net_area(self) -> Q:
        p = self.section.props
        slots = 2 * self.slot * max(p.tf, p.tw) if self.slot else 0
        return (p.A - (self.holes.lost_area(p) if self.holes else 0) - slots).named("A_n")

    def _shear_lag(self, c: Calc, p: Section) -> Q:
        lap = self.connection_length
        if self.connection == "all" or not lap:
            return given("U", 1)
        x_bar = connection_eccentricity(p) if self.x_bar is None else self.x_bar
        if self.connection == "side_welds":
            return plates.shear_lag_of_side_welds(x_bar, lap, self.weld_spacing or p.d)
        if self.connection == "slotted":
            c.at_least("lap", N_("Least lap"), "Table D3.1", lap, p.d)
            if p.shape == "pipe" and lap >= 1.3 * p.d:
                return given("U", 1)
        return plates.shear_lag(x_bar, lap)

    def calculate(self, c: Calc) -> None:
        p, steel, An = self.section.props, self.material(c), self._net_area()
        if p.shape == "castellated":
            raise uncovered(c, "D2", p)
        U = self._shear_lag(c, p)
        strengths = plates.tension_yielding(c, steel.Fy, p.A), plates.tension_rupture(c, steel.Fu, U * An)
        c.strength("yielding", plates.YIELDING, "D2", self.Tu, strengths[0])
        c.strength("rupture", plates.RUPTURE, "D2, D3", self.Tu, strengths[1])
        c.report(An=An, U=U, Ae=U * An, phi_Pn=min(strengths))
        if self.length:
            limit_slenderness(c, "tension", (self.length / p.rz).named("L/r"))
        else:
            c.out_of_scope(N_("The member's slenderness, as no length is given."))
        c.out_of_scope(N_("The end connection's bolts, welds and block shear."))
