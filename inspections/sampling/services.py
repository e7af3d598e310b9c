from dataclasses import asdict

from inspections.requirements.refresh import welds_changed
from inspections.rulebook.queries import project_book
from inspections.rules.schedule import LotState
from inspections.sampling import lots, queries, standing
from inspections.sampling.models import Lot, RateChange
from inspections.welds.models import Welder
from qa_project.core.audit import writing
from qa_project.core.errors import Conflict
from qa_project.core.models import Role, User
from qa_project.core.notices import notify
from qa_project.kit import clock
from qa_project.kit.messages import InputError, Text


def approve_reduction(user: User, welder: Welder, *, rate: int, note: str = "") -> RateChange:
    """From now on, `rate` percent of the welder's new welds get UT. It replaces any running reduction."""
    project = welder.project
    with writing(user, project, Role.ENGINEER) as write:
        book = project_book(project)
        if not standing.is_reducible(book):
            raise InputError(Text("This project's rules allow no UT reduction."))
        if not book.reduction.lowest_rate <= rate <= 100:
            raise InputError(
                Text("Choose a rate from {lowest} to 100.", lowest=book.reduction.lowest_rate), "rate"
            )
        now = standing.standing_of(welder, book)
        if now.pieces_short:
            raise Conflict(Text("The welder needs {count} more tested pieces.", count=now.pieces_short))
        if not now.within_limit:
            raise Conflict(Text("The welder's reject rate is outside the limit."))
        if queries.has_waiting_rejections(welder):
            raise Conflict(
                Text("An imported result that may reject this welder's work waits for an inspector.")
            )
        running = welder.rate_changes.filter(kind=RateChange.Kind.REDUCTION, ended_at=None)
        welds_changed(
            write, lots.close_lots(write, list(Lot.objects.filter(reduction__in=running, closed_at=None)))
        )
        running.update(ended_at=clock.now())
        tests = list(welder.first_tests.values("weld_id", "inspection_id", "pieces", "rejected"))
        reduction = RateChange.objects.create(
            project=project,
            welder=welder,
            kind=RateChange.Kind.REDUCTION,
            rate=rate,
            approved_by=user,
            evidence=asdict(now) | {"tests": tests},
            note=note,
            starts_on=project.today(),
        )
        evidence = {"tested": now.tested, "rejected_pieces": now.rejected}
        write.log("reduction.approved", welder, after={"rate": rate, "note": note, **evidence})
        text = Text("New welds by {stamp} get UT at {rate}.", stamp=welder.stamp, rate=f"{rate}%")
        notify(write, text, welder.get_absolute_url(), roles=[Role.QA, Role.CONTRACTOR])
    return reduction


def suspend_reduction(user: User, welder: Welder, *, reason: str) -> None:
    with writing(user, welder.project, Role.ENGINEER) as write:
        if not welder.rate_changes.filter(kind=RateChange.Kind.REDUCTION, suspended_at=None).exists():
            raise Conflict(Text("The welder has no reduction to suspend."))
        welds_changed(
            write, standing.suspend(write, welder, Text("The engineer's decision: {reason}", reason=reason))
        )


def close_lot(user: User, lot: Lot) -> Lot:
    with writing(user, lot.project, Role.QA) as write:
        lot.refresh_from_db()
        if lot.state != LotState.OPEN:
            raise Conflict(Text("Lot {lot} is already closed.", lot=str(lot)))
        if not lot.members.exists():
            raise Conflict(Text("Lot {lot} has no welds.", lot=str(lot)))
        write.log("lot.closed-early", lot)
        welds_changed(write, lots.close_lots(write, [lot]))
    lot.refresh_from_db()
    return lot
