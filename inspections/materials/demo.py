"""Invented heats and lots."""

from inspections.materials import services
from inspections.materials.models import Material
from qa_project.core.demo import DAYS_OF_STORY, Demo

ORDER = 61
# By number: grade, diameter and length. Other topics' demos may use them.
BOLT_LOTS = {"BL-2041": ("10.9", 24, 90), "BL-2042": ("8.8", 20, 70), "BL-2043": ("10.9", 27, 110)}


def prepare(demo: Demo) -> None:
    with demo.on(DAYS_OF_STORY):
        for number, (grade, diameter, length) in BOLT_LOTS.items():
            services.add_material(
                demo.contractor,
                demo.project,
                kind=Material.Kind.BOLTS,
                number=number,
                grade=grade if demo.is_persian else {"8.8": "A325", "10.9": "A490"}[grade],
                diameter=diameter,
                length=length,
                maker=demo.words("Sample Fasteners", "پیچ‌سازی نمونه"),
                certificate_number=f"MC-{number[3:]}",
            )


def load(demo: Demo) -> None:
    """All of it is in place before the story begins."""
