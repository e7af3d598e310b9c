"""Materials, connections, compactness and dual systems: chapters 3, 5 and 14, and clause 6-3."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.guideline.drawing import bay
from design_checks.engine.guideline.rules import (
    BRACED_FRAMES,
    CODES,
    MOMENT_FRAMES,
    GuidelineMember,
    Item,
    check_compact,
    confirm_all,
    ids,
)
from design_checks.engine.inputs import choice, flag, length, load, number, quantity, specs, stress
from design_checks.engine.materials import Steel
from design_checks.engine.quantity import Q, constant
from design_checks.engine.sections import draw_section
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE
from qa_project.kit.messages import N_, Text

_MATERIALS: tuple[Item, ...] = (
    ("plateau", N_("The steel has a distinct yield plateau, and welds well."), "3-1"),
    ("weld_metal", N_("The weld metal matches the base metal."), "3-2"),
    ("bolts", N_("Every bolt of the seismic system is high-strength and pretensioned."), "3-3"),
)


def _toughness(label: str) -> Q | None:
    return number(label, "CVN", None, least=0, most=500)


@check(
    "guideline_materials",
    N_("Guideline: steel and weld metal"),
    "guideline",
    codes=CODES,
    example={
        "grade": "ST37",
        "thickness": 25,
        "elongation": 26,
        "weld_toughness": 47,
        "confirmed": ids(*_MATERIALS),
    },
)
class Materials(Steel, CheckInput):
    thickness: Q = length(N_("Thickest plate or flange"), "t", most=300)
    elongation: Q = number(N_("Elongation over 50 mm, in percent"), "ε_u", least=0, most=100)
    toughness: Q | None = _toughness(N_("Charpy energy of the steel at 21 °C, in joules"))
    weld_toughness: Q | None = _toughness(N_("Charpy energy of the weld metal at −29 °C, in joules"))
    critical_welds: bool = flag(N_("There are CJP welds in a special moment frame, or of a link to a column"))
    warm_weld_toughness: Q | None = _toughness(N_("Charpy energy of the weld metal at 21 °C, in joules"))
    anchor_Fy: Q | None = stress(N_("Yield stress of the anchor rods"), "F_ya", None, least=150, most=1200)

    def calculate(self, c: Calc) -> None:
        steel = self.material(c)
        least = c.data("guideline_yield_range", "least")
        c.at_least("least_yield", N_("Least yield stress"), "3-1", self.nominal_yield_stress(c), least)
        c.at_most(
            "most_yield",
            N_("Greatest yield stress"),
            "3-1",
            steel.Fy,
            c.data("guideline_yield_range", "most"),
        )
        c.at_least("tensile_ratio", N_("Tensile strength"), "3-1", steel.Fu, 1.2 * steel.Fy)
        c.at_least("elongation", N_("Elongation over 50 mm, in percent"), "3-1", self.elongation, 20)
        if self.anchor_Fy:
            most = c.data("guideline_yield_range", "anchor_rod")
            c.at_most("anchor_yield", N_("Yield stress of the anchor rods"), "3-1", self.anchor_Fy, most)
        owed = {"weld_toughness": ("3-2", 27)}
        if self.thickness > constant(40, "mm"):
            owed["toughness"] = ("3-1", 27)
        if self.critical_welds:
            owed["warm_weld_toughness"] = ("3-2", 54)
        labels = {spec.path: spec.label for spec in specs(type(self))}
        for name, (clause, joules) in owed.items():
            if (tested := getattr(self, name)) is None:
                c.not_checked(Text("{title}: it is not given.", title=Text(labels[name])))
            else:
                c.at_least(name, labels[name], clause, tested, joules)
        confirm_all(c, _MATERIALS)

    def sketch(self) -> Sketch:
        sketch = Sketch()
        sketch.line([(0, 110), (0, 0), (210, 0)], "axis")
        sketch.line([(0, 0), (8, 60), (40, 60), (70, 80), (105, 91), (140, 94), (170, 90), (195, 78)], "weld")
        for x, y, name in ((24, 68, "Fy"), (140, 102, "Fu"), (195, -8, "εu"), (-8, 105, "σ")):
            sketch.label(x, y, name)
        sketch.line([(195, 78), (195, 0)], "hidden")
        return sketch


_WELDED: tuple[Item, ...] = (
    ("wps", N_("Every weld follows an approved WPS, or is prequalified."), "5-2"),
    ("butt_splices", N_("Butt splices of plates are CJP, and those of flange and web are staggered."), "5-2"),
)
_BOLTED: tuple[Item, ...] = (
    (
        "slip_critical",
        N_("The bolts are pretensioned, and do not slip under the combinations of 4-2."),
        "5-3",
    ),
    ("yield_first", N_("The member yields before any net-section, block-shear or bolt failure."), "5-3"),
)
_FASTENERS = {"welded": N_("Welds"), "bolted": N_("Bolts"), "shared": N_("Bolts and welds sharing one force")}


@check(
    "guideline_connection",
    N_("Guideline: general rules for a connection"),
    "guideline",
    codes=CODES,
    example={"fasteners": "welded", "step": 10, "taper": 30, "confirmed": ids(*_WELDED)},
)
class Connection(CheckInput):
    fasteners: str = choice(N_("Joined by"), _FASTENERS)
    step: Q = length(N_("Step in width or thickness at a butt splice"), "Δ", 0, least=0, most=1000)
    taper: Q = length(N_("Length of the taper"), "L_t", 0, least=0, most=5000)
    slip_coefficient: Q | None = number(N_("Slip coefficient of the faying surfaces"), "μ", None, most=1)
    by_bearing: bool = flag(N_("The bolts act in bearing under the amplified or expected forces"))
    standard_holes: bool = flag(N_("The holes are standard, or short slots across the force"))

    def calculate(self, c: Calc) -> None:
        c.rule("no_sharing", N_("Bolts and welds do not share one force"), "5-3", self.fasteners != "shared")
        if self.step:
            c.at_least("taper", N_("Length of the taper"), "5-2", self.taper, 2.5 * self.step)
        if self.fasteners != "bolted":
            confirm_all(c, _WELDED)
        if self.fasteners != "welded":
            title = N_("Slip coefficient of the faying surfaces")
            if self.slip_coefficient:
                c.at_least("slip_coefficient", title, "5-3", self.slip_coefficient, 0.33)
            else:
                c.not_checked(Text("{title}: it is not given.", title=Text(title)))
            if self.by_bearing:
                c.rule(
                    "holes",
                    N_("The holes are standard, or short slots across the force"),
                    "5-3",
                    self.standard_holes,
                )
            confirm_all(c, _BOLTED)
        c.out_of_scope(N_("The strength of the connection."))

    def sketch(self) -> Sketch:
        sketch, step, taper = Sketch(), float(self.step), float(self.taper)
        t = max(2 * step, 20)
        if self.fasteners == "bolted":
            sketch.rect(-6 * t, 0, 9 * t, t)
            sketch.rect(-3 * t, t, 9 * t, t, "plate")
            for x in (-2 * t, t):
                sketch.rect(x, -t / 2, t, 3 * t, "bolt")
            return sketch
        end = taper + 3 * t
        sketch.rect(-4 * t, 0, 4 * t, t)
        sketch.polygon([(0, 0), (end, 0), (end, t + step), (taper, t + step), (0, t)], "plate")
        sketch.line([(0, 0), (0, t)], "weld")
        sketch.dim_x([0, taper], t + step, 1)
        sketch.dim_y([t, t + step], end, 1)
        return sketch


@check(
    "guideline_section",
    N_("Guideline: compactness of a section"),
    "guideline",
    codes=CODES,
    example={"section": "IPB240", "grade": "ST37", "Pu": 500},
)
class Compactness(GuidelineMember, CheckInput):
    seismic: bool = flag(
        N_("It must be seismically compact"),
        True,
        help=N_("Links, and the members of special moment frames and of special concentric frames."),
    )
    brace: bool = flag(N_("It is a brace"))
    Pu: Q = load(FORCE, N_("Compression"), "P", 0)

    def calculate(self, c: Calc) -> None:
        Fy = self.checked_yield(c)
        check_compact(c, self.section.props, Fy, self.seismic, None if self.brace else self.Pu)
        c.report(Ry=self.Ry(c))

    def sketch(self) -> Sketch:
        return draw_section(self.section.props)


_PAIRS = {
    ("SMF", "SCBF"): "14-2",
    ("SMF", "OCBF"): "14-3",
    ("SMF", "EBF"): "14-4",
    ("IMF", "SCBF"): "14-5",
    ("IMF", "OCBF"): "14-6",
}
_DUAL: tuple[Item, ...] = (
    (
        "drift",
        N_("Each system alone carries its quarter, with the gravity loads, within the drift limit."),
        "14-1",
    ),
    ("stiffness", N_("Together, the two systems share the seismic force by their stiffness."), "14-1"),
)


@check(
    "guideline_dual_system",
    N_("Guideline: dual system"),
    "guideline",
    codes=CODES,
    example={
        "moment_frame": "SMF",
        "braced_frame": "SCBF",
        "V": 2400,
        "moment_frame_strength": 720,
        "braced_frame_strength": 2100,
        "confirmed": [*ids(*_DUAL), "both_systems", "hinge_past_gusset"],
    },
)
class DualSystem(CheckInput):
    moment_frame: str = choice(N_("Moment frame"), MOMENT_FRAMES)
    braced_frame: str = choice(N_("Braced frame"), BRACED_FRAMES)
    V: Q = load(FORCE, N_("Design seismic shear"), "V")
    moment_frame_strength: Q = quantity(FORCE, N_("Shear that the moment frames carry alone"), "V_mf")
    braced_frame_strength: Q = quantity(FORCE, N_("Shear that the braced frames carry alone"), "V_bf")

    def calculate(self, c: Calc) -> None:
        clause = _PAIRS.get((self.moment_frame, self.braced_frame))
        c.rule("pair", N_("The two systems are one of the five permitted pairs"), "14-1", bool(clause))
        quarter = (0.25 * self.V).named("V_min")
        c.strength(
            "moment_frame",
            N_("Shear that the moment frames carry alone"),
            "14-1",
            quarter,
            self.moment_frame_strength,
        )
        c.strength(
            "braced_frame",
            N_("Shear that the braced frames carry alone"),
            "14-1",
            quarter,
            self.braced_frame_strength,
        )
        if min(self.moment_frame_strength, self.braced_frame_strength) >= quarter:
            together = self.moment_frame_strength + self.braced_frame_strength
            c.strength("together", N_("Shear that the two systems carry together"), "14-1", self.V, together)
        c.report(overstrength=c.data("guideline_overstrength", "dual"))
        confirm_all(c, _DUAL)
        both = N_(
            "Each member and connection meets its system's chapter, and one in both systems meets both."
        )
        if self.braced_frame == "EBF":
            both = N_("A column in both systems meets both chapters; a beam with a link meets chapter 13.")
        else:
            hinge = N_("In a braced bay of the moment frame, the beam's hinge is taken beyond the gusset.")
            c.confirm("hinge_past_gusset", hinge, clause or "14-1")
        c.confirm("both_systems", both, clause or "14-1")

    def sketch(self) -> Sketch:
        sketch = bay(6000, 3500)
        sketch.arrow(-70, 3500, 0, "V", push=True)
        sketch.label(3000, 3850, self.moment_frame)
        sketch.origin(6000, 0)
        eccentric = self.braced_frame == "EBF"
        if eccentric:
            sketch.line([(0, 0), (2500, 3500), (3500, 3500), (6000, 0)], "weld")
        sketch.label(3000, 3850, self.braced_frame)
        return bay(6000, 3500, "none" if eccentric else "X", sketch)
