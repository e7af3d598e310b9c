"""What the rules need to know about a weld. None means that the record does not say."""

from dataclasses import dataclass
from decimal import Decimal

from qa_project.kit.messages import N_

WELD_TYPES = {"CJP": N_("CJP"), "PJP": N_("PJP"), "fillet": N_("Fillet")}
JOINTS = {"butt": N_("Butt"), "tee": N_("Tee"), "corner": N_("Corner"), "lap": N_("Lap")}
CONNECTIONS = {
    "beam-to-column": N_("Beam to column"),
    "splice": N_("Splice"),
    "brace": N_("Brace"),
    "base": N_("Column base"),
    "continuity-plate": N_("Continuity plate"),
    "stiffener": N_("Stiffener"),
    "other": N_("Other"),
}
CONDITIONS = {
    "k-area": N_("Welded in the k-area"),
    "through-thickness": N_("Through-thickness tension"),
    "thermal-cut": N_("Thermally cut cope or access hole"),
    "rbs-repair": N_("Reduced beam section repaired"),
    "tab-removed": N_("Weld tab removed"),
    "fatigue": N_("Fatigue joint"),
    "no-transverse-tension": N_("No transverse tension"),
}
POSITIONS = {"F": N_("Flat"), "H": N_("Horizontal"), "V": N_("Vertical"), "OH": N_("Overhead")}
METHODS = {
    "VT": N_("Visual"),
    "UT": N_("Ultrasonic"),
    "MT": N_("Magnetic particle"),
    "PT": N_("Liquid penetrant"),
    "RT": N_("Radiographic"),
}
DEFECTS = {
    "crack": N_("Crack"),
    "fusion": N_("Lack of fusion"),
    "penetration": N_("Incomplete penetration"),
    "slag": N_("Slag"),
    "porosity": N_("Porosity"),
    "undercut": N_("Undercut"),
    "size": N_("Size or profile"),
    "lamellar": N_("Lamellar tear"),
    "other": N_("Other"),
}
VOCABULARY = {"type": WELD_TYPES, "joint": JOINTS, "connection": CONNECTIONS}
FACT_LABELS = {
    "type": N_("Weld type"),
    "joint": N_("Joint type"),
    "connection": N_("Connection"),
    "thickness": N_("Thickness"),
    "base_thickness": N_("Base metal thickness"),
    "throat": N_("Throat"),
    "length": N_("Length"),
    "conditions": N_("Conditions"),
    "welder": N_("Welder"),
}
# Millimetres. Beyond these, a value is a typing error.
LARGEST = {"thickness": 500, "base_thickness": 500, "throat": 500, "length": 100_000}
LONGEST_MARK = 60
MOST_WELDERS = 6


@dataclass(frozen=True, slots=True)
class WeldFacts:
    type: str | None = None
    joint: str | None = None
    connection: str | None = None
    thickness: Decimal | None = None
    base_thickness: Decimal | None = None
    throat: Decimal | None = None
    length: Decimal | None = None
    # An empty cell means that none applies, unless a rule asks. None means that the cell could not be read.
    conditions: frozenset[str] | None = frozenset()
    # Somebody has said that none applies.
    no_conditions: bool = False
