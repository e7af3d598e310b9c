"""Chapter G, and the torsion of H3."""

from design_checks.engine.calc import Calc
from design_checks.engine.edition import MABHAS_1392
from design_checks.engine.inputs import Inputs, flag, length, stress
from design_checks.engine.limit_states import plates
from design_checks.engine.members.elements import box_flat_width, pieces
from design_checks.engine.members.modes import require_within, uncovered
from design_checks.engine.quantity import PI, Q, given, greatest, least, sqrt
from design_checks.engine.sections import Section
from design_checks.engine.sections.built_up import BuiltUp
from design_checks.engine.sections.properties import DESIGN_WALL
from qa_project.kit.messages import N_

SHEAR, TORSION = N_("Shear yielding and buckling"), N_("Torsion")
WEBBED = ("I", "channel", "double_channel", "cruciform", "double_I", "double_toe_channel")


class Stiffeners(Inputs):
    spacing: Q = length(N_("Clear distance between stiffeners"), "a")
    width: Q = length(N_("Width"), "b_st", most=2000)
    thickness: Q = length(N_("Thickness"), "t_st", most=300)
    pair: bool = flag(N_("On both sides of the web"), True)
    Fy: Q | None = stress(N_("Yield stress, if not the web's"), "F_yst", None, least=150, most=800)
    tension_field: bool = flag(N_("An interior panel with no opening: use the tension field"))


def buckling_coefficient(c: Calc, Fy: Q, ratio: Q, kv: Q) -> Q:
    """Cv2, which has no post-buckling strength."""
    root = sqrt(kv * c.E / Fy)
    if ratio <= 1.1 * root:
        return given("C_v2", 1)
    return (1.1 * root / ratio if ratio <= 1.37 * root else 1.51 * kv * c.E / (ratio**2 * Fy)).named("C_v2")


def check_shear(c: Calc, p: Section, Fy: Q, V: Q, stiffeners: Stiffeners | None = None) -> tuple[Q, Q]:
    """Along the depth. Returns the nominal and available strengths."""
    if p.shape in WEBBED:
        return _web(c, p, Fy, abs(V), stiffeners)
    return _walls(c, p, Fy, V, along_depth=True)


def check_weak_shear(c: Calc, p: Section, Fy: Q, V: Q) -> tuple[Q, Q]:
    if p.shape == "cruciform":
        return _web(c, p, Fy, abs(V), None)
    return _walls(c, p, Fy, V, along_depth=False)


def _walls(c: Calc, p: Section, Fy: Q, V: Q, along_depth: bool) -> tuple[Q, Q]:
    def plate(b: Q, t: Q, kv: float = 1.2) -> Q:
        return 0.6 * Fy * b * t * buckling_coefficient(c, Fy, b / t, given("k_v", kv))

    if p.shape == "plate":
        return _flat(c, p, Fy, V, along_depth)
    if p.shape == "pipe":
        # Mabhas 10 asks for the design wall here alone.
        t = (DESIGN_WALL * p.t).named("t_d") if p.nominal_wall else p.t
        # Equation G5-2a, which would need the shear span, can only raise this.
        clause, nominal = "G5", least(0.78 * c.E / (p.d / t) ** 1.5, 0.6 * Fy).named("F_cr") * p.A / 2
    elif isinstance(p, BuiltUp) and p.cover:
        clause, nominal = "G4", 2 * plate(p.between_welds, p.cover.t, 5)
    elif p.shape == "double_I":
        clause, nominal = "G6", 8 * plate(p.bf / 2, p.tf)
    elif p.shape == "box":
        clause, nominal = (
            "G4",
            2 * (plate(p.h, p.tw, 5) if along_depth else plate(box_flat_width(p), p.tf, 5)),
        )
    elif p.shape in ("angle", "double_angle") or (p.shape == "tee" and along_depth):
        clause, nominal = "G3", pieces(p) * plate(p.d if along_depth else p.b, p.tw)
    elif p.shape.endswith("channel"):
        clause, nominal = "G6", 2 * pieces(p) * plate(p.bf, p.tf)
    elif p.shape in ("I", "tee"):
        bottom = 2 * plate(p.bf_bottom / 2, p.tf_bottom) if p.shape == "I" else 0
        clause, nominal = "G6", 2 * plate(p.bf / 2, p.tf) + bottom
    else:
        raise uncovered(c, "G1", p)
    available = c.available(nominal, 0.9, 1.67, "V_n")
    c.strength("shear", SHEAR, clause, V, available)
    return nominal, available


def _flat(c: Calc, p: Section, Fy: Q, V: Q, along_depth: bool) -> tuple[Q, Q]:
    """On edge, a flat buckles like the stem of a tee."""
    nominal, available = 0.6 * Fy * p.A, plates.shear_yielding(c, Fy, p.A)
    c.strength("shear", plates.SHEAR_YIELDING, "J4.2", V, available)
    ratio = (p.d / p.t if along_depth else p.t / p.d).named("h/t_w")
    Cv2 = buckling_coefficient(c, Fy, ratio, given("k_v", 1.2))
    if Cv2 < 1:
        nominal = nominal * Cv2
        available = c.available(nominal, 0.9, 1.67, "V_n")
        c.strength("shear_buckling", N_("Shear buckling"), "G3", V, available)
    return nominal, available


def check_web_proportion(c: Calc, p: Section, Fy: Q, stiffeners: Stiffeners | None) -> None:
    """F13.2, for a slender web. Stiffeners over three depths apart do not count."""
    ratio = (p.h / p.tw).named("h/t_w")
    if p.shape not in WEBBED or ratio <= 5.7 * sqrt(c.E / Fy):
        return
    if not stiffeners or stiffeners.spacing > 3 * p.h:
        limit = least(0.4 * c.E / Fy, 260)
    else:
        limit = 12 * sqrt(c.E / Fy) if stiffeners.spacing <= 1.5 * p.h else 0.4 * c.E / Fy
    c.at_most("web_proportion", N_("Web depth to thickness"), "F13.2", ratio, limit)


def _web(c: Calc, p: Section, Fy: Q, V: Q, stiffeners: Stiffeners | None) -> tuple[Q, Q]:
    old, ratio = c.code == MABHAS_1392, (p.h / p.tw).named("h/t_w")
    aspect = (stiffeners.spacing / p.h).named("a/h") if stiffeners else None
    if aspect and (aspect > 3 or (old and aspect > (260 / ratio) ** 2)):
        aspect = None
    kv = (5 + 5 / aspect**2).named("k_v") if aspect else given("k_v", 5 if old else 5.34)
    if old and not aspect:
        require_within(c, "G2.1", ratio, 260)
    Cv2 = buckling_coefficient(c, Fy, ratio, kv)
    Cv1 = Cv2 if old else least(1.1 * sqrt(kv * c.E / Fy) / ratio, 1).named("C_v1")
    yielding = 0.6 * Fy * (pieces(p) * p.d * p.tw).named("A_w")
    clause, nominal = "G2.1", yielding * Cv1
    field = stiffeners and stiffeners.tension_field and aspect and _tension_field(p, Cv2, aspect, old)
    if field and field > Cv1:
        clause, nominal = "G3.2" if old else "G2.2", yielding * field
    stocky = p.shape in ("I", "double_I") and p.rolled and ratio <= 2.24 * sqrt(c.E / Fy)
    factors = (1.0, 1.5) if stocky else (0.9, 1.67)
    available = c.available(nominal, *factors, "V_n")
    c.strength("shear", SHEAR, clause, V, available)
    c.report(kv=kv, Cv1=Cv1, Cv2=Cv2)
    if stiffeners and aspect:
        buckling = c.available(yielding * Cv2, *factors, "V_n2").named("V_c2")
        past = (
            least(greatest((V - buckling) / (available - buckling), 0), 1) if available > buckling else Q(0)
        )
        _check_stiffeners(c, p, Fy, stiffeners, aspect, past.named("ρ_w"), bool(field) or not old)
    elif stiffeners:
        c.warn(N_("The stiffeners are too far apart to add to the shear strength."))
    return nominal, available


def _tension_field(p: Section, Cv2: Q, aspect: Q, old: bool) -> Q | None:
    """The strength as a share of shear yield."""
    if p.shape != "I":
        return None
    flanges = p.bf * p.tf + p.bf_bottom * p.tf_bottom
    if 2 * p.d * p.tw / flanges <= 2.5 and p.h / min(p.bf, p.bf_bottom) <= 6:
        return Cv2 + (1 - Cv2) / (1.15 * sqrt(1 + aspect**2))
    return None if old else Cv2 + (1 - Cv2) / (1.15 * (aspect + sqrt(1 + aspect**2)))


def _check_stiffeners(c: Calc, p: Section, Fy: Q, s: Stiffeners, aspect: Q, past: Q, compact: bool) -> None:
    """`past` is how far the shear lies from web buckling towards the full strength."""
    Fyst = s.Fy or Fy
    required = (least(s.spacing, p.h) * p.tw**3 * greatest(2.5 / aspect**2 - 2, 0.5)).named("I_st2")
    if past:
        full = (p.h**4 * greatest(Fy / Fyst, 1) ** 1.3 / 40 * (Fy / c.E) ** 1.5).named("I_st1")
        required = greatest(required + (full - required) * past, required).named("I_req")
    per_thickness = ((2 * s.width + p.tw) ** 3 - p.tw**3) / 12 if s.pair else s.width**3 / 3
    provided = (s.thickness * per_thickness).named("I_st")
    c.at_least("stiffener_inertia", N_("Stiffener moment of inertia"), "G2.3", provided, required)
    c.report(Ist_required=required, stiffener_t_required=required / per_thickness)
    if compact:
        limit = 0.56 * sqrt(c.E / Fyst)
        c.at_most("stiffener_width", N_("Stiffener width to thickness"), "G2.3", s.width / s.thickness, limit)
    c.out_of_scope(N_("The stiffeners' welds."))


def check_torsion(c: Calc, p: Section, Fy: Q, T: Q) -> Q | None:
    """Returns the available strength of a closed section, or None for an open one."""
    if p.shape == "pipe":
        # Equation H3-2a, which would need the member's length, can only raise this.
        Fcr, C = least(0.6 * c.E / (p.d / p.t) ** 1.5, 0.6 * Fy), PI * (p.d - p.t) ** 2 * p.t / 2
    elif p.shape == "box":
        t, root = min(p.tf, p.tw), sqrt(c.E / Fy)
        ratio = greatest(p.h / p.tw, box_flat_width(p) / p.tf).named("h/t")
        require_within(c, "H3.1", ratio, 260)
        inelastic = 0.6 * Fy * least(2.45 * root / ratio, 1)
        Fcr = inelastic if ratio <= 3.07 * root else 0.458 * PI**2 * c.E / ratio**2
        C = 2 * (p.bf - p.tw) * (p.d - p.tf) * t - (4.5 * (4 - PI) * t**3 if p.rolled else 0)
    else:
        _check_open_torsion(c, p, Fy, T)
        return None
    nominal = (Fcr.named("F_cr") * C.named("C")).named("T_n")
    available = c.available(nominal, 0.9, 1.67)
    c.strength("torsion", TORSION, "H3.1", T, available)
    c.report(Tn=nominal, phi_Tn=available)
    return available


def _check_open_torsion(c: Calc, p: Section, Fy: Q, T: Q) -> None:
    """Every frame analysis leaves a little torsion in open sections. The engineer may set that much aside."""
    thickest = min(p.d, p.bf) if p.shape == "plate" else max(p.tf, p.tf_bottom, p.tw)
    uniform = c.available(0.6 * Fy * p.J / thickest, 0.9, 1.67, "T_n")
    if abs(T) > 0.2 * uniform:
        c.not_checked(N_("Torsion of an open section, with its warping stresses (H3.3)."))
    else:
        statement = N_(
            "The small torsion of this open section is not needed for equilibrium, and may be neglected."
        )
        c.confirm("open_torsion", statement, "H3.3")
