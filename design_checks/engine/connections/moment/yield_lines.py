"""Yield-line parameters of extended end plates and column flanges (AISC 358 Tables 6.2 to 6.6).

`h` lists the tension bolt rows' distances from the compression flange, the outermost first. The
stiffened plates' forms are those that give the values of AISC Design Guide 39's examples.
"""

from collections.abc import Sequence

from design_checks.engine.quantity import Q, least, sqrt

# A plate this much stronger than its moment is thick enough not to pry the bolts.
THICK_PLATE = 1.11


def reach(width: Q, g: Q) -> Q:
    """How far a yield line lies beyond a row of bolts, where nothing stops it."""
    return (sqrt(width * g) / 2).named("s")


def end_plate(type: str, h: Sequence[Q], bp: Q, g: Q, pfo: Q, pfi: Q, de: Q, pb: Q) -> Q:
    s = reach(bp, g)
    if pfi > s:
        pfi = s
    if type == "4E":
        h0, h1 = h
        return bp / 2 * (h1 * (1 / pfi + 1 / s) + h0 / pfo - 0.5) + 2 / g * h1 * (pfi + s)
    if type == "4ES":
        h0, h1 = h
        across = h1 * (1 / pfi + 1 / s) + h0 * (1 / pfo + 1 / (2 * de if de <= s else s))
        return bp / 2 * across + 2 / g * (h1 * (pfi + s) + h0 * (least(de, s) + pfo))
    return _eight_stiffened(h, bp, g, s, pfo, pfi, pb, 2 * de if de <= s else s, least(de, s))


def _eight_stiffened(h: Sequence[Q], width: Q, g: Q, s: Q, outer: Q, inner: Q, pb: Q, tip: Q, end: Q) -> Q:
    h1, h2, h3, h4 = h
    across = h1 / tip + h2 / outer + h3 / inner + h4 / s
    along = h1 * (end + pb / 4) + h2 * (outer + 3 * pb / 4) + h3 * (inner + pb / 4) + h4 * (s + 3 * pb / 4)
    return width / 2 * across + 2 / g * (along + pb**2) + g


def bare_column(h: Sequence[Q], bcf: Q, g: Q, c: Q, pb: Q) -> Q:
    """c is between the rows on either side of the beam's flange."""
    s = reach(bcf, g)
    if len(h) == 2:
        h0, h1 = h
        along = h1 * (s + 3 * c / 4) + h0 * (s + c / 4) + c**2 / 2
    else:
        along = h[0] * (pb + c / 2 + s) + h[1] * (pb / 2 + c / 4) + h[2] * (pb / 2 + c / 2) + h[3] * s
    return bcf / 2 * (h[0] + h[-1]) / s + 2 / g * along + g / 2


def stiffened_column(h: Sequence[Q], bcf: Q, g: Q, pso: Q, psi: Q, pb: Q) -> Q:
    s = reach(bcf, g)
    if psi > s:
        psi = s
    if len(h) == 4:
        return _eight_stiffened(h, bcf, g, s, pso, psi, pb, s, s)
    h0, h1 = h
    return bcf / 2 * (h1 * (1 / s + 1 / psi) + h0 * (1 / s + 1 / pso)) + 2 / g * (
        h1 * (s + psi) + h0 * (s + pso)
    )
