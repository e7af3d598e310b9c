"""Invented procedures: two that the frame is welded to, and one in each other state."""

from typing import Any

from inspections.welds.demo import WPS_CJP, WPS_FILLET
from inspections.wps import services
from inspections.wps.models import Wps
from qa_project.core.demo import Demo

ORDER = 22
APPROVED_DAYS_AGO = 172
WPS_FLUX_CORED, WPS_SUBMERGED, WPS_CELLULOSIC = "WPS-03", "WPS-04", "WPS-05"


def _variables(demo: Demo, **own: Any) -> dict[str, Any]:
    return {
        "process": "SMAW",
        "prequalified": True,
        "base_metal": demo.words("ASTM A992, A572 Gr. 50", "St37-2, St52-3"),
        "weld_types": ["CJP"],
        "joints": ["butt", "tee", "corner"],
        "positions": ["F", "H", "V", "OH"],
        "thickness_min": 8,
        "thickness_max": 65,
        "groove": "bevel",
        "groove_angle": 45,
        "root_opening": 6,
        "root_face": 0,
        "backing": True,
        "filler": "E7018-1 H4",
        "filler_diameter": 4,
        "low_hydrogen": True,
        "toughness": 47,
        "toughness_temperature": -40,
        "toughness_warm": 120,
        "polarity": "DCEP",
        "current_min": 130,
        "current_max": 190,
        "voltage_min": 21,
        "voltage_max": 27,
        "speed_min": 120,
        "speed_max": 250,
        "preheat": 10,
        "preheat_by_table": True,
        "interpass": 250,
        "note": demo.words("Invented data.", "داده‌های ساختگی."),
    } | own


def _submitted(demo: Demo, number: str, **own: Any) -> Wps:
    wps = services.add_wps(demo.contractor, demo.project, number=number, **_variables(demo, **own))
    return services.submit_wps(demo.contractor, wps)


def prepare(demo: Demo) -> None:
    fillet = {
        "weld_types": ["fillet"],
        "joints": ["tee", "lap", "corner"],
        "thickness_min": 5,
        "backing": False,
    }
    no_groove = {"groove": "", "groove_angle": None, "root_opening": None, "root_face": None}
    with demo.on(APPROVED_DAYS_AGO):
        for wps in (
            _submitted(demo, WPS_CJP, title=demo.words("CJP with backing", "نفوذ کامل با پشت‌بند")),
            _submitted(demo, WPS_FILLET, title=demo.words("Fillet welds", "جوش گوشه"), **fillet, **no_groove),
        ):
            services.approve_wps(demo.engineer, wps)


def load(demo: Demo) -> None:
    _flux_cored(demo)
    with demo.on(40):
        cellulosic = _submitted(
            demo,
            WPS_CELLULOSIC,
            title=demo.words("Cellulosic electrode", "الکترود سلولزی"),
            filler="E6010",
            low_hydrogen=False,
            preheat_by_table=False,
            toughness=None,
            toughness_temperature=None,
            toughness_warm=None,
        )
        reason = demo.words("Use a low-hydrogen electrode.", "از الکترود کم‌هیدروژن استفاده شود.")
        services.return_wps(demo.engineer, cellulosic, reason=reason)
    with demo.on(4):
        _submitted(
            demo,
            WPS_SUBMERGED,
            title=demo.words("Box column seams", "درز طولی ستون جعبه‌ای"),
            process="SAW",
            positions=["F"],
            joints=["corner"],
            groove="v",
            groove_angle=30,
            filler="EM12K",
            gas="F7A4",
            **_settings(current=(500, 650), voltage=(28, 33), speed=(350, 550)),
        )


def _settings(**ranges: tuple[int, int]) -> dict[str, int]:
    return {
        f"{name}_{end}": value
        for name, span in ranges.items()
        for end, value in zip(("min", "max"), span, strict=True)
    }


def _flux_cored(demo: Demo) -> None:
    """Backed by a PQR, and revised once."""
    with demo.on(120):
        pqr = services.add_pqr(
            demo.contractor,
            demo.project,
            number="PQR-01",
            process="FCAW",
            tested_on=demo.day(130),
            laboratory=demo.words("Sample laboratory", "آزمایشگاه نمونه"),
            base_metal=demo.words("ASTM A572 Gr. 50", "St52-3"),
            filler="E71T-1C-J",
            position="H",
            thickness=25,
            current=250,
            voltage=28,
            speed=300,
            passed=True,
            results=demo.words(
                "Two tensile and four side-bend specimens passed.",
                "دو نمونهٔ کشش و چهار نمونهٔ خمش جانبی پذیرفته شد.",
            ),
        )
        first = _submitted(
            demo,
            WPS_FLUX_CORED,
            title=demo.words("Shop splices", "وصله‌های کارگاهی"),
            process="FCAW",
            prequalified=False,
            pqrs=[pqr],
            joints=["butt"],
            positions=["F", "H"],
            thickness_max=38,
            groove="double-v",
            groove_angle=60,
            root_opening=2,
            root_face=2,
            backing=False,
            back_gouging=True,
            filler=pqr.filler,
            filler_diameter=1.2,
            gas="CO2",
            **_settings(current=(225, 275), voltage=(27, 29), speed=(240, 360), gas_flow=(18, 24)),
        )
        services.approve_wps(demo.engineer, first)
    with demo.on(60):
        second = services.update_wps(
            demo.contractor, services.revise_wps(demo.contractor, first), thickness_max=50
        )
        services.approve_wps(demo.engineer, services.submit_wps(demo.contractor, second))
