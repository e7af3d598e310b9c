"""The paths of a base's shear into the concrete, other than through the rods' own steel."""

from design_checks.engine.calc import Calc
from design_checks.engine.connections.base_plate.layout import Base, ShearLug
from design_checks.engine.limit_states import plates, welds
from design_checks.engine.limit_states.anchorage import design_strength, edge_breakout
from design_checks.engine.limit_states.anchors import Anchors
from design_checks.engine.limit_states.welds import Welding
from design_checks.engine.materials import Material
from design_checks.engine.quantity import PI, Q, given, greatest, hypot, least
from qa_project.kit.messages import N_, Text

_LUG_WELD, _WASHER_WELD = N_("Shear lug to the base plate"), N_("Washer to the base plate")


def friction(c: Calc, base: Base, P: Q) -> Q:
    nominal = least(given("μ", 0.4) * greatest(P, 0), 0.2 * base.fc * base.plate.N * base.plate.B)
    return design_strength(c, nominal.named("V_n"), 0.65)


def check_friction(c: Calc, base: Base, rods: Anchors, P: Q, V: Q) -> None:
    c.strength("friction", N_("Friction under the plate"), "DG1 3.5.1", V, friction(c, base, P))
    c.rule(
        "friction_seismic", N_("Friction is not counted on in an earthquake"), "DG1 3.5.1", not rods.seismic
    )


def check_close_holes(c: Calc, base: Base, rods: Anchors, V: Q, both_ways: bool) -> None:
    """One line of rods bears on the plate. With no tensile strength given, the yield stress stands in."""
    plate = base.plate
    Fu = plate.material(c).Fu if plate.Fu or plate.grade else plate.yield_stress(c)
    clear = (base.rod_edge(rods) - rods.hole_diameter / 2).named("l_c")
    each = least(2.4 * rods.diameter, 1.2 * clear) * plate.t * Fu
    line = given("n_v", rods.sharing_shear(both_ways))
    c.strength("hole_bearing", N_("Bearing at the holes"), "J3.10", V, c.available(line * each, 0.75, 2.0))


def check_washers(c: Calc, base: Base, rods: Anchors, welding: Welding, P: Q, V: Q) -> None:
    each = (V / given("n_a", rods.total)).named("V_1")
    if rods.washer_leg:
        # No washer is smaller than its hole.
        around, thinner = (PI * rods.hole_diameter).named("l_w"), min(rods.washer, base.plate.t)
        with c.part("washer", _WASHER_WELD):
            c.strength(
                "weld", welds.WELD, "J2.4", each, welds.fillet(c, welding.filler(c), rods.washer_leg, around)
            )
            welds.check_fillet_size(c, rods.washer_leg, thinner, around, rods.washer)
        sizes = {"size": rods.washer_leg, "count": rods.total, "fields": {"size": "anchors.washer_leg"}}
        welding.specify_weld(c, "washer_weld", _WASHER_WELD, "fillet", "lap", thinner, **sizes)
        return
    c.out_of_scope(Text("The weld of each washer, which must carry {force}.", force=each.shown))
    if not rods.shear_by and (rods.seismic or friction(c, base, P) < V):
        statement = N_("The washers are welded to the plate, or the rods fit their holes closely.")
        c.confirm("welded_washers", statement, "J9")


def check_lug(
    c: Calc, base: Base, lug: ShearLug, rods: Anchors, welding: Welding, P: Q, Vx: Q, Vy: Q
) -> None:
    """ACI 318-19 17.11. Each plate of a crossed lug takes the shear square to it, unstiffened by the other."""
    f, g = base.anchor_offset, rods.row_width / 2
    to_end, to_side = (f + rods.end_distance).named("c_x"), (g + rods.side_distance).named("c_y")
    with c.part("lug", N_("Shear lug")):
        _check_lug_plate(c, base, lug, rods, welding, P, Vx, (to_end, to_side))
        farthest = greatest(f, g) if lug.crossed else f
        title = N_("Embedment of the rods")
        c.at_least(
            "rod_embedment", title, "ACI 17.11.1.1.8", rods.embedment, 2.5 * greatest(lug.depth, farthest)
        )
        c.at_most("thickness", N_("Thickness"), "DG1 3.5.2", lug.thickness, base.plate.t)
        if lug.leg:
            welds.check_fillet_size(c, lug.leg, min(lug.thickness, base.plate.t), lug.width)
        else:
            Fy = lug.yield_stress(c)
            steel = lug.material(c) if lug.Fu or lug.grade else Material(Fy, Fy)
            welds.check_matching(c, welding.filler(c), steel, max(lug.thickness, base.plate.t))
    if Vy and lug.crossed:
        with c.part("cross_lug", N_("Crossing lug")):
            _check_lug_plate(c, base, lug, rods, welding, P, Vy, (to_side, to_end))
    elif Vy:
        c.not_checked(N_("Shear along the lug's own plane: cross it with a second plate."))
    if rods.reinforced:
        c.confirm("lug_reinforcement", N_("Reinforcement is designed for the lug's shear."), "ACI 17.11.3")
    sizes = {"size": lug.leg, "fields": {"size": "lug.leg"}} if lug.leg else {"transverse_tension": True}
    count = (2 if lug.leg else 1) * (2 if lug.crossed else 1)
    type = "fillet" if lug.leg else "CJP"
    welding.specify_weld(
        c, "lug_weld", _LUG_WELD, type, "tee", lug.thickness, length=lug.width, count=count, **sizes
    )


def _check_lug_plate(
    c: Calc, base: Base, lug: ShearLug, rods: Anchors, welding: Welding, P: Q, V: Q, edges: tuple[Q, Q]
) -> None:
    """`edges` run from the lug's centre to the concrete's edge before it, and to the one beside it."""
    concrete, b, t = rods.anchorage(base.fc, 2 * base.anchor_offset), lug.width, lug.thickness
    if P > 0:
        confined = least(1 + 4 * P / (base.plate.N * base.plate.B * concrete.fc), 2)
    else:
        confined = greatest(
            1 + P / (given("n_a", rods.total) * 0.75 * rods.tensile_strength(c) * rods.area), 0
        )
    face = (b * least(lug.depth, 2 * t)).named("A_ef")
    bearing = (1.7 * concrete.fc * face * confined.named("ψ_brg")).named("V_brg")
    c.strength("bearing", N_("Bearing on the concrete"), "ACI 17.11.2", V, design_strength(c, bearing, 0.65))

    def wedge(ahead: Q, beside: Q, wide: Q, parallel: bool) -> Q:
        edge, flanks = ahead.named("c_a1"), beside - wide / 2
        if max(flanks, concrete.depth) < 1.5 * edge:  # 17.7.2.1.2: narrow and thin
            edge = least(greatest(flanks, concrete.depth) / 1.5, edge).named("c′_a1")
        below = least(least(lug.depth, 2 * t) + 1.5 * edge, concrete.depth)
        area = (wide + 2 * least(flanks, 1.5 * edge)) * below - wide * least(lug.depth, 2 * t)
        return edge_breakout(concrete.root, edge, flanks, concrete.depth, area, 3.7, parallel)

    if not rods.reinforced:
        ahead, beside = edges
        weakest = min(wedge(ahead - t / 2, beside, b, False), wedge(beside, ahead, t, True))
        title = N_("Concrete breakout in shear")
        c.strength("breakout", title, "ACI 17.11.3", V, design_strength(c, weakest, 0.65))
    Fy, M = lug.yield_stress(c), (V * lug.lever).named("M_sl")
    c.strength("bending", N_("Bending"), "J4.5", M, c.available(Fy * b * t**2 / 4, 0.9, 1.67, "M_n"))
    c.strength("shear", plates.SHEAR_YIELDING, "J4.2", V, plates.shear_yielding(c, Fy, b * t))
    if lug.leg:
        each = hypot(M / (t + 2 * lug.leg / 3), V / 2).named("R_u")
        c.strength("weld", welds.WELD, "J2.4", each, welds.fillet(c, welding.filler(c), lug.leg, b))
