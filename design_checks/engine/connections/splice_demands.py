"""The least that each seismic system asks of a splice, for every check that designs or verifies one.

Mabhas 10 asks of every frame's column splice what AISC 341 asks only of a ductile frame's.
"""

from design_checks.engine.calc import Calc
from design_checks.engine.edition import AISC
from design_checks.engine.materials import Member, SeismicMember
from design_checks.engine.quantity import Q, constant, least
from design_checks.engine.sections import Section
from qa_project.kit.messages import N_

CLEARANCE = N_("Distance to the nearest beam flange")
DUCTILE_MOMENT_FRAMES = ("IMF", "SMF")
DUCTILE_CLAUSES = {"IMF": "341 E2.6g", "SMF": "341 E3.6g", "SCBF": "341 F2.6d", "EBF": "341 F3.6d"}
_ORDINARY_CLAUSES = {"OMF": "Mabhas 10 (1401) 10-3-3-1-7", "OCBF": "Mabhas 10 (1401) 10-3-4-1-7"}
_BEAM_CLAUSES = {"IMF": "Mabhas 10 (1401) 10-3-3-2-10", "SMF": "Mabhas 10 (1401) 10-3-3-3-12"}


def beam_clause(frame: str) -> str:
    """A braced frame's beam is spliced as an ordinary moment frame's (10-3-2-13)."""
    return _BEAM_CLAUSES.get(frame, "Mabhas 10 (1401) 10-3-3-1-8")


def beam_shear(c: Calc, beam: Member, frame: str) -> Q:
    p, share = beam.section.props, 0.75 if frame in DUCTILE_MOMENT_FRAMES else 0.5
    return share * 0.6 * beam.yield_stress(c) * p.d * p.tw / c.alpha_s


def is_hinged(c: Calc, frame: str) -> bool:
    """Whether the column splice is designed for a hinge at each end of the column."""
    return frame in DUCTILE_CLAUSES or (frame in _ORDINARY_CLAUSES and c.code != AISC)


def column_clause(c: Calc, frame: str) -> str:
    return (DUCTILE_CLAUSES | _ORDINARY_CLAUSES)[frame] if is_hinged(c, frame) else "341 D2.5b"


def column_moment(c: Calc, column: SeismicMember, frame: str, Z: Q) -> Q:
    """Of a hinged column's splice, unless a CJP weld makes it the column itself."""
    plastic = column.yield_stress(c) * Z / c.alpha_s
    if frame in DUCTILE_MOMENT_FRAMES:
        return column.expected_yield_ratio(c) * plastic
    return 0.5 * plastic if c.code == AISC else plastic


def plate_stress(c: Calc, column: SeismicMember, frame: str) -> Q:
    """What splice plates develop: in Mabhas 10 on every plate of the column, and in AISC on a pulled flange."""
    stress = column.yield_stress(c) / c.alpha_s
    if c.code == AISC:
        return 0.5 * column.expected_yield_ratio(c) * stress
    return stress if frame in _ORDINARY_CLAUSES else column.expected_yield_ratio(c) * stress


def check_groove(c: Calc, id: str, frame: str, *, pjp: bool) -> None:
    if pjp and frame in DUCTILE_MOMENT_FRAMES and c.code == AISC:
        c.not_checked(N_("The conditions for a PJP splice in a ductile moment frame (341 E3.6g)."))
    elif is_hinged(c, frame):
        c.rule(id, N_("Groove welds have complete penetration"), column_clause(c, frame), not pjp)


def check_position(c: Calc, p: Section, clearance: Q, clear_height: Q, *, cjp: bool) -> None:
    clause, mabhas = "341 D2.5a", c.code != AISC
    usual = nearest = least(constant(1200, "mm"), clear_height / 2)
    if cjp:
        nearest = least(usual, max(p.d, p.bf) if mabhas else p.d)
    c.at_least("clearance", CLEARANCE, clause, clearance, nearest)
    if mabhas and nearest <= clearance < usual:
        c.confirm("shop_splice", N_("This splice, close to the beam, is welded in the shop."), clause)
