"""After every change to a piece: waivers lapse, and a later finding or a changed basis suspends its releases."""

from collections import defaultdict
from typing import Any

from django.db.models import F

from inspections.ndt.models import Inspection, Verdict
from inspections.release import basis, earlier
from inspections.release.gate import Blocker, Readiness, readiness_of
from inspections.release.models import Release, ReleasedPiece, WaivedBlocker
from inspections.release.storeys import review_storeys
from inspections.release.waived_work import WaivedWork
from inspections.requirements.models import Requirement
from inspections.rules.owed import QA, State
from inspections.tallies.counting import count_again
from inspections.welds.models import Piece
from qa_project.core.audit import Write
from qa_project.core.models import Role
from qa_project.core.notices import notify
from qa_project.kit import clock
from qa_project.kit.batches import batches
from qa_project.kit.bulk import update_rows
from qa_project.kit.messages import N_, Text

BASIS_CHANGED = "basis-changed"
FINDINGS_KEPT = 20
MARKS_NAMED = 8


def review_pieces(write: Write, piece_ids: set[int]) -> None:
    watched = set()
    for ids in batches(piece_ids):
        standing = ReleasedPiece.objects.filter(piece_id__in=ids, affected_at=None)
        live = WaivedBlocker.objects.filter(waiver__piece_id__in=ids, lapsed_at=None)
        watched |= {
            *standing.values_list("piece_id", flat=True),
            *live.values_list("waiver__piece_id", flat=True),
        }
    if not watched:
        return
    # Neither mark can be undone, so neither may follow from rows that this write has yet to bring up to date.
    write.settle()
    marks: dict[Release, list[str]] = defaultdict(list)
    for ids in batches(sorted(watched)):
        found = readiness_of(Piece.objects.filter(pk__in=ids).order_by("sort_key"))
        covering = [waived.pk for readiness in found for waived in readiness.waived]
        WaivedBlocker.objects.filter(waiver__piece_id__in=ids, lapsed_at=None).exclude(
            pk__in=covering
        ).update(lapsed_at=clock.now())
        for readiness in found:
            if readiness.line and readiness.is_released and readiness.holding:
                _mark_affected(write, readiness)
                marks[readiness.line.release].append(readiness.piece.mark)
    _announce(write, marks)


def review_waivers(write: Write, piece_ids: set[int]) -> None:
    """Other work, facts or findings end a waiver, though no row shows them."""
    for ids in batches(sorted(piece_ids)):
        live = WaivedBlocker.objects.filter(waiver__piece_id__in=ids, lapsed_at=None)
        waived_on = set(live.values_list("waiver__piece_id", flat=True))
        if not waived_on:
            continue
        write.settle()
        found = readiness_of(Piece.objects.filter(pk__in=waived_on))
        covered = [(one.row, one.waived) for readiness in found for one in readiness.blockers if one.waived]
        work, changed = WaivedWork([row for row, _waived in covered]), []
        for row, waived in covered:
            # A waiver of 0.1.0 kept none of this, and is held to what it first finds.
            saw, now = waived.stood.get("saw"), work.behind(row)
            if saw and work.has_changed(row, saw):
                waived.lapsed_at = clock.now()
                write.later(review_pieces, [row.piece_id])
                count_again(write, [row.piece_id])
            elif saw == now:
                continue
            else:
                waived.stood["saw"] = now
            changed.append(waived)
        update_rows(changed, ["stood", "lapsed_at"])


def review_results(write: Write, inspection_ids: set[int]) -> None:
    """A further rejection changes no row, and is a finding all the same."""
    for ids in batches(inspection_ids):
        rejections = Inspection.objects.filter(pk__in=ids, verdict=Verdict.REJECTED)
        write.later(review_pieces, rejections.values_list("weld__piece_id", flat=True))


def named(marks: list[str]) -> list[str]:
    return marks if len(marks) <= MARKS_NAMED else [*marks[:MARKS_NAMED], "…"]


def _mark_affected(write: Write, readiness: Readiness) -> None:
    findings = [blocker.as_json() for blocker in readiness.holding[:FINDINGS_KEPT]]
    titles = list(dict.fromkeys(Text(blocker.row.title) for blocker in readiness.holding))
    lines = ReleasedPiece.objects.filter(piece=readiness.piece, affected_at=None).select_related("release")
    _suspend(write, readiness.piece, list(lines), findings, titles)


def _suspend(
    write: Write, piece: Piece, lines: list[ReleasedPiece], findings: list[Any], said: list[Text]
) -> None:
    for line in lines:
        line.affected_at, line.findings = clock.now(), findings
        line.save(update_fields=["affected_at", "findings"])
        write.log("release.affected", line.release, after={"piece": piece.mark, "finding": said})
    write.log("release.affected", piece, after={"finding": said})


def _announce(write: Write, marks: dict[Release, list[str]]) -> None:
    for release, affected in marks.items():
        text = Text(
            "A later finding affects release {number}: {marks}.", number=release.number, marks=named(affected)
        )
        notify(write, text, release.get_absolute_url(), roles=[Role.QA, Role.ENGINEER])


def follow_pieces(write: Write, piece_ids: set[int]) -> None:
    """A piece was added or edited, which need not change any row."""
    write.later(review_bases, piece_ids, last=True)
    review_storeys(write, piece_ids)


def review_bases(write: Write, piece_ids: set[int]) -> None:
    """Suspend each release of these pieces that no longer rests on what it rested on."""
    marks: dict[Release, list[str]] = defaultdict(list)
    for ids in batches(sorted(piece_ids)):
        standing = ReleasedPiece.objects.filter(piece_id__in=ids, affected_at=None)
        if not standing.exists():
            continue
        write.settle()
        lines = list(standing.select_related("piece", "release"))
        now = basis.basis_of([line.piece for line in lines])
        from_trail = _adopt(write, [line for line in lines if line.basis is None], now)
        for line in lines:
            if found := from_trail.get(line.pk) or basis.changes(line.basis or {}, now[line.piece_id]):
                _suspend(write, line.piece, [line], [_as_finding(line, text) for text in found], found)
                marks[line.release].append(line.piece.mark)
    _announce(write, marks)


def _adopt(write: Write, lines: list[ReleasedPiece], now: dict[int, basis.Basis]) -> dict[int, list[Text]]:
    """Give lines of 0.1.0 today's basis, and answer by line what speaks against it."""
    if not lines:
        return {}
    write.flush()
    found = earlier.changes_since(lines)
    own = ReleasedPiece.objects.filter(
        pk__in=list(found), waived__waiver__granted_by=F("release__released_by")
    )
    for line_id in set(own.values_list("pk", flat=True)):
        found[line_id].append(Text("It was released by the person who granted its waiver."))
    for line in lines:
        line.basis = now[line.piece_id]
    update_rows(lines, ["basis"])
    return found


def _as_finding(line: ReleasedPiece, text: Text) -> dict[str, Any]:
    """In the form of a blocker, though nothing is owed but a new release."""
    row = Requirement(
        subject_label=line.mark,
        code=BASIS_CHANGED,
        title=N_("New release after a change"),
        state=State.DUE.value,
        owner=QA,
        clause="SteelQA",
        reason=text.to_json(),
    )
    return Blocker(row, "", None).as_json()
