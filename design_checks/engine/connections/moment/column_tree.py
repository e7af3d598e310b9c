"""A column tree to Mabhas 10: the hinge forms where the stub's flanges stop widening, and the splice is beyond."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import check
from design_checks.engine.connections import splice_demands as demands
from design_checks.engine.connections.bolted_splice import BeamSplice, FlangePlate, InnerPlates, WebPlates
from design_checks.engine.connections.moment.column_side import FlangeLoad, check_column
from design_checks.engine.connections.moment.joint import CONFIRMED, DUCTILE, Hinge
from design_checks.engine.connections.moment.limits import COLUMN_TREE
from design_checks.engine.connections.moment.stub import Stub
from design_checks.engine.connections.moment.welded import BOX_COLUMN_JOINT, WeldedBeam
from design_checks.engine.edition import MABHAS_1401
from design_checks.engine.inputs import group, length, require
from design_checks.engine.limit_states.bolts import Bolting
from design_checks.engine.materials import SeismicMember, expected_tensile_ratio
from design_checks.engine.quantity import Q, greatest, least, sqrt
from design_checks.engine.sketch import Sketch
from qa_project.kit.messages import N_, InputError, Text

_WIDENED = "Mabhas 10 (1401) 10-3-7-10-1"


class SplicePlates(Bolting):
    flange_plate: FlangePlate = group(N_("Flange plate"))
    inner_plates: InnerPlates | None = group(N_("Inner flange plates"), None)
    web_plates: WebPlates = group(N_("Web plates"))
    gap: Q = length(N_("Gap between the members"), "g_o", 10, least=0, most=200)

    @property
    def reach(self) -> Q:
        """From the middle of the splice to the plates' ends."""
        plate = self.flange_plate
        return self.gap / 2 + greatest(
            2 * plate.end_distance + (plate.rows - 1) * plate.pitch, self.web_plates.lap
        )

    def check(self, c: Calc, beam: SeismicMember, moment: Q, shear: Q, in_beam: Q) -> None:
        """As the check of a beam splice does it. `in_beam` is the moment on the beam's own net section."""
        first = len(c.found.bolt_groups)
        splice = BeamSplice.model_validate(
            dict(self) | {"member": beam, "Mu": in_beam, "Vu": shear, "seismic": True}
        )
        try:
            splice.check_splice(c, moment, shear)
        except InputError as error:
            raise InputError(error.text, f"splice_plates.{error.field}") from None
        for bolts in c.found.bolt_groups[first:]:
            bolts.fields = {key: f"splice_plates.{path}" for key, path in bolts.fields.items()}


@check(
    "column_tree",
    N_("Column tree"),
    "moment_connection",
    codes=(MABHAS_1401,),
    example=BOX_COLUMN_JOINT
    | {
        "stub": {"width": 400, "taper": 350},
        "continuity": {"thickness": 30, "grade": "ST37"},
        **{"splice": 1200, "confirmed": [*CONFIRMED, "qualified"]},
    },
)
class ColumnTree(WeldedBeam):
    stub: Stub = group(N_("Stub of the tree"))
    splice: Q = length(N_("Column face to the splice"), "L_s")
    splice_plates: SplicePlates | None = group(
        N_("Bolted splice"), None, help=N_("Leave empty for CJP butt welds.")
    )

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        self.stub.refuse_misfit(self.beam.section.props)
        require(self.splice <= self.clear_span / 2, "splice", Text("Measure it from the nearer column."))
        require(self.splice_start >= self.stub.taper, "splice", Text("The splice lies within the taper."))

    @property
    def splice_start(self) -> Q:
        return self.splice - self.splice_plates.reach if self.splice_plates else self.splice

    @property
    def protected(self) -> Q:
        return self.stub.taper + self.beam.section.props.d / 2

    def calculate(self, c: Calc) -> None:
        self.start(c, COLUMN_TREE)
        p, hinge = self.beam.section.props, self.hinge(c, "358 2.4", self.stub.taper)
        with c.part("stub", N_("Stub of the tree")):
            self._check_stub(c, hinge)
        self.check_beam(c, hinge, self.protected)
        self.check_welded_beam(c, hinge, self.access_hole, self.stub.width)
        self.check_compactness(c)
        with c.part("splice", N_("Beam splice")):
            self._check_splice(c, hinge)
        check_column(c, self, hinge, FlangeLoad(p.ho, self.stub.width, p.tf.named("t_bf")))
        if self.ductile:
            statement = N_(
                "The connection is qualified by test, or has the through diaphragms and details of TD-Widened."
            )
            c.confirm("qualified", statement, f"{self.seismic_chapter}.6")

    def _check_stub(self, c: Calc, hinge: Hinge) -> None:
        p, Fy = self.beam.section.props, self.beam.yield_stress(c)
        expected, Z = self.beam.expected_yield_ratio(c) * Fy, self.stub.plastic_modulus(p)
        with self.factor(c, DUCTILE):
            strength = c.available(expected * Z, 0.9, 1.67, "M_pe")
        c.strength("face_moment", N_("Moment at the column face"), _WIDENED, hinge.Mf, strength)
        c.report(Z=Z)
        self.stub.check_shape(c, p, (0.38 * sqrt(c.E / Fy)).named("λ_p"), _WIDENED)
        if self.ductile:
            c.at_least("length", N_("Least length"), _WIDENED, self.stub.taper, greatest(p.d / 2, p.bf))
        self.stub.check_side_plates(c, self, p, expected / c.alpha_s)

    def _check_splice(self, c: Calc, hinge: Hinge) -> None:
        p, Fy, clause = self.beam.section.props, self.beam.yield_stress(c), demands.beam_clause(self.frame)
        if self.ductile:
            title = N_("Lies outside the protected zone")
            c.at_least("distance", title, "358 2.1", self.splice_start, self.protected)
        if not self.splice_plates:
            about = {"transverse_tension": True, "length": p.bf, "count": 2}
            self.specify_weld(c, "splice_flange_welds", N_("Flange splices"), "CJP", "butt", p.tf, **about)
            self.specify_weld(
                c, "splice_web_weld", N_("Web splice"), "CJP", "butt", p.tw, length=p.d - 2 * p.tf
            )
            return
        x = (self.splice - hinge.Sh).named("x")
        # The sagging moment is the larger, since gravity adds to it between the hinges.
        gravity = (hinge.Vh - hinge.sway_shear) * x - self.wu * x**2 / 2
        free_body = (hinge.M - hinge.sway_shear * x + gravity).named("M_x")
        moment = greatest(free_body, Fy * p.Zx / c.alpha_s).named("M_s")
        shear = greatest(hinge.Vh - self.wu * x, demands.beam_shear(c, self.beam, self.frame)).named("V_s")
        c.step(N_("Forces on the splice"), clause, moment, shear)
        c.report(moment=moment, shear=shear)
        # A member that is loaded by its own expected strength may count on that strength (10-3-2-1-4).
        expected = least(self.beam.expected_yield_ratio(c), expected_tensile_ratio(c, p, Fy))
        self.splice_plates.check(c, self.beam, moment, shear, free_body / expected)

    def sketch(self) -> Sketch:
        p, column, plates = self.beam.section.props, self.column.section.props, self.splice_plates
        end = self.splice + (plates.reach if plates else 0) + 0.3 * p.d
        s = self.draw_joint(self.protected, end=end)
        self.draw_welds(s)
        s.line([(self.splice, -p.d / 2), (self.splice, p.d / 2)], "line" if plates else "weld")
        if plates:
            web, t = plates.web_plates, plates.flange_plate.thickness
            for side in (-1, 1):
                s.rect(self.splice_start, side * p.d / 2, 2 * plates.reach, side * t, "plate")
            width = plates.gap + 2 * web.lap
            s.rect(self.splice - width / 2, -web.depth / 2, width, web.depth, "plate")
        s.origin(0, 1.15 * p.d + max(column.bf, self.stub.width) / 2)
        self.stub.draw_plan(s, p, column, self.splice, end)
        bolted = {"tp": plates.flange_plate.thickness, "tw": plates.web_plates.thickness} if plates else {}
        return self.with_sizes(s, te=self.stub.side_throat, **bolted)
