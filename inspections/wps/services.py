"""Writes to WPS revisions and PQRs, and the engineer's decision on unverified welds."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.db.models import Q

from inspections.ndt.models import Repair
from inspections.requirements.models import WELD, Disposition
from inspections.requirements.refresh import welds_changed
from inspections.requirements.store import fingerprint
from inspections.rulebook.queries import project_book
from inspections.welds.checks import mark
from inspections.welds.models import Weld
from inspections.wps import checks, queries
from inspections.wps.checks import PQR_FIELDS, WPS_FIELDS
from inspections.wps.models import Pqr, Wps
from inspections.wps.unverified import unverified_rows
from qa_project.core import attachments, notices
from qa_project.core.access import refuse_own
from qa_project.core.audit import FollowUp, Write, filled, snapshot, writing
from qa_project.core.errors import Conflict
from qa_project.core.models import Project, Role, User
from qa_project.kit import clock
from qa_project.kit.messages import InputError, Text
from qa_project.kit.text import match_key

WRITE_PROCEDURES = (Role.CONTRACTOR, Role.QC)
MOST_SETTLED_AT_ONCE = 5000
# Told the ids of the welds that name a WPS which changed.
WPS_LISTENERS: list[FollowUp] = []

Status = Wps.Status


def add_wps(user: User, project: Project, *, number: str, revision: int | None = None, **values: Any) -> Wps:
    with writing(user, project, *WRITE_PROCEDURES) as write:
        if Wps.objects.filter(project=project, key=match_key(mark(number, "number"))).exists():
            raise InputError(Text("{number} exists. Revise it instead.", number=number), "number")
        return _draft(write, number, revision or 0, values)


def revise_wps(user: User, wps: Wps) -> Wps:
    """A new draft that starts as a copy. Earlier revisions go on governing until it is approved."""
    with writing(user, wps.project, *WRITE_PROCEDURES) as write:
        wps.refresh_from_db()
        latest = Wps.objects.filter(project=wps.project, key=wps.key).latest("revision")
        if latest.approved_on is None:
            raise Conflict(Text("Revision {revision} is still open.", revision=latest.revision))
        values = snapshot(wps, WPS_FIELDS) | {"pqrs": list(wps.pqrs.all())}
        return _draft(write, wps.number, latest.revision + 1, values)


def _draft(write: Write, number: str, revision: int, values: dict[str, Any]) -> Wps:
    pqrs = _own_pqrs(write, values.pop("pqrs", ()))
    wps = Wps(project=write.project, number=number, key=match_key(number), revision=revision, **values)
    checks.possible_procedure(wps)
    wps.save()
    wps.pqrs.set(pqrs)
    wps.authors.add(write.actor)
    stated = {name: value for name, value in filled(wps, WPS_FIELDS).items() if value is not False}
    write.log("wps.drafted", wps, after=stated | ({"pqrs": pqrs} if pqrs else {}))
    _judge_again(write, wps)
    return Wps.objects.get(pk=wps.pk)


def update_wps(user: User, wps: Wps, **values: Any) -> Wps:
    with writing(user, wps.project, *WRITE_PROCEDURES) as write:
        _expect(wps, Status.DRAFT, Status.RETURNED)
        old = list(wps.pqrs.order_by("pk"))
        pqrs = _own_pqrs(write, values.pop("pqrs", old))
        checks.possible_procedure(Wps(**snapshot(wps, WPS_FIELDS) | values))
        if pqrs != old:
            wps.pqrs.set(pqrs)
            write.log("wps.changed", wps, before={"pqrs": old}, after={"pqrs": pqrs})
        if write.change("wps.changed", wps, values) or pqrs != old:
            wps.authors.add(user)
            _judge_again(write, wps)
    return wps


def submit_wps(user: User, wps: Wps) -> Wps:
    with writing(user, wps.project, *WRITE_PROCEDURES) as write:
        _expect(wps, Status.DRAFT, Status.RETURNED)
        wps.status, wps.submitted_by, wps.submitted_at = Status.SUBMITTED, user, clock.now()
        wps.decided_by, wps.decided_at, wps.decision_note = None, None, ""
        wps.save()
        wps.authors.add(user)
        write.log("wps.submitted", wps)
        text = Text("{wps} awaits your approval.", wps=str(wps))
        notices.notify(write, text, wps.get_absolute_url(), roles=[Role.ENGINEER])
    return wps


def approve_wps(user: User, wps: Wps, *, approved_on: date | None = None, note: str = "") -> Wps:
    """An earlier `approved_on` records an approval given on paper, or corrects an earlier revision."""
    with writing(user, wps.project, Role.ENGINEER) as write:
        _expect(wps, Status.SUBMITTED)
        for author_id in wps.authors.values_list("pk", flat=True):
            refuse_own(user, author_id)
        today = write.project.today()
        day = approved_on or today
        checks.possible_day(day, today, "approved_on")
        if later := wps.pqrs.filter(tested_on__gt=day).first():
            text = Text("{number} was tested later, on {day}.", number=later.number, day=later.tested_on)
            raise InputError(text, "approved_on")
        failed = [point for point in queries.review_of(wps, project_book(write.project)) if not point.holds]
        if failed and not note.strip():
            raise InputError(Text("Some checks fail. Say why you approve it all the same."), "note")
        if day < today and not note.strip():
            raise InputError(Text("Say why it is in force from an earlier day."), "note")
        wps.approved_on = day
        _decide(write, wps, Status.APPROVED, note, Text("{wps} is approved.", wps=str(wps)))
        waived = [Text("{fact}: {values}", fact=Text(point.title), values=point.finding) for point in failed]
        write.log("wps.approved", wps, after={"approved_on": day, "note": note, "failed_checks": waived})
        _judge_again(write, wps)
    return wps


def return_wps(user: User, wps: Wps, *, reason: str) -> Wps:
    with writing(user, wps.project, Role.ENGINEER) as write:
        _expect(wps, Status.SUBMITTED)
        require_reason(reason)
        _decide(write, wps, Status.RETURNED, reason, Text("{wps} is returned for changes.", wps=str(wps)))
        write.log("wps.returned", wps, after={"reason": reason})
    return wps


def revoke_wps(user: User, wps: Wps, *, reason: str, revoked_from: date | None = None) -> Wps:
    """Without a day, it is void from its approval."""
    with writing(user, wps.project, Role.ENGINEER) as write:
        _expect(wps, Status.APPROVED)
        require_reason(reason)
        if revoked_from:
            checks.possible_day(revoked_from, write.project.today(), "revoked_from")
        wps.revoked_from = max(filter(None, (revoked_from, wps.approved_on)))
        wps.status, wps.revocation_reason = Status.REVOKED, reason
        wps.save()
        write.log("wps.revoked", wps, after={"revoked_from": wps.revoked_from, "reason": reason})
        text = Text("{wps} is revoked from {day}.", wps=str(wps), day=wps.revoked_from)
        notices.notify(write, text, wps.get_absolute_url(), roles=[Role.CONTRACTOR, Role.QC, Role.QA])
        _judge_again(write, wps)
    return wps


def require_reason(reason: str) -> None:
    if not reason.strip():
        raise InputError(Text("Give a reason."), "reason")


def _expect(wps: Wps, *statuses: str) -> None:
    wps.refresh_from_db()
    vars(wps).pop("procedure", None)
    if wps.status not in statuses:
        raise Conflict(Text("The status of this revision does not allow that. Look at it again."))


def _decide(write: Write, wps: Wps, status: str, note: str, news: Text) -> None:
    wps.status, wps.decided_by, wps.decided_at, wps.decision_note = status, write.actor, clock.now(), note
    wps.save()
    notices.notify(write, news, wps.get_absolute_url(), users=[wps.submitted_by] if wps.submitted_by else [])


def _own_pqrs(write: Write, pqrs: Iterable[Pqr]) -> list[Pqr]:
    chosen = sorted(pqrs, key=lambda pqr: pqr.pk)
    if any(pqr.project_id != write.project.pk for pqr in chosen):
        raise InputError(Text("Choose this project's PQRs."), "pqrs")
    return chosen


def _judge_again(write: Write, wps: Wps) -> None:
    weld_ids: set[int] = set()
    for model, weld_id in ((Weld, "pk"), (Repair, "weld_id")):
        records = model.objects.filter(project=write.project)
        weld_ids.update(
            records.filter(wps__in=queries.spellings(records, wps)).values_list(weld_id, flat=True)
        )
    for listener in WPS_LISTENERS:
        write.later(listener, weld_ids)
    welds_changed(write, weld_ids)


def add_pqr(user: User, project: Project, *, number: str, file: Any = None, **values: Any) -> Pqr:
    with writing(user, project, *WRITE_PROCEDURES) as write:
        key = match_key(mark(number, "number"))
        if Pqr.objects.filter(project=project, key=key).exists():
            raise InputError(Text("{number} is already on record.", number=number), "number")
        pqr = Pqr.objects.create(project=project, number=number, key=key, **_pqr_values(write, values, file))
        write.log("pqr.added", pqr, after=filled(pqr, PQR_FIELDS))
    return pqr


def update_pqr(user: User, pqr: Pqr, *, file: Any = None, **values: Any) -> Pqr:
    with writing(user, pqr.project, *WRITE_PROCEDURES) as write:
        pqr.refresh_from_db()
        if relying := queries.relying_on(pqr).first():
            raise Conflict(Text("{wps} rests on this PQR, so it stays as it is.", wps=str(relying)))
        if write.change("pqr.changed", pqr, _pqr_values(write, values, file)):
            for wps in pqr.procedures.all():
                wps.authors.add(user)
    return pqr


def _pqr_values(write: Write, values: dict[str, Any], file: Any) -> dict[str, Any]:
    checks.possible_sizes(values)
    if "tested_on" in values:
        checks.possible_day(values["tested_on"], write.project.today(), "tested_on")
    return values | ({"report": attachments.store_upload(write, file)} if file else {})


def settle_unverified(
    user: User, project: Project, *, reason: str, welded_until: date, undated: bool = False, piece: str = ""
) -> int:
    """Let old welds stand without the facts that they lack, and return how many. No flag is settled by it."""
    with writing(user, project, Role.ENGINEER) as write:
        require_reason(reason)
        checks.possible_day(welded_until, project.today(), "welded_until")
        old = Q(weld__weld_date__lte=welded_until) | (Q(weld__weld_date=None) if undated else Q())
        rows = unverified_rows(project).filter(old).exclude(weld__repairs__repaired_on__gt=welded_until)
        if piece:
            rows = rows.filter(piece__key=match_key(piece))
        ids = list(
            rows.order_by("weld_id").values_list("weld_id", flat=True).distinct()[:MOST_SETTLED_AT_ONCE]
        )
        if not ids:
            raise InputError(Text("No unverified weld matches."), "welded_until")
        chosen = list(rows.filter(weld_id__lte=ids[-1]).select_related("weld__piece").order_by("pk"))
        Disposition.objects.bulk_create(
            Disposition(
                project=project,
                source=WELD,
                subject_id=row.subject_id,
                code=row.code,
                fingerprint=fingerprint(row.reason, None),
                piece_id=row.piece_id,
                reason=reason,
                decided_by=user,
            )
            for row in chosen
        )
        for row in chosen:
            finding = Text.from_json(row.reason)
            write.log(
                "unverified.settled", row.weld or row.piece, after={"finding": finding, "reason": reason}
            )
        welds_changed(write, ids)
    return len(ids)
