"""Invented certificates and calibrations."""

from functools import lru_cache

from inspections.credentials import services
from inspections.credentials.models import BOLTING, KIND_FOR_METHOD, Equipment
from inspections.ndt import demo as story
from inspections.ndt.services import record_result
from inspections.rules.owed import State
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


@lru_cache(maxsize=8)
def equipment(demo: Demo, kind: Kind) -> Equipment:
    return Equipment.objects.get(project=demo.project, serial=SERIALS[kind])


def prepare(demo: Demo) -> None:
    body = demo.words("Sample Certification Body", "مرجع صدور گواهی نمونه")
    laboratory = demo.words("Sample Laboratory", "آزمایشگاه نمونه")
    held = [
        (demo.inspector, ["VT", BOLTING], 700),
        (demo.inspector, ["UT", "MT"], 400),
        (demo.inspector, ["PT"], 21),
        (demo.inspector, ["RT"], -12),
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
    """Two acceptances that clear nothing: one with a set that is overdue, one after a certificate ran out."""
    due = story.Story(demo).rows(State.DUE, code="UT").last()
    with demo.on(1) as day:
        overdue = services.add_equipment(
            demo.inspector,
            demo.project,
            kind=Kind.UT_SET,
            serial="UT-00",
            calibration={"number": "CAL-118", "valid_from": demo.day(385), "valid_until": demo.day(20)},
        )
        if due and due.weld:
            accepted = {"verdict": "accepted", "inspected_on": day}
            record_result(demo.inspector, due.weld, method="UT", equipment=overdue, **accepted)
            record_result(demo.inspector, due.weld, method="RT", **accepted)
        services.change_equipment(demo.inspector, overdue, retired=True)


def _equipment_used(demo: Demo, method: str) -> dict[str, object]:
    return {"equipment": equipment(demo, KIND_FOR_METHOD[method])} if method in KIND_FOR_METHOD else {}


story.RESULT_VALUES.append(_equipment_used)
