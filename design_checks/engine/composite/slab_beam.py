"""A steel beam acting with its slab in positive bending (I3.1, I3.2, I8.2)."""

import math

from design_checks.engine import units
from design_checks.engine.calc import Calc, OutOfRange
from design_checks.engine.check import CheckInput, check
from design_checks.engine.composite.concrete import CODES, Concrete, outside
from design_checks.engine.composite.slab_connectors import Deck, SlabConnectors
from design_checks.engine.composite.stress_blocks import depth_of_area
from design_checks.engine.inputs import REQUIRED, flag, group, length, load, number, quantity, require
from design_checks.engine.materials import YieldSteel
from design_checks.engine.members.flexure import check_flexure
from design_checks.engine.members.modes import confirm_above_service
from design_checks.engine.members.shear import check_shear
from design_checks.engine.quantity import Q, constant, given, least, sqrt
from design_checks.engine.sections import SectionInput, draw_section
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE, LINE_LOAD, MOMENT
from qa_project.kit.messages import N_, Text

_EDGE = N_("For an edge beam, in place of the spacing.")


@check(
    "composite_beam",
    N_("Composite beam with a slab"),
    "composite",
    codes=CODES,
    example={
        "section": "IPE300",
        "grade": "ST37",
        "fc": 25,
        "span": 7000,
        "spacing_left": 2000,
        "spacing_right": 2000,
        "slab": 100,
        "connectors": {"diameter": 19, "height": 80, "spacing": 250},
        "Mu": 190,
        "Vu": 110,
        "Mu_construction": 60,
        "Lb_construction": 2350,
        "w_service": 6,
        "confirmed": ["point_loads"],
    },
)
class SlabBeam(Concrete, YieldSteel, CheckInput):
    section: SectionInput = group(N_("Section"))
    span: Q = length(N_("Span between supports"), "L", least=500, most=60_000)
    spacing_left: Q | None = length(N_("To the next beam on the left"), "s_l", None)
    spacing_right: Q | None = length(N_("To the next beam on the right"), "s_r", None)
    edge_left: Q | None = length(N_("To the slab's edge on the left"), "e_l", None, help=_EDGE)
    edge_right: Q | None = length(N_("To the slab's edge on the right"), "e_r", None, help=_EDGE)
    slab: Q = length(N_("Slab thickness, above any deck"), "t_c", least=30, most=1000)
    deck: Deck | None = group(N_("Steel deck"), None)
    connectors: SlabConnectors | None = group(N_("Shear connectors"), None)
    sum_Qn: Q | None = quantity(
        FORCE,
        N_("Nominal strength of the connectors over half the span"),
        "ΣQ_n",
        None,
        help=N_("In place of the connectors. With neither, full composite action is assumed."),
    )
    shear_span: Q | None = length(
        N_("From the greatest moment to the nearest zero moment"),
        "L_v",
        None,
        help=N_("Leave empty for half the span."),
    )
    Mu: Q = load(MOMENT, N_("Positive moment"), "M_u")
    Vu: Q | None = load(FORCE, N_("Shear"), "V_u", None)
    Mu_negative: Q = load(MOMENT, N_("Negative moment"), "M_un", 0)
    Lb_negative: Q | None = length(N_("Unbraced length of the bottom flange"), "L_b", None, least=0)
    shored: bool = flag(N_("Shored until the concrete hardens"))
    Mu_construction: Q | None = load(MOMENT, N_("Moment before the concrete hardens"), "M_uc", None)
    Lb_construction: Q | None = length(
        N_("Unbraced length before the concrete hardens"), "L_b", None, least=0
    )
    w_service: Q | None = quantity(LINE_LOAD, N_("Uniform service live load, for deflection"), "w_L", None)
    w_wet: Q | None = quantity(
        LINE_LOAD, N_("Uniform service dead load before the concrete hardens"), "w_D1", None
    )
    w_finishes: Q | None = quantity(
        LINE_LOAD, N_("Uniform service dead load added afterwards"), "w_D2", None, least=0
    )
    deflection_ratio: Q = number(
        N_("Least span over deflection"), "n", 360, least=100, most=2000, advanced=True
    )

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        for side in ("left", "right"):
            spacing, edge = getattr(self, f"spacing_{side}"), getattr(self, f"edge_{side}")
            problem = Text("Give the distance to the next beam or to the slab's edge, not both.")
            require(bool(spacing) != bool(edge), f"spacing_{side}", problem)
            apart = not spacing or spacing >= self.section.props.bf
            require(apart, f"spacing_{side}", Text("The flanges would overlap."))
        both = Text("Give the connectors or their total strength, not both.")
        require(not (self.connectors and self.sum_Qn), "sum_Qn", both)
        if self.w_wet or self.w_finishes:
            for name in ("w_service", "w_wet", "w_finishes"):
                require(getattr(self, name) is not None, name, REQUIRED)
        if self.shear_span:
            require(self.shear_span <= self.span, "shear_span", Text("This cannot exceed the span."))
        if self.connectors:
            fits = self.connectors.breadth <= self.section.props.bf
            require(fits, "connectors", Text("The connectors do not fit on the flange."))
            inside = self.connectors.h <= self.slab + self._ribs
            require(inside, "connectors", Text("The connectors are taller than the slab."))
            if self.deck:
                self.connectors.refuse_misfit(self.deck)

    @property
    def _ribs(self) -> float:
        return self.deck.rib_height if self.deck else 0

    def _overhang(self, side: str) -> Q:
        spacing = getattr(self, f"spacing_{side}")
        return least(self.span / 8, spacing / 2 if spacing else getattr(self, f"edge_{side}"))

    def calculate(self, c: Calc) -> None:
        s, Fy = self.section.props, self.yield_stress(c)
        width = (self._overhang("left") + self._overhang("right")).named("b_e")
        c.step(N_("Effective width of the slab"), "I3.1a", width)
        c.report(effective_width=width)
        if s.shape != "I":
            raise OutOfRange(outside(c, "I3.2a", N_("a section of this shape.")))
        self.check_materials(c, Fy)
        self._check_steel_alone(c, Fy)
        if not c.peak_loads.get("Mu_negative"):
            service = sum(float(w or 0) for w in (self.w_service, self.w_wet, self.w_finishes))
            confirm_above_service(c, "Mu", service * float(self.span) ** 2 / 8)
        if self.deck:
            self.deck.check_limits(c, self.slab, self.connectors)
        steel, slab = (s.A * Fy).named("P_y"), (0.85 * self.fc * width * self.slab).named("C_c")
        full = least(steel, slab).named("V′")
        force = self._slab_force(c, full)
        c.report(V_full=full, composite_ratio=force / full)
        if s.h / s.tw > 3.76 * sqrt(c.E / Fy):
            raise OutOfRange(
                outside(c, "I3.2a", N_("a web too slender for the plastic stress distribution."))
            )
        a = (force / (0.85 * self.fc * width)).named("a")
        lever = (self.slab + self._ribs - a / 2).named("d_1")
        Mn = force * lever + steel * s.y_bar
        if force < steel:
            compressed = ((steel - force) / (2 * Fy)).named("A_sc")
            depth = given("d_2", depth_of_area(s, float(compressed)), units.LENGTH)
            Mn -= 2 * Fy * compressed * depth
        Mn = Mn.named("M_n")
        strength = c.available(Mn, 0.9, 1.67)
        c.strength("flexure", N_("Positive flexure of the composite section"), "I3.2a", self.Mu, strength)
        c.report(a=a, Mn=Mn, phi_Mn=strength)
        self._check_deflection(c, (force / Fy).named("A_eq"), lever)

    def _shear_span(self, c: Calc) -> Q:
        half = (self.span / 2).named("L_v")
        if not self.shear_span and self.Mu_negative and self.connectors:
            c.not_checked(
                N_("The connectors of a beam with negative moment: give the distance to zero moment.")
            )
        if self.shear_span and self.shear_span > half:
            c.warn(N_("The nearer zero moment is at most half the span away, so half the span is taken."))
        return min(self.shear_span or half, half)

    def _check_side_cover(self, c: Calc, connectors: SlabConnectors) -> None:
        if not self.deck and (edges := [edge for edge in (self.edge_left, self.edge_right) if edge]):
            cover, needed = min(edges) - connectors.breadth / 2, c.data("composite_detailing", "side_cover")
            c.at_least("side_cover", N_("Side cover of a connector"), "I8.2d", cover, needed)

    def _slab_force(self, c: Calc, full: Q) -> Q:
        reach = self._shear_span(c)
        total = self.sum_Qn
        if self.connectors:
            each = self.connectors.strength(c, self, self.deck)
            self.connectors.check_detailing(c, self.section.props, self.slab, self.deck)
            self._check_side_cover(c, self.connectors)
            number = self.connectors.per_row * math.floor(reach / self.connectors.spacing + 1e-9)
            total = (given("n", number) * each).named("ΣQ_n")
            c.report(Qn=each, connectors=number, connectors_for_full_action=math.ceil(full / each - 1e-9))
            between = N_("Enough connectors lie between each point load and the nearest zero moment.")
            c.confirm("point_loads", between, "I8.2c")
        else:
            needed = Text(
                "The connectors between the greatest and zero moment carry {force}, and meet the detailing limits.",
                force=(total or full).shown,
            )
            c.confirm("connectors", needed, "I3.2d")
        if total is None:
            return full.named("C")
        c.report(sum_Qn=total)
        if total < 0.25 * full:
            c.not_checked(outside(c, "I3.2d", N_("less than 25% of full composite action.")))
        elif (
            total < 0.5 * full and self.span > constant(9100, "mm") and total / reach < constant(233, "kN/m")
        ):
            slip = N_(
                "The connectors have the slip capacity for this long span at under 50% composite action."
            )
            c.confirm("slip_capacity", slip, "I3.2d")
        return least(full, total).named("C")

    def _check_steel_alone(self, c: Calc, Fy: Q) -> None:
        s, Cb = self.section.props, given("C_b", 1)
        if self.Vu is None:
            c.not_checked(N_("Shear of the web: the shear is not given."))
        else:
            check_shear(c, s, Fy, self.Vu)
        if self.Mu_negative and self.Lb_negative is None:
            c.not_checked(N_("Negative flexure: the unbraced length of the bottom flange is not given."))
        elif self.Mu_negative and self.Lb_negative is not None:
            with c.part("negative", N_("Negative flexure of the steel alone")):
                check_flexure(c, s, Fy, "x", -self.Mu_negative, self.Lb_negative, Cb)
        if self.Mu_construction is not None and self.Lb_construction is not None:
            with c.part("construction", N_("Before the concrete hardens")):
                check_flexure(c, s, Fy, "x", self.Mu_construction, self.Lb_construction, Cb)
        elif self.Mu_construction or not self.shored:
            c.not_checked(N_("The beam before the concrete hardens: give its moment and unbraced length."))

    def _check_deflection(self, c: Calc, area: Q, lever: Q) -> None:
        """The lower-bound stiffness: the slab counts as the steel area that would carry its force."""
        s = self.section.props
        inertia = (s.Ix + s.A * area / (s.A + area) * (s.y_bar + lever) ** 2).named("I_LB")
        c.report(I_lower_bound=inertia)
        c.out_of_scope(N_("Vibration, camber, creep and shrinkage, and the slab's own reinforcement."))
        if not self.w_service:
            c.out_of_scope(N_("Deflection: no service load is given."))
            return

        def sag_under(w: Q, stiffness: Q) -> Q:
            return 5 * w * self.span**4 / (384 * c.E * stiffness)

        sag = sag_under(self.w_service, inertia).named("Δ")
        if self.w_wet and self.w_finishes is not None:
            wet = sag_under(self.w_wet, inertia if self.shored else s.Ix).named("Δ_1")
            total = (wet + sag_under(self.w_finishes, inertia).named("Δ_2") + sag).named("Δ_T")
            most = self.span / c.data("deflection_limit", "total")
            c.at_most("total_deflection", N_("Deflection under dead and live load"), "L2", total, most)
            if not self.shored and c.has("deflection_limit", "wet"):
                most = self.span / c.data("deflection_limit", "wet")
                c.at_most("wet_deflection", N_("Deflection before the concrete hardens"), "L2", wet, most)
        else:
            c.out_of_scope(N_("Deflection under dead load, which is not given."))
        c.at_most(
            "deflection",
            N_("Live-load deflection of a simple span"),
            "L2",
            sag,
            self.span / self.deflection_ratio,
        )

    def sketch(self) -> Sketch:
        s, sketch = self.section.props, Sketch()
        left, right = float(self._overhang("left")), float(self._overhang("right"))
        ribs, top = float(self._ribs), float(self._ribs + self.slab)
        sketch.rect(-left, ribs, left + right, self.slab, "concrete")
        if self.deck:
            self.deck.draw(sketch, left, right)
        draw_section(s, sketch, 0, -float(s.y_bar), dimensions=False)
        if self.connectors:
            self.connectors.draw_row(sketch)
        sketch.dim_x([-left, 0, right], top, 1)
        sketch.dim_y([-float(s.d), 0, ribs, top], right, 1)
        sketch.dim_x([-float(s.bf_bottom) / 2, float(s.bf_bottom) / 2], -float(s.d), -1)
        return sketch
