"""A beam of a special, intermediate or ordinary moment frame, with its joint: chapters 8 to 10."""

from typing import NamedTuple

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.guideline import allowable as stresses
from design_checks.engine.guideline.joint import Joint
from design_checks.engine.guideline.rules import (
    BARE_ZONE,
    CODES,
    MOMENT_FRAMES,
    GuidelineMember,
    allowable,
    check_compact,
    flange_brace_force,
    kgf,
    must_carry,
)
from design_checks.engine.inputs import Inputs, choice, group, length, load, quantity, require
from design_checks.engine.quantity import Q, greatest
from design_checks.engine.result import ProtectedZone
from design_checks.engine.sections import Section
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE, LINE_LOAD, MODULUS, MOMENT
from qa_project.kit.messages import N_, Text


class _Clauses(NamedTuple):
    moment: str
    shear: str
    welds: str
    beam: str
    panel: str
    continuity: str


_CLAUSES = {
    "SMF": _Clauses("8-3-5", "8-3-6", "8-3-3", "8-7", "8-4", "8-5"),
    "IMF": _Clauses("9-3-4", "9-3-5", "9-3-3", "9-6", "9-4", "9-5"),
    "OMF": _Clauses("10-2-1", "10-2-3", "10-2-2", "10-5", "10-3", "10-4"),
}
_MOMENT, _SHEAR = N_("Allowable moment"), N_("Allowable shear")


class BeamSplice(Inputs):
    distance: Q = length(N_("From the column face"), "a", least=0)
    allowable_moment: Q | None = allowable(MOMENT, _MOMENT, "M_a")
    allowable_shear: Q | None = allowable(FORCE, _SHEAR, "V_a")


@check(
    "guideline_moment_frame",
    N_("Guideline: moment frame beam and joint"),
    "guideline",
    codes=CODES,
    example={
        "frame": "SMF",
        "beam": {"section": {"shape": "I", "d": 400, "bf": 200, "tf": 15, "tw": 10}, "grade": "ST37"},
        "column": {"section": {"shape": "box", "d": 400, "b": 400, "t": 25}, "grade": "ST37"},
        "clear_span": 6000,
        "hinge": 400,
        "w": 25,
        "Pu": 1500,
        "brace_spacing": 2000,
        "brace_strength": 35,
        "allowable_moment": 360,
        "allowable_shear": 220,
        "continuity": {"thickness": 20},
        "confirmed": [
            *("qualified", "ductile_zone", "braced_at_hinges", "flange_welds", "beam_web"),
            *("joint_restrained", "continuity_welds"),
        ],
    },
)
class MomentFrame(Joint, CheckInput):
    frame: str = choice(N_("Moment frame"), MOMENT_FRAMES)
    beam: GuidelineMember = group(N_("Beam"))
    clear_span: Q = length(N_("Clear span"), "L", most=40_000)
    hinge: Q = length(
        N_("From the column face to the hinge"), "L_1", 0, least=0, help=N_("Not used in an ordinary frame.")
    )
    Z_hinge: Q | None = quantity(MODULUS, N_("Plastic modulus at the hinge, if reduced"), "Z_b", None)
    w: Q = load(LINE_LOAD, N_("Uniform gravity load"), "w_G")
    V_point: Q = load(FORCE, N_("End shear from point loads between the hinges"), "V_P", 0)
    brace_spacing: Q | None = length(N_("Spacing of the lateral braces"), "L_b", None)
    brace_strength: Q | None = allowable(FORCE, N_("Allowable force of a lateral brace"), "P_a")
    allowable_moment: Q | None = allowable(MOMENT, N_("Allowable moment of the connection"), "M_a")
    allowable_shear: Q | None = allowable(FORCE, N_("Allowable shear of the connection"), "V_a")
    splice: BeamSplice | None = group(N_("Beam splice"), None)

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        require(2 * self.hinge < self.clear_span, "hinge", Text("The two hinges must lie within the span."))
        beam = self.beam.section.props
        require(self.clear_span > beam.d, "clear_span", Text("The span is too short for this beam."))
        if self.Z_hinge:
            Z = beam.Zx
            problem = Text("This must be from {least} to {most}.", least=(0.4 * Z).shown, most=Z.shown)
            require(0.4 * Z <= self.Z_hinge <= Z, "Z_hinge", problem)
        if self.splice:
            nearer = Text("Measure it from the nearer column.")
            require(self.splice.distance <= self.clear_span / 2, "splice.distance", nearer)

    def calculate(self, c: Calc) -> None:
        clauses = _CLAUSES[self.frame]
        beam = self.beam.symmetric(c, clauses.beam, "I").tagged("b")
        with c.part("beam", N_("Beam")):
            Fy = self.beam.checked_yield(c).named("F_yb")
            check_compact(c, beam, Fy, self.frame == "SMF")
        if self.frame == "OMF":
            moment = (beam.Zx * Fy / 1.67).named("M_E")
            shear = (self._gravity(self.clear_span) + 2 * beam.Zx * Fy / (1.5 * self.clear_span)).named("V_E")
            unbalanced = self.beams * moment
        else:
            moment, shear, unbalanced = self._from_hinges(c, beam, Fy)
            self._check_ductile_beam(c, beam, Fy)
        c.step(N_("Forces at the column face"), clauses.moment, moment, shear)
        must_carry(c, "moment", N_("Moment on the connection"), clauses.moment, moment, self.allowable_moment)
        must_carry(c, "shear", N_("Shear on the connection"), clauses.shear, shear, self.allowable_shear)
        c.strength(
            "beam_shear",
            N_("Shear of the beam's web"),
            clauses.beam,
            shear,
            stresses.shear(c, beam, Fy, clauses.beam),
        )
        if self.splice:
            with c.part("splice", N_("Beam splice")):
                self._check_splice(c, self.splice, beam, Fy)
        c.confirm(
            "flange_welds",
            N_("Flanges or flange plates are CJP welded to the column or end plate."),
            clauses.welds,
        )
        web = N_(
            "The web is joined continuously to the flanges, and has no holes but a reinforced one in the middle third."
        )
        c.confirm("beam_web", web, clauses.beam)
        force = (unbalanced / beam.d).named("V_pz")
        self.check_joint(c, beam, Fy, force, clauses.panel, clauses.continuity, optional=self.frame == "OMF")
        self.check_column_section(c, seismic=self.frame == "SMF")
        if self.frame == "SMF":
            self.check_strong_column(c, self._moments_at_axis(c, beam, Fy))
        c.out_of_scope(N_("The beam under the design combinations, and the column, which has its own check."))

    @property
    def _between_hinges(self) -> Q:
        return (self.clear_span - 2 * self.hinge).named("L_h")

    def _gravity(self, span: Q) -> Q:
        return (self.w * span / 2 + self.V_point).named("V_G")

    def _hinge_moment(self, c: Calc, beam: Section, Fy: Q) -> Q:
        """At the plastic level."""
        return c.data("guideline_Cp", "hinge") * self.beam.Ry(c) * (self.Z_hinge or beam.Zx) * Fy

    def _from_hinges(self, c: Calc, beam: Section, Fy: Q) -> tuple[Q, Q, Q]:
        """The moment and shear at the face, and the sum of the beams' moments there."""
        Mh, Lh = (
            (self._hinge_moment(c, beam, Fy) / c.data("guideline_FS", "hinge")).named("M_h"),
            self._between_hinges,
        )
        Vh = (2 * Mh / Lh + self._gravity(Lh)).named("V_h")
        moment = (Mh + Vh * self.hinge + self.w * self.hinge**2 / 2).named("M_E")
        c.report(M_hinge=Mh, V_hinge=Vh)
        # Between two beams, the gravity moments cancel.
        both = 2 * (Mh + 2 * Mh / Lh * self.hinge) if self.beams == 2 else moment
        return moment, (Vh + self.w * self.hinge).named("V_E"), both.named("ΣM_E")

    def _moments_at_axis(self, c: Calc, beam: Section, Fy: Q) -> Q:
        Mp, Lh = self._hinge_moment(c, beam, Fy).named("M_pb"), self._between_hinges
        shear = 2 * Mp / Lh + (self._gravity(self.clear_span) if self.beams == 1 else 0)
        total = self.beams * (Mp + shear * (self.hinge + self.column_depth / 2))
        return (c.data("guideline_rebuilt", "beam_moment_at_axis") * total).named("ΣM*_pb")

    def _check_ductile_beam(self, c: Calc, beam: Section, Fy: Q) -> None:
        special, clause = self.frame == "SMF", _CLAUSES[self.frame].beam
        title = N_("Spacing of the lateral braces")
        most = ((175_000 if special else 230_000) * beam.ry / kgf(Fy)).named("L_b,max")
        if self.brace_spacing:
            c.at_most("brace_spacing", title, clause, self.brace_spacing, most)
        else:
            c.not_checked(Text("{title}: it is not given.", title=Text(title)))
        force = flange_brace_force(beam, Fy, self.beam.Ry(c) if special else None)
        c.report(brace_spacing_limit=most, brace_force_elsewhere=flange_brace_force(beam, Fy))
        must_carry(c, "brace", N_("Force on a lateral brace"), clause, force, self.brace_strength)
        rotation = "0.04" if special else "0.02"
        qualified = Text(
            "The connection is prequalified, or qualified by test, for {rotation} rad.", rotation=rotation
        )
        c.confirm("qualified", qualified, "8-3-1" if special else "9-3-1")
        c.confirm(*BARE_ZONE)
        if not special:
            c.rule(
                "hinge", N_("The hinge forms in the beam, clear of the column face"), "9-3-2", self.hinge > 0
            )
            c.confirm("braced_flanges", N_("Both flanges are braced, by stiff braces."), clause)
            return
        c.at_least("hinge", N_("From the column face to the hinge"), "8-1", self.hinge, 0.5 * beam.d)
        if self.hinge > 1.5 * beam.d:
            c.warn(N_("The hinge need not be more than 1.5 beam depths from the column face (8-1)."))
        braced = N_("Both flanges are braced at the hinges, at point loads and at changes of section.")
        c.confirm("braced_at_hinges", braced, clause)
        c.confirm("joint_restrained", N_("The column is held against twisting at the joint."), "8-3-4")
        start, end = greatest(self.hinge - beam.d / 2, 0), self.hinge + beam.d / 2
        c.found.protected_zones.append(
            ProtectedZone(id="hinge", title=Text("Protected zone of the beam"), start=start, end=end)
        )

    def _check_splice(self, c: Calc, splice: BeamSplice, beam: Section, Fy: Q) -> None:
        clause, ordinary = _CLAUSES[self.frame].beam, self.frame == "OMF"
        clear = 2 * beam.d if ordinary else self.hinge + beam.d / 2
        c.at_least("distance", N_("From the column face"), clause, splice.distance, clear)
        factor = 1 if ordinary else 1.1
        moment, shear = factor * beam.Zx * Fy / 1.67, factor * stresses.shear(c, beam, Fy, clause)
        must_carry(
            c, "moment", N_("Moment on the splice"), clause, moment.named("M_s"), splice.allowable_moment
        )
        must_carry(c, "shear", N_("Shear on the splice"), clause, shear.named("V_s"), splice.allowable_shear)
        staggered = N_("The splice's web plates are on both sides, or its butt welds are CJP and staggered.")
        c.confirm("splice_layout", staggered, clause)

    def sketch(self) -> Sketch:
        sketch, beam = Sketch(), self.beam.section.props
        d, tf, dc, hinge = float(beam.d), float(beam.tf), float(self.column_depth), float(self.hinge)
        reach = max(hinge, float(self.splice.distance) if self.splice else 0) + 1.5 * d
        sketch.rect(-dc, -1.4 * d, dc, 2.8 * d)
        for x in (0, -dc - reach)[: self.beams]:
            sketch.rect(x, -d / 2, reach, d)
            for y in (-d / 2, d / 2 - tf):
                sketch.rect(x, y, reach, tf, "cut")
        for y in (-d / 2, d / 2 - tf) if self.continuity else ():
            sketch.rect(-dc, y, dc, tf, "plate")
        if self.frame != "OMF":
            sketch.rect(max(hinge - d / 2, 0), -d / 2, min(hinge + d / 2, d), d, "zone")
            sketch.circle(hinge, 0, d / 7)
            sketch.dim_x([0, hinge], d / 2, 1)
        if self.splice:
            sketch.line([(float(self.splice.distance), y) for y in (-d / 2, d / 2)], "weld")
        sketch.dim_y([-d / 2, d / 2], reach, 1)
        sketch.dim_x([-dc, 0], -1.4 * d, -1)
        return sketch
