"""Moment connections that need no prequalification: outside a seismic frame, or in an ordinary one."""

from dataclasses import replace
from typing import ClassVar

from design_checks.engine.calc import Calc
from design_checks.engine.check import check
from design_checks.engine.connections.moment.bfp import BoltedFlangePlate
from design_checks.engine.connections.moment.column_side import check_column
from design_checks.engine.connections.moment.demands import Hinge, OtherBeam
from design_checks.engine.connections.moment.end_plates import EndPlate
from design_checks.engine.connections.moment.joint import NOT_USED, MomentJoint
from design_checks.engine.connections.moment.limits import FRAMES
from design_checks.engine.connections.moment.web_plates import BoltedWebPlate
from design_checks.engine.connections.moment.welded import WeldedBeam
from design_checks.engine.connections.moment.wfp import WeldedFlangePlate
from design_checks.engine.edition import AISC
from design_checks.engine.inputs import REQUIRED, choice, group, length, load, require
from design_checks.engine.limit_states import plates
from design_checks.engine.quantity import Q, constant, greatest
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE, MOMENT
from qa_project.kit.messages import N_

_PLAIN_FRAMES = {"none": N_("Not part of a seismic frame"), "OMF": FRAMES["OMF"]}
_EXAMPLE = {
    "beam": {"section": "IPE400", "grade": "ST37"},
    "column": {"section": "IPB400", "grade": "ST37"},
    "continuity": {"thickness": 15, "grade": "ST37", "flange_leg": 6, "web_leg": 6},
    **{"frame": "none", "Mu": 200, "Vu": 150, "Pu": 900},
}
_WEB_PLATE = {
    "bolt": {"grade": "8.8", "diameter": 20},
    **{"thickness": 10, "grade": "ST37", "leg": 6},
    **{"rows": 3, "pitch": 80, "end_distance": 40, "edge_distance": 40, "a": 65},
}


def _at_the_face(M: Q, V: Q) -> Hinge:
    return Hinge(constant(0, "mm"), M, constant(0, "kN"), V, M, V)


class PlainJoint(MomentJoint):
    """Put it before a type of connection, which then takes the forces of the analysis."""

    slab: ClassVar[None] = None  # type: ignore[misc]
    least_hardening: ClassVar[bool] = False  # type: ignore[misc]

    frame: str = choice(N_("Frame"), _PLAIN_FRAMES)
    clear_span: Q | None = length(  # type: ignore[assignment]
        N_("Clear span"), "L_cf", None, most=100_000, help=N_("For an ordinary frame.")
    )
    Pu: Q | None = load(FORCE, N_("Compression in the column"), "P_r", None)
    Mu: Q | None = load(MOMENT, N_("Moment at the column face"), "M_u", None, signed=True)
    Vu: Q | None = load(FORCE, N_("Shear"), "V_u", None, signed=True)
    Nu: Q = load(FORCE, N_("Axial force in the beam"), "N_u", 0, signed=True)

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        if self.seismic:
            require(self.clear_span, "clear_span", REQUIRED)
            return
        for key in ("Mu", "Vu"):
            require(getattr(self, key) is not None, key, REQUIRED)
        for key in ("wu", "Vg"):
            require(not getattr(self, key), key, NOT_USED)
        # With one beam, the panel takes that beam's moment.
        require(self.sides == 2 or self.panel_moment is None, "panel_moment", NOT_USED)

    def hinge(self, c: Calc, clause: str, Sh: Q, Z: Q | None = None, Cpr: Q | None = None) -> Hinge:
        p, Fy = self.beam.section.props, self.beam.yield_stress(c)
        # Each flange takes half of an axial force, as it would under this moment.
        axial = (abs(self.Nu) * self.lever / 2).named("M_N") if self.Nu else 0
        M, V = abs(self.Mu or constant(0, "kN·m")), abs(self.Vu or constant(0, "kN"))
        if self.Mu is not None:
            plastic = c.available(Fy * p.Zx, 0.9, 1.67, "M_p")
            c.strength("beam_flexure", N_("Yielding of the beam at the face"), "F2.1", M + axial, plastic)
        hinge = _at_the_face(M, V)
        if self.seismic:
            hinge = super().hinge(c, clause, Sh)
            M, V = greatest(hinge.Mf, M), greatest(hinge.Vf, V)
        M, V = (M + axial).named("M_f"), V.named("V_u")
        c.step(N_("Forces at the column face"), "341 E1.6b" if self.seismic else "Manual 12", M, V)
        c.report(Mf=M, Mu=M, Vu=V)
        return replace(hinge, M=M, Mf=M, Vf=V)

    def other_hinge(self, c: Calc, other: OtherBeam, first: Hinge) -> Hinge:
        if other.Mu is None:
            return super().other_hinge(c, other, first)
        return _at_the_face(other.Mu, constant(0, "kN"))


@check(
    "plain_welded",
    N_("Plain moment connection, flanges welded"),
    "moment_connection",
    example=_EXAMPLE | {"web_plate": _WEB_PLATE},
)
class PlainWelded(PlainJoint, WeldedBeam):
    web_plate: BoltedWebPlate | None = group(
        N_("Web plate"), None, help=N_("Leave empty for a web that is CJP welded to the column.")
    )
    setback: Q = length(N_("Gap at the end of a bolted web"), "g_o", 15, least=0, most=200)

    def calculate(self, c: Calc) -> None:
        self.start(c, "WUF-W")
        p, hinge = self.beam.section.props, self.hinge(c, "Manual 12", constant(0, "mm"))
        if self.web_plate:
            room = self.check_welded_flanges(c, self.access_hole)
            with c.part("web", N_("Web plate")):
                self.web_plate.check(c, self, hinge.Vf, self.setback, room)
            # AISC accepts this detail as it stands. Mabhas 10 has the flanges carry the frame's moment.
            if self.seismic and c.code != AISC:
                torn = plates.tension_rupture(c, self.beam.material(c).Fu, p.bf * p.tf)
                c.strength(
                    "flange_rupture", N_("Rupture of the beam's flange"), "J4.1", hinge.Mf / p.ho, torn
                )
        else:
            self.check_welded_beam(c, hinge, self.access_hole)
        self.check_beam(c, hinge, p.d)
        self.check_compactness(c)
        check_column(c, self, hinge, replace(self.flange_load, welded_web=not self.web_plate))

    def sketch(self) -> Sketch:
        s = self.draw_joint(self.beam.section.props.d)
        self.draw_welds(s, web=not self.web_plate)
        if self.web_plate:
            self.web_plate.draw_on_web(s)
        return self.with_sizes(s, **(self.web_plate.sizes if self.web_plate else {}))


@check(
    "plain_bolted_plates",
    N_("Plain moment connection, bolted flange plates"),
    "moment_connection",
    example=_EXAMPLE
    | {
        "bolt": {"grade": "8.8", "diameter": 20},
        "plate": {"width": 180, "thickness": 20, "grade": "ST37"}
        | {"rows": 4, "pitch": 70, "gauge": 110, "end_distance": 40},
        **{"web_plate": _WEB_PLATE, "S1": 65},
    },
)
class PlainBoltedPlates(PlainJoint, BoltedFlangePlate):
    pass


@check(
    "plain_welded_plates",
    N_("Plain moment connection, welded flange plates"),
    "moment_connection",
    example=_EXAMPLE
    | {
        "top_plate": {"width": 140, "thickness": 20, "leg": 8, "weld_length": 250, "grade": "ST37"},
        "bottom_plate": {"width": 220, "thickness": 12, "leg": 8, "weld_length": 250, "grade": "ST37"},
        "web_plate": {"height": 250, "width": 100, "thickness": 8, "leg": 5, "grade": "ST37"},
        "plate_length": 300,
    },
)
class PlainWeldedPlates(PlainJoint, WeldedFlangePlate):
    pass


@check(
    "plain_end_plate",
    N_("Plain moment connection, extended end plate"),
    "moment_connection",
    example=_EXAMPLE
    | {
        "bolt": {"grade": "8.8", "diameter": 24},
        "plate": {"width": 200, "thickness": 25, "grade": "ST37"},
        **{"gauge": 110, "pfo": 45, "pfi": 45, "de": 45, "web_leg": 6},
    },
)
class PlainEndPlate(PlainJoint, EndPlate):
    pass
