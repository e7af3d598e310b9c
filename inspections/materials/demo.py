"""Invented heats and lots. The top storey has a piece with no heat, and materials that fail or are unchecked."""

from typing import Any

from inspections.materials import services
from inspections.materials.models import Material
from inspections.ndt import demo as story
from inspections.welds.demo import DRAWN_DAYS_AGO
from inspections.welds.models import Piece, Weld
from qa_project.core.demo import DAYS_OF_STORY, Demo

ORDER = 25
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


def _add(demo: Demo, kind: str, number: str, **values: Any) -> Material:
    maker = demo.words("Sample Works", "کارخانهٔ نمونه")
    return services.add_material(
        demo.contractor,
        demo.project,
        kind=kind,
        number=number,
        maker=maker,
        certificate_number=f"MC-{number[2:]}",
        **values,
    )


def load(demo: Demo) -> None:
    pieces = {piece.mark: piece for piece in Piece.objects.filter(project=demo.project)}
    top = demo.storeys if demo.storeys > story.finished_storeys(demo) else 0
    odd = [pieces.pop(mark) for mark in (f"V{top}01", f"V{top}02", f"B{top}18") if mark in pieces]
    steel = {
        "grade": demo.words("A572-50", "St52-3"),
        "specified_fy": 345,
        "fy": 372,
        "fu": 528,
        "elongation": 24,
    }
    heats = {
        "C": ("H-48211", {"thickness": 50, "charpy_joules": 96, "charpy_celsius": 0}),
        "B": ("H-48377", {"thickness": 25, "fy": 361, "fu": 519}),
        "V": ("H-50102", {"thickness": 10, "fy": 384, "elongation": 27}),
    }
    with demo.on(DRAWN_DAYS_AGO - 5):
        for initial, (number, values) in heats.items():
            made = [piece for mark, piece in pieces.items() if mark[0] == initial]
            services.assign(demo.contractor, _add(demo, "heat", number, **(steel | values)), pieces=made)
        studs = _add(
            demo, "studs", "S-7730", grade="Type B", diameter=19, length=100, fy=382, fu=486, elongation=22
        )
        services.assign(
            demo.contractor, studs, pieces=[p for mark, p in pieces.items() if mark.startswith("B1")]
        )
        cold = {"grade": "E7018", "diameter": 4, "charpy_joules": 88, "charpy_celsius": -30}
        _add(demo, "consumable", "E-3318", **cold)
        _add(demo, "consumable", "E-3402", **(cold | {"charpy_joules": 41}))
        if odd:
            _without_heat, brittle, unchecked = odd
            failing = _add(demo, "heat", "H-50944", **(steel | {"thickness": 10, "elongation": 17}))
            services.assign(demo.contractor, failing, pieces=[brittle])
            services.assign(
                demo.contractor, _add(demo, "heat", "H-51020", grade=steel["grade"]), pieces=[unchecked]
            )


def _record_electrodes(demo: Demo, welds: list[Weld], days_ago: int) -> None:
    """The lot that is not shown to be tough enough for moment connections reaches one, in the last stage."""
    lots = {lot.number: lot for lot in Material.objects.filter(project=demo.project, kind="consumable")}
    is_open = days_ago == story.LAST_DAY and story.welded_storeys(demo) > story.finished_storeys(demo)
    doubtful = [weld for weld in welds if weld.type == "CJP"][-1:] if is_open else []
    with demo.on(days_ago, 16):
        services.assign(
            demo.contractor, lots["E-3318"], welds=[weld for weld in welds if weld not in doubtful]
        )
        services.assign(demo.contractor, lots["E-3402"], welds=doubtful)


story.AFTER_WELDING.append(_record_electrodes)
