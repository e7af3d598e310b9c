"""An area's due inspections, with all that a phone needs to record them. Its words come in every language."""

from collections.abc import Callable, Collection, Iterator
from typing import Any

from django.conf import settings
from django.db.models import Q
from django.utils.translation import gettext

from inspections.bolting.models import JOINT, BoltedJoint
from inspections.bolting.owed import joint_tasks
from inspections.bolting.records import JointRecord, load_joints
from inspections.credentials.models import KIND_FOR_METHOD
from inspections.credentials.queries import Calibrated
from inspections.ndt.results import may_record
from inspections.offline.clocks import now_ms
from inspections.offline.conflicts import Seen
from inspections.offline.forms import BOLTS, WELD
from inspections.offline.subjects import name_digest
from inspections.requirements.models import Requirement
from inspections.requirements.queries import work_of
from inspections.requirements.records import WeldRecord, load_records
from inspections.rulebook.queries import project_book
from inspections.rules.book import RuleBook
from inspections.rules.checklists import BOLTING_STAGES, Stage
from inspections.rules.facts import METHODS
from inspections.welds.models import Piece
from qa_project.core.access import INSPECTORS, require_role, roles_of
from qa_project.core.models import Project, User
from qa_project.kit import display
from qa_project.kit.messages import InputError, Text, show_plainly

MOST_ROWS = 2000
Item = dict[str, Any]


def work_list(
    user: User, project: Project, *, storey: str = "", location: str = "", method: str = ""
) -> Item:
    roles = roles_of(user, project)
    require_role(roles, INSPECTORS)
    book = project_book(project)
    rows = _due_rows(project, roles, storey, location, method)
    welds = load_records(project, book, {row.weld_id for row in rows if row.weld_id})
    joint_ids = [row.subject_id for row in rows if row.source == JOINT]
    joints = load_joints(book, BoltedJoint.objects.filter(pk__in=joint_ids))

    def words(make: Callable[..., str], *arguments: Any) -> dict[str, str]:
        said = {}
        for language, _name in settings.LANGUAGES:
            with display.reading_in(language, user.calendar, project.time_zone):
                said[language] = make(*arguments)
        return said

    items = []
    for row in rows:
        record = welds[row.weld_id] if row.weld_id else joints[row.subject_id]
        items.append(
            {
                "key": f"{row.source}/{row.subject_id}/{row.code}",
                "label": row.subject_label,
                "piece": row.piece.mark,
                "where": words(_area_name, row.piece.storey, row.piece.location, row.piece.grid),
                "title": words(_title, row),
                "details": words(_details, row, record),
            }
            | (
                _weld_item(row, record, book, roles)
                if isinstance(record, WeldRecord)
                else _joint_item(row, record, book)
            )
        )
    return {
        "user": user.username,
        "project": project.code,
        "time_zone": project.time_zone,
        "calendar": user.calendar,
        "downloaded_at": now_ms(),
        "area": words(_list_name, storey, location, method),
        "equipment": list(_equipment(project)),
        "rows": items,
    }


def _due_rows(
    project: Project, roles: Collection[str], storey: str, location: str, method: str
) -> list[Requirement]:
    mine = wanted = Q(pk__in=[])
    for role in INSPECTORS:
        if role in roles:
            mine |= work_of(role)
    methods = [name for name in METHODS if may_record(roles, name) and method in ("", name)]
    wanted |= Q(weld__isnull=False, method__in=methods)
    if method in ("", BOLTS):
        wanted |= Q(source=JOINT, code__in=[stage.value for stage in BOLTING_STAGES])
    area = {f"piece__{name}": value for name, value in [("storey", storey), ("location", location)] if value}
    due = Requirement.objects.filter(mine, wanted, project=project, **area).select_related("piece")
    rows = list(due.order_by("sort_key", "pk")[: MOST_ROWS + 1])
    if len(rows) > MOST_ROWS:
        raise InputError(
            Text("More than {count} inspections are due there. Choose a smaller area.", count=MOST_ROWS)
        )
    return rows


def _weld_item(row: Requirement, record: WeldRecord, book: RuleBook, roles: Collection[str]) -> Item:
    rule, repair = book.rule(row.code), len(record.repairs)
    results = [result for result in record.inspections if result.code == row.code]
    return {
        "kind": WELD,
        "seen": str(Seen.of(repair, results, name_digest(record.weld))),
        "methods": [name for name in (rule.methods if rule else [row.method]) if may_record(roles, name)],
        "values": {
            "weld": str(row.weld_id),
            "label": row.subject_label,
            "code": row.code,
            "method": row.method,
            "repair": str(repair),
            "criterion": f"{book.name} {row.clause}",
        },
    }


def _joint_item(row: Requirement, record: JointRecord, book: RuleBook) -> Item:
    results = [check for check in record.checks if check.stage == row.code]
    return {
        "kind": BOLTS,
        "seen": str(Seen.of(record.tightening_number, results, name_digest(record.joint))),
        "tasks": [task.code for task in joint_tasks(book, Stage(row.code))],
        "takes_turn": bool(record.target.turn) and row.code == Stage.AFTER_BOLTING,
        "values": {
            "joint": str(row.subject_id),
            "label": row.subject_label,
            "stage": row.code,
            "tightening": str(record.tightening_number),
        },
    }


def _joined(*parts: Any) -> str:
    """Each part keeps its own direction."""
    return " · ".join(f"\u2068{part}\u2069" for part in parts if part)


def _area_name(storey: str, location: str, grid: str = "") -> str:
    return _joined(
        location and Piece.Location(location).label,
        storey and f"{gettext('Storey')} {_joined(storey)}",
        grid and f"{gettext('Grid')} {_joined(grid)}",
    )


def _list_name(storey: str, location: str, method: str) -> str:
    shown = gettext("Bolted joints") if method == BOLTS else method
    return _joined(_area_name(storey, location) or gettext("The whole project"), shown)


def _title(row: Requirement) -> str:
    return row.code if row.method else row.shown_title


def _details(row: Requirement, record: WeldRecord | JointRecord) -> str:
    if isinstance(record, WeldRecord):
        weld = record.weld
        thickness = weld.thickness and f"t = {show_plainly(weld.thickness)} mm"
        repair = record.repairs and f"R{len(record.repairs)}"
        facts = [repair, weld.place, weld.get_type_display(), thickness]
    else:
        target = record.target
        pretension = target.pretension and f"{show_plainly(target.pretension)} kN"
        turn = target.turn and f"{target.turn.least}°–{target.turn.most}°"
        facts = [record.joint.place, record.joint.designation, pretension, turn]
    requested = row.wanted_on and f"{gettext('Requested')} {_joined(display.day(row.wanted_on))}"
    return _joined(*facts, requested, row.note and display.say(row.note))


def _equipment(project: Project) -> Iterator[Item]:
    calibrated = Calibrated(project)
    for method, kind in KIND_FOR_METHOD.items():
        for item in calibrated.equipment.values():
            if item.kind == kind and not item.retired:
                is_calibrated = not calibrated.objection(item.pk, project.today())
                yield {"id": item.pk, "method": method, "serial": item.serial, "calibrated": is_calibrated}
