"""Continuity plates and doublers, with their welds (AISC 341 E3.6e and f; Mabhas 10-3-3-3-9 and -10)."""

from typing import TYPE_CHECKING

from design_checks.engine.calc import Calc
from design_checks.engine.edition import AISC
from design_checks.engine.inputs import length, require
from design_checks.engine.limit_states import plates, welds
from design_checks.engine.limit_states.forces import Stiffeners
from design_checks.engine.materials import expected_yield_ratio
from design_checks.engine.quantity import Q, constant, given, greatest, least, sqrt
from design_checks.engine.sections import Section
from qa_project.kit.messages import N_, Text

if TYPE_CHECKING:
    from design_checks.engine.connections.moment.joint import MomentJoint

_TO_FLANGES, _TO_WEB = N_("Welds to the column's flanges"), N_("Welds to the column's web")
_PLATES_TO_COLUMN = N_("Continuity plates to the column")


class ContinuityPlates(Stiffeners):
    flange_leg: Q | None = length(
        N_("Fillet leg on the column's flanges"),
        "w_f",
        None,
        least=1,
        most=50,
        help=N_("On both faces of the plate. Leave empty for CJP welds."),
    )
    web_leg: Q | None = length(
        N_("Fillet leg on the column's web"),
        "w_w",
        None,
        least=1,
        most=50,
        help=N_("On both faces of the plate. Leave empty to be told the size, and to confirm the welds."),
    )

    def edges(self, s: Section) -> tuple[Q, Q, int]:
        """The length of one edge on a flange and of one on a web, and how many meet each flange."""
        if s.shape == "box":
            return (s.bf - 2 * s.tw).named("l_f"), (s.d - 2 * s.tf).named("l_w"), 1
        contact = min(self.outstand(s), (s.bf - s.tw) / 2)
        return (contact - self.clip).named("l_f"), (s.d - 2 * s.tf - 2 * self.clip).named("l_w"), 2


def _pair_of_fillets(c: Calc, Fexx: Q, angle: float = 0) -> Q:
    """The available strength per length, for each millimetre of leg."""
    unit = constant(1, "mm")
    return c.available(2 * welds.nominal_fillet(c, Fexx, unit, angle) / unit, 0.75, 2.0, "f_n")


def check_continuity_plates(c: Calc, joint: "MomentJoint", p: Section, excess: Q, width: Q, t: Q) -> None:
    """`excess` is what the column cannot take alone. `width` and `t` are of the largest flange that loads it."""
    own = joint.continuity
    assert own
    require(min(own.edges(p)[:2]) > 0, "continuity.clip", Text("The cut is too deep."))
    with c.part("continuity", N_("Continuity plates")):
        own.check(c, p, excess, width, t, joint.sides)
        if joint.ductile:
            _check_ductile_sizes(c, own, p, width, (0.5 if joint.sides == 1 else 0.75) * t)
        with c.part("flange_weld", _TO_FLANGES):
            _check_flange_welds(c, joint, own, p, excess)
        with c.part("web_weld", _TO_WEB):
            _check_web_welds(c, joint, own, p, excess)


def _check_ductile_sizes(c: Calc, own: ContinuityPlates, p: Section, width: Q, thickness: Q) -> None:
    clause, box = "341 E3.6f", p.shape == "box"
    c.at_least(
        "seismic_thickness", N_("Least thickness in a ductile frame"), clause, own.thickness, thickness
    )
    if not box:
        c.at_least("reach", N_("Reaches the beam flange's tips"), clause, 2 * own.outstand(p) + p.tw, width)
    if c.code != AISC:
        Fy, free = own.yield_stress(c), p.bf - 2 * p.tw if box else own.outstand(p)
        limit = (1.49 if box else 0.56) * sqrt(c.E / (expected_yield_ratio(c, None, Fy) * Fy))
        c.at_most("slenderness", N_("Width to thickness"), clause, free / own.thickness, limit.named("λ_max"))


def _check_flange_welds(c: Calc, joint: "MomentJoint", own: ContinuityPlates, p: Section, excess: Q) -> None:
    (edge, _, number), t, Fexx = own.edges(p), own.thickness, joint.filler(c)
    about = {"length": edge, "fields": {"thickness": "continuity.thickness"}}
    if not (leg := own.flange_leg):
        if own.grade or own.Fu:
            steel = min(own.material(c), joint.column.material(c), key=lambda steel: steel.Fy)
            welds.check_matching(c, Fexx, steel, greatest(t, p.tf))
        about |= {"count": 4 * number, "transverse_tension": True}
        joint.specify_weld(c, "continuity_welds", _PLATES_TO_COLUMN, "CJP", "tee", t, **about)
        return
    clause = joint.continuity_clause
    if joint.ductile and c.code == AISC:
        c.rule("type", N_("They are CJP welds in this frame"), clause, holds=False)
    elif joint.ductile:
        c.at_most("plate", N_("Greatest thickness for fillet welds"), clause, t, 20)
        c.at_least("leg", N_("Least fillet size"), clause, leg, 0.75 * t)
    else:
        contact = number * edge
        force = plates.tension_yielding(c, own.yield_stress(c), contact * t) if joint.seismic else excess
        c.strength("strength", welds.WELD, clause, force, welds.fillet(c, Fexx, leg, 2 * contact, 90))
    welds.check_fillet_size(c, leg, min(t, p.tf), edge)
    about |= {"size": leg, "count": 8 * number, "fields": {"size": "continuity.flange_leg"}}
    joint.specify_weld(c, "continuity_welds", _PLATES_TO_COLUMN, "fillet", "tee", t, **about)


def _check_web_welds(c: Calc, joint: "MomentJoint", own: ContinuityPlates, p: Section, excess: Q) -> None:
    (edge, along, number), t, Fy = own.edges(p), own.thickness, own.yield_stress(c)
    clause, Fexx, force = joint.continuity_clause, joint.filler(c), joint.sides * excess
    if joint.seismic:
        pulled = joint.sides * plates.tension_yielding(c, Fy, number * edge * t).named("T_d")
        force = least(pulled, plates.shear_yielding(c, Fy, 2 * along * t).named("V_d"))
    force = force.named("R_w")
    if not (leg := own.web_leg):
        needed = force / (2 * along * _pair_of_fillets(c, Fexx))
        needed = greatest(needed, welds.least_fillet(c, min(t, p.tw))).named("w_req")
        c.step(N_("Fillet leg needed"), clause, needed)
        c.report(leg_required=needed)
        statement = N_("The continuity plates' welds to the web develop them.")
        if not own.flange_leg:
            statement = N_(
                "Continuity plates are CJP welded to the loaded flanges, and their other welds develop them."
            )
        c.confirm("continuity_welds", statement, clause)
        return
    c.strength("strength", welds.WELD, clause, force, welds.fillet(c, Fexx, leg, 4 * along))
    welds.check_fillet_size(c, leg, min(t, p.tw), along)
    about = {"size": leg, "length": along, "count": 8, "fields": {"size": "continuity.web_leg"}}
    joint.specify_weld(
        c, "continuity_web_welds", N_("Continuity plates to the column's web"), "fillet", "tee", t, **about
    )


def doubler_yield_stress(c: Calc, joint: "MomentJoint") -> Q:
    own = joint.doubler_steel
    return (own.yield_stress(c, joint.doubler) if own else joint.column.yield_stress(c)).named("F_yd")


def check_doublers(c: Calc, joint: "MomentJoint", p: Section, depth: Q, used: float) -> None:
    """`depth` is the panel's, and `used` its ratio. In a ductile frame the fillets develop the whole plate."""
    t, clause = joint.doubler, "341 E3.6e" if joint.ductile else "J10.9"
    assert t
    with c.part("doubler", N_("Doubler plate")):
        if c.code != AISC:
            c.rule("column", N_("A box column has no doublers"), "J10.6", p.shape != "box")
        if joint.ductile:
            c.at_least("thickness", N_("Least thickness"), clause, t, 6)
        Fexx, Fy = joint.filler(c), doubler_yield_stress(c, joint)
        stocky = (1.1 * sqrt(5.34 * c.E / Fy)).named("λ_max")
        c.at_most("slenderness", N_("Width to thickness"), "J10.9", p.h / t, stocky)
        shear = c.available(0.6 * Fy * t, 1.0, 1.5, "q_n")
        if not joint.ductile and used < 1:
            shear = given("V/V_d", used) * shear
        if leg := joint.doubler_leg:
            strength = c.available(welds.nominal_fillet(c, Fexx, leg), 0.75, 2.0)
            c.strength("weld", N_("The welds develop the plate"), clause, shear, strength)
            welds.check_fillet_size(c, leg, min(t, p.tf), depth)
            _specify_doubler_welds(c, joint, p, t, leg, depth)
        else:
            needed = (2 * shear / _pair_of_fillets(c, Fexx)).named("w_req")
            c.step(N_("Fillet leg needed"), clause, needed)
            c.report(leg_required=needed)
    if not joint.doubler_steel:
        statement = N_("The doublers are of the member's steel, and their welds develop them.")
        c.confirm("doubler_welds", statement, clause)
    elif not leg:
        c.confirm("doubler_welds", N_("The doublers' welds develop them."), clause)


def _specify_doubler_welds(c: Calc, joint: "MomentJoint", p: Section, t: Q, leg: Q, depth: Q) -> None:
    if not joint.continuity:
        depth, note = depth + 300, N_("The doublers run 150 mm above and below the beam's flanges.")
        c.note(note)
        if leg > t:
            c.not_checked(N_("The doublers' top and bottom edges are thinner than the fillet's leg."))
    about = {"size": leg, "count": 2 * joint.doublers, "fields": {"size": "doubler_leg"}}
    for id, title, reach in (
        ("doubler_flange_welds", N_("Doublers to the column's flanges"), depth),
        ("doubler_edge_welds", N_("Doublers' top and bottom edges"), p.d - 2 * p.tf),
    ):
        joint.specify_weld(c, id, title, "fillet", "tee", t, length=reach, **about)
