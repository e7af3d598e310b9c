"""Connecting elements. Each function returns an available strength."""

from design_checks.engine.calc import Calc
from design_checks.engine.materials import Material
from design_checks.engine.quantity import PI, Q, given, greatest, least, sqrt, tan
from qa_project.kit.messages import N_

YIELDING, RUPTURE = N_("Tensile yielding"), N_("Tensile rupture")
SHEAR_BUCKLING = N_("Shear buckling")
SHEAR_YIELDING, SHEAR_RUPTURE = N_("Shear yielding"), N_("Shear rupture")
BLOCK_SHEAR, BUCKLING = N_("Block shear"), N_("Compression buckling")
FLEXURE, FLEXURAL_RUPTURE = N_("Flexural yielding and buckling"), N_("Flexural rupture")
WHITMORE, SHEAR_AND_FLEXURE = N_("Yielding of the Whitmore section"), N_("Shear with bending")


def tension_yielding(c: Calc, Fy: Q, Ag: Q) -> Q:
    """J4.1(a)."""
    return c.available(Fy * Ag.named("A_g"), 0.9, 1.67)


def tension_rupture(c: Calc, Fu: Q, Ae: Q) -> Q:
    """J4.1(b)."""
    return c.available(Fu * Ae.named("A_e"), 0.75, 2.0)


def shear_yielding(c: Calc, Fy: Q, Agv: Q) -> Q:
    """J4.2(a)."""
    return c.available(0.6 * Fy * Agv.named("A_gv"), 1.0, 1.5)


def shear_rupture(c: Calc, Fu: Q, Anv: Q) -> Q:
    """J4.2(b)."""
    return c.available(0.6 * Fu * Anv.named("A_nv"), 0.75, 2.0)


def shear_buckling_factor(c: Calc, Fy: Q, slenderness: Q, kv: float) -> Q:
    """G2.2's Cv2, which takes no strength after buckling. kv is 1.2 for a plate with a free edge."""
    reach = sqrt(given("k_v", kv) * c.E / Fy)
    if slenderness <= 1.37 * reach:
        return least(1.1 * reach / slenderness, 1).named("C_v2")
    return (1.51 * (reach / slenderness) ** 2).named("C_v2")


def nominal_block_shear(steel: Material, Agv: Q, Anv: Q, Ant: Q, Ubs: float = 1) -> Q:
    sheared = least(0.6 * steel.Fu * Anv.named("A_nv"), 0.6 * steel.Fy * Agv.named("A_gv"))
    return sheared + given("U_bs", Ubs) * steel.Fu * Ant.named("A_nt")


def block_shear(c: Calc, steel: Material, Agv: Q, Anv: Q, Ant: Q, Ubs: float = 1) -> Q:
    """J4.3."""
    return c.available(nominal_block_shear(steel, Agv, Anv, Ant, Ubs), 0.75, 2.0)


def bolted_shear_plane(end: Q, rows: int, pitch: Q, net_hole: Q) -> tuple[Q, Q]:
    """The gross and net lengths of a plane from an edge to the farthest of `rows` bolts."""
    gross = (end + (rows - 1) * pitch).named("L_gv") if rows > 1 else end
    return gross, gross - (rows - 0.5) * net_hole


def shear_lag(x_bar: Q, length: Q) -> Q:
    """Table D3.1, case 2."""
    return greatest(1 - x_bar / length, 0).named("U")


def shear_lag_of_side_welds(x_bar: Q, length: Q, width: Q) -> Q:
    """Table D3.1, case 4: longitudinal welds alone."""
    return greatest(3 * length**2 / (3 * length**2 + width**2) * (1 - x_bar / length), 0).named("U")


def whitmore_width(width: Q, length: Q, available: Q | None = None) -> Q:
    """The joint's width spread at 30° over its length, as far as there is plate."""
    spread = width + 2 * length * tan(30)
    return (spread if available is None else least(spread, available)).named("L_w")


def critical_stress(c: Calc, Fy: Q, slenderness: Q) -> Q:
    """E3."""
    Fe = (PI**2 * c.E / slenderness**2).named("F_e")
    return (0.658 ** (Fy / Fe) * Fy if Fy / Fe <= 2.25 else 0.877 * Fe).named("F_cr")


def nominal_compression(c: Calc, Fy: Q, Ag: Q, t: Q, KL: Q) -> Q:
    slenderness = (KL / (t / sqrt(12))).named("λ")
    return (Fy if slenderness <= 25 else critical_stress(c, Fy, slenderness)) * Ag.named("A_g")


def compression(c: Calc, Fy: Q, Ag: Q, t: Q, KL: Q) -> Q:
    """J4.4, for a plate of thickness t."""
    return c.available(nominal_compression(c, Fy, Ag, t, KL), 0.9, 1.67)


def flexure(c: Calc, Fy: Q, d: Q, t: Q, Lb: Q, Cb: float = 1.0) -> Q:
    """F11: a plate bent about its strong axis."""
    Mp, My = (Fy * t * d**2 / 4).named("M_p"), (Fy * t * d**2 / 6).named("M_y")
    slenderness = (Lb * d / t**2).named("λ")
    factor = Cb if isinstance(Cb, Q) else given("C_b", Cb)
    if slenderness <= 0.08 * c.E / Fy:
        nominal = Mp
    elif slenderness <= 1.9 * c.E / Fy:
        nominal = least(factor * (1.52 - 0.274 * slenderness * Fy / c.E) * My, Mp)
    else:
        nominal = least(1.9 * c.E * factor / slenderness * t * d**2 / 6, Mp)
    return c.available(nominal, 0.9, 1.67, "M_n")


def flexural_rupture(c: Calc, Fu: Q, d: Q, t: Q, rows: int, pitch: Q, net_hole: Q) -> Q:
    """Manual part 9: a plate with one central line of holes."""
    lost = net_hole * pitch * (rows**2 // 4)
    if rows % 2:
        lost += net_hole**2 / 4
    return c.available(Fu * (t * (d**2 / 4 - lost)).named("Z_net"), 0.75, 2.0, "M_n")


def axial_with_bending(axial: Q, bending: Q) -> Q:
    """H1.1, from the two ratios."""
    return axial + 8 * bending / 9 if axial >= 0.2 else axial / 2 + bending


def check_in_plane(
    c: Calc, steel: Material, d: Q, t: Q, free: Q, axial: Q, shear: Q, moment: Q, *, pushed: bool = True
) -> None:
    """A solid section d by t under all three in-plane forces. `free` is its effective length."""
    area = d * t
    direct = compression(c, steel.Fy, area, t, free) if pushed else tension_yielding(c, steel.Fy, area)
    sheared = min(shear_yielding(c, steel.Fy, area), shear_rupture(c, steel.Fu, area)).named("V_d")
    bending = flexure(c, steel.Fy, d, t, free)
    total = (abs(axial) / direct.named("P_d") + abs(moment) / bending) ** 2 + (shear / sheared) ** 2
    c.interaction(
        "interaction", N_("Yielding under shear, bending and axial force"), "Manual 10", sqrt(total)
    )


def check_welded_gusset(c: Calc, force: Q, steel: Material, t: Q, width: Q, lap: Q, available: Q) -> None:
    """A gusset pulled by a member `width` wide that is welded to it over `lap`."""
    spread = whitmore_width(width, lap, available)
    c.strength("whitmore", WHITMORE, "J4.1", force, tension_yielding(c, steel.Fy, spread * t))
    c.strength(
        "block_shear", BLOCK_SHEAR, "J4.3", force, block_shear(c, steel, 2 * lap * t, 2 * lap * t, width * t)
    )
