"""What a seismic frame asks of a member's steel and of its plates (AISC 341 A3.1 and Table D1.1).

`level` is `high` or `moderate`, and `expected` is Ry·Fy.
"""

from design_checks.engine.calc import Calc
from design_checks.engine.edition import AISC, MABHAS_1401
from design_checks.engine.materials import Steel
from design_checks.engine.members.elements import TITLES, box_flat_width, flexural_elements
from design_checks.engine.quantity import Q, greatest, sqrt
from design_checks.engine.sections import Section
from qa_project.kit.messages import N_, Text

_CLAUSE = "341 Table D1.1"
FLANGE, WEB = N_("Flange width to thickness"), N_("Web depth to thickness")
_RATIOS = {"flange": FLANGE, "web": WEB}
_ORDINARY = ("OMF", "OCBF")
_STRONG_COLUMNS = ("SMF", "OCBF", "SCBF", "EBF")


def check_steel(c: Calc, steel: Steel, frame: str, *, column: bool = False) -> None:
    """The greatest Fy and Fy/Fu of a member that yields, or of a column, in an OMF, IMF, SMF, OCBF, SCBF or EBF."""
    clause, system = "341 A3.1", "ordinary" if frame in _ORDINARY else "ductile"
    Fy = steel.nominal_yield_stress(c)
    most = c.data("seismic_Fy_most", "column" if column and frame in _STRONG_COLUMNS else system)
    check_greatest_Fy(c, "greatest_Fy", clause, Fy, most)
    if not c.has("seismic_yield_ratio_most", system):
        return
    most = c.data("seismic_yield_ratio_most", system)
    if steel.Fu or steel.grade:
        ratio = (Fy / (steel.Fu or c.data("steel_Fu", steel.grade or ""))).named("F_y/F_u")
        c.at_most("yield_to_tensile", N_("Yield stress to tensile strength"), clause, ratio, most)
    else:
        c.out_of_scope(
            Text(
                "The steel's yield stress may be at most {most} of its tensile strength, which was not given.",
                most=most.shown,
            )
        )


def check_greatest_Fy(c: Calc, id: str, clause: str, Fy: Q, most: Q) -> None:
    """St52 and S355 are the metric counterparts of 50 ksi steel, and a little stronger."""
    if most < Fy <= c.edition.data["seismic_Fy_most.St52"].value:
        if c.code == AISC:
            statement = Text(
                "Tests or other rational criteria show that this steel, with a yield stress over {most}, is suitable.",
                most=most.shown,
            )
            c.confirm("suitable_steel", statement, "341 A3.1")
        else:
            c.note(N_("The steel is taken as St52, which meets the limit of 355 MPa."))
        most = c.data("seismic_Fy_most", "St52")
    c.at_most(id, N_("Greatest yield stress in a seismic frame"), clause, Fy, most)


def axial_ratio(c: Calc, section: Section, expected: Q, axial: Q) -> Q:
    return (c.alpha_s * axial / (c.data("ductile_web", "phi") * expected * section.A)).named("C_a")


def web_limit(c: Calc, level: str, expected: Q, Ca: float = 0) -> Q:
    branch = "light" if Ca <= c.data("ductile_web", "Ca") else "heavy"
    factor = c.data("ductile_web", level, branch)
    if Ca:
        factor *= 1 - c.data("ductile_web", level, f"{branch}_slope") * Ca
    return (greatest(factor, c.data("ductile_web", "least")) * sqrt(c.E / expected)).named("λ_max")


def ratio_title(element: str) -> str | Text:
    return _RATIOS.get(element) or Text("{part}: width to thickness", part=Text(TITLES[element]))


def check_compact_flanges(c: Calc, p: Section, Fy: Q, *, both_axes: bool = False) -> None:
    """What Mabhas 10 (1401) asks in an ordinary moment frame: compact flanges, and no slender web."""
    parts = flexural_elements(c, p, Fy)
    for id, part in parts.items():
        limit = part.slender_limit if id == "web" else part.compact_limit
        if both_axes and p.shape == "box":
            limit = parts["flange"].compact_limit
        c.at_most(f"{id}_compact", ratio_title(id), "Mabhas 10 (1401) 10-3-3-1-2", part.ratio, limit)


def box_walls(p: Section) -> tuple[Q, Q]:
    """Width to thickness of the flanges, and of the webs."""
    return (box_flat_width(p) / p.tf).named("λ_f"), (p.h / p.tw).named("λ_w")


def has_box_webs(c: Calc, p: Section) -> bool:
    """Whether two of a box column's walls may take the web's limit, as in solved problems to Mabhas 10."""
    return p.shape == "box" and not p.rolled and c.code == MABHAS_1401


def say_if_unsettled(c: Calc, level: str, expected: Q, ratio: Q, limit: Q) -> None:
    """Copies of the table differ on the walls of a highly ductile box."""
    if level == "high" and ratio <= limit:
        stricter = c.data("ductile_box_stricter") * sqrt(c.E / expected)
        if ratio > stricter:
            c.warn(
                Text(
                    "The box's walls meet the limit of {limit} that is used here, but not {stricter}, "
                    "which AISC 341-22 and one copy of Mabhas 10 have. Check the printed table.",
                    limit=limit.shown,
                    stricter=stricter.shown,
                )
            )


def check_compactness(
    c: Calc,
    p: Section,
    level: str,
    expected: Q,
    axial: Q | None = None,
    flange: Q | None = None,
    *,
    both_axes: bool = False,
) -> None:
    """An I shape, a cruciform or a box, bent about x. `flange` replaces the flange's width, as at an RBS cut.

    In a box that bends about `both_axes`, every wall is a flange.
    """
    web = p.h / p.tw
    if p.shape == "box":
        ratio, web = box_walls(p)
        check_box_flanges(c, level, expected, ratio, web, both_axes or not has_box_webs(c, p))
    else:
        limit = (c.data("ductile_flange", level, "I") * sqrt(c.E / expected)).named("λ_max")
        c.at_most("flange_compact", FLANGE, _CLAUSE, (flange or p.bf) / (2 * p.tf), limit)
    Ca = axial_ratio(c, p, expected, axial) if axial else 0
    c.at_most("web_compact", WEB, _CLAUSE, web, web_limit(c, level, expected, Ca))


def check_box_flanges(c: Calc, level: str, expected: Q, flanges: Q, webs: Q, every_wall: bool) -> Q:
    """Returns the limit."""
    limit = (c.data("ductile_flange", level, "box") * sqrt(c.E / expected)).named("λ_max")
    ratio = greatest(flanges, webs) if every_wall else flanges
    c.at_most("flange_compact", FLANGE, _CLAUSE, ratio, limit)
    say_if_unsettled(c, level, expected, ratio, limit)
    if ratio <= limit < webs:
        c.out_of_scope(
            Text(
                "Bending of the box about its other axis, for which its thinner walls must also be within {limit}.",
                limit=limit.shown,
            )
        )
    return limit
