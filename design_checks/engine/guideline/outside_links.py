"""A brace, beam or column of an eccentric frame under the link's expected forces (13-5 to 13-8)."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.guideline import allowable as stresses
from design_checks.engine.guideline.links import ROLES, Link
from design_checks.engine.guideline.rules import (
    CODES,
    GuidelineMember,
    check_compact,
    flange_brace_force,
    kgf,
)
from design_checks.engine.inputs import choice, group, length, load, quantity
from design_checks.engine.members.elements import pieces
from design_checks.engine.members.modes import uncovered
from design_checks.engine.quantity import Q, greatest, least, sqrt
from design_checks.engine.sections import Section, draw_section
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE, MOMENT
from qa_project.kit.messages import N_, Text

_CLAUSES = {"brace": "13-6", "beam": "13-5", "column": "13-7"}
_GRAVITY = N_("Dead, live and snow load together.")


@check(
    "guideline_outside_link",
    N_("Guideline: member outside a link"),
    "guideline",
    codes=CODES,
    example={
        "role": "brace",
        "section": {"shape": "box", "d": 200, "b": 200, "t": 10},
        "grade": "ST37",
        "link": {
            "section": {"shape": "I", "d": 400, "bf": 200, "tf": 15, "tw": 10},
            "grade": "ST37",
            "e": 900,
        },
        "link_shear": 270,
        "KLx": 4330,
        "KLy": 4330,
        "P_seismic": 390,
        "P_gravity": 80,
        "confirmed": ["member_connections"],
    },
)
class OutsideLink(GuidelineMember, CheckInput):
    role: str = choice(N_("Which member"), ROLES)
    link: Link = group(
        N_("Link beam"), help=N_("For a column, the link above it with the most strength to spare.")
    )
    link_shear: Q = quantity(FORCE, N_("Shear in the link under the design earthquake"), "V_E")
    link_axial: Q = quantity(FORCE, N_("Axial force in the link"), "P_link", 0, least=0)
    KLx: Q = length(N_("Effective length about x"), "KL_x", most=100_000)
    KLy: Q = length(N_("Effective length about y"), "KL_y", most=100_000)
    P_seismic: Q = load(FORCE, N_("Axial force under the design earthquake"), "P_E", signed=True)
    M_seismic: Q = load(MOMENT, N_("Moment under the design earthquake"), "M_E", 0, signed=True)
    V_seismic: Q = load(FORCE, N_("Shear under the design earthquake"), "V_Em", 0, signed=True)
    P_gravity: Q = load(FORCE, N_("Compression from gravity loads"), "P_G", 0, help=_GRAVITY)
    M_gravity: Q = load(MOMENT, N_("Moment from gravity loads"), "M_G", 0, signed=True, help=_GRAVITY)
    V_gravity: Q = load(FORCE, N_("Shear from gravity loads"), "V_Gm", 0, signed=True, help=_GRAVITY)

    def calculate(self, c: Calc) -> None:
        clause, s, Fy = _CLAUSES[self.role], self.section.props, self.checked_yield(c)
        with c.part("link", N_("Link beam")):
            plastic = self.link.plastic(c, self.link.checked_yield(c), self.link_axial)
        if pieces(s) == 2 or s.shape in ("angle", "channel"):
            raise uncovered(c, clause, s)
        scale = self.link.expected_shear(c, plastic, self.role) / self.link_shear
        # A link that is too weak does not excuse its neighbours from the design earthquake (13-2).
        scale = greatest(scale, 1).named("Ω_link")
        # All the gravity load with the whole earthquake bounds the three combinations of 4-4.
        seismic = (scale * abs(self.P_seismic)).named("P_es")
        P, M = (
            (seismic + self.P_gravity).named("P"),
            (scale * abs(self.M_seismic) + abs(self.M_gravity)).named("M"),
        )
        c.step(N_("Forces when the link yields"), f"{clause}-1" if self.role != "column" else clause, P, M)
        c.report(scale=scale, P=P, M=M)
        check_compact(c, s, Fy, False, None if self.role == "brace" else P)
        buckling = stresses.lengths(self.KLx, self.KLy)
        limit = least(5800 / sqrt(kgf(Fy)), 200) if self.role == "brace" else 200
        c.at_most("slenderness", N_("Slenderness"), clause, max(buckling.slenderness(s).values()), limit)
        if self.V_seismic or self.V_gravity:
            shear = (scale * abs(self.V_seismic) + abs(self.V_gravity)).named("V")
            c.strength("shear", N_("Shear"), clause, shear, stresses.shear(c, s, Fy, clause))
        stresses.check_beam_column(c, s, Fy, clause, buckling, P, M)
        self._confirm_details(c, s, Fy)

    def _confirm_details(self, c: Calc, s: Section, Fy: Q) -> None:
        if self.role == "brace":
            statement = N_("The brace's connections and net section meet 11-4-1, and carry these forces.")
            c.confirm("member_connections", statement, "13-6-3")
        elif self.role == "column":
            statement = N_("The column's splices and base carry these forces, and any net tension.")
            c.confirm("member_connections", statement, "13-7")
        else:
            force = flange_brace_force(s, Fy)
            braces = Text("Both flanges are braced at this spacing, for {force}.", force=force.shown)
            c.confirm("braced_flanges", braces, "13-5-2")
            end = Text(
                "Its end meets 10-2, or is a pin for 1.1 times these forces and a torque of {torque}.",
                torque=(force * s.d).shown,
            )
            c.confirm("member_connections", end, "13-5-3")
            c.report(brace_force=force, end_torque=force * s.d)

    def sketch(self) -> Sketch:
        return draw_section(self.section.props)
