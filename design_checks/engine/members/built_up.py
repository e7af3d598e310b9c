"""A 2IPE or toe-to-toe 2UNP member, with the battens or cover plates that join it (E6, D4, F13)."""

from functools import cached_property
from typing import ClassVar

from design_checks.engine.calc import Calc
from design_checks.engine.check import check
from design_checks.engine.edition import AISC
from design_checks.engine.inputs import Inputs, choice, group, length, require
from design_checks.engine.limit_states import plates, welds
from design_checks.engine.limit_states.welds import Welding, leg_field
from design_checks.engine.materials import Material
from design_checks.engine.members.axial import MEMBER_CODES
from design_checks.engine.members.beams import BeamColumn, check_interaction
from design_checks.engine.members.compression import Buckling, Connectors
from design_checks.engine.members.flexure import flexural_modes
from design_checks.engine.members.modes import Mode
from design_checks.engine.quantity import Q, constant, given, hypot, least, sqrt
from design_checks.engine.sections import draw_section
from design_checks.engine.sections.built_up import LEAST_LAP, NO_LAP, BuiltUp
from design_checks.engine.sketch import Sketch
from qa_project.kit.messages import N_, Text

_INSPECTIONS = {
    "field": N_("Visual, on site"),
    "shop": N_("Visual, in the shop"),
    "tested": N_("By UT or RT"),
}
_NO_ROOM_TO_WELD = Text("This leaves no room for the welds on the flanges.")


class Battens(Inputs):
    """A plate on each face, of the member's steel, welded all round where it laps the flanges."""

    spacing: Q = length(N_("Centres of the battens"), "a")
    height: Q = length(N_("Length along the member"), "h_b", most=2000)
    end_height: Q = length(N_("Length of the end battens"), "h_e", most=3000)
    width: Q = length(N_("Width"), "b_b", most=3000)
    thickness: Q = length(N_("Thickness"), "t_b", least=3, most=60)
    leg: Q = leg_field()

    def refuse_impossible(self) -> None:
        apart = self.spacing > (self.height + max(self.height, self.end_height)) / 2
        require(apart, "spacing", Text("The battens would overlap."))


class CoverPlates(Inputs):
    """A plate on each face for the whole length, of the member's steel."""

    width: Q = length(N_("Width"), "b_p", most=3000)
    thickness: Q = length(N_("Thickness"), "t_p", least=3, most=100)
    leg: Q = leg_field()
    weld_length: Q | None = length(
        N_("Length of each intermittent weld"), "l_w", None, help=N_("Leave empty for continuous welds.")
    )
    weld_pitch: Q | None = length(N_("Centres of the intermittent welds"), "s_w", None)

    def refuse_impossible(self) -> None:
        both = bool(self.weld_length) == bool(self.weld_pitch)
        require(both, "weld_pitch", Text("Give both the length and the centres of the welds, or neither."))
        require(
            (self.weld_length or 0) <= (self.weld_pitch or 0), "weld_pitch", Text("The welds would overlap.")
        )


@check(
    "built_up_member",
    N_("Built-up member: 2IPE or 2UNP"),
    "member",
    codes=MEMBER_CODES,
    example={
        **{"section": {"name": "2IPE180", "gap": 59}, "grade": "ST37", "KLx": 3200, "KLy": 3200, "Lb": 3200},
        "battens": {"spacing": 500, "height": 120, "end_height": 200, "width": 180, "thickness": 8, "leg": 5},
        **{"Pu": 700, "Vuy": 5, "confirmed": ["joint_plates"]},
    },
)
class BuiltUpMember(Welding, BeamColumn):
    # No pair has these, so the form does not offer them.
    stiffeners: ClassVar[None] = None  # type: ignore[misc]
    connectors: ClassVar[None] = None  # type: ignore[misc]
    angle_ends: ClassVar[None] = None  # type: ignore[misc]

    battens: Battens | None = group(N_("Battens"), None)
    cover_plates: CoverPlates | None = group(N_("Full-length cover plates"), None)
    inspection: str = choice(
        N_("Inspection of the welds"), _INSPECTIONS, "field", advanced=True, help=N_("For the 1392 edition.")
    )

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        p = self.section.props
        require(isinstance(p, BuiltUp), "section", Text("Give two I shapes, or two channels toe to toe."))
        assert isinstance(p, BuiltUp)
        require(self.grade or self.Fu, "Fu", Text("Give a steel grade, or this strength."))
        plate, path = (self.battens, "battens") if self.battens else (self.cover_plates, "cover_plates")
        one = Text("Give either battens or cover plates.")
        require(plate and not (self.battens and self.cover_plates), "battens", one)
        assert plate
        require(plate.width >= p.gap + 2 * LEAST_LAP, f"{path}.width", NO_LAP)
        ledge = (p.width - plate.width) / 2
        require((ledge if self.battens else abs(ledge)) >= plate.leg, f"{path}.width", _NO_ROOM_TO_WELD)

    @cached_property
    def profile(self) -> BuiltUp:
        p, cover = self.section.props, self.cover_plates
        assert isinstance(p, BuiltUp)
        return p.covered(cover.width, cover.thickness) if cover else p

    @property
    def thickest(self) -> float:
        plate = self.battens or self.cover_plates
        return max(super().thickest, float(plate.thickness) if plate else 0)

    @property
    def stitches(self) -> Connectors | None:
        b = self.battens
        return Connectors.model_construct(spacing=b.spacing, type="welded") if b else None

    def check_joining(self, c: Calc, Pc: Q | None = None) -> None:
        steel, across = self.material(c), abs(self.Vuy)
        shear = ((across + 0.02 * Pc) if Pc else across).named("V_r")
        c.step(N_("Shear across the pair"), "E6.2", shear)
        c.report(Vr=shear)
        welds.check_overmatching(c, self.filler(c), steel)
        if self.battens:
            with c.part("batten", N_("Batten")):
                self._check_batten_sizes(c, self.battens)
                self._check_batten_strength(c, self.battens, steel, shear)
            with c.part("chord", N_("One section between battens")):
                self._check_chord(c, self.battens, steel.Fy)
            if Pc and c.code == AISC and self.profile.gap:
                c.not_checked(
                    N_("AISC covers open sides with lacing or perforated plates, not with battens alone.")
                )
        elif self.cover_plates:
            with c.part("cover", N_("Cover plate")):
                self._check_cover_welds(c, self.cover_plates, steel, shear)
        joints = N_(
            "At its ends and where beams meet it, the pair is joined by plates that carry those forces, "
            "welded for at least the member's width."
        )
        c.confirm("joint_plates", joints, "E6.2")

    def _check_batten_sizes(self, c: Calc, b: Battens) -> None:
        p, pulled = self.profile, self.Pu < 0
        # Mabhas 10 measures between the sections' centroids, and AISC between the lines of weld.
        across, clause = (b.width if c.code == AISC else p.centres), "D4" if pulled else "E6.2"
        c.at_least(
            "height",
            N_("Length along the member"),
            clause,
            b.height,
            across * 2 / 3 if pulled else across / 2,
        )
        c.at_least(
            "end_height",
            N_("Length of the end battens"),
            clause,
            b.end_height,
            across * 2 / 3 if pulled else across,
        )
        c.at_least("thickness", N_("Thickness"), clause, b.thickness, b.width / 50)
        if c.code != AISC and not pulled:
            c.at_least("width", N_("Width"), clause, b.width, p.centres)
        if pulled:
            c.at_most("spacing", N_("Slenderness between connectors"), "D4", b.spacing / p.ri, 300)

    def _check_batten_strength(self, c: Calc, b: Battens, steel: Material, shear: Q) -> None:
        """As a Vierendeel frame, with hinges half-way along every batten and between them."""
        p, h = self.profile, min(b.height, b.end_height)
        V = (shear * b.spacing / (2 * p.centres)).named("V_b")
        M = (V * max(p.centres, b.width) / 2).named("M_b")
        c.report(V=V, M=M)
        c.strength(
            "shear", plates.SHEAR_YIELDING, "J4.2", V, plates.shear_yielding(c, steel.Fy, h * b.thickness)
        )
        c.strength("flexure", plates.FLEXURE, "F11", M, plates.flexure(c, steel.Fy, h, b.thickness, b.width))
        # Each end is held by a C of weld, taken as elastic.
        lap = ((b.width - p.gap) / 2).named("l_r")
        run = (h + 2 * lap).named("l_w")
        centroid = (lap**2 / run).named("x̄")
        polar = (h**3 / 12 + lap * h**2 / 2 + 2 * lap**3 / 3 - run * centroid**2).named("I_p")
        twist = (V * (b.width / 2 - centroid)).named("T")
        flow = hypot(V / run + twist * (lap - centroid) / polar, twist * h / 2 / polar).named("f_r")
        self._check_fillet(c, steel, flow * run, b.leg, run, b.thickness)
        welds.check_fillet_size(c, b.leg, min(b.thickness, p.tf), lap, b.thickness)
        self.specify_weld(
            c,
            "batten",
            N_("Each batten to the flanges"),
            "fillet",
            "lap",
            min(b.thickness, p.tf),
            size=b.leg,
            length=b.height + 2 * lap,
            count=2,
            fields={"size": "battens.leg"},
        )

    def _check_fillet(self, c: Calc, steel: Material, force: Q, leg: Q, run: Q, t: Q) -> None:
        strength = welds.fillet(c, self.filler(c), leg, run, inspection=self.inspection)
        c.strength("weld", welds.WELD, "J2.4", force, strength)
        metal = welds.base_metal(c, steel, min(t, self.profile.tf), run)
        c.strength("base_metal", welds.BASE_METAL, "J4.2", force, metal)

    def _check_chord(self, c: Calc, b: Battens, Fy: Q) -> None:
        """Its share of the force and of both moments, with the bending that the shear adds."""
        if not self.bends_sideways:
            return
        p, one, Cb = self.profile, self.profile.chord, given("C_b", 1)

        def available(modes: list[Mode], symbol: str) -> Q:
            return c.available(min(mode.nominal for mode in modes).named(f"{symbol[0]}_n"), 0.9, 1.67).named(
                symbol
            )

        between = Buckling.model_construct(KLx=b.spacing, KLy=b.spacing)
        Pc = available(between.compression_modes(c, one, Fy), "P_c1")
        Mcx = available(flexural_modes(c, one, Fy, "x", b.spacing, Cb), "M_cx1")
        Mcy = available(flexural_modes(c, one, Fy, "y", b.spacing, Cb), "M_cy1")
        force = (abs(self.Pu) / 2 + abs(self.Muy) / p.centres).named("P_r1")
        local = (abs(self.Vuy) * (b.spacing - b.height) / 4).named("M_ry1")
        check_interaction(c, force / Pc, abs(self.Mu) / 2 / Mcx + local / Mcy)

    def _check_cover_welds(self, c: Calc, cover: CoverPlates, steel: Material, shear: Q) -> None:
        p, t = self.profile, cover.thickness
        from_depth = abs(self.Vu) * cover.width * t * (p.d + t) / (4 * p.Ix)
        flow = (from_depth + shear * p.chord.A * p.centres / (4 * p.Iy)).named("q")
        c.report(flow=flow)
        metre = constant(1000, "mm")
        run, pitch = cover.weld_length or metre, cover.weld_pitch or metre
        self._check_fillet(c, steel, flow * pitch, cover.leg, run, t)
        welds.check_fillet_size(c, cover.leg, min(t, p.tf), run, t if cover.width < p.width else p.tf)
        if cover.weld_length:
            c.at_least(
                "weld_length", N_("Length of each intermittent weld"), "J2.2b", run, constant(38, "mm")
            )
            most = least(0.75 * sqrt(c.E / steel.Fy) * min(t, p.tf), c.data("cover_weld_gap"))
            c.at_most("weld_gap", N_("Clear space between the welds"), "E6.2", pitch - run, most)
        self.specify_weld(
            c,
            "cover",
            N_("Cover plates to the flanges"),
            "fillet",
            "lap",
            min(t, p.tf),
            size=cover.leg,
            length=cover.weld_length,
            count=4,
            fields={"size": "cover_plates.leg"},
        )

    def sketch(self) -> Sketch:
        p, sketch = self.profile, draw_section(self.profile)
        half, d = float(p.width) / 2, float(p.d)
        if b := self.battens:
            for y in (d / 2, -d / 2 - float(b.thickness)):
                sketch.rect(-b.width / 2, y, b.width, b.thickness, "plate")
            sketch.origin(3.2 * half + 150, -(b.spacing + b.height) / 2)
            self._draw_battens(sketch, b)
        elif cover := self.cover_plates:
            plate, leg = float(cover.width) / 2, float(cover.leg)
            x, outward = (plate, leg) if plate < half else (half, -leg)
            for across in (-1, 1):
                for up in (-1, 1):
                    corner = [(x, d / 2), (x + leg, d / 2), (x, d / 2 + outward)]
                    sketch.polygon([(across * cx, up * cy) for cx, cy in corner], "weld")
            run, pitch = cover.weld_length, cover.weld_pitch
            stitched = f", {run.shown} @ {pitch.shown}" if run and pitch else ""
            sketch.label(0, 0, f"w {cover.leg.shown}{stitched}")
        return sketch

    def _draw_battens(self, sketch: Sketch, b: Battens) -> None:
        half, gap, edge = float(self.profile.width) / 2, float(self.profile.gap) / 2, float(b.width) / 2
        h, end, a = float(b.height), float(b.end_height), float(b.spacing)
        second = end / 2 + a - h / 2
        for left in (-half, gap):
            sketch.rect(left, 0, half - gap, second + 1.5 * h)
        for y, height in ((0, end), (second, h)):
            sketch.rect(-edge, y, 2 * edge, height, "plate")
            for side in (-1, 1):
                corners = ((gap, y), (edge, y), (edge, y + height), (gap, y + height))
                sketch.line([(side * x, level) for x, level in corners], "weld")
        sketch.dim_x([-edge, edge], 0, -1)
        sketch.dim_y([0, end, second, second + h], half, 1)
        sketch.dim_y([end / 2, end / 2 + a], half, 2, "a")
        sketch.label(0, second + 1.5 * h + 20, f"PL {b.thickness.shown}, w {b.leg.shown}")
