"""The frame's welders are qualified throughout. W21 to W25 show what else can happen, on the top storey."""

from decimal import Decimal
from typing import Any

from inspections.qualifications import services
from inspections.qualifications.models import Qualification
from inspections.welds import services as register
from inspections.welds.demo import FIELD_WELDERS, SHOP_WELDERS, WPS_CJP
from inspections.wps.demo import APPROVED_DAYS_AGO, WPS_SUBMERGED
from qa_project.core.audit import writing
from qa_project.core.demo import Demo
from qa_project.core.models import Role

ORDER = 34
# Stamp: the test, its process, and how many days ago it was passed.
OTHER_TESTS = {
    "W21": ("2G", "SMAW", 60),
    "W22": ("3G+4G", "SMAW", 230),
    "W23": ("3G", "SMAW", 165),
    "W24": ("BW-PF", "FCAW", 200),
    "W25": ("2F", "SMAW", 90),
}


def _qualify(demo: Demo, tests: dict[str, tuple[str, str, int]]) -> dict[str, Qualification]:
    held = {}
    with writing(demo.contractor, demo.project, Role.CONTRACTOR) as write:
        for welder in register.ensure_welders(write, tests).values():
            test, process, days_ago = tests[welder.stamp]
            values = {
                "process": process,
                "test": test,
                "thickness": Decimal(25),
                "tested_on": demo.day(days_ago),
                "number": f"WQT-{welder.stamp}",
                "examiner": demo.words("Sample laboratory", "آزمایشگاه نمونه"),
            }
            held[welder.stamp] = services.enter_test(write, welder, values)
    return held


def prepare(demo: Demo) -> None:
    with demo.on(APPROVED_DAYS_AGO):
        _qualify(demo, dict.fromkeys(SHOP_WELDERS + FIELD_WELDERS, ("3G+4G", "SMAW", APPROVED_DAYS_AGO + 2)))


def load(demo: Demo) -> None:
    with demo.on(45):
        held = _qualify(demo, OTHER_TESTS)
        services.confirm_continuity(
            demo.qc,
            demo.project,
            welder=held["W24"].welder,
            process="FCAW",
            used_on=demo.day(50),
            evidence=demo.words("The shop's weld log for another job.", "دفتر جوش کارگاه برای پروژه‌ای دیگر."),
        )
    with demo.on(20):
        reason = demo.words("Failed a check test on site.", "در آزمون کنترلی کارگاه رد شد.")
        services.revoke_qualification(demo.inspector, held["W25"], reason=reason, revoked_from=demo.day(20))
    with demo.on(2):
        _weld_wrongly(demo)


def _weld_wrongly(demo: Demo) -> None:
    splice = {
        "type": "CJP",
        "joint": "butt",
        "connection": "splice",
        "thickness": 12,
        "length": 200,
        "position": "F",
    }
    welded = splice | {"wps": WPS_CJP, "weld_date": demo.day(3), "welders": ["W21"]}
    welds: list[dict[str, Any]] = [
        welded,
        welded | {"position": "OH"},
        welded | {"welders": ["W22"]},
        welded | {"thickness": 6},
        welded | {"joint": "corner", "wps": WPS_SUBMERGED},
        welded | {"wps": "", "position": ""},
    ]
    area = {"storey": str(demo.storeys), "location": "field", "grid": "D/4", "drawing": "SD-ST"}
    with writing(demo.contractor, demo.project, Role.CONTRACTOR) as write:
        [piece] = register.ensure_pieces(write, {f"ST{demo.storeys}01": area}).values()
        register.add_welds(
            write, [register.WeldDraft(piece, str(n), values) for n, values in enumerate(welds, 1)]
        )
