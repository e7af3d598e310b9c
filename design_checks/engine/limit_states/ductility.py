"""Width-to-thickness limits of moment-frame beams and columns (AISC 341 Table D1.1).

`level` is `high` or `moderate`, and `expected` is Ry·Fy.
"""

from design_checks.engine.calc import Calc
from design_checks.engine.edition import AISC
from design_checks.engine.quantity import Q, greatest, sqrt
from design_checks.engine.sections import Section
from qa_project.kit.messages import N_, Text

_CLAUSE = "341 Table D1.1"


def axial_ratio(c: Calc, section: Section, expected: Q, axial: Q) -> Q:
    return (c.alpha_s * axial / (c.data("ductile_web", "phi") * expected * section.A)).named("C_a")


def web_limit(c: Calc, level: str, expected: Q, Ca: float = 0) -> Q:
    branch = "light" if Ca <= c.data("ductile_web", "Ca") else "heavy"
    factor = c.data("ductile_web", level, branch)
    if Ca:
        factor *= 1 - c.data("ductile_web", level, f"{branch}_slope") * Ca
    return (greatest(factor, c.data("ductile_web", "least")) * sqrt(c.E / expected)).named("λ_max")


def check_compactness(
    c: Calc, p: Section, level: str, expected: Q, axial: Q | None = None, flange: Q | None = None
) -> None:
    """An I shape, a cruciform or a box. `flange` replaces the flange's width, as at an RBS cut."""
    root, web = sqrt(c.E / expected), p.h / p.tw
    if p.shape == "box":
        web = max(web, (p.bf - 2 * p.tw) / p.tf)
        limit = (c.data("ductile_flange", level, "box") * root).named("λ_max")
        if c.code == AISC:
            c.at_most("flange_compact", N_("Flange width to thickness"), _CLAUSE, web, limit)
        elif web > limit:
            # Solved problems to Mabhas 10 hold every wall of a box column to the web's limit alone.
            c.warn(
                Text(
                    "The box's walls are more slender than {limit}, which AISC 341 would allow.",
                    limit=limit.shown,
                )
            )
    else:
        limit = (c.data("ductile_flange", level, "I") * root).named("λ_max")
        c.at_most(
            "flange_compact", N_("Flange width to thickness"), _CLAUSE, (flange or p.bf) / (2 * p.tf), limit
        )
    Ca = axial_ratio(c, p, expected, axial) if axial else 0
    c.at_most("web_compact", N_("Web depth to thickness"), _CLAUSE, web, web_limit(c, level, expected, Ca))
