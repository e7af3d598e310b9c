from array import array
from collections.abc import Iterator

from inspections.ndt.models import STANDING, Inspection, Verdict
from inspections.requirements.agreements import pieces_sharing
from inspections.requirements.models import REJECTION, Disposition, Requirement
from inspections.requirements.refresh import pieces_changed, refresh_project, welds_changed
from inspections.requirements.store import fingerprint
from inspections.rules.owed import State
from inspections.tallies.counting import forget
from inspections.tallies.models import Key, Tally
from qa_project.core.access import require_role
from qa_project.core.audit import Write, system_writing, writing
from qa_project.core.errors import Conflict, Forbidden
from qa_project.core.models import Project, Role, User
from qa_project.kit.messages import InputError, Text
from qa_project.kit.pairing import paired


def dispose(user: User, requirement: Requirement, *, reason: str, seen: str = "") -> Requirement:
    """The engineer lets a flag stand. `seen` is the fingerprint of the flag as it was shown."""
    with writing(user, requirement.project, Role.ENGINEER) as write:
        dispose_flag(write, requirement, reason=reason, seen=seen)
    return requirement


def dispose_flag(write: Write, requirement: Requirement, *, reason: str, seen: str = "") -> None:
    flag = Requirement.objects.filter(pk=requirement.pk, project=write.project, state=State.FLAGGED).first()
    if flag is None or seen not in ("", fingerprint(flag.reason, flag.note)):
        raise Conflict(Text("This is no longer flagged as you saw it. Look at it again."))
    if flag.not_by == write.actor.pk:
        raise Forbidden(Text("You made this correction yourself, so a second person must agree to it."))
    _decide(
        write,
        reason,
        flag.source,
        flag.subject_id,
        flag.code,
        fingerprint(flag.reason, flag.note),
        flag.piece_id,
    )
    finding = Text.from_json(flag.note or flag.reason)
    write.log("requirement.disposed", flag.weld or flag.piece, after={"finding": finding, "reason": reason})
    pieces_changed(write, [flag.piece_id, *pieces_sharing(flag)])


def excuse_rejection(write: Write, inspection: Inspection, *, reason: str) -> None:
    """Use a rejected weld as it is. The rejection still counts against the welder and the lot."""
    standing = Inspection.objects.filter(STANDING, pk=inspection.pk, project=write.project)
    if not standing.filter(verdict=Verdict.REJECTED).exists():
        raise Conflict(Text("This result is not a standing rejection."))
    _decide(write, reason, REJECTION, inspection.pk, inspection.code, "", inspection.weld.piece_id)
    write.log("rejection.excused", inspection.weld, after={"code": inspection.code, "reason": reason})
    welds_changed(write, [inspection.weld_id])


def _decide(
    write: Write, reason: str, source: str, subject_id: int, code: str, seen: str, piece_id: int
) -> None:
    require_role(write.roles, [Role.ENGINEER])
    if not reason.strip():
        raise InputError(Text("Give a reason."), "reason")
    Disposition.objects.create(
        project=write.project,
        source=source,
        subject_id=subject_id,
        code=code,
        fingerprint=seen,
        piece_id=piece_id,
        reason=reason,
        decided_by=write.actor,
    )


def recompute(project: Project) -> int:
    """Rebuild the rows from the records, and return how many differed from the stored ones.

    Where none did, it is how many of the tallies differed.
    """

    def row_digests() -> Iterator[tuple[int, int]]:
        """Read at once, into arrays: a large project has millions of rows."""
        rows, ids, digests = (
            Requirement.objects.filter(project=project).order_by("pk"),
            array("q"),
            array("q"),
        )
        for row in rows.values_list("pk", *_COMPARED).iterator():
            ids.append(row[0])
            digests.append(hash(repr(row)))
        return zip(ids, digests, strict=True)

    def counts() -> set[tuple[object, ...]]:
        return set(Tally.objects.filter(project=project).values_list(*Key._fields, "count"))

    with system_writing(project) as write:
        before, counted = row_digests(), counts()
        forget(project)
        refresh_project(write)
        write.settle()
        differing = sum(old != new for _pk, old, new in paired(before, row_digests()))
        differing = differing or len(counted ^ counts())
        if differing:
            write.log("requirements.recomputed", project, after={"rows": differing})
    return differing


_COMPARED = (
    "state",
    "owner",
    "clause",
    "reason",
    "note",
    "method",
    "rate",
    "wanted_on",
    "awaits_qc",
    "not_by",
    "piece_id",
    "sort_key",
)
