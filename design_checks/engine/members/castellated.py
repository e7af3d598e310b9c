"""A castellated beam with hexagonal openings (Mabhas 10 appendix 5, and AISC Design Guide 31)."""

import math
from functools import cached_property

from design_checks.engine import units
from design_checks.engine.calc import Calc, OutOfRange
from design_checks.engine.check import CheckInput, check
from design_checks.engine.edition import AISC
from design_checks.engine.inputs import REQUIRED, group, length, load, quantity, require
from design_checks.engine.limit_states import plates
from design_checks.engine.limit_states.welds import Welding, check_matching
from design_checks.engine.materials import Steel
from design_checks.engine.members.beams import check_interaction, combined_ratio
from design_checks.engine.members.compression import Buckling
from design_checks.engine.members.flexure import flexural_modes
from design_checks.engine.members.modes import between, confirm_above_service, require_within
from design_checks.engine.members.serviceability import check_deflections, deflection
from design_checks.engine.members.shear import check_shear
from design_checks.engine.quantity import Q, atan, given, greatest, least, tan
from design_checks.engine.sections import Section, SectionInput
from design_checks.engine.sections.properties import build
from design_checks.engine.sections.shapes import Plates
from design_checks.engine.sketch import Sketch
from qa_project.kit.messages import N_, Text

_FORCES, _STRENGTHS, _POST_BUCKLING = "DG31 3.2", "DG31 3.5", "DG31 3.4"
# The cuts, in degrees, that the curves of web-post buckling cover.
_FLATTEST, _STEEPEST = 43, 62
_STATIONS = 50


def _buckling_share(x: Q, slenderness: Q, steep: bool) -> Q:
    """Mocr/Mp for a cut of 60° or 45°, at x = 2h/e, between the curves for e/tw of 10, 20 and 30."""
    if steep:
        curves = [least(0.587 * 0.917**x, 0.493), 1.96 * 0.699**x, 2.55 * 0.574**x]
    else:
        curves = [
            least(0.351 - 0.051 * x + 0.0026 * x**2, 0.26),
            3.276 - 1.208 * x + 0.154 * x**2 - 0.0067 * x**3,
            0.952 - 0.3 * x + 0.0319 * x**2 - 0.0011 * x**3,
        ]
    # The fitted curves cross, but a thinner web is never the stronger.
    stocky, middle, slim = curves[0], min(curves[:2]), min(curves)
    if slenderness <= 10:
        return stocky
    high, low, start = (stocky, middle, 10) if slenderness <= 20 else (middle, slim, 20)
    return high if high is low else between(high, low, slenderness, Q(start), Q(start + 10))


@check(
    "castellated_beam",
    N_("Castellated beam"),
    "member",
    example={
        **{"section": "CPE200", "grade": "ST37", "post": 100, "slope": 50, "end_post": 200, "span": 5000},
        **{"wu": 12, "w_dead": 7, "w_live": 3, "confirmed": ["castellated_use"]},
    },
)
class CastellatedBeam(Welding, Steel, CheckInput):
    section: SectionInput = group(N_("Section"), help=N_("A CPE, or the rolled I shape that is cut."))
    depth: Q | None = length(
        N_("Depth after cutting"), "d_g", None, help=N_("Leave empty for 1.5 times the rolled depth.")
    )
    post: Q = length(N_("Width of a web post at its weld"), "e", least=10, most=2000)
    slope: Q = length(N_("Run of a sloping cut, along the beam"), "b", least=5, most=2000)
    end_post: Q = length(N_("From the support to the first opening"), "e_0", least=10)
    span: Q = length(N_("Span between supports"), "L", least=500, most=60_000)
    wu: Q = load(units.LINE_LOAD, N_("Uniform load, with the beam's own weight"), "w_u")
    w_dead: Q | None = quantity(units.LINE_LOAD, N_("Uniform service dead load"), "w_D", None)
    w_live: Q | None = quantity(units.LINE_LOAD, N_("Uniform service live load"), "w_L", None, least=0)

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        p = self.section.props
        cut = p.shape == "castellated" or (p.shape == "I" and p.rolled and p.doubly_symmetric)
        require(cut, "section", Text("Give a CPE, or a rolled I shape."))
        require(p.shape == "I" or not self.depth, "depth", Text("This section has no such size."))
        fits = self._rolled_depth < self._depth < 2 * (self._rolled_depth - p.k)
        require(fits, "depth", Text("The cut must lie in the flat of the web, and deepen the beam."))
        room = self.span >= 2 * self.end_post + self.post + 2 * self.slope
        require(room, "span", Text("No opening fits in this span."))
        require(
            (self.w_dead is None) == (self.w_live is None), "w_live" if self.w_dead else "w_dead", REQUIRED
        )

    @cached_property
    def _rolled_depth(self) -> Q:
        p = self.section.props
        return given("d", float(p.d) / (1.5 if p.shape == "castellated" else 1), units.LENGTH)

    @cached_property
    def _depth(self) -> Q:
        return self.depth or (1.5 * self._rolled_depth).named("d_g")

    @cached_property
    def _rise(self) -> Q:
        """Half the height of an opening."""
        return (self._depth - self._rolled_depth).named("h")

    @cached_property
    def _pitch(self) -> Q:
        return (2 * (self.post + self.slope)).named("S")

    @cached_property
    def _first_opening(self) -> Q:
        return (self.end_post + self.slope + self.post / 2).named("x_1")

    def _part(self, shape: str, depth: Q) -> Section:
        p = self.section.props
        bf, tf, tw, r = (float(size) for size in (p.bf, p.tf, p.tw, p.r))
        return build("", Plates(shape, float(depth), bf, tf, tw, bf, tf, r), True)

    def _shear_at(self, x: Q) -> Q:
        return self.wu * greatest(self.span / 2 - x, 0)

    def _moment_at(self, x: Q) -> Q:
        x = min(x, self.span / 2)
        return self.wu * x * (self.span - x) / 2

    def calculate(self, c: Calc) -> None:
        Fy, tee = self.yield_stress(c), self._part("tee", self._depth / 2 - self._rise)
        lever = (self._depth - 2 * tee.y_bar).named("d_eff")
        inertia = (2 * tee.Ix + tee.A * lever**2 / 2).named("I_net")
        c.step(N_("Section through an opening"), _FORCES, self._pitch, lever, inertia)
        c.report(d_eff=lever, I_net=inertia, A_tee=tee.A, pitch=self._pitch)
        confirm_above_service(c, "wu", float(self.w_dead or 0) + float(self.w_live or 0))
        use = N_(
            "It is a simply supported gravity beam under uniform load alone, its top flange is held throughout, "
            "and it is no part of a moment frame, a braced bay or a shear wall."
        )
        c.confirm("castellated_use", use, "DG31 3.1")
        with c.part("tee", N_("Tee at an opening")):
            self._check_tees(c, tee, Fy, lever)
            check_shear(c, tee, Fy, (self._shear_at(self._first_opening) / 2).named("V_r"))
        with c.part("gross", N_("Solid web at the support")):
            check_shear(c, self._part("I", self._depth), Fy, (self.wu * self.span / 2).named("V_u"))
        if self.w_dead and self.w_live is not None:
            stiff = (0.9 * inertia).named("I_e")
            sags = (deflection(c, "simple", self.span, stiff, w) for w in (self.w_dead, self.w_live))
            check_deflections(c, self.span, *sags)
        else:
            c.out_of_scope(N_("Deflection: no service load is given."))
        c.out_of_scope(N_("Vibration, the end connections, and the web under the reactions."))
        self._specify_welds(c)
        with c.part("post", N_("Web post")):
            self._check_posts(c, Fy, lever)

    def _check_tees(self, c: Calc, tee: Section, Fy: Q, lever: Q) -> None:
        """The moment is a couple of axial forces, and the shear bends each tee over the flat of the opening."""
        e, Cb = self.post, given("C_b", 1)
        struts = Buckling.model_construct(KLx=e, KLy=e).compression_modes(c, tee, Fy)
        bent = [mode for sagging in (True, False) for mode in flexural_modes(c, tee, Fy, "x", e, Cb, sagging)]
        Pc = c.available(min(mode.nominal for mode in struts).named("P_n"), 0.9, 1.67).named("P_c")
        Mc = c.available(min(mode.nominal for mode in bent).named("M_n"), 0.9, 1.67).named("M_c")

        def shares(x: Q) -> tuple[Q, Q]:
            force = (self._moment_at(x + e / 2) / lever).named("P_r")
            return force / Pc, (self._shear_at(x) * e / 4).named("M_vr") / Mc

        # An opening may fall anywhere, since the two ends of the beam need not match.
        first, middle = float(self._first_opening), float(self.span) / 2
        places = (first + (middle - first) * step / _STATIONS for step in range(_STATIONS + 1))
        worst = max((given("x", x, units.LENGTH) for x in places), key=lambda x: combined_ratio(*shares(x)))
        c.report(Pc=Pc, Mc=Mc, position=worst)
        check_interaction(c, *shares(worst))

    def _check_posts(self, c: Calc, Fy: Q, lever: Q) -> None:
        tw, first = self.section.props.tw, self._first_opening
        pushed = (self._shear_at(first + self._pitch / 2) * self._pitch / lever).named("V_rh")
        at_end = (self._moment_at(first) / lever).named("V_rh")
        factors = (1.0, 1.5) if c.code == AISC else (0.9, 1.67)
        for id, title, force, width in (
            ("shear", N_("Horizontal shear at the weld"), pushed, self.post),
            ("end_shear", N_("Horizontal shear of the end post"), at_end, self.end_post),
        ):
            c.strength(id, title, _STRENGTHS, force, c.available(0.6 * Fy * width * tw, *factors, "V_n"))
        strut = plates.compression(c, Fy, self.post * tw, tw, 2 * self._rise)
        c.strength("compression", plates.BUCKLING, "J4.4", (self.wu * self._pitch / 2).named("P_r"), strut)
        moment = (pushed * self._rise).named("M_rh")
        c.strength(
            "buckling", N_("Flexure and buckling"), _POST_BUCKLING, moment, self._post_moment(c, Fy, tw)
        )

    def _post_moment(self, c: Calc, Fy: Q, tw: Q) -> Q:
        angle, waist = atan(self._rise / self.slope).named("θ"), self.post
        top = self.post + 2 * self.slope
        c.report(angle=angle)
        if angle > _STEEPEST:
            # The curves stop short of the usual CPE, so the post counts as the narrower one that lies within it.
            angle, waist = (
                given("θ", _STEEPEST, units.ANGLE),
                (top - 2 * self._rise / tan(_STEEPEST)).named("e′"),
            )
        if angle < _FLATTEST or waist <= 0:
            raise OutOfRange(Text("Buckling of a web post is known only for cuts near 45° to 60°."))
        x, slenderness = (2 * self._rise / waist).named("2h/e"), (waist / tw).named("e/t_w")
        require_within(c, _POST_BUCKLING, x, 8)
        require_within(c, _POST_BUCKLING, slenderness, 30)
        if 47 < angle < 58:
            flat, steep = (_buckling_share(x, slenderness, steep) for steep in (False, True))
            share = flat + (steep - flat) * (angle.number_in("deg") - 47) / 11
        else:
            share = _buckling_share(x, slenderness, angle >= 58)
        # Between the two tested angles, the resistance factor dips to 0.6.
        phi = min(0.6 + 0.3 * abs(float(angle) - 52.5) / 5.5, 0.9)
        Mp = (0.25 * tw * top**2 * Fy).named("M_p")
        return c.available((share.named("M_ocr/M_p") * Mp).named("M_ocr"), phi, 1.503 / phi)

    def _specify_welds(self, c: Calc) -> None:
        opening = self.post + 2 * self.slope
        posts = math.floor((self.span - 2 * self.end_post - opening) / self._pitch + 1e-9) + 2
        title, tw = N_("Web posts, half to half"), self.section.props.tw
        check_matching(c, self.filler(c), self.material(c), tw)
        self.specify_weld(c, "posts", title, "CJP", "butt", tw, length=self.post, count=posts)

    def sketch(self) -> Sketch:
        sketch, tf = Sketch(), float(self.section.props.tf)
        e, b, h, half = float(self.post), float(self.slope), float(self._rise), float(self._depth) / 2
        start, pitch = float(self.end_post), float(self._pitch)
        right = start + 3 * pitch
        sketch.rect(0, -half, right, 2 * half)
        sketch.rect(0, tf - half, right, 2 * (half - tf))
        sketch.line([(0, 0), (start, 0)], "weld")
        for x in (start, start + pitch, start + 2 * pitch):
            top = [(x, 0.0), (x + b, h), (x + b + e, h), (x + 2 * b + e, 0.0)]
            sketch.polygon([*top, (x + b + e, -h), (x + b, -h)], "void")
            sketch.line([top[-1], (x + pitch, 0)], "weld")
        sketch.dim_x([0, start, start + b, start + b + e, start + 2 * b + e, start + pitch], -half, -1)
        sketch.dim_y([-half, -h, h, half], right, 1)
        sketch.dim_y([-half, half], 0, -1)
        sketch.label(right / 2, half + 15, f"CJP, tw {self.section.props.tw.shown}")
        return sketch
