"""All that a piece's release rests on, as digests that are kept with it and compared after every write.

Whatever else bears on a piece (certificates, qualifications, lots, rules) does so through its requirement rows.
"""

import hashlib
import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import Any

from django.db.models import Model, QuerySet

from inspections.bolting.models import BoltedJoint, JointCheck, Tightening
from inspections.bolting.register import JOINT_FIELDS
from inspections.checklists.models import IN_FORCE, ChecklistRecord, WeldingReading
from inspections.identity.moves import described, is_same
from inspections.materials.models import Material
from inspections.ndt.models import STANDING, Inspection, Repair
from inspections.plans.models import PlannedConnection
from inspections.requirements.models import Requirement
from inspections.rules.owed import SETTLED
from inspections.submittals.models import Submittal
from inspections.submittals.queries import SOURCE as DRAWING
from inspections.welds.checks import PIECE_FIELDS, WELD_FIELDS
from inspections.welds.models import Piece, Weld
from qa_project.kit.messages import N_, Text, show_plainly
from qa_project.kit.text import match_key

# The piece's own fields as they read, and under each part's name the digests of its records.
Basis = dict[str, Any]
# Given piece ids, it yields a piece's id with the facts of one record.
Reader = Callable[[list[int]], Iterable[tuple[int, dict[str, Any]]]]
PIECE_FACTS = ("mark", *PIECE_FIELDS)
# Remarks, and how a record was entered. Correcting only these changes nothing that was judged.
_CLERICAL = {
    *("project", "place", "note", "source", "scan", "maker", "key"),
    *("client_id", "entered_by", "entered_at", "supersedes", "correction_reason"),
}


@dataclass(frozen=True)
class Part:
    read: Reader
    finding: str
    # More evidence takes nothing away, whereas more work is steel that the release never saw.
    may_grow: bool = False


def _facts(
    records: QuerySet[Any], piece: str, piece_ids: list[int], names: Iterable[str] | None = None
) -> Iterator[tuple[int, dict[str, Any]]]:
    """Without `names`, every field but the id, so that a correction which says the same is the same."""
    every = (field.name for field in records.model._meta.fields if field.name != "id")
    wanted = [name for name in names or every if name not in _CLERICAL]
    found = records.filter(**{f"{piece}__in": piece_ids}).order_by()
    for piece_id, *values in found.values_list(piece, *wanted):
        yield piece_id, dict(zip(wanted, values, strict=True))


def _welding(
    model: type[Model], piece: str, names: Sequence[str] | None, piece_ids: list[int]
) -> Iterator[tuple[int, dict[str, Any]]]:
    records, crews = model._default_manager.all(), defaultdict(list)
    links = records.filter(**{f"{piece}__in": piece_ids}).order_by().values_list("pk", "welders")
    for record_id, welder_id in links:
        crews[record_id].append(welder_id or 0)
    names = ["id", *(names or (field.name for field in model._meta.fields))]
    for piece_id, facts in _facts(records, piece, piece_ids, names):
        yield piece_id, facts | {"welders": sorted(crews[facts["id"]])}


def _materials(piece_ids: list[int]) -> Iterator[tuple[int, dict[str, Any]]]:
    lots = BoltedJoint.objects.filter(piece_id__in=piece_ids, lot__isnull=False)
    uses = {
        *Material.pieces.through.objects.filter(piece_id__in=piece_ids).values_list(
            "piece", "piece", "material"
        ),
        *Material.welds.through.objects.filter(weld__piece_id__in=piece_ids).values_list(
            "weld__piece", "weld", "material"
        ),
        *lots.values_list("piece", "piece", "lot"),
    }
    certificates = dict(_facts(Material.objects.all(), "pk", list({use[2] for use in uses})))
    for piece_id, used_on, material_id in uses:
        yield piece_id, certificates[material_id] | {"used_on": used_on}


def _drawings(piece_ids: list[int]) -> Iterator[tuple[int, dict[str, Any]]]:
    """The revision in force of each drawing that the piece needed."""
    rows = Requirement.objects.filter(subject_id__in=piece_ids, source=DRAWING, state__in=SETTLED)
    needed = [
        (pk, int(code.split(":")[1])) for pk, code in rows.values_list("piece_id", "code") if ":" in code
    ]
    in_force = dict(
        Submittal.objects.filter(pk__in={pk for _piece, pk in needed}).values_list("pk", "in_force")
    )
    for piece_id, submittal_id in needed:
        yield piece_id, {"revision": in_force[submittal_id]}


_RESULT_GONE = N_("A result that stood at the release was corrected or voided.")
PARTS = {
    "welds": Part(
        partial(_welding, Weld, "piece", ("number", *WELD_FIELDS)),
        N_("A weld was changed, added or removed."),
    ),
    "repairs": Part(partial(_welding, Repair, "weld__piece", None), N_("A repair was entered or corrected.")),
    "joints": Part(
        partial(_facts, BoltedJoint.objects.all(), "piece", names=("id", "number", *JOINT_FIELDS)),
        N_("A bolted joint was changed, added or removed."),
    ),
    "tightenings": Part(
        partial(_facts, Tightening.objects.filter(IN_FORCE), "joint__piece"),
        N_("A tightening was entered or corrected."),
    ),
    "results": Part(partial(_facts, Inspection.objects.filter(STANDING), "weld__piece"), _RESULT_GONE, True),
    "checklists": Part(
        partial(_facts, ChecklistRecord.objects.filter(IN_FORCE), "piece"), _RESULT_GONE, True
    ),
    "readings": Part(
        partial(_facts, WeldingReading.objects.filter(IN_FORCE), "weld__piece"), _RESULT_GONE, True
    ),
    "joint-checks": Part(
        partial(_facts, JointCheck.objects.filter(IN_FORCE), "joint__piece"), _RESULT_GONE, True
    ),
    "materials": Part(_materials, N_("A material was taken off it, or its certificate was corrected."), True),
    "drawings": Part(_drawings, N_("A drawing that it was made to is no longer the one in force."), True),
    "plans": Part(
        partial(_facts, PlannedConnection.objects.all(), "piece", names=("revision", "piece_end")),
        N_("The design check that it was planned from was changed or removed."),
        True,
    ),
}


def basis_of(pieces: Sequence[Piece]) -> dict[int, Basis]:
    """For one batch of pieces, by id. It reads the stored rows, so inside a write call `write.settle()` first."""
    found: dict[int, Basis] = {
        piece.pk: {name: getattr(piece, name) for name in PIECE_FACTS} | {name: [] for name in PARTS}
        for piece in pieces
    }
    for name, part in PARTS.items():
        for piece_id, facts in part.read(list(found)):
            found[piece_id][name].append(_digest(facts))
    return found


def _digest(facts: dict[str, Any]) -> str:
    """Blanks are left out, so that a field which a later version adds changes no stored digest."""
    stated = {
        name: match_key(value) if name in ("number", "wps") and isinstance(value, str) else value
        for name, value in facts.items()
        if value is not None and value is not False and value != ""
    }
    text = json.dumps(
        stated, sort_keys=True, default=lambda v: show_plainly(v) if type(v) is Decimal else str(v)
    )
    return hashlib.sha256(text.encode()).hexdigest()[:20]


def piece_changes(then: Basis, now: Basis) -> list[Text]:
    """Filling in a grid only says more exactly where the same piece stands."""
    return [
        described(name, then[name], now[name])
        for name in PIECE_FACTS
        if name in then and not is_same(then[name], now[name]) and (then[name] or name != "grid")
    ]


def changes(then: Basis, now: Basis) -> list[Text]:
    """Empty where the release still stands on what it stood on."""
    findings = [
        Text(part.finding)
        for name, part in PARTS.items()
        if name in then
        and not (set(then[name]) <= set(now[name]) if part.may_grow else set(then[name]) == set(now[name]))
    ]
    return [*piece_changes(then, now), *dict.fromkeys(findings)]
