"""The weld log as an import: what it would do to pieces and welds, and doing it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import dataclass, field
from functools import cache, lru_cache, partial
from typing import Any

from django.utils.translation import gettext_lazy as _

from inspections.identity import moves
from inspections.imports.kinds import ImportKind, Line, Plan, Progress, Reading, changed, stated
from inspections.imports.weld_results import History, ResultPlan, load_histories, plan_results
from inspections.ndt.proposals import propose_results
from inspections.ndt.repairs import add_repairs
from inspections.ndt.services import add_results
from inspections.requirements.records import WeldRecord, load_records
from inspections.rulebook.queries import project_book
from inspections.rules.book import RuleBook
from inspections.rules.facts import LARGEST, VOCABULARY
from inspections.rules.plan import plan
from inspections.weldlog import columns
from inspections.weldlog.audit import drop_impossible_counts, note_unplanned
from inspections.weldlog.reader import Registered, read_welds
from inspections.weldlog.records import Key, LoggedWeld
from inspections.welds import checks, services
from inspections.welds.models import Piece, Weld, Welder
from qa_project.core.audit import Write
from qa_project.kit.batches import BATCH_SIZE, batches
from qa_project.kit.messages import N_, Text
from qa_project.kit.text import match_key

LABELS = {field.name: field.label for field in columns.FIELDS}
MEANINGS = {vocabulary.name: vocabulary.meanings for vocabulary in columns.VOCABULARIES}


@dataclass
class WeldPlan:
    logged: LoggedWeld
    line: Line
    # The weld as the import leaves it. A new one has no id yet.
    record: WeldRecord
    values: dict[str, Any]
    results: ResultPlan = field(default_factory=ResultPlan)


@dataclass
class PiecePlan:
    mark: str
    stored: Piece | None
    values: dict[str, str]


def plan_weld_log(reading: Reading) -> Plan:
    project, book = reading.project, project_book(reading.project)
    ids, register = _register(reading)
    logged_welds = read_welds(reading.cells, register)
    stamps = dict(Welder.objects.filter(project=project).values_list("pk", "stamp"))
    plan_of = cache(partial(plan, book=book))
    welds = []
    for some in batches(logged_welds):
        known = [ids[logged.key] for logged in some if logged.key in ids]
        records, locked = load_records(project, book, known), checks.locked_welds(known)
        histories = load_histories(known)
        for logged in some:
            weld_id = ids.get(logged.key, 0)
            weld = _plan_facts(reading, logged, records.get(weld_id), weld_id in locked, stamps)
            weld.record.planned = plan_of(weld.record.facts)
            _plan_results(reading, book, weld, histories[weld_id])
            welds.append(weld)
    note_unplanned(reading.cells, [(weld.logged, weld.record.planned) for weld in welds])
    pieces = _plan_pieces(reading, welds)
    remarks = [*_remarks(welds), *_moved_pieces(pieces.values())]
    return Plan([weld.line for weld in welds], partial(_apply, reading, pieces, welds), remarks)


def _register(reading: Reading) -> tuple[dict[Key, int], dict[Key, Registered]]:
    welds = Weld.objects.filter(project=reading.project)
    welded = set(welds.filter(welders__isnull=False).values_list("pk", flat=True))
    rejected = set(welds.filter(inspections__verdict=columns.REJECTED).values_list("pk", flat=True))
    ids, register = {}, {}
    for pk, piece, number, day in welds.values_list("pk", "piece__key", "key", "weld_date").iterator():
        ids[piece, number] = pk
        register[piece, number] = Registered(pk in welded, day, pk in rejected)
    return ids, register


def _given_values(logged: LoggedWeld) -> dict[str, Any]:
    """Only what the row states: a blank or unreadable cell erases nothing."""
    if logged.original is None:
        return {}
    original, conditions = logged.original, logged.facts.conditions
    values = {name: getattr(logged.facts, name) for name in (*VOCABULARY, *LARGEST)} | {
        "conditions": sorted(conditions) if logged.states_conditions and conditions is not None else None,
        "no_conditions": logged.facts.no_conditions or None,
        "welders": list(original.welders) or None,
        "weld_date": original.day,
        "wps": original.wps,
        "position": original.position,
        "place": logged.place,
        "off_drawing": logged.off_drawing,
    }
    return {name: value for name, value in values.items() if value not in (None, "")}


def _plan_facts(
    reading: Reading, logged: LoggedWeld, record: WeldRecord | None, locked: bool, stamps: dict[int, str]
) -> WeldPlan:
    values = _given_values(logged)
    line = Line(logged.row, f"{logged.piece}/{logged.weld}", is_new=record is None)
    if record is None:
        line.changes = [
            _stated(name, tuple(value) if isinstance(value, list) else value)
            for name, value in values.items()
            if value
        ]
        if logged.facts.conditions is None:
            values["conditions"] = None
        weld = Weld(piece=_unsaved_piece(logged.piece), number=logged.weld)
        record = WeldRecord(weld, logged.facts, [])
    else:
        crew = [stamps.get(welder_id, "") for welder_id in record.welder_ids]
        for name, new in list(values.items()):
            old = crew if name == "welders" else getattr(record.weld, name)
            if _same(old, new):
                del values[name]
                continue
            change = changed(_label(name), _shown(name, old), _shown(name, new))
            if locked and (
                refusal := checks.refusal_when_locked({name: old}, reading.roles, reading.reason, values)
            ):
                del values[name]
                text = Text("{change}. {cause}", change=change, cause=refusal.text)
                reading.refuse(line, text, "welder" if name == "welders" else name)
            else:
                line.changes.append(change)
        record.weld = copy(record.weld)
    for name in values.keys() - {"welders"}:
        setattr(record.weld, name, values[name])
    record.facts = record.weld.facts
    if "welders" in values:
        record.welder_ids = [0]  # the checks ask only whether it has a welder
    return WeldPlan(logged, line, record, values)


@lru_cache(maxsize=16)
def _unsaved_piece(mark: str) -> Piece:
    """It only names the weld in messages."""
    return Piece(mark=mark)


def _plan_results(reading: Reading, book: RuleBook, weld: WeldPlan, history: History) -> None:
    drop_impossible_counts(reading.cells, weld.logged, weld.record.facts, book)
    weld.results = plan_results(reading, book, weld.logged, weld.line, weld.record, history)


def _same(old: Any, new: Any) -> bool:
    if isinstance(old, list) and isinstance(new, list):
        return set(map(match_key, old)) == set(map(match_key, new))
    return match_key(old) == match_key(new) if isinstance(old, str) else old == new


@lru_cache(maxsize=4096, typed=True)
def _stated(name: str, value: Any) -> Text:
    return stated(_label(name), _shown(name, list(value) if isinstance(value, tuple) else value))


def _label(name: str) -> str:
    return (
        N_("No special condition")
        if name == "no_conditions"
        else LABELS["welder" if name == "welders" else name]
    )


def _shown(name: str, value: Any) -> Any:
    if isinstance(value, bool):
        return Text("Yes" if value else "No")
    if name not in MEANINGS or not value:
        return value
    return [Text(MEANINGS[name][word]) for word in (value if isinstance(value, list) else [value])]


def _plan_pieces(reading: Reading, welds: Sequence[WeldPlan]) -> dict[str, PiecePlan]:
    """A piece has one drawing, grid and storey. Where its rows differ, the recorded or the first stands."""
    by_piece: dict[str, list[WeldPlan]] = defaultdict(list)
    for weld in welds:
        by_piece[weld.logged.key[0]].append(weld)
    stored = {
        piece.key: piece
        for keys in batches(by_piece)
        for piece in Piece.objects.filter(project=reading.project, key__in=keys)
    }
    pieces = {}
    for key, own in by_piece.items():
        piece = pieces[key] = PiecePlan(own[0].logged.piece, stored.get(key), {})
        for name in checks.PIECE_FIELDS:
            said = [(weld, value) for weld in own if (value := weld.logged.piece_facts.get(name))]
            if not said:
                continue
            kept = old = getattr(piece.stored, name, "")
            if not any(_same(old, value) for _weld, value in said):
                first, kept = said[0]
                piece.values[name] = kept
                before, after = _shown(name, old), _shown(name, kept)
                first.line.changes.append(
                    changed(LABELS[name], before, after) if piece.stored else stated(LABELS[name], after)
                )
            if other := next((weld for weld, value in said if not _same(kept, value)), None):
                text = Text(
                    "Piece {piece} keeps {value}, as another row has it.", piece=piece.mark, value=kept
                )
                reading.cells.note(other.line.row, name, "piece-differs", text)
    return pieces


def _remarks(welds: Sequence[WeldPlan]) -> list[Text]:
    recorded = sum(len(weld.results.drafts) for weld in welds)
    proposals = [proposal for weld in welds for proposal in weld.results.proposals]
    unread = sum(proposal.is_unread for proposal in proposals)
    repairs = sum(len(weld.results.repairs) for weld in welds)
    remarks = [
        Text("Results recorded in the importer's name: {count}.", count=recorded),
        Text("Results that wait for a QA inspector to adopt them: {count}.", count=len(proposals) - unread),
        Text("Unread results, which hold their welds until a QA inspector decides: {count}.", count=unread),
        Text("Repairs: {count}.", count=repairs),
    ]
    return [remark for remark in remarks if remark.params["count"]]


def _moved_pieces(pieces: Iterable[PiecePlan]) -> list[Text]:
    moved = [move for p in pieces if p.stored for move in moves.of_piece(p.stored, p.values)]
    counts = moves.evidence_under([move for move in moved if not move.is_harmless])
    text = Text(
        "Pieces with records whose drawing, storey or location changes, held until QA confirms: {count}.",
        count=len({move.piece.pk for move, count in counts.items() if count}),
    )
    return [text] if text.params["count"] else []


def _apply(
    reading: Reading, pieces: dict[str, PiecePlan], welds: list[WeldPlan], write: Write, progress: Progress
) -> None:
    # With no reason: one given for a whole file does not vouch for each piece's identity.
    services.change_pieces(write, [(p.stored, p.values) for p in pieces.values() if p.stored and p.values])
    # Before any lot can close, since that would lock welds which the preview found open.
    changes = [(weld.record.weld, weld.values) for weld in welds if weld.values and not weld.line.is_new]
    services.change_welds(write, changes, reading.reason)
    for number, some in enumerate(batches(welds)):
        progress(number * BATCH_SIZE, 2 * len(welds))
        _add_new(write, pieces, [weld for weld in some if weld.line.is_new])
        for weld in some:
            weld.results.attach_to(weld.record.weld)
        add_repairs(write, [draft for weld in some for draft in weld.results.repairs])
        add_results(write, [draft for weld in some for draft in weld.results.drafts])
        propose_results(write, [proposal for weld in some for proposal in weld.results.proposals])
    # Judged once at the end, since a log is in no order of time and a later row can bear on an earlier one.
    write.progress = lambda done, total: progress(total + done, 2 * total)


def _add_new(write: Write, pieces: dict[str, PiecePlan], new: list[WeldPlan]) -> None:
    wanted = (pieces[weld.logged.key[0]] for weld in new)
    stored = services.ensure_pieces(write, {piece.mark: piece.values for piece in wanted})
    drafts = [services.WeldDraft(stored[w.logged.key[0]], w.logged.weld, w.values) for w in new]
    for weld, added in zip(new, services.add_welds(write, drafts), strict=True):
        weld.record.weld = added


WELD_LOG = ImportKind(
    name="weld-log",
    label=_("Weld log"),
    fields=columns.FIELDS,
    plan=plan_weld_log,
    roles=checks.ENTER_WELDS,
    list_page="welds",
    vocabularies=columns.VOCABULARIES,
    template_fields=tuple(name for name in LABELS if not name.startswith(("ndt_", "off_drawing"))),
)
