"""The column at a moment connection: local forces, continuity plates, panel zone, and the moment ratio."""

from design_checks.engine.calc import Calc
from design_checks.engine.connections.moment import stiffening
from design_checks.engine.connections.moment.demands import FlangeLoad, Hinge, Side
from design_checks.engine.connections.moment.joint import DESIGN_GUIDE, MomentJoint
from design_checks.engine.connections.moment.yield_lines import THICK_PLATE
from design_checks.engine.edition import AISC
from design_checks.engine.inputs import require
from design_checks.engine.limit_states import forces
from design_checks.engine.quantity import Q, constant, given, greatest, least
from design_checks.engine.sections import Section
from qa_project.kit.messages import N_, Text

__all__ = ["FlangeLoad", "check_column"]

# A welded web carries the rest of the moment (AISC 341 E3.6f.1, user note).
_FLANGES_SHARE = 0.85


def check_column(c: Calc, joint: MomentJoint, hinge: Hinge, flange: FlangeLoad) -> None:
    beam, p = joint.beam.section.props, joint.column.section.props.tagged("c")
    sides = [Side(hinge, flange, beam.d, beam.d - 2 * beam.tf)]
    if joint.sides == 2:
        sides.append(joint.other_side(c, sides[0]))
    if joint.storey_height:
        deepest = max(side.flange.lever for side in sides)
        require(
            joint.storey_height > 1.5 * deepest, "storey_height", Text("The storey is too low for this beam.")
        )
    Fy = joint.column.yield_stress(c).named("F_yc")
    with c.part("column", N_("Column")):
        _check_local_forces(c, joint, p, Fy, sides)
        if joint.Pu:
            squash = c.available(Fy * p.A, 0.9, 1.67, "P_y")
            c.at_most("axial", N_("Greatest axial force, at yield"), "E3", joint.Pu, squash)
    axial = _axial_force(c, joint, p)
    _check_panel_zone(c, joint, p, Fy, axial, sides)
    if joint.frame == "SMF":
        _check_moment_ratio(c, joint, p, Fy, axial, sides)


def _axial_force(c: Calc, joint: MomentJoint, p: Section) -> Q:
    """With the force that uses as much of the section as the moment about its other axis."""
    if joint.Pu is None:
        c.not_checked(N_("The effect of the column's axial force: it is not given."))
    axial = joint.Pu or constant(0, "kN")
    if joint.Muy is None and joint.ductile:
        c.out_of_scope(N_("A second frame through this column: give its moment about the other axis."))
    return (axial + joint.Muy * p.A / p.Zy).named("P_eq") if joint.Muy else axial


def _flange_force(joint: MomentJoint, side: Side) -> Q:
    share = _FLANGES_SHARE if side.flange.welded_web and joint.seismic else 1
    return share * side.hinge.Mf / side.flange.lever


def _local_strengths(
    c: Calc, joint: MomentJoint, p: Section, Fy: Q, flange: FlangeLoad
) -> list[tuple[str, str, str, Q]]:
    end = constant(0, "mm") if joint.roof else None
    if not flange.end_plate:
        lb = flange.thickness
        found = [
            ("flange_bending", forces.FLANGE_BENDING, "J10.1", forces.flange_bending(c, p, Fy, end)),
            ("web_yielding", forces.WEB_YIELDING, "J10.2", forces.web_yielding(c, p, Fy, lb, end)),
            ("web_crippling", forces.WEB_CRIPPLING, "J10.3", forces.web_crippling(c, p, Fy, lb, end)),
        ]
        if joint.sides == 2:
            found.append(("web_buckling", forces.WEB_BUCKLING, "J10.5", forces.web_buckling(c, p, Fy, end)))
        return found
    assert flange.bolted_flange is not None
    clause = joint.clause("358 6.8.2", DESIGN_GUIDE)
    lb = (flange.thickness + (flange.reinforcing_leg or 0) + 2 * flange.end_plate).named("l_b")
    # Through an end plate the force spreads at 3 to 1, and not at the 2.5 to 1 of J10.2.
    yielding = c.available((0.5 if joint.roof else 1) * (6 * p.k + lb) * Fy * p.tw, 1.0, 1.5)
    with joint.factor(c, 0.75):
        buckling = forces.web_buckling(c, p, Fy, end)
    return [
        ("flange_bending", forces.FLANGE_BENDING, clause, flange.bolted_flange),
        ("web_yielding", forces.WEB_YIELDING, clause, yielding),
        ("web_crippling", forces.WEB_CRIPPLING, "J10.3", forces.web_crippling(c, p, Fy, lb, end)),
        ("web_buckling", forces.WEB_BUCKLING, clause, buckling),
    ]


def _check_local_forces(c: Calc, joint: MomentJoint, p: Section, Fy: Q, sides: list[Side]) -> None:
    flange, clause, first = sides[0].flange, joint.continuity_clause, len(c.found.limit_states)
    force = _flange_force(joint, sides[0]).named("P_f")
    c.step(N_("Flange force"), clause, force)
    c.report(Pf=force)
    width = max(side.flange.width for side in sides)
    c.at_least("width", N_("Width of the column's face"), clause, p.bf, width)
    # The plates serve both beams, so they take the larger force.
    largest = greatest(force, _flange_force(joint, sides[1]).named("P_f2")) if joint.other_beam else force
    excess = largest
    if p.shape != "box":
        found = _local_strengths(c, joint, p, Fy, flange)
        # The margin against prying decides whether plates are needed, but not their force.
        margin = THICK_PLATE if flange.end_plate else 1
        alone = min(margin * found[0][3], *(state[3] for state in found[1:]))
        excess = greatest(largest - alone, 0).named("R_st")
        c.report(**{id: capacity for id, *_, capacity in found})
        if not joint.continuity:
            for id, title, cited, capacity in found:
                c.strength(id, title, cited, largest, capacity)
            if joint.ductile and not flange.end_plate:
                c.at_least("flange", N_("Least flange without continuity plates"), clause, p.tf, width / 6)
    elif not joint.continuity:
        c.not_checked(N_("A box column needs diaphragms at the beam's flanges: give the continuity plates."))
    if joint.continuity:
        thickness = max(side.flange.thickness for side in sides)
        stiffening.check_continuity_plates(c, joint, p, excess, width, thickness)
    if flange.welded_web and joint.seismic and c.code != AISC:
        _confirm_web_share(c, joint, largest, first)


def _confirm_web_share(c: Calc, joint: MomentJoint, force: Q, first: int) -> None:
    """Mabhas 10's own formula gives the flanges the whole moment, so ask if the web's share decides."""
    relief = float(force) * (1 / _FLANGES_SHARE - 1)
    for state in c.found.limit_states[first:]:
        if (
            state.kind != "strength"
            or "weld" in state.id
            or not (state.ok and state.demand and state.capacity)
        ):
            continue
        added = relief * (joint.sides if state.id.endswith("shear") else 1)
        if state.demand.value + added > state.capacity.value:
            statement = N_(
                "The welded web may take 15% of the moment, as in AISC 341. With the whole moment in the "
                "flanges, as in the formula of Mabhas 10, the column or its continuity plates fall short."
            )
            c.confirm("web_share", statement, joint.continuity_clause)


def _sway_moments(sides: list[Side], beyond: Q | None = None) -> list[list[Q]]:
    """For each direction of sway, each beam's moment at the face or `beyond` it. One hogs as the other sags."""
    directions = (0, 1) if len(sides) == 2 and sides[0] is not sides[1] else (0,)
    return [
        [
            side.hinge.moment_at(side.hinge.Sh + (beyond or 0), hogging=index == hogging)
            for index, side in enumerate(sides)
        ]
        for hogging in directions
    ]


def _panel_shear(c: Calc, joint: MomentJoint, sides: list[Side]) -> Q:
    # Mabhas 10 divides by the beam's overall depth.
    levers = [s.flange.lever if c.code == AISC else max(s.flange.lever, s.depth) for s in sides]
    cases = [[moment.named(f"M_f{n}") for n, moment in enumerate(case, 1)] for case in _sway_moments(sides)]
    if joint.panel_moment is not None:
        if joint.frame == "SMF" or (joint.ductile and c.code != AISC):
            c.note(N_("In this frame the panel zone takes the hinges' moments, and not those from analysis."))
        else:
            cases, levers = [[joint.panel_moment]], [min(levers)]
    shears = []
    for moments in cases:
        couples = [moment / lever for moment, lever in zip(moments, levers, strict=True)]
        shear = sum(couples[1:], couples[0])
        if joint.storey_height and not joint.roof:
            shear = shear - (sum(moments[1:], moments[0]) / joint.storey_height).named("V_c")
        shears.append(shear)
    return max(shears).named("V_pz")


def _check_panel_zone(c: Calc, joint: MomentJoint, p: Section, Fy: Q, axial: Q, sides: list[Side]) -> None:
    special, doublers = joint.frame == "SMF", None
    if joint.doubler:
        doublers = joint.doublers * joint.doubler
        if joint.doubler_steel:
            doublers = doublers * least(stiffening.doubler_yield_stress(c, joint) / Fy, 1)
    depth = max(side.depth for side in sides)
    # Mabhas 10 keeps the usual factor in a special frame.
    with c.resistance_factor(1.0 if special and c.code == AISC else 0.9):
        strength = forces.panel_zone(
            c, p, Fy, axial, doublers, depth.named("d_b") if joint.panel_modelled else None
        )
    clause = "341 E3.6e" if special else "J10.6"
    panel = c.strength(
        "panel_zone", forces.PANEL_ZONE, clause, _panel_shear(c, joint, joint.panel_sides(c, sides)), strength
    )
    clear = max(side.web_depth for side in sides).named("d_z")
    # AISC asks this of special frames only.
    if special or (joint.ductile and c.code != AISC):
        thinnest = ((clear + (p.d - 2 * p.tf).named("w_z")) / 90).named("t_min")
        title = N_("Least panel zone thickness")
        c.at_least("panel_thickness", title, "341 E3.6e", min(p.tw, joint.doubler or p.tw), thinnest)
    if joint.doubler:
        stiffening.check_doublers(c, joint, p, clear if joint.continuity else depth, panel.ratio)


def _check_moment_ratio(c: Calc, joint: MomentJoint, p: Section, Fy: Q, axial: Q, sides: list[Side]) -> None:
    if joint.roof and c.alpha_s * (joint.Pu or 0 * axial) < 0.3 * Fy * p.A:
        c.note(N_("A top-storey column below 0.3 of its yield load need not be stronger than the beams."))
        return
    columns = given("n_c", 1 if joint.roof else 2) * p.Zx * greatest(Fy - c.alpha_s * axial / p.A, 0)
    if H := joint.storey_height:
        # Projected from the beam's flanges to its axis, with the column's contraflexure at mid-height.
        columns = columns * H / (H - min(side.depth for side in sides))
    columns = columns.named("ΣM*_pc")
    beams = (c.alpha_s * max(sum(case[1:], case[0]) for case in _sway_moments(sides, p.d / 2))).named(
        "ΣM*_pb"
    )
    c.strength("strong_column", N_("Strong column, weak beam"), "341 E3.4a", beams, columns)
    c.report(moment_ratio=columns / beams)
    c.out_of_scope(N_("The column above the joint is taken to be like the one below."))
