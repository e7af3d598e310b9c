"""The column at a moment connection: local forces, continuity plates, panel zone, and the moment ratio."""

from dataclasses import dataclass

from design_checks.engine.calc import Calc
from design_checks.engine.connections.moment.joint import Hinge, MomentJoint
from design_checks.engine.edition import AISC
from design_checks.engine.inputs import require
from design_checks.engine.limit_states import forces
from design_checks.engine.quantity import Q, constant, given, greatest
from qa_project.kit.messages import N_, Text


@dataclass(frozen=True)
class FlangeLoad:
    """How the beam's flange, or its plate, meets the column."""

    lever: Q
    width: Q
    thickness: Q
    welded_web: bool = False
    end_plate: Q | None = None  # its thickness
    bolted_flange: Q | None = None  # what the column's flange can take from an end plate's bolts


def check_column(c: Calc, joint: MomentJoint, hinge: Hinge, flange: FlangeLoad) -> None:
    with c.part("column", N_("Column")):
        _check_local_forces(c, joint, hinge, flange)
    _check_panel_zone(c, joint, hinge, flange.lever)
    if joint.Pu is None:
        c.not_checked(N_("The effect of the column's axial force: it is not given."))
    if joint.frame == "SMF":
        _check_moment_ratio(c, joint, hinge)


def _check_local_forces(c: Calc, joint: MomentJoint, hinge: Hinge, flange: FlangeLoad) -> None:
    p, Fy, plates = (
        joint.column.section.props.tagged("c"),
        joint.column.yield_stress(c).named("F_yc"),
        joint.continuity,
    )
    # A welded web carries its share of the moment (E3.6f.1, user note).
    force = ((0.85 if flange.welded_web else 1) * hinge.Mf / flange.lever).named("P_f")
    c.step(N_("Flange force"), "341 E3.6f", force)
    c.report(Pf=force)
    c.at_least("width", N_("Width of the column's face"), "341 E3.6f", p.bf, flange.width)
    if p.shape == "box":
        excess = force
        if not plates:
            c.not_checked(
                N_("A box column needs diaphragms at the beam's flanges: give the continuity plates.")
            )
    else:
        end, lb = constant(0, "mm") if joint.roof else None, flange.thickness + 2 * (flange.end_plate or 0)
        bending = flange.bolted_flange or forces.flange_bending(c, p, Fy, end)
        found = [
            ("flange_bending", forces.FLANGE_BENDING, "358 6.8.2" if flange.end_plate else "J10.1", bending),
            ("web_yielding", forces.WEB_YIELDING, "J10.2", forces.web_yielding(c, p, Fy, lb, end)),
            ("web_crippling", forces.WEB_CRIPPLING, "J10.3", forces.web_crippling(c, p, Fy, lb, end)),
        ]
        if flange.end_plate:
            with c.resistance_factor(0.75):
                found.append(
                    ("web_buckling", forces.WEB_BUCKLING, "358 6.8.2", forces.web_buckling(c, p, Fy, end))
                )
        elif joint.beams == 2:
            found.append(("web_buckling", forces.WEB_BUCKLING, "J10.5", forces.web_buckling(c, p, Fy, end)))
        excess = greatest(force - min(state[3] for state in found), 0).named("R_st")
        c.report(**{id: capacity for id, *_, capacity in found})
        if not plates:
            for id, title, clause, capacity in found:
                c.strength(id, title, clause, force, capacity)
            if joint.frame != "OMF" and not flange.end_plate:
                c.at_least(
                    "flange",
                    N_("Least flange without continuity plates"),
                    "341 E3.6f",
                    p.tf,
                    flange.width / 6,
                )
    if not plates:
        return
    require(
        p.shape == "box" or plates.clip < plates.outstand(p), "continuity.clip", Text("The cut is too deep.")
    )
    with c.part("continuity", N_("Continuity plates")):
        plates.check(c, p, excess, flange.width, flange.thickness, joint.beams)
        if joint.frame != "OMF":
            share = 0.5 if joint.beams == 1 else 0.75
            c.at_least(
                "seismic_thickness",
                N_("Least thickness in a ductile frame"),
                "341 E3.6f",
                plates.thickness,
                share * flange.thickness,
            )
            if p.shape != "box":
                c.at_least(
                    "reach",
                    N_("Reaches the beam flange's tips"),
                    "341 E3.6f",
                    2 * plates.outstand(p) + p.tw,
                    flange.width,
                )
    c.confirm(
        "continuity_welds",
        N_("Continuity plates are CJP welded to the loaded flanges, and their other welds develop them."),
        "341 E3.6f",
    )
    width, number = (p.bf - 2 * p.tw, 4) if p.shape == "box" else (plates.outstand(p) - plates.clip, 8)
    about = {
        "length": width,
        "count": number,
        "transverse_tension": True,
        "fields": {"thickness": "continuity.thickness"},
    }
    joint.specify_weld(
        c, "continuity_welds", N_("Continuity plates to the column"), "CJP", "tee", plates.thickness, **about
    )


def _beam_moments(joint: MomentJoint, hinge: Hinge, distance: Q) -> Q:
    """The hinges' moments carried `distance` towards the column. Gravity shear cancels between two beams."""
    if joint.beams == 1:
        return hinge.M + hinge.Vh * distance
    return 2 * (hinge.M + hinge.sway_shear * distance)


def _check_panel_zone(c: Calc, joint: MomentJoint, hinge: Hinge, lever: Q) -> None:
    p, beam, special = joint.column.section.props.tagged("c"), joint.beam.section.props, joint.frame == "SMF"
    moments = _beam_moments(joint, hinge, hinge.Sh).named("ΣM_f")
    if joint.panel_moment is not None and not special:
        moments = joint.panel_moment
    shear = moments / lever
    if joint.storey_height and not joint.roof:
        shear = greatest(shear - (moments / joint.storey_height).named("V_c"), 0)
    doublers = joint.doublers * joint.doubler if joint.doubler else None
    with c.resistance_factor(1.0 if special else 0.9):
        axial, depth = joint.Pu or constant(0, "kN"), beam.d.named("d_b") if joint.panel_modelled else None
        strength = forces.panel_zone(c, p, joint.column.yield_stress(c).named("F_yc"), axial, doublers, depth)
    c.strength(
        "panel_zone", forces.PANEL_ZONE, "341 E3.6e" if special else "J10.6", shear.named("V_pz"), strength
    )
    thinnest = (((beam.d - 2 * beam.tf).named("d_z") + (p.d - 2 * p.tf).named("w_z")) / 90).named("t_min")
    # AISC asks this of special frames only.
    if special or (joint.frame == "IMF" and c.code != AISC):
        c.at_least(
            "panel_thickness",
            N_("Least panel zone thickness"),
            "341 E3.6e",
            min(p.tw, joint.doubler or p.tw),
            thinnest,
        )
    if joint.doubler:
        c.confirm(
            "doubler_welds",
            N_("The doublers are of the member's steel, and their welds develop them."),
            "341 E3.6e",
        )


def _check_moment_ratio(c: Calc, joint: MomentJoint, hinge: Hinge) -> None:
    p, Fy, axial = (
        joint.column.section.props.tagged("c"),
        joint.column.yield_stress(c).named("F_yc"),
        joint.Pu or constant(0, "kN"),
    )
    if joint.roof and c.alpha_s * axial < 0.3 * Fy * p.A:
        c.note(N_("A top-storey column below 0.3 of its yield load need not be stronger than the beams."))
        return
    columns = (given("n_c", 1 if joint.roof else 2) * p.Zx * greatest(Fy - c.alpha_s * axial / p.A, 0)).named(
        "ΣM*_pc"
    )
    beams = (c.alpha_s * _beam_moments(joint, hinge, hinge.Sh + p.d / 2)).named("ΣM*_pb")
    c.strength("strong_column", N_("Strong column, weak beam"), "341 E3.4a", beams, columns)
    c.report(moment_ratio=columns / beams)
    c.out_of_scope(N_("The column above the joint is taken to be like the one below."))
