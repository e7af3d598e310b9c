"""A list of bolted joints as an import. It brings the joints, never their inspections."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from django.utils.translation import gettext_lazy as _

from inspections.bolting import register
from inspections.bolting.models import BoltedJoint
from inspections.bolting.queries import listed_joints
from inspections.imports.kinds import ImportKind, Line, Plan, Progress, Reading, changed, stated
from inspections.materials.models import Material
from inspections.rules.bolting import BOLT_FACT_LABELS, TIGHTENING_METHODS
from inspections.weldlog import columns
from inspections.welds.models import MARK
from inspections.welds.services import ensure_pieces
from qa_project.core.audit import Write
from qa_project.kit.batches import batches
from qa_project.kit.messages import N_, Text
from qa_project.kit.numbers import parse_number
from qa_project.kit.sheets import Field, Row
from qa_project.kit.sheets.reading import Vocabulary
from qa_project.kit.text import match_key

_WELD_LOG = {field.name: field for field in columns.FIELDS}
PIECE_COLUMNS = ("drawing", "grid", "storey")
FIELDS = (
    _WELD_LOG["piece"],
    Field(
        "joint",
        N_("Joint number"),
        ("Joint no", "Joint #", "Joint ID", "Connection no", "کد اتصال"),
        required=True,
    ),
    Field("place", N_("Place on the piece"), ("Joint location", "محل اتصال")),
    Field("bolts", N_("Number of bolts"), ("Qty", "Quantity", "Bolt count", "تعداد")),
    Field("grade", BOLT_FACT_LABELS["grade"], ("Class", "Bolt class", "رده", "گرید")),
    Field(
        "diameter",
        BOLT_FACT_LABELS["diameter"],
        ("Dia", "Size", "Bolt size", "قطر", "سایز پیچ"),
        measured=True,
    ),
    Field("length", BOLT_FACT_LABELS["length"], ("طول",), measured=True),
    Field("tightening", BOLT_FACT_LABELS["method"], ("Method", "Pretensioning method", "روش")),
    Field("sloped_faces", N_("Sloped faces")),
    Field("lot", N_("Bolt lot"), ("Lot no", "Lot number", "Batch")),
    *(_WELD_LOG[name] for name in PIECE_COLUMNS),
)
METHODS = Vocabulary(
    "tightening",
    BOLT_FACT_LABELS["method"],
    TIGHTENING_METHODS,
    {
        "indicator-washers": ("DTI",),
        "twist-off": ("TC", "TC bolt"),
        "combined": ("CM",),
        "snug-tight": ("snug", "ST"),
    },
)
LABELS = {field.name: field.label for field in FIELDS} | BOLT_FACT_LABELS


@dataclass
class JointPlan:
    line: Line
    piece: str
    number: str
    stored: BoltedJoint | None
    values: dict[str, Any]
    piece_values: dict[str, str]


def plan_joints(reading: Reading) -> Plan:
    cells, project = reading.cells, reading.project
    stored = {(joint.piece.key, joint.key): joint for joint in listed_joints().filter(project=project)}
    locked = {pk for ids in batches(j.pk for j in stored.values()) for pk in register.locked_joints(ids)}
    lots = {lot.key: lot for lot in Material.objects.filter(project=project, kind=Material.Kind.BOLTS)}
    plans: dict[tuple[str, str], JointPlan] = {}
    for row in (row for table in cells.tables.tables for row in table.rows):
        piece, number = cells.mark(row, "piece", MARK), cells.mark(row, "joint", MARK)
        key = (match_key(piece), match_key(number))
        if not piece or not number:
            continue
        if key in plans:
            text = Text("Row {row} already gives this joint.", row=plans[key].line.row.number)
            cells.note(row, "joint", "duplicate", text, faulty=True)
            continue
        joint = stored.get(key)
        line, values = Line(row, f"{piece}/{number}", is_new=joint is None), {}
        for name, new in _given(reading, row, lots):
            if joint is None:
                line.changes.append(stated(LABELS[name], _shown(name, new)))
            elif new == getattr(joint, name):
                continue
            else:
                change = changed(LABELS[name], _shown(name, getattr(joint, name)), _shown(name, new))
                refusal = joint.pk in locked and register.refusal_when_locked(
                    joint, name, reading.roles, reading.reason
                )
                if refusal:
                    text = Text("{change}. {cause}", change=change, cause=refusal.text)
                    reading.refuse(line, text, "tightening" if name == "method" else name)
                    continue
                line.changes.append(change)
            values[name] = new
        of_piece = {name: cells.text(row, name, MARK) for name in PIECE_COLUMNS}
        plans[key] = JointPlan(line, piece, number, joint, values, of_piece)
    return Plan([plan.line for plan in plans.values()], partial(_apply, reading, list(plans.values())))


def _given(reading: Reading, row: Row, lots: dict[str, Material]) -> Iterator[tuple[str, Any]]:
    """Only what the row states: a blank or unreadable cell erases nothing."""
    cells = reading.cells
    lot_number = cells.text(row, "lot", MARK)
    if lot_number and match_key(lot_number) not in lots:
        text = Text("There is no bolt lot {lot}. Enter its certificate first.", lot=lot_number)
        cells.note(row, "lot", "refused", text)
    values: dict[str, Any] = {
        "place": cells.text(row, "place", 120),
        "bolts": cells.count(row, "bolts"),
        "grade": cells.text(row, "grade", MARK).upper().replace("/", ".").replace(",", "."),
        "diameter": _diameter(reading, row),
        "length": cells.length(row, "length", register.RANGES["length"][1]),
        "method": cells.word(row, "tightening", METHODS),
        "sloped_faces": cells.count(row, "sloped_faces"),
        "lot": lots.get(match_key(lot_number)),
    }
    for name, value in values.items():
        if value in (None, ""):
            continue
        if name in register.RANGES and not register.RANGES[name][0] <= value <= register.RANGES[name][1]:
            least, most = register.RANGES[name]
            cells.note(
                row, name, "bad-number", Text("Give a value from {least} to {most}.", least=least, most=most)
            )
        else:
            yield name, value


def _diameter(reading: Reading, row: Row) -> Any:
    if metric := re.fullmatch(r"[Mm] ?(\d{1,3})", row.text("diameter")):
        return parse_number(metric[1])
    return reading.cells.length(row, "diameter", register.RANGES["diameter"][1])


def _shown(name: str, value: Any) -> Any:
    if name == "method" and value:
        return Text(TIGHTENING_METHODS[value])
    return value.number if isinstance(value, Material) else value


def _apply(reading: Reading, plans: list[JointPlan], write: Write, progress: Progress) -> None:
    changes = [(plan.stored, plan.values) for plan in plans if plan.stored and plan.values]
    register.change_joints(write, changes, reading.reason)
    new, done = [plan for plan in plans if plan.stored is None], 0
    for some in batches(new):
        progress(done, len(new))
        pieces = ensure_pieces(write, {plan.piece: plan.piece_values for plan in reversed(some)})
        drafts = [
            register.JointDraft(
                pieces[match_key(plan.piece)],
                plan.number,
                plan.values | {"source": reading.source(plan.line.row)},
            )
            for plan in some
        ]
        register.add_joints(write, drafts)
        done += len(some)


BOLTED_JOINTS = ImportKind(
    name="bolted-joints",
    label=_("Bolted joints"),
    fields=FIELDS,
    plan=plan_joints,
    roles=register.ENTER_JOINTS,
    list_page="bolted-joints",
    vocabularies=(METHODS,),
)
