"""The checklists of the invented frame: complete below, and in every state on the upper storeys."""

from collections.abc import Sequence
from typing import Any

from django.db.models import Max

from inspections.checklists import relaxation, services, sheets
from inspections.checklists.rows import PIECE_SOURCE
from inspections.checklists.services import CheckDraft
from inspections.checklists.sheets import Fault
from inspections.ndt import demo as story
from inspections.ndt.models import Repair
from inspections.requirements.models import WELD, Requirement
from inspections.rulebook.queries import project_book
from inspections.rules import checklists as rules
from inspections.rules.checklists import GROOVE_FIT_UP, PROTECTED_ZONES, ROUND, WELDING_STAGES, Stage
from inspections.rules.owed import State
from inspections.welds import services as register
from inspections.welds.models import Piece, Weld, Welder
from inspections.wps.queries import Revisions
from qa_project.core.demo import Demo

ORDER = 34


def _is_last_stage(demo: Demo, welds: list[Weld]) -> bool:
    piece = welds[0].piece
    return (piece.storey, piece.location) == (str(story.welded_storeys(demo)), "field")


def _fit_up(demo: Demo, welds: list[Weld], days_ago: int) -> None:
    # The last beam goes ahead unchecked.
    skipped = f"B{welds[0].piece.storey}18" if _is_last_stage(demo, welds) else ""
    with demo.on(days_ago) as day:
        drafts = [CheckDraft(Stage.BEFORE_WELDING, day, weld) for weld in welds if weld.piece.mark != skipped]
        services.record_checks(demo.inspector, demo.project, drafts)


def _watch(demo: Demo, welds: list[Weld], days_ago: int) -> None:
    if _is_last_stage(demo, welds):
        return  # a day of welding with no round
    make_round(demo, days_ago, WELDING_STAGES)
    rows = Requirement.objects.filter(source=WELD, weld__in=welds, code=Stage.OTHER, state=State.DUE)
    with demo.on(days_ago - 1) as day:
        drafts = [CheckDraft(Stage.OTHER, day, row.weld) for row in rows.select_related("weld")]
        services.record_checks(demo.inspector, demo.project, drafts)


story.BEFORE_WELDING.append(_fit_up)
story.AFTER_WELDING.append(_watch)


def make_round(
    demo: Demo, days_ago: int, stages: Sequence[Stage], failed: Sequence[str] = (), note: str = ""
) -> None:
    tasks = rules.round_tasks(project_book(demo.project))
    passed = [task.code for task in tasks if task.stage in stages and task.code not in failed]
    with demo.on(days_ago, 16) as day:
        services.record_check(
            demo.inspector, demo.project, stage=ROUND, day=day, passed=passed, failed=failed, note=note
        )


def load(demo: Demo) -> None:
    pieces = {piece.mark: piece for piece in Piece.objects.filter(project=demo.project)}
    upper = story.welded_storeys(demo)
    _declare(demo, pieces["B101"], [pieces[f"B{upper}{number:02}"] for number in (7, 8)])
    _inspect_hinge_zones(demo, upper)
    _read(demo, list(pieces[f"B{upper}09"].welds.order_by("pk")))
    for day in Repair.objects.filter(project=demo.project).dates("repaired_on", "day"):
        make_round(demo, (demo.today - day).days, WELDING_STAGES)
    note = demo.words("The holding oven on line C was switched off.", "گرم‌کن الکترود محور C خاموش بود.")
    make_round(demo, 1, WELDING_STAGES, ["consumables"], note)
    if rules.run_needed(project_book(demo.project)):
        with demo.on(1, 9):
            relaxation.relax(demo.inspector, Welder.objects.get(project=demo.project, stamp="W01"))
    _present(demo, pieces[f"C{demo.storeys}01"])


def _declare(demo: Demo, finished: Piece, upper: list[Piece]) -> None:
    tasks = [
        task.code for task in rules.tasks_of(project_book(demo.project), Stage.OTHER) if task.is_performed
    ]
    wanted = [task for task in tasks if task in ("rbs", "protected-zones", "studs")]
    with demo.on(160):
        services.declare(demo.engineer, demo.project, pieces=[finished, *upper], tasks=wanted)
    common: dict[str, Any] = {"user": demo.inspector, "project": demo.project, "stage": Stage.OTHER}
    with demo.on(60) as day:
        services.record_check(**common, piece=finished, day=day, passed=wanted)
    with demo.on(2) as day:
        note = demo.words(
            "A stud stands 200 mm from the column face.", "یک گل‌میخ در ۲۰۰ میلی‌متری بر ستون است."
        )
        services.record_check(
            **common, piece=upper[0], day=day, passed=wanted[:-1], failed=wanted[-1:], note=note
        )


def _inspect_hinge_zones(demo: Demo, upper: int) -> None:
    """Once each storey's last weld is repaired. The storey that is being welded still owes it."""
    due = Requirement.objects.filter(project=demo.project, source=PIECE_SOURCE, state=State.DUE)
    for storey in map(str, range(1, upper)):
        pieces = [row.piece for row in due.filter(piece__storey=storey).select_related("piece")]
        if welded := Weld.objects.filter(piece__in=pieces).aggregate(last=Max("weld_date"))["last"]:
            with demo.on((demo.today - welded).days - 5) as day:
                drafts = [
                    CheckDraft(Stage.OTHER, day, piece=piece, passed=[PROTECTED_ZONES]) for piece in pieces
                ]
                services.record_checks(demo.inspector, demo.project, drafts)


def _read(demo: Demo, welds: list[Weld]) -> None:
    """One weld within its WPS, and one with too much current."""
    for weld, excess in zip(welds, (0, 25), strict=False):
        assert weld.weld_date is not None
        wps = Revisions(demo.project).in_force(weld.wps, weld.weld_date)
        current, voltage, speed = (wps.current_max, wps.voltage_max, wps.speed_max) if wps else (180, 24, 200)
        values = {"current": current + excess, "voltage": voltage, "speed": speed, "preheat": 120, "air": 14}
        with demo.on((demo.today - weld.weld_date).days, 16) as day:
            services.record_reading(demo.inspector, weld, day=day, **values)


def _present(demo: Demo, piece: Piece) -> None:
    """Three joints that are fitted up but not welded: one accepted, one rejected, and one waiting for QA."""
    facts = {"type": "CJP", "joint": "butt", "connection": "splice", "thickness": 20, "length": 300}
    with demo.on(1, 8):
        welds = list(piece.welds.filter(weld_date=None, type="CJP").order_by("pk")) or [
            register.add_weld(demo.contractor, demo.project, piece=piece.mark, number=number, **facts)
            for number in ("6", "7", "8")
        ]
        services.call_inspector(demo.contractor, piece, stage=Stage.BEFORE_WELDING, welds=welds)
    note = demo.words("The root opening is 11 mm.", "دهانهٔ ریشه ۱۱ میلی‌متر است.")
    with demo.on(1, 11) as day:
        faults = {welds[1].pk: Fault([GROOVE_FIT_UP], note)}
        sheets.finish_before_welding(
            demo.inspector, demo.project, welds=welds[:2], day=day, exceptions=faults
        )
