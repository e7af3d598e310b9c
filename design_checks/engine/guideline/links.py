"""The link of an eccentric frame, and the members outside it: chapter 13."""

from typing import NamedTuple

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.guideline.drawing import bay
from design_checks.engine.guideline.rules import (
    BARE_ZONE,
    CODES,
    GuidelineMember,
    Item,
    allowable,
    check_compact,
    confirm_all,
    flange_brace_force,
    ids,
    must_carry,
    stop,
)
from design_checks.engine.inputs import (
    Inputs,
    choice,
    count,
    flag,
    group,
    length,
    load,
    number,
    quantity,
    require,
)
from design_checks.engine.quantity import Q, constant, greatest, least, sqrt
from design_checks.engine.sections import Section
from design_checks.engine.sketch import Sketch
from design_checks.engine.svg import Point
from design_checks.engine.units import FORCE, MOMENT
from qa_project.kit.messages import N_, Text

_POSITIONS = {
    "middle": N_("In the middle of the beam"),
    "end": N_("At one column"),
    "both_ends": N_("At both columns"),
}
ROLES = {"brace": N_("Brace"), "beam": N_("Beam outside the link"), "column": N_("Column")}
_LINK: tuple[Item, ...] = (
    BARE_ZONE,
    ("plain_link", N_("The link's web is one plate, with no hole, splice or change of section."), "13-4-1"),
    (
        "link_welds",
        N_("The link's flanges and stiffeners are welded for the forces reported here."),
        "13-4-5",
    ),
    ("link_braced", N_("Both flanges are braced at both ends of the link."), "13-4-6"),
)
_LEAST_THICKNESS = constant(10, "mm")


class Plastic(NamedTuple):
    """Vp and Mp, and the same reduced for the axial force."""

    Aw: Q
    Vp: Q
    Mp: Q
    Vpa: Q
    Mpa: Q


class Link(GuidelineMember):
    e: Q = length(N_("Length of the link"), "e", least=50, most=10_000)
    V_gravity: Q = quantity(FORCE, N_("Shear in the link from gravity loads"), "V_G", 0, least=0)

    def plastic(self, c: Calc, Fy: Q, P: Q) -> Plastic:
        s = self.symmetric(c, "13-4", "I")
        Aw = ((s.d - 2 * s.tf) * s.tw).named("A_w")
        Vp, Mp = (0.6 * Fy * Aw).named("V_p"), (s.Zx * Fy).named("M_p")
        used = (P / (0.6 * Fy * s.A)).named("ρ_a")
        if used <= 0.15:
            return Plastic(Aw, Vp, Mp, Vp, Mp)
        if used >= 1:
            c.strength("axial", N_("Axial force in the link"), "13-4-2", P, 0.6 * Fy * s.A)
            raise stop(c, "13-4-2", N_("a link that the axial force alone yields."))
        return Plastic(
            Aw,
            Vp,
            Mp,
            (Vp * sqrt(1 - used**2)).named("V_pa"),
            least(1.18 * Mp * (1 - used), Mp).named("M_pa"),
        )

    def expected_shear(self, c: Calc, plastic: Plastic, role: str) -> Q:
        """Cp·Ry·Vexp/FS, with the Cp of the member that it loads (13-5-1, 13-6-1, 13-7)."""
        factor, FS = c.data("guideline_Cp", f"link_{role}"), c.data("guideline_FS", "link")
        if role != "beam":  # the beam's Cp is 1.1/Ry
            factor *= self.Ry(c)
        Vexp = least(plastic.Vpa, 2 * plastic.Mpa / self.e + self.V_gravity * FS / factor).named("V_exp")
        return (factor * Vexp / FS).named("V_es")


class Stiffeners(Inputs):
    width: Q = length(N_("Width of each"), "b_s", most=1000)
    thickness: Q = length(N_("Thickness"), "t_s", most=100)
    sides: int = count(N_("Sides of the web"), 2, most=2)


class IntermediateStiffeners(Stiffeners):
    spacing: Q = length(N_("Greatest spacing, or distance from the link's end"), "a")


@check(
    "guideline_link",
    N_("Guideline: link of an eccentric frame"),
    "guideline",
    codes=CODES,
    example={
        "section": {"shape": "I", "d": 400, "bf": 200, "tf": 15, "tw": 10},
        "grade": "ST37",
        "e": 900,
        "span": 6000,
        "height": 3500,
        "drift": 7,
        "R": 7,
        "Vu": 270,
        "Pu": 60,
        "end_stiffeners": {"width": 90, "thickness": 10},
        "stiffeners": {"width": 90, "thickness": 10, "sides": 1, "spacing": 225},
        "brace_strength": 35,
        "confirmed": ids(*_LINK),
    },
)
class LinkCheck(Link, CheckInput):
    position: str = choice(N_("Position of the link"), _POSITIONS, "middle")
    span: Q = length(N_("Bay width"), "L", most=40_000)
    height: Q = length(N_("Storey height"), "h_s", least=500, most=30_000)
    R: Q = number(N_("Behaviour factor of the structure"), "R", least=1, most=12)
    drift: Q = length(N_("Storey drift under the design earthquake"), "δ")
    Vu: Q = load(FORCE, N_("Shear under 4-2"), "V", signed=True)
    Pu: Q = load(FORCE, N_("Axial force under 4-2"), "P", 0, signed=True)
    end_stiffeners: Stiffeners = group(N_("End stiffeners"))
    stiffeners: IntermediateStiffeners | None = group(N_("Intermediate stiffeners"), None)
    brace_strength: Q | None = allowable(FORCE, N_("Allowable force of a lateral brace"), "P_a")
    fixed_to_column: bool = flag(N_("The link has a moment connection to the column"))
    haunch: Q = length(N_("Length of the reinforcement at the column"), "l_s", 0, least=0)
    allowable_moment: Q | None = allowable(MOMENT, N_("Allowable moment of the connection"), "M_a")
    allowable_shear: Q | None = allowable(FORCE, N_("Allowable shear of the connection"), "V_a")

    @property
    def _links(self) -> int:
        return 2 if self.position == "both_ends" else 1

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        require(self._links * self.e < self.span, "e", Text("This cannot exceed the span."))
        apart = Text("A link in the middle of the beam does not reach a column.")
        require(not self.fixed_to_column or self.position != "middle", "fixed_to_column", apart)
        unfixed = Text("Only a link with a moment connection to the column is reinforced there.")
        require(self.fixed_to_column or not self.haunch, "haunch", unfixed)
        room = self._links * (self.e + self.haunch) < self.span
        require(room or not self.haunch, "haunch", Text("This cannot exceed the span."))

    def calculate(self, c: Calc) -> None:
        Fy, P = self.checked_yield(c), abs(self.Pu)
        plastic, s = self.plastic(c, Fy, P), self.section.props
        check_compact(c, s, Fy, True, P)
        # Against a column that takes no moment, the link yields in bending at one end only.
        hinges = 2 if self.position == "middle" or self.fixed_to_column else 1
        strength = least(plastic.Vpa, hinges * plastic.Mpa / self.e) / c.data("guideline_FS", "link")
        c.strength("shear", N_("Shear of the link"), "13-4-2", self.Vu, strength.named("V_a"))
        unit = plastic.Mp / plastic.Vp
        ratio = (self.e * plastic.Vp / plastic.Mp).named("ρ")
        if plastic.Vpa < plastic.Vp:
            eta = (P / s.A / (abs(self.Vu) / plastic.Aw)).named("η") if self.Vu else Q(2.3)
            most = greatest(1.15 - 0.5 * eta, 0) * 1.6 * unit if eta > 0.3 else 1.6 * unit
            c.at_most("length", N_("Length of the link"), "13-4-2", self.e, most.named("e_max"))
        rotation = self._check_rotation(c, ratio)
        self._check_stiffeners(c, s, Fy, ratio, rotation)
        force = flange_brace_force(s, Fy, self.Ry(c))
        must_carry(c, "brace", N_("Force on a lateral brace"), "13-4-6", force, self.brace_strength)
        shear = self._connection_shear(c, Fy, plastic)
        c.step(N_("Shear for the flange-to-web welds"), "13-4-2", shear)
        if self.position != "middle":
            self._check_at_column(c, Fy, plastic, shear)
        for role, title in ROLES.items():
            with c.part(role, title):
                expected = self.expected_shear(c, plastic, role)
                c.step(N_("Expected shear of the link"), "13-5-1", expected)
                c.report(link_shear=expected)
        c.report(Vp=plastic.Vp, Mp=plastic.Mp, length_ratio=ratio, weld_shear=shear)
        confirm_all(c, _LINK)
        c.out_of_scope(
            N_("The braces, the columns and the beam outside the link, which have their own check.")
        )

    def _check_rotation(self, c: Calc, ratio: Q) -> Q:
        drift = (0.7 * self.R * self.drift).named("δ_p")
        rotation = (self.span * drift / (self._links * self.e * self.height)).named("γ_p")
        limit = least(greatest(0.08 - 0.06 * (ratio - 1.6), 0.02), 0.08).named("γ_max")
        c.strength("rotation", N_("Inelastic rotation of the link"), "13-4-3", rotation, limit)
        c.report(gamma_p=rotation)
        return rotation

    def _check_plates(self, c: Calc, s: Section, Fy: Q, plates: Stiffeners, thickness: Q, sides: int) -> None:
        c.at_least("width", N_("Width"), "13-4-5", plates.width, s.bf / 2 - s.tw)
        c.at_least(
            "thickness", N_("Thickness"), "13-4-5", plates.thickness, greatest(thickness, _LEAST_THICKNESS)
        )
        c.at_least("sides", N_("Sides of the web"), "13-4-5", plates.sides, sides)
        web = (plates.width * plates.thickness * Fy / 1.67).named("R_web")
        flange = (web / 4).named("R_flange")
        c.step(N_("Forces on the welds"), "13-4-5", web, flange)
        c.report(web_weld_force=web, flange_weld_force=flange)

    def _check_stiffeners(self, c: Calc, s: Section, Fy: Q, ratio: Q, rotation: Q) -> None:
        with c.part("end", N_("End stiffeners")):
            self._check_plates(c, s, Fy, self.end_stiffeners, 0.75 * s.tw, 2)
        if ratio > 5:
            return
        between = least(greatest((0.08 - rotation) / 0.06, 0), 1)
        most = ((30 + 22 * between) * s.tw - s.d / 5).named("a_max")
        limits = {"spacing": most} if ratio < 2.6 else {}
        if ratio > 1.6:
            limits["from_end"] = 1.5 * s.bf
        titles = {"spacing": N_("Spacing"), "from_end": N_("Distance from the link's end")}
        with c.part("stiffener", N_("Intermediate stiffeners")):
            for id, limit in limits.items():
                c.at_most(
                    id, titles[id], "13-4-5", self.stiffeners.spacing if self.stiffeners else self.e, limit
                )
            if self.stiffeners:
                self._check_plates(c, s, Fy, self.stiffeners, s.tw, 2 if s.d >= constant(635, "mm") else 1)

    def _web_yield(self, c: Calc, Fy: Q, plastic: Plastic) -> Q:
        return 0.4 * Fy * c.data("guideline_rebuilt", "link_connection") * self.Ry(c) * plastic.Aw

    def _connection_shear(self, c: Calc, Fy: Q, plastic: Plastic) -> Q:
        flexural = self.V_gravity + 2.2 * self.Ry(c) * plastic.Mp / (1.5 * self.e)
        return least(flexural, self._web_yield(c, Fy, plastic)).named("V_con")

    def _check_at_column(self, c: Calc, Fy: Q, plastic: Plastic, shear: Q) -> None:
        must_carry(
            c, "connection_shear", N_("Shear on the connection"), "13-4-4", shear, self.allowable_shear
        )
        if not self.fixed_to_column:
            return
        c.at_most(
            "length_at_column", N_("Length of the link"), "13-4-4", self.e, 1.6 * plastic.Mp / plastic.Vp
        )
        if not self.haunch:
            c.not_checked(N_("A link fixed to a column must be reinforced there (13-4-4): give the length."))
        hinge = (1.1 * self.Ry(c) * plastic.Mp / 1.67).named("M_h")
        flexural = (self.V_gravity + 2 * hinge / self.e) * self.haunch + hinge
        moment = least(self._web_yield(c, Fy, plastic) * (self.e + 3 * self.haunch) / 2, flexural).named(
            "M_con"
        )
        must_carry(
            c, "connection_moment", N_("Moment on the connection"), "13-4-4", moment, self.allowable_moment
        )
        detail = N_(
            "The link's connection is reinforced, and is one that is prequalified for special moment frames."
        )
        c.confirm("link_connection", detail, "13-4-4")

    def sketch(self) -> Sketch:
        return draw_frame(float(self.span), float(self.height), float(self.e), self.position)


def draw_frame(span: float, height: float, e: float, position: str) -> Sketch:
    sketch = Sketch()
    layouts: dict[str, tuple[list[Point], list[float]]] = {  # each brace's foot and head; each link's start
        "middle": ([(0, (span - e) / 2), (span, (span + e) / 2)], [(span - e) / 2]),
        "end": ([(0, span - e)], [span - e]),
        "both_ends": ([(span / 2, e), (span / 2, span - e)], [0, span - e]),
    }
    braces, starts = layouts[position]
    for foot, head in braces:
        sketch.line([(foot, 0), (head, height)], "weld")
    bay(span, height, sketch=sketch)
    size = max(span, height) / 30
    for start in starts:
        sketch.rect(start, height - size / 2, e, size, "plate")
        sketch.dim_x([start, start + e], height + size / 2, 1, "e")
    sketch.dim_x([0, span], 0, -1)
    sketch.dim_y([0, height], span, 2)
    return sketch
