"""Members with an axial force alone."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.connections.brace_end import connection_eccentricity
from design_checks.engine.edition import AISC, MABHAS_1392, MABHAS_1401
from design_checks.engine.inputs import REQUIRED, Inputs, choice, count, group, length, load, require, rows
from design_checks.engine.limit_states import plates
from design_checks.engine.materials import Steel, YieldSteel
from design_checks.engine.members.compression import Buckling
from design_checks.engine.members.elements import pieces
from design_checks.engine.members.modes import limit_slenderness, note_design_wall, uncovered
from design_checks.engine.quantity import Q, constant, given, greatest, least
from design_checks.engine.sections import Section, SectionInput, draw_section
from design_checks.engine.sections.built_up import BuiltUp, MemberSection
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE
from qa_project.kit.messages import N_, Text

MEMBER_CODES = {MABHAS_1401: ("LRFD", "ASD"), AISC: ("LRFD", "ASD"), MABHAS_1392: ("LRFD",)}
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


class MemberCheck(SectionCheck):
    """One that also takes a built-up pair."""

    section: MemberSection = group(N_("Section"))

    @property
    def profile(self) -> Section:
        """The section with any plates that a subclass adds to it."""
        return self.section.props

    @property
    def bends_sideways(self) -> bool:
        return False

    def check_joining(self, c: Calc, Pc: Q | None = None) -> None:
        """What holds a built-up pair together. `Pc` is the strength of one that is in compression."""
        p = self.profile
        if not isinstance(p, BuiltUp):
            return
        if p.gap and (Pc or self.bends_sideways):
            c.not_checked(N_("The battens or cover plates: use the check of a built-up member."))
        else:
            together = N_("The two sections are joined along their length, and share every load equally.")
            c.confirm("pair_joined", together, "F13.4")


@check(
    "column",
    N_("Column or strut"),
    "member",
    codes=MEMBER_CODES,
    example={"section": "IPB240", "grade": "ST37", "KLx": 4000, "KLy": 4000, "Pu": 1400},
)
class Column(Buckling, YieldSteel, MemberCheck):
    Pu: Q = load(FORCE, N_("Compression"), "P_u")

    def calculate(self, c: Calc) -> None:
        self.check_joining(c, self.check_compression(c, self.profile, self.yield_stress(c), self.Pu))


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

    def refuse_misfit(self, p: Section) -> None:
        """For the member's `refuse_impossible`."""
        thinnest = min(p.d, p.bf) if p.shape == "plate" else min(p.tf, p.tf_bottom, p.tw)
        problem = Text("No plate of the section is thinner than {size}.", size=thinnest.shown)
        require((self.thickness or thinnest) >= 0.98 * thinnest, "holes.thickness", problem)
        require(self.diameter < max(p.d, p.bf), "holes.diameter", Text("Nothing is left of the section."))

    def lost_area(self, p: Section) -> Q:
        t = self.thickness or (min(p.d, p.bf) if p.shape == "plate" else max(p.tf, p.tf_bottom, p.tw))
        hole = self.diameter + constant(2, "mm")
        width = given("n", max(self.number, pieces(p))) * hole
        for step in self.staggers:
            # A step so long that it gives back more than a hole would not be on the critical chain.
            width -= least(step.pitch**2 / (4 * step.gauge), hole)
        return width * t


@check(
    "tension_member",
    N_("Tension member"),
    "member",
    codes=MEMBER_CODES,
    example={
        **{"section": "L100x10", "grade": "ST37", "length": 4000, "connection": "some"},
        **{"connection_length": 210, "holes": {"number": 1, "diameter": 22}, "Tu": 320},
    },
)
class TensionMember(Steel, MemberCheck):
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
            inside = max(p.d - 2 * p.tf, p.bf - 2 * p.tw)
            require((self.slot or 0) < inside, "slot", Text("Nothing is left of the section."))
        elif self.connection != "all":
            known = p.shape in _KNOWN_ECCENTRICITY or isinstance(p, BuiltUp)
            require(self.x_bar is not None or known, "x_bar", REQUIRED)
        require(
            self._net_area() > 0, "holes" if self.holes else "slot", Text("Nothing is left of the section.")
        )
        if self.holes:
            self.holes.refuse_misfit(p)

    def _net_area(self) -> Q:
        p = self.section.props
        slots = 2 * self.slot * max(p.tf, p.tw) if self.slot else 0
        return (p.A - (self.holes.lost_area(p) if self.holes else 0) - slots).named("A_n")

    def _shear_lag(self, c: Calc, p: Section) -> Q:
        lap = self.connection_length
        if self.connection == "all" or not lap:
            return given("U", 1)
        x_bar = connection_eccentricity(p) if self.x_bar is None else self.x_bar
        if p.shape in _KNOWN_ECCENTRICITY and p.shape != "plate":
            # The centroid is no nearer than this to any face.
            nearest = min(connection_eccentricity(p), p.y_bar, p.d - p.y_bar)
            if x_bar < 0.9 * nearest:
                statement = Text(
                    "The eccentricity given is right, though the centroid is {size} from the nearest face.",
                    size=nearest.shown,
                )
                c.confirm("eccentricity", statement, "Table D3.1")
        if self.connection == "side_welds" and c.code != MABHAS_1392:
            return plates.shear_lag_of_side_welds(x_bar, lap, self.weld_spacing or p.d)
        if self.connection == "side_welds" and p.shape == "plate":
            width = self.weld_spacing or p.d
            c.at_least("lap", N_("Least lap"), "Table D3.1", lap, width)
            return given("U", 1 if lap >= 2 * width else 0.87 if lap >= 1.5 * width else 0.75)
        if self.connection == "slotted":
            c.at_least("lap", N_("Least lap"), "Table D3.1", lap, p.d)
            if p.shape == "pipe" and lap >= 1.3 * p.d:
                return given("U", 1)
        U = plates.shear_lag(x_bar, lap)
        if self.x_bar is None and p.shape in _KNOWN_ECCENTRICITY and p.shape != "plate":
            # An open section counts at least on the part that lies on the gusset (D3).
            connected = pieces(p) * p.d * p.tw / p.A
            return greatest(U.named("U_2"), connected).named("U") if connected > U else U
        return U

    def calculate(self, c: Calc) -> None:
        p, steel, An = self.section.props, self.material(c), self._net_area()
        if p.shape == "castellated":
            raise uncovered(c, "D2", p)
        note_design_wall(c, p)
        if self.holes and self.holes.number < pieces(p):
            c.warn(N_("A bolt passes through both sections of a pair, so two holes are taken."))
        U = self._shear_lag(c, p)
        strengths = plates.tension_yielding(c, steel.Fy, p.A), plates.tension_rupture(c, steel.Fu, U * An)
        c.strength("yielding", plates.YIELDING, "D2", self.Tu, strengths[0])
        c.strength("rupture", plates.RUPTURE, "D2, D3", self.Tu, strengths[1])
        c.report(An=An, U=U, Ae=U * An, phi_Pn=min(strengths))
        if self.length:
            limit_slenderness(c, "tension", (self.length / p.rz).named("L/r"))
        else:
            c.out_of_scope(N_("The member's slenderness, as no length is given."))
        self.check_joining(c)
        c.out_of_scope(N_("The end connection's bolts, welds and block shear."))
