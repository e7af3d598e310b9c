"""Invented certificates and calibrations."""

from inspections.credentials import services
from inspections.credentials.models import BOLTING, Equipment
from qa_project.core.demo import DAYS_OF_STORY, Demo

ORDER = 60
Kind = Equipment.Kind
# Calibrated throughout the story. Other topics' demos may use them.
SERIALS = {
    Kind.UT_SET: "UT-01",
    Kind.YOKE: "MY-01",
    Kind.GAUGE: "WG-01",
    Kind.WRENCH: "TW-01",
    Kind.TENSION_CALIBRATOR: "TC-01",
}


def equipment(demo: Demo, kind: Kind) -> Equipment:
    return Equipment.objects.get(project=demo.project, serial=SERIALS[kind])


def prepare(demo: Demo) -> None:
    body = demo.words("Sample Certification Body", "مرجع صدور گواهی نمونه")
    laboratory = demo.words("Sample Laboratory", "آزمایشگاه نمونه")
    held = [
        (demo.inspector, ["VT", BOLTING], 700),
        (demo.inspector, ["UT", "MT"], 400),
        (demo.inspector, ["PT", "RT"], 21),
        *([(demo.qc, ["VT", BOLTING], 500)] if demo.qc != demo.inspector else []),
    ]
    with demo.on(DAYS_OF_STORY):
        for number, (inspector, methods, days_left) in enumerate(held, 101):
            services.add_certificate(
                inspector,
                demo.project,
                inspector=inspector,
                methods=methods,
                number=f"C-{number}",
                issuer=body,
                valid_from=demo.day(1095 - days_left),
                valid_until=demo.day(-days_left),
            )
        for number, (kind, serial) in enumerate(SERIALS.items(), 201):
            services.add_calibration(
                demo.inspector,
                services.add_equipment(demo.inspector, demo.project, kind=kind, serial=serial),
                number=f"CAL-{number}",
                issuer=laboratory,
                valid_from=demo.day(340 if kind == Kind.YOKE else 190),
                valid_until=demo.day(-25 if kind == Kind.YOKE else -175),
            )


def load(demo: Demo) -> None:
    """All of it is in place before the story begins."""
