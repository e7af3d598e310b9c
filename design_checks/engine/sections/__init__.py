"""Cross-sections: the catalogue, built-up shapes, and their properties from nominal dimensions."""

from design_checks.engine.sections.drawing import draw_section
from design_checks.engine.sections.input import SectionInput, section
from design_checks.engine.sections.properties import Section

__all__ = ["Section", "SectionInput", "draw_section", "section"]
