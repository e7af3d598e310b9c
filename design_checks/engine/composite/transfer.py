"""Passing an axial load between the steel and the concrete of a column (I6)."""

from design_checks.engine import units
from design_checks.engine.calc import Calc, OutOfRange
from design_checks.engine.check import CheckInput, check
from design_checks.engine.composite.concrete import CODES, outside
from design_checks.engine.composite.connectors import ConnectorGroup
from design_checks.engine.composite.cross_section import (
    ENCASED_EXAMPLE,
    FILLED_EXAMPLE,
    CompositeSection,
    EncasedSection,
)
from design_checks.engine.composite.strength import Strengths
from design_checks.engine.inputs import REQUIRED, choice, flag, group, length, load, number, quantity, require
from design_checks.engine.quantity import PI, Q, as_q, constant, given, least
from design_checks.engine.sketch import Sketch
from qa_project.kit.messages import N_, Text

_MECHANISMS = {
    "bearing": N_("Direct bearing"),
    "connectors": N_("Shear connectors"),
    "bond": N_("Direct bond"),
}
_FACES = {"width": N_("One face of width b"), "depth": N_("One face of depth d"), "all": N_("All faces")}


@check(
    "filled_load_transfer",
    N_("Load transfer in a filled column"),
    "composite",
    codes=CODES,
    example={
        **FILLED_EXAMPLE,
        "mechanism": "connectors",
        "connectors": {"diameter": 19, "height": 100, "spacing": 150, "number": 8},
        "Pu": 900,
        "confirmed": ["connector_layout", "no_breakout"],
    },
)
class FilledTransfer(CompositeSection, CheckInput):
    Pu: Q = load(units.FORCE, N_("Load brought in at this level"), "P_r")
    steel_share: Q = number(
        N_("Share of it applied to the steel"),
        "β",
        1,
        least=0,
        most=1,
        help=N_("1 if it all enters the steel, and 0 if it all enters the concrete."),
    )
    mechanism: str = choice(N_("Transfer mechanism"), _MECHANISMS)
    continues: bool = flag(N_("The column continues above and below this level"), True)
    bearing_area: Q | None = quantity(units.AREA, N_("Loaded area of concrete"), "A_1", None)
    connectors: ConnectorGroup | None = group(N_("Shear connectors"), None)
    joint_length: Q = length(N_("Length of the connection that brings the load"), "L_t", 0, least=0)
    faces: str | None = choice(
        N_("Loaded faces of a box, for bond"), _FACES, None, help=N_("Leave empty for one narrow face.")
    )

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        require(self.bearing_area or self.mechanism != "bearing", "bearing_area", REQUIRED)
        require(self.connectors or self.mechanism != "connectors", "connectors", REQUIRED)
        if self.connectors:
            self.connectors.refuse_misfit(self)
        if self.bearing_area and self.covered:
            problem = Text("This is more than the concrete's area, {area}.", area=self.Ac.shown)
            require(self.bearing_area <= self.Ac * 1.001, "bearing_area", problem)

    def calculate(self, c: Calc) -> None:
        self.check_scope(c, "I6")
        section = Strengths(c, self)
        Pno, stress = section.squash_load()
        # A slender wall's share is taken at Fcr or at Fy, whichever leaves more to transfer.
        shares = (least(f * self.As / Pno, 1).named("β_s") for f in (stress, section.Fy))
        force = max(abs(self.steel_share - share) * self.Pu for share in shares).named("V′_r")
        c.step(N_("Force to be transferred"), "I6.2", force)
        c.report(Pno=Pno, Vr=force)
        title = _MECHANISMS[self.mechanism]
        if self.mechanism == "bearing" and self.bearing_area:
            strength = c.available(1.7 * self.fc * self.bearing_area, 0.65, 2.31)
            c.strength("bearing", title, "I6.3a", force, strength)
            c.confirm("bearing_plates", N_("The bearing plates and their welds carry this force."), "I6.3a")
        elif self.mechanism == "connectors" and self.connectors:
            c.strength("connectors", title, "I6.3b", force, self.connectors.group_strength(c, self))
            # A load on plain concrete can spread only in its own direction (I6.4b).
            one_way = self.filled and not self.bars and self.steel_share < section.Fy * self.As / Pno
            sizes = 4 if self.continues and not one_way else 2
            reach = (self.joint_length + sizes * self.least_size).named("L_i")
            c.at_most(
                "introduction_length", N_("Load introduction length"), "I6.4", self.connectors.run, reach
            )
        elif self.filled:
            old = c.has("constant_bond")
            Rn = (self._constant_bond(c) if old else self._bond(c)).named("R_n")
            c.strength("bond", title, "I6.3c", force, c.available(Rn, *((0.45, 3.33) if old else (0.5, 3.0))))
            c.report(Rn=Rn)
        else:
            raise OutOfRange(outside(c, "I6.3c", N_("bond in an encased member.")))
        if not self.filled:
            along = N_(
                "Outside this length, connectors continue along the member at their greatest spacing or closer."
            )
            c.confirm("connectors_along", along, "I6.4")

    def _loaded_faces(self) -> list[Q]:
        s = self.section.props
        faces = {"width": [s.b], "depth": [s.d], "all": [s.b, s.b, s.d, s.d]}
        return faces[self.faces] if self.faces else [min(s.b, s.d)]

    def _constant_bond(self, c: Calc) -> Q:
        stress = given("C_in", 4 if self.continues else 2) * c.data("constant_bond")
        if self.circular:
            return 0.25 * PI * self.section.props.d**2 * stress
        return sum(face**2 for face in self._loaded_faces()) * stress

    def _bond(self, c: Calc) -> Q:
        s = self.section.props
        wall, size = min(s.t, s.tf).number_in("mm"), max(s.d, s.b).number_in("mm")
        most = c.data("composite_bond", f"{s.shape}_most")
        stress = (least(c.data("composite_bond", s.shape) * wall / size**2, most) * constant(1, "MPa")).named(
            "F_in"
        )
        if self.circular:
            perimeter = PI * (s.d - 2 * s.t)
        else:
            corners = (4 if s.rolled else 2) * max(s.t, s.tf)
            perimeter = as_q(sum(face - corners for face in self._loaded_faces()))
        return perimeter.named("p_b") * (2 * self.least_size).named("L_in") * stress

    def sketch(self) -> Sketch:
        return self.draw()


@check(
    "encased_load_transfer",
    N_("Load transfer in an encased column"),
    "composite",
    codes=CODES,
    example={
        **ENCASED_EXAMPLE,
        "mechanism": "connectors",
        "connectors": {"diameter": 19, "height": 100, "spacing": 200, "number": 12},
        "Pu": 1200,
        "confirmed": ["connector_layout", "no_breakout", "connectors_along"],
    },
)
class EncasedTransfer(EncasedSection, FilledTransfer):
    pass
