"""Invented bolted splices: finished on the lower storeys, and in every state on the one above."""

from typing import Any

from inspections.bolting import register, services
from inspections.bolting.models import BoltedJoint
from inspections.bolting.register import JointDraft
from inspections.checklists.demo import make_round
from inspections.credentials.demo import equipment
from inspections.credentials.models import Equipment
from inspections.materials.models import Material
from inspections.ndt.demo import finished_storeys
from inspections.rules.bolting import CALIBRATED_WRENCH, TURN_OF_NUT
from inspections.rules.checklists import BOLTING_STAGES, JOINT_VERDICT, Stage
from inspections.welds.models import Piece
from qa_project.core.audit import writing
from qa_project.core.demo import Demo
from qa_project.core.models import Role

ORDER = 35
Kind = Equipment.Kind


def load(demo: Demo) -> None:
    lots = {
        lot.number: lot for lot in Material.objects.filter(project=demo.project, kind=Material.Kind.BOLTS)
    }
    turned, torqued, failing = lots["BL-2041"], lots["BL-2042"], lots["BL-2043"]
    top = finished_storeys(demo) + 1
    lower = [f"B{storey}{number:02}" for storey in range(1, top) for number in (1, 2)]
    finished = _joints(demo, lower, turned, TURN_OF_NUT)
    _verify(demo, 40, turned, TURN_OF_NUT, [276, 281, 273.5])
    _tighten(demo, 39, finished)
    _accept(demo, 38, finished)

    upper = _joints(demo, [f"B{top}{number:02}" for number in (1, 2, 3)], turned, TURN_OF_NUT)
    _tighten(demo, 9, upper[:5])
    with demo.on(8) as day:
        note = demo.words(
            "Two nuts of the top row are short of the mark.", "دو مهرهٔ ردیف بالا به علامت نرسیده‌اند."
        )
        for joint in upper[:2]:
            services.record_joint_check(
                demo.inspector,
                joint,
                stage=Stage.AFTER_BOLTING,
                day=day,
                failed=[JOINT_VERDICT],
                turn=80,
                note=note,
            )
    _tighten(demo, 7, upper[:1])
    _accept(demo, 6, [upper[0], upper[2]])

    wrench = equipment(demo, Kind.WRENCH)
    braces = _joints(demo, [f"V{top}01"], torqued, CALIBRATED_WRENCH)
    _verify(demo, 5, torqued, CALIBRATED_WRENCH, [153, 156, 152], wrench=wrench, torque=540)
    _tighten(demo, 5, braces[:1], wrench=wrench)
    _tighten(demo, 4, braces[1:], wrench=wrench)  # a day on which the wrench was not verified
    _accept(demo, 3, braces)

    _joints(demo, [f"B{top}04"], failing, TURN_OF_NUT)
    _verify(demo, 2, failing, TURN_OF_NUT, [356, 318, 359])
    _joints(demo, [f"B{top}05"], turned, TURN_OF_NUT, diameter=33, length=120, lot=None)


def _joints(demo: Demo, marks: list[str], bolts: Material, method: str, **other: Any) -> list[BoltedJoint]:
    places = (demo.words("Splice, start", "وصله، ابتدا"), demo.words("Splice, end", "وصله، انتها"))
    facts = {"grade": bolts.grade, "diameter": bolts.diameter, "length": bolts.length, "lot": bolts}
    drafts = [
        JointDraft(piece, f"J{number}", {"place": place, "bolts": 8, "method": method} | facts | other)
        for piece in Piece.objects.filter(project=demo.project, mark__in=marks).order_by("pk")
        for number, place in enumerate(places, 1)
    ]
    with demo.on(165), writing(demo.contractor, demo.project, Role.CONTRACTOR) as write:
        return register.add_joints(write, drafts)


def _verify(
    demo: Demo, days_ago: int, lot: Material, method: str, tensions: list[float], **more: Any
) -> None:
    calibrator = equipment(demo, Kind.TENSION_CALIBRATOR)
    with demo.on(days_ago, 8) as day:
        services.verify_lot(
            demo.qc,
            demo.project,
            lot=lot,
            method=method,
            tensions=tensions,
            calibrator=calibrator,
            day=day,
            **more,
        )


def _tighten(demo: Demo, days_ago: int, joints: list[BoltedJoint], **more: Any) -> None:
    with demo.on(days_ago, 9) as day:
        services.accept_joints(
            demo.inspector, demo.project, joints=joints, day=day, stage=Stage.BEFORE_BOLTING
        )
    with demo.on(days_ago, 14) as day:
        services.record_tightening(demo.contractor, demo.project, joints=joints, day=day, **more)
    make_round(demo, days_ago, BOLTING_STAGES)


def _accept(demo: Demo, days_ago: int, joints: list[BoltedJoint]) -> None:
    with demo.on(days_ago) as day:
        services.accept_joints(demo.inspector, demo.project, joints=joints, day=day)
