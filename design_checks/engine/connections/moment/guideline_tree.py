"""The column tree that the seismic guideline prequalifies (8-3): its stub gives the connection's strength."""

from typing import ClassVar

from design_checks.engine.calc import Calc
from design_checks.engine.check import check
from design_checks.engine.connections import drawing
from design_checks.engine.connections.moment.stub import Stub
from design_checks.engine.guideline.moment_frames import BeamSplice, MomentFrame
from design_checks.engine.guideline.rules import CODES, kgf
from design_checks.engine.inputs import group, length, require
from design_checks.engine.limit_states import welds
from design_checks.engine.limit_states.welds import Welding
from design_checks.engine.quantity import Q, sqrt
from design_checks.engine.sketch import Sketch
from qa_project.kit.messages import N_, Text


@check(
    "guideline_column_tree",
    N_("Guideline: column tree"),
    "moment_connection",
    codes=CODES,
    example={
        "frame": "SMF",
        "beam": {"section": {"shape": "I", "d": 400, "bf": 200, "tf": 15, "tw": 10}, "grade": "ST37"},
        "column": {"section": {"shape": "box", "d": 400, "b": 400, "t": 25}, "grade": "ST37"},
        "stub": {"width": 330, "taper": 250, "side_throat": 10},
        "splice": {"distance": 1000, "allowable_moment": 250, "allowable_shear": 430},
        "continuity": {"thickness": 20},
        **{"clear_span": 6000, "w": 15, "Pu": 1500, "brace_spacing": 2000, "brace_strength": 35},
        "confirmed": [
            *("qualified", "ductile_zone", "braced_at_hinges", "flange_welds", "beam_web"),
            *("joint_restrained", "continuity_welds", "splice_layout"),
        ],
    },
)
class GuidelineTree(Welding, MomentFrame):
    # The stub decides these.
    hinge: ClassVar[float] = 0  # type: ignore[misc]
    Z_hinge: ClassVar[None] = None  # type: ignore[misc]
    allowable_moment: ClassVar[None] = None  # type: ignore[misc]
    allowable_shear: ClassVar[None] = None  # type: ignore[misc]

    stub: Stub = group(N_("Stub of the tree"))
    splice: BeamSplice = group(N_("Beam splice"))
    access_hole: Q = length(N_("Height of the access holes"), "h_a", 30, most=100)

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        self.stub.refuse_misfit(self.beam.section.props)
        require(
            self.splice.distance >= self.stub.taper,
            "splice.distance",
            Text("The splice lies within the taper."),
        )
        require(
            2 * self.stub.taper < self.clear_span,
            "stub.taper",
            Text("The two hinges must lie within the span."),
        )
        require(self.web_length > 0, "access_hole", Text("This does not fit within the beam's web."))

    @property
    def web_length(self) -> Q:
        p = self.beam.section.props
        return (p.d - 2 * (p.tf + self.access_hole)).named("l_w")

    def _as_frame(self, **strengths: Q) -> MomentFrame:
        shared = {key: value for key, value in self if key in MomentFrame.model_fields}
        if self.continuity:
            shared["continuity"] = self.continuity.model_copy(update={"flange_width": self.stub.width})
        return MomentFrame.model_validate(shared | {"hinge": self.stub.taper}).model_copy(update=strengths)

    def calculate(self, c: Calc) -> None:
        p, Fy = self.beam.symmetric(c, "8-3", "I"), self.beam.yield_stress(c)
        moment = (self.stub.plastic_modulus(p) * Fy / 1.67).named("M_a")
        shear = (c.data("allowable_stress", "shear") * Fy * self.web_length * p.tw).named("V_a")
        self._as_frame(allowable_moment=moment, allowable_shear=shear).calculate(c)
        with c.part("stub", N_("Stub of the tree")):
            compact = c.data("compact_slenderness", "outstand") / sqrt(kgf(Fy))
            self.stub.check_shape(c, p, compact.named("λ_max"), "8-3")
            c.at_least(
                "face", N_("Width of the column's face"), "8-3", self.column.section.props.bf, self.stub.width
            )
            self.stub.check_side_plates(c, self, p, Fy / 1.67)
        welds.check_matching(c, self.filler(c), self.beam.material(c), p.tf)
        critical = {"demand_critical": True, "transverse_tension": True}
        for id, title, t, reach, number in (
            ("flange_welds", N_("Beam flanges to the column"), p.tf, self.stub.width, 2),
            ("web_weld", N_("Beam web to the column"), p.tw, self.web_length, 1),
        ):
            self.specify_weld(c, id, title, "CJP", "tee", t, length=reach, count=number, **critical)
        if plates := self.continuity:
            number = 4 if self.column.section.props.shape == "box" else 8
            about = {
                "count": number,
                "transverse_tension": True,
                "fields": {"thickness": "continuity.thickness"},
            }
            title = N_("Continuity plates to the column")
            self.specify_weld(c, "continuity_welds", title, "CJP", "tee", plates.thickness, **about)

    def sketch(self) -> Sketch:
        p, column, s = self.beam.section.props, self.column.section.props, self._as_frame().sketch()
        s.origin(0, 1.6 * p.d + max(column.bf, self.stub.width) / 2)
        self.stub.draw_plan(s, p, column, self.splice.distance, self.splice.distance + 1.5 * p.d)
        drawing.sizes(s, tf=p.tf, **({"te": self.stub.side_throat} if self.stub.side_throat else {}))
        return s
