"""Releases and waivers."""

from collections.abc import Collection, Iterable

from inspections.release import queries, storeys, watch
from inspections.release.basis import basis_of
from inspections.release.gate import Readiness, readiness_of
from inspections.release.independence import refuse_own_leniency
from inspections.release.models import Release, ReleasedPiece, WaivedBlocker, Waiver
from inspections.release.waived_work import WaivedWork
from inspections.reports.services import queue_report
from inspections.requirements.refresh import pieces_changed
from inspections.tallies.counting import count_again
from inspections.welds.models import Piece
from qa_project.core.audit import Write, filled, writing
from qa_project.core.errors import Conflict
from qa_project.core.models import Project, Role, User
from qa_project.core.notices import notify
from qa_project.kit import clock
from qa_project.kit.batches import batches
from qa_project.kit.messages import InputError, Text

NOTE_KIND = "release-note"


def release_piece(user: User, piece: Piece, *, note: str = "") -> Release:
    with writing(user, piece.project, Role.QA) as write:
        [stored] = _stored(write, [piece])
        return _release(write, Release.Scope.PIECE, stored.mark, [stored], note)


def release_shipment(
    user: User, project: Project, *, name: str, pieces: Iterable[Piece], note: str = ""
) -> Release:
    with writing(user, project, Role.QA) as write:
        if not name.strip():
            raise InputError(Text("Give the shipment a name."), "name")
        return _release(write, Release.Scope.SHIPMENT, name, _stored(write, pieces), note)


def release_storey(user: User, project: Project, *, storey: str, note: str = "") -> Release:
    with writing(user, project, Role.QA) as write:
        pieces = list(storeys.pieces_on(project, storey))
        if not (storey and pieces):
            raise InputError(Text("No piece is on storey {storey}.", storey=storey), "storey")
        return _release(write, Release.Scope.STOREY, storey, pieces, note)


def _stored(write: Write, pieces: Iterable[Piece]) -> list[Piece]:
    ids = {piece.pk for piece in pieces}
    stored = list(Piece.objects.filter(project=write.project, pk__in=ids).order_by("sort_key"))
    if not ids or len(stored) < len(ids):
        raise InputError(Text("Choose pieces of this project."), "pieces")
    return stored


def _release(write: Write, scope: str, name: str, pieces: list[Piece], note: str) -> Release:
    """All or nothing. A piece may be on several releases: its shipment's, and later its storey's."""
    write.settle()
    found = readiness_of(pieces)
    _refuse_if_held(found)
    _refuse_if_repeated(found, scope, name)
    refuse_own_leniency(write.actor, found)
    number = f"REL-{write.next_number('release'):04}"
    release = Release.objects.create(
        project=write.project, number=number, scope=scope, name=name, note=note, released_by=write.actor
    )
    for batch in batches(found):
        _store_lines(write, release, batch)
    write.log("release.made", release, after=filled(release, ["name", "note"]))
    # What an untested weld owes depends on whether it has left, and only a waiver lets one leave.
    pieces_changed(write, [readiness.piece.pk for readiness in found if readiness.waived])
    queue_report(write, NOTE_KIND, subject_id=release.pk)
    marks = watch.named([piece.mark for piece in pieces])
    text = Text("Released under {number}: {marks}.", number=number, marks=marks)
    notify(write, text, release.get_absolute_url(), roles=[Role.CONTRACTOR])
    return release


def _refuse_if_held(found: list[Readiness]) -> None:
    if held := [readiness for readiness in found if readiness.holding]:
        row = held[0].holding[0].row
        raise Conflict(
            Text(
                "Nothing was released. Something is still owed on {marks}. First: {subject}, {title} ({clause}).",
                marks=watch.named([readiness.piece.mark for readiness in held]),
                subject=row.subject_label,
                title=Text(row.title),
                clause=row.clause,
            )
        )


def _refuse_if_repeated(found: list[Readiness], scope: str, name: str) -> None:
    earlier = [readiness.line.release for readiness in found if readiness.line and readiness.is_released]
    # A shipment or a storey whose note no longer stands needs a new one, even for pieces that stayed released.
    is_same = scope == Release.Scope.PIECE or (
        all((one.scope, one.name) == (scope, name) for one in earlier)
        and not queries.any_affected({one.pk for one in earlier})
    )
    if len(earlier) == len(found) and is_same:
        first = earlier[0]
        text = Text(
            "{person} has already released this, as {number}.",
            person=str(first.released_by),
            number=first.number,
        )
        raise Conflict(text)


def _store_lines(write: Write, release: Release, found: list[Readiness]) -> None:
    ids = [readiness.piece.pk for readiness in found]
    ReleasedPiece.objects.filter(piece_id__in=ids, is_latest=True).update(is_latest=False)
    bases = basis_of([readiness.piece for readiness in found])
    lines = ReleasedPiece.objects.bulk_create(
        ReleasedPiece(
            project=write.project,
            release=release,
            piece=r.piece,
            mark=r.piece.mark,
            settled=r.settled,
            basis=bases[r.piece.pk],
        )
        for r in found
    )
    Piece.objects.filter(pk__in=ids).update(released_at=release.released_at)
    count_again(write, ids)
    for line, readiness in zip(lines, found, strict=True):
        after: dict[str, object] = {"number": release.number}
        if readiness.waived:
            line.waived.set(readiness.waived)
            after["waivers"] = {blocker.waiver.number for blocker in readiness.waived}
        write.log("piece.released", readiness.piece, after=after)


def waive(user: User, piece: Piece, *, blockers: Collection[str], reason: str) -> Waiver:
    """`blockers` are the fingerprints that the engineer saw. A new or changed blocker is not covered."""
    with writing(user, piece.project, Role.ENGINEER) as write:
        if not reason.strip():
            raise InputError(Text("Give a reason."), "reason")
        if not blockers:
            raise InputError(Text("Tick at least one row."), "blockers")
        write.settle()
        [readiness] = readiness_of(_stored(write, [piece]))
        chosen = [blocker for blocker in readiness.holding if blocker.fingerprint in blockers]
        if len(chosen) < len(set(blockers)):
            text = Text("A blocker has changed, or was settled or waived, since you saw it. Look again.")
            raise Conflict(text, "blockers")
        number = f"WVR-{write.next_number('waiver'):04}"
        waiver = Waiver.objects.create(
            project=write.project, number=number, piece=piece, reason=reason, granted_by=user
        )
        work = WaivedWork([one.row for one in chosen])
        WaivedBlocker.objects.bulk_create(
            WaivedBlocker(
                project=write.project,
                waiver=waiver,
                fingerprint=one.fingerprint,
                stood=one.as_json() | {"saw": work.behind(one.row)},
            )
            for one in chosen
        )
        waived = [f"{one.row.subject_label} {one.row.code}" for one in chosen]
        write.log("waiver.granted", piece, after={"number": number, "reason": reason, "blockers": waived})
        text = Text("The engineer has granted waiver {number} for {mark}.", number=number, mark=piece.mark)
        notify(write, text, piece.get_absolute_url(), roles=[Role.QA, Role.CONTRACTOR])
        return waiver


def withdraw_waiver(user: User, waiver: Waiver, *, reason: str) -> Waiver:
    """A release that rests on it becomes affected."""
    with writing(user, waiver.project, Role.ENGINEER) as write:
        waiver.refresh_from_db()
        if not reason.strip():
            raise InputError(Text("Give a reason."), "reason")
        if not waiver.blockers.filter(lapsed_at=None).update(lapsed_at=clock.now()):
            raise Conflict(Text("This waiver no longer covers anything."))
        waiver.withdrawn_at, waiver.withdrawal_reason = clock.now(), reason
        waiver.save(update_fields=["withdrawn_at", "withdrawal_reason"])
        write.log("waiver.withdrawn", waiver.piece, after={"number": waiver.number, "reason": reason})
        write.later(watch.review_pieces, [waiver.piece_id])
    return waiver
