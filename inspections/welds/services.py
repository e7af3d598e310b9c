"""Writes to the register: pieces, welders and welds. Pages, the API and imports all come here."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from inspections.identity import moves
from inspections.identity.services import follow_moves
from inspections.ndt.fact_changes import keep_earlier_facts
from inspections.requirements import hooks
from inspections.requirements.refresh import pieces_changed, welds_changed
from inspections.requirements.store import rows_changed
from inspections.sampling.lots import leave_closed_lots
from inspections.welds import checks, removal
from inspections.welds.checks import ENTER_WELDS, PIECE_FIELDS, WELD_FIELDS
from inspections.welds.models import SORT_KEY, Piece, Weld, Welder
from qa_project.core.access import require_role
from qa_project.core.audit import Write, filled, writing
from qa_project.core.models import Project, Role, User
from qa_project.kit import clock
from qa_project.kit.batches import batches
from qa_project.kit.bulk import insert_records, insert_rows, update_rows
from qa_project.kit.messages import InputError, Text
from qa_project.kit.text import match_key, natural_key

_DERIVED = ("key", "sort_key", "search_text", "completed_at")


@dataclass
class WeldDraft:
    """A new weld. `values` holds any of WELD_FIELDS, and `welders` as stamps."""

    piece: Piece
    number: str
    values: dict[str, Any] = field(default_factory=dict)


def ensure_pieces(write: Write, wanted: dict[str, dict[str, Any]]) -> dict[str, Piece]:
    """The pieces with these marks, by match key. New ones are made with the PIECE_FIELDS given."""
    require_role(write.roles, ENTER_WELDS)
    marks = {match_key(checks.mark(mark, "piece")): mark for mark in reversed(wanted)}
    pieces: dict[str, Piece] = {}
    for keys in batches(marks):
        pieces |= {piece.key: piece for piece in Piece.objects.filter(project=write.project, key__in=keys)}
    new = [
        _with_keys(Piece(project=write.project, mark=mark, **wanted[mark]))
        for key, mark in reversed(marks.items())
        if key not in pieces
    ]
    insert_records(new)
    for piece in new:
        pieces[piece.key] = piece
        write.log("piece.added", piece, after=filled(piece, PIECE_FIELDS))
    pieces_changed(write, [piece.pk for piece in new])
    return pieces


def ensure_welders(write: Write, stamps: Iterable[str]) -> dict[str, Welder]:
    """The welders with these stamps, by match key. An unknown stamp is added: work that happened is recordable."""
    require_role(write.roles, ENTER_WELDS)
    wanted = {match_key(checks.mark(stamp, "welders")): stamp for stamp in reversed(list(stamps))}
    welders: dict[str, Welder] = {}
    for keys in batches(wanted):
        welders |= {
            welder.key: welder for welder in Welder.objects.filter(project=write.project, key__in=keys)
        }
    new = [
        Welder(project=write.project, stamp=wanted[key], key=key)
        for key in sorted(wanted)
        if key not in welders
    ]
    for welder in Welder.objects.bulk_create(new):
        welders[welder.key] = welder
        write.log("welder.added", welder)
    return welders


def add_welds(write: Write, drafts: Sequence[WeldDraft]) -> list[Weld]:
    require_role(write.roles, ENTER_WELDS)
    return [weld for batch in batches(drafts) for weld in _add_welds(write, batch)]


def _add_welds(write: Write, drafts: list[WeldDraft]) -> list[Weld]:
    today = write.project.today()
    welders = ensure_welders(write, (stamp for draft in drafts for stamp in draft.values.get("welders", ())))
    known = Weld.objects.filter(piece__in={draft.piece for draft in drafts})
    taken = set(
        known.filter(key__in={match_key(draft.number) for draft in drafts}).values_list("piece_id", "key")
    )
    welds, crews = [], []
    for draft in drafts:
        values = checks.weld_values(draft.values, today)
        crew = _crew(welders, values.pop("welders", ()))
        weld = Weld(
            project=write.project, piece=draft.piece, number=checks.mark(draft.number, "number"), **values
        )
        _derive(weld, crew)
        if draft.piece.project_id != write.project.pk or (draft.piece.pk, weld.key) in taken:
            raise _weld_exists(weld)
        taken.add((draft.piece.pk, weld.key))
        welds.append(weld)
        crews.append(crew)
    insert_records(welds)
    _link_crews(dict(zip(welds, crews, strict=True)))
    for weld, crew in zip(welds, crews, strict=True):
        recorded = {name: value for name, value in filled(weld, WELD_FIELDS).items() if value is not False}
        write.log("weld.added", weld, after=recorded | ({"welders": crew} if crew else {}))
    weld_work_changed(write, [weld.pk for weld in welds])
    return welds


def change_welds(write: Write, changes: Sequence[tuple[Weld, dict[str, Any]]], reason: str = "") -> None:
    """Set these values (WELD_FIELDS, `welders`, `number`) on these welds, where they differ."""
    require_role(write.roles, ENTER_WELDS)
    today = write.project.today()
    for batch in batches(changes):
        ids = [weld.pk for weld, _values in batch]
        stored = (
            Weld.objects.filter(project=write.project).select_related("piece").prefetch_related("welders")
        )
        current, locked = stored.in_bulk(ids), checks.locked_welds(ids)
        welders = ensure_welders(
            write, (stamp for _weld, values in batch for stamp in values.get("welders", ()))
        )
        changed: dict[Weld, list[Welder]] = {}
        renumbered = []
        replaced = []
        for stale, values in batch:
            weld = current[stale.pk]
            before, after = checks.differences(weld, checks.weld_values(values, today))
            if not after:
                continue
            if weld.pk in locked and (
                refusal := checks.refusal_when_locked(before, write.roles, reason, after)
            ):
                raise refusal
            crew = (
                _crew(welders, after["welders"])
                if "welders" in after
                else changed.get(weld, weld.welders.all())
            )
            changed[weld] = list(crew)
            replaced.append((weld.pk, before))
            _apply(weld, after, crew)
            if "number" in after and not moves.is_same(before["number"], weld.number):
                renumbered.append(moves.Move(weld.piece, "number", before["number"], weld.number, weld.pk))
            write.log(
                "weld.changed", weld, before=before, after=after | ({"reason": reason} if reason else {})
            )
        keep_earlier_facts(write, replaced)
        update_rows(list(changed), ["number", *WELD_FIELDS, *_DERIVED])
        Weld.welders.through.objects.filter(weld__in=changed).delete()
        _link_crews(changed)
        follow_moves(write, renumbered, reason)
        weld_work_changed(write, [weld.pk for weld in changed])


def _apply(weld: Weld, after: dict[str, Any], crew: Iterable[Welder]) -> None:
    for name in after.keys() - {"welders"}:
        setattr(weld, name, after[name])
    _derive(weld, crew)
    if "number" in after and weld.piece.welds.filter(key=weld.key).exclude(pk=weld.pk).exists():
        raise _weld_exists(weld)


def _link_crews(crews: dict[Weld, list[Welder]]) -> None:
    links = [(weld.pk, welder.pk) for weld, crew in crews.items() for welder in crew]
    insert_rows(Weld.welders.through, ["weld", "welder"], links)


def weld_work_changed(write: Write, weld_ids: Collection[int]) -> None:
    for listener in hooks.WELD_LISTENERS:
        write.later(listener, weld_ids)
    welds_changed(write, weld_ids)


def change_piece(write: Write, piece: Piece, values: dict[str, Any], reason: str = "") -> None:
    change_pieces(write, [(piece, values)], reason)


def change_pieces(write: Write, changes: Sequence[tuple[Piece, dict[str, Any]]], reason: str = "") -> None:
    """What moves under its evidence is held for QA to confirm, unless QA makes the change and gives a reason."""
    require_role(write.roles, ENTER_WELDS)
    moved = [move for piece, values in changes for move in _change_piece(write, piece, values, reason)]
    follow_moves(write, moved, reason)


def _change_piece(write: Write, piece: Piece, values: dict[str, Any], reason: str) -> list[moves.Move]:
    piece.refresh_from_db()
    mark = checks.mark(values.get("mark", piece.mark), "mark")
    if Piece.objects.filter(project=write.project, key=match_key(mark)).exclude(pk=piece.pk).exists():
        raise _piece_exists(mark)
    moved = moves.of_piece(piece, values)
    if write.change("piece.changed", piece, values, **({"reason": reason} if reason else {})):
        _with_keys(piece).save(update_fields=["key", "sort_key", "search_text"])
        welds = list(piece.welds.prefetch_related("welders"))
        for weld in welds:
            _derive(weld, weld.welders.all())
        update_rows(welds, _DERIVED)
        pieces_changed(write, [piece.pk])
    return moved


def add_piece(user: User, project: Project, *, mark: str, **values: Any) -> Piece:
    with writing(user, project, *ENTER_WELDS) as write:
        if Piece.objects.filter(project=project, key=match_key(mark)).exists():
            raise _piece_exists(mark)
        return ensure_pieces(write, {checks.mark(mark, "mark"): values})[match_key(mark)]


def update_piece(user: User, piece: Piece, *, reason: str = "", **values: Any) -> Piece:
    with writing(user, piece.project, *ENTER_WELDS) as write:
        change_piece(write, piece, values, reason)
    return piece


def add_welder(user: User, project: Project, *, stamp: str, name: str = "", employer: str = "") -> Welder:
    with writing(user, project, *ENTER_WELDS) as write:
        if Welder.objects.filter(project=project, key=match_key(checks.mark(stamp, "stamp"))).exists():
            raise InputError(Text("The stamp {stamp} is taken.", stamp=stamp), "stamp")
        welder = ensure_welders(write, [stamp])[match_key(stamp)]
        write.change("welder.changed", welder, {"name": name, "employer": employer})
    return welder


def update_welder(user: User, welder: Welder, *, name: str, employer: str, reason: str = "") -> Welder:
    with writing(user, welder.project, *ENTER_WELDS) as write:
        welder.refresh_from_db()
        if refusal := checks.refusal_to_rename(welder, name, write.roles, reason):
            raise refusal
        notes = {"reason": reason} if reason else {}
        write.change("welder.changed", welder, {"name": name, "employer": employer}, **notes)
    return welder


def add_weld(user: User, project: Project, *, piece: str, number: str, **values: Any) -> Weld:
    """`piece` is a mark; an unknown one is added."""
    with writing(user, project, *ENTER_WELDS) as write:
        on_piece = ensure_pieces(write, {piece: {}})[match_key(piece)]
        [weld] = add_welds(write, [WeldDraft(on_piece, number, values)])
    weld.refresh_from_db()
    return weld


def update_weld(user: User, weld: Weld, *, reason: str = "", **values: Any) -> Weld:
    with writing(user, weld.project, *ENTER_WELDS) as write:
        change_welds(write, [(weld, values)], reason)
    weld.refresh_from_db()
    return weld


def log_welding(user: User, project: Project, *, welds: Iterable[Weld], **values: Any) -> None:
    """Enter who welded several welds, and when."""
    given = {name: value for name, value in values.items() if value}
    with writing(user, project, *ENTER_WELDS) as write:
        change_welds(write, [(weld, given) for weld in welds])


def remove_weld(user: User, weld: Weld, *, reason: str) -> None:
    """For a weld entered by mistake. Not for the contractor, whose duties it would take away."""
    with writing(user, weld.project, Role.QA, Role.ENGINEER) as write:
        write.log("weld.removed", weld.piece, before={"number": weld.number}, after={"reason": reason})
        closed = list(weld.lot_places.exclude(lot__closed_at=None))
        removal.take_out(weld)
        welds_changed(write, leave_closed_lots(write, closed))
        weld_work_changed(write, [weld.pk])
        write.later(rows_changed, [weld.piece_id])
        pieces_changed(write, [weld.piece_id])


def _with_keys(piece: Piece) -> Piece:
    piece.key, piece.sort_key = match_key(piece.mark), natural_key(piece.mark)[:SORT_KEY]
    piece.search_text = " ".join(filter(None, [piece.key, match_key(piece.drawing), match_key(piece.grid)]))
    return piece


def _crew(welders: dict[str, Welder], stamps: Iterable[str]) -> list[Welder]:
    return list(dict.fromkeys(welders[match_key(stamp)] for stamp in stamps))


def _derive(weld: Weld, crew: Iterable[Welder]) -> None:
    piece, stamps = weld.piece, [welder.key for welder in crew]
    weld.key = match_key(weld.number)
    weld.sort_key = f"{piece.sort_key[:140]} {natural_key(weld.number)}"[:SORT_KEY]
    words = map(match_key, (piece.drawing, piece.grid, weld.wps, weld.place))
    weld.search_text = " ".join(filter(None, [f"{piece.key}/{weld.key}", *words, *stamps]))
    if weld.completed_at is None and (stamps or weld.weld_date):
        weld.completed_at = clock.now()


def _weld_exists(weld: Weld) -> InputError:
    return InputError(
        Text("Piece {piece} already has a weld {number}.", piece=weld.piece.mark, number=weld.number),
        "number",
    )


def _piece_exists(mark: str) -> InputError:
    return InputError(Text("There is already a piece {mark}.", mark=mark), "mark")
