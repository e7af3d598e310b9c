"""An inspector raises, the contractor proposes, the engineer decides, and QA verifies and closes."""

import hashlib
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.core.files import File

from inspections.ndt.models import Inspection
from inspections.nonconformances import hooks, owed
from inspections.nonconformances.models import (
    TURNS,
    Nonconformance,
    NonconformancePhoto,
    NonconformanceStep,
    Remedy,
    Stage,
)
from inspections.nonconformances.origins import Origin, origin_in, origin_of, still_owed
from inspections.requirements.models import Requirement
from inspections.requirements.refresh import pieces_changed
from inspections.requirements.services import dispose_flag, excuse_rejection
from inspections.welds.models import Piece, Weld
from qa_project.core import attachments
from qa_project.core.access import INSPECTORS, label_text, refuse_own, require_role
from qa_project.core.audit import Write, filled, writing
from qa_project.core.errors import Conflict
from qa_project.core.models import Project, Role, User
from qa_project.core.notices import notify
from qa_project.kit import clock
from qa_project.kit.messages import InputError, Text
from qa_project.kit.text import match_key

Kind = NonconformanceStep.Kind
Photos = Sequence["File[bytes]"]
PARTIES = (Role.CONTRACTOR, Role.QC, Role.QA, Role.ENGINEER)
MOST_PHOTOS = 40


def raise_nonconformance(
    user: User,
    project: Project,
    *,
    title: str,
    description: str = "",
    clause: str = "",
    piece: str = "",
    weld: Weld | None = None,
    requirement: Requirement | None = None,
    inspection: Inspection | None = None,
    photos: Photos = (),
    client_id: UUID | None = None,
) -> Nonconformance:
    """About a rejected `inspection`, a rejected or flagged `requirement`, a `weld`, or a `piece` by its mark."""
    with writing(user, project, *INSPECTORS) as write:
        if client_id and (
            first := Nonconformance.objects.filter(project=project, client_id=client_id).first()
        ):
            if (first.title, first.raised_by_id) != (title, user.pk):
                raise Conflict(Text("Another nonconformance was already sent with this id."), "client_id")
            _add_photos(write, first, photos)
            return first
        if not title.strip():
            raise InputError(Text("Say what is wrong."), "title")
        origin = _origin(project, requirement, inspection)
        values = _values_from(origin) if origin else _place(project, piece, weld)
        nonconformance = Nonconformance.objects.create(
            project=project,
            number=f"NCR-{write.next_number('nonconformance'):04}",
            title=title,
            description=description,
            clause=clause or (origin.row.clause if origin else ""),
            client_id=client_id,
            raised_by=user,
            **values,
        )
        _add_photos(write, nonconformance, photos)
        _step(write, nonconformance, Kind.RAISED, Stage.RAISED, note=description)
        return nonconformance


def _origin(project: Project, row: Requirement | None, inspection: Inspection | None) -> Origin | None:
    rows = Requirement.objects.filter(project=project)
    if inspection:
        origin = origin_in(rows.filter(weld=inspection.weld_id, code=inspection.code).first(), inspection)
    elif row:
        origin = origin_in(rows.filter(pk=row.pk).first())
    else:
        return None
    if origin is None:
        field = "inspection" if inspection else "requirement"
        raise Conflict(Text("This is not a rejection or a flag that still stands."), field)
    twin = Nonconformance.objects.filter(project=project, state__in=TURNS, **_key_of(origin.row)).first()
    if twin:
        raise Conflict(Text("{number} is already open for this finding.", number=twin.number))
    return origin


def _key_of(row: Requirement) -> dict[str, Any]:
    return {"origin_source": row.source, "origin_subject_id": row.subject_id, "origin_code": row.code}


def _values_from(origin: Origin) -> dict[str, Any]:
    row = origin.row
    found = {"rejection": origin.rejection, "finding": origin.finding.to_json()}
    return {"piece_id": row.piece_id, "weld_id": row.weld_id, **_key_of(row), **found}


def _place(project: Project, mark: str, weld: Weld | None) -> dict[str, Any]:
    if weld:
        if not Weld.objects.filter(project=project, pk=weld.pk).exists():
            raise InputError(Text("This project has no such weld."), "weld")
        return {"piece_id": weld.piece_id, "weld_id": weld.pk}
    if piece := Piece.objects.filter(project=project, key=match_key(mark)).first():
        return {"piece_id": piece.pk}
    text = Text("There is no piece {mark}.", mark=mark) if mark else Text("Name the piece.")
    raise InputError(text, "piece")


def propose(
    user: User, nonconformance: Nonconformance, *, remedy: str, note: str, cause: str = "", seen: str = ""
) -> Nonconformance:
    """A new proposal during the work sets the earlier decision aside."""
    with _turn(user, nonconformance, [Role.CONTRACTOR], [Stage.RAISED, Stage.IN_WORK], seen) as write:
        _require(note, remedy)
        nonconformance.remedy = ""
        _step(write, nonconformance, Kind.PROPOSED, Stage.PROPOSED, remedy=remedy, note=note, cause=cause)
    return nonconformance


def decide(
    user: User, nonconformance: Nonconformance, *, remedy: str, note: str, seen: str = ""
) -> Nonconformance:
    with _turn(user, nonconformance, [Role.ENGINEER], [Stage.PROPOSED], seen) as write:
        _refuse_author(user, nonconformance, Kind.PROPOSED)
        _require(note, remedy)
        origin, as_is = origin_of(nonconformance), remedy == Remedy.USE_AS_IS
        if as_is and origin and not origin.may_be_used_as_is:
            raise InputError(Text("Only a new inspection can settle this rejection."), "remedy")
        nonconformance.remedy = remedy
        stage, saw = Stage.TO_VERIFY if as_is else Stage.IN_WORK, origin.fingerprint if origin else ""
        decision = _step(
            write, nonconformance, Kind.DECIDED, stage, remedy=remedy, note=note, fingerprint=saw
        )
        for hook in hooks.DECISION_HOOKS:
            hook(write, nonconformance, decision)
    return nonconformance


def report_done(
    user: User, nonconformance: Nonconformance, *, note: str, photos: Photos = (), seen: str = ""
) -> Nonconformance:
    with _turn(user, nonconformance, [Role.CONTRACTOR], [Stage.IN_WORK], seen) as write:
        _require(note)
        _add_photos(write, nonconformance, photos)
        _step(write, nonconformance, Kind.DONE, Stage.TO_VERIFY, note=note)
    return nonconformance


def send_back(user: User, nonconformance: Nonconformance, *, note: str, seen: str = "") -> Nonconformance:
    """The engineer asks for another proposal, or QA does not accept what it finds."""
    stages = [Stage.PROPOSED, Stage.TO_VERIFY]
    with _turn(user, nonconformance, [Role.ENGINEER, Role.QA], stages, seen) as write:
        require_role(write.roles, [TURNS[nonconformance.state]])
        _require(note)
        is_redone = nonconformance.remedy in (Remedy.REPAIR, Remedy.REPLACE)
        if not is_redone:
            nonconformance.remedy = ""
        _step(write, nonconformance, Kind.RETURNED, Stage.IN_WORK if is_redone else Stage.RAISED, note=note)
    return nonconformance


def close(
    user: User,
    nonconformance: Nonconformance,
    *,
    note: str,
    photos: Photos = (),
    seen: str = "",
    welds_untouched: bool = False,
) -> Nonconformance:
    """`welds_untouched` is QA's word that the remedy cut and remade no weld beyond the repairs on record."""
    with _turn(user, nonconformance, [Role.QA], [Stage.TO_VERIFY], seen) as write:
        _refuse_author(user, nonconformance, Kind.PROPOSED, Kind.DONE)
        _require(note)
        if not welds_untouched:
            _refuse_if_owed(nonconformance)
        if nonconformance.remedy == Remedy.USE_AS_IS:
            _settle_origin(write, nonconformance)
        _add_photos(write, nonconformance, photos)
        _step(write, nonconformance, Kind.CLOSED, Stage.CLOSED, note=note, welds_untouched=welds_untouched)
        if welds_untouched:  # which changes what is owed, so that is judged afterwards
            write.settle()
            _refuse_if_owed(nonconformance)
    return nonconformance


def _refuse_if_owed(nonconformance: Nonconformance) -> None:
    if rows := still_owed(nonconformance):
        names = [row.code if row.method else Text(row.title) for row in rows]
        raise Conflict(Text("It cannot be closed while these are owed: {items}.", items=names))


def withdraw(user: User, nonconformance: Nonconformance, *, note: str, seen: str = "") -> Nonconformance:
    """For one raised in error. It keeps its number, and settles nothing. Once decided, it takes the engineer."""
    with _turn(user, nonconformance, [Role.QA, Role.ENGINEER], TURNS, seen) as write:
        if nonconformance.steps.filter(kind=Kind.DECIDED).exists():
            require_role(write.roles, [Role.ENGINEER])
        _refuse_author(user, nonconformance, Kind.PROPOSED, Kind.DONE)
        _require(note)
        nonconformance.remedy = ""
        _step(write, nonconformance, Kind.WITHDRAWN, Stage.WITHDRAWN, note=note)
    return nonconformance


def add_photos(user: User, nonconformance: Nonconformance, *, photos: Photos) -> Nonconformance:
    with _turn(user, nonconformance, PARTIES, TURNS, "") as write:
        _add_photos(write, nonconformance, photos)
    return nonconformance


def version_of(nonconformance: Nonconformance) -> str:
    """Changes with every step, and with the finding. A form sends it back as `seen`."""
    origin = origin_of(nonconformance) if nonconformance.is_open else None
    return f"{nonconformance.steps.count()}-{origin.fingerprint[:12] if origin else ''}"


@contextmanager
def _turn(
    user: User, nonconformance: Nonconformance, roles: Collection[str], stages: Collection[str], seen: str
) -> Iterator[Write]:
    with writing(user, nonconformance.project, *roles) as write:
        nonconformance.refresh_from_db()
        if nonconformance.state not in stages or seen not in ("", version_of(nonconformance)):
            last = nonconformance.steps.latest("pk")
            raise Conflict(
                Text(
                    "{number} is not as you saw it, so nothing was saved. Its last step: {step}, by {person}.",
                    number=nonconformance.number,
                    step=label_text(Kind(last.kind).label),
                    person=str(last.by),
                )
            )
        as_it_was = nonconformance.state, nonconformance.closed_at
        try:
            yield write
        except InputError:
            nonconformance.state, nonconformance.closed_at = as_it_was
            raise


def _require(note: str, remedy: str = Remedy.REPAIR) -> None:
    if remedy not in Remedy.values:
        raise InputError(Text("Choose repair, replace or use as is."), "remedy")
    if not note.strip():
        raise InputError(Text("Give a reason."), "note")


def _refuse_author(user: User, nonconformance: Nonconformance, *kinds: str) -> None:
    for kind in kinds:
        refuse_own(user, nonconformance.steps.filter(kind=kind).values_list("by", flat=True).last())


def _step(
    write: Write, nonconformance: Nonconformance, kind: Kind, stage: Stage, **values: str | bool
) -> NonconformanceStep:
    step = NonconformanceStep.objects.create(
        project=write.project, nonconformance=nonconformance, kind=kind, by=write.actor, **values
    )
    nonconformance.state, nonconformance.closed_at = stage, None if stage in TURNS else clock.now()
    nonconformance.save(update_fields=["state", "remedy", "closed_at"])
    said = filled(nonconformance, ["title", "piece", "weld", "clause"]) if kind == Kind.RAISED else {}
    said |= {"welds_untouched": True} if step.welds_untouched else {}
    write.log(
        f"nonconformance.{kind}", nonconformance, after=said | filled(step, ["remedy", "note", "cause"])
    )
    pieces_changed(write, [nonconformance.piece_id])
    text = Text(
        "{number}, {subject}: {step}. {next}",
        number=nonconformance.number,
        subject=str(nonconformance.subject),
        step=label_text(kind.label),
        next=owed.NEXT_STEPS.get(stage, Text("")),
    )
    told = [TURNS[stage]] if stage in TURNS else [Role.CONTRACTOR, Role.ENGINEER]
    notify(write, text, nonconformance.get_absolute_url(), roles=told)
    return step


def _add_photos(write: Write, nonconformance: Nonconformance, photos: Photos) -> None:
    known = set(nonconformance.photos.values_list("attachment__sha256", flat=True))
    for upload in photos:
        digest = hashlib.sha256(attachments.read_upload(upload, "photos")).hexdigest()
        if digest in known:
            continue
        if len(known) >= MOST_PHOTOS:
            raise InputError(
                Text("A nonconformance holds at most {count} photos.", count=MOST_PHOTOS), "photos"
            )
        known.add(digest)
        stored = attachments.store_upload(write, upload, attachments.IMAGES, "photos")
        NonconformancePhoto.objects.create(
            project=write.project,
            nonconformance=nonconformance,
            attachment=stored,
            stage=nonconformance.state,
        )
        write.log("nonconformance.photo-added", nonconformance, after={"photo": stored.name})


@dataclass(kw_only=True)
class _CarryingOut(Write):
    """The disposition is the engineer's, while the audit trail names the inspector who put it into effect."""

    engineer: User

    @property
    def actor(self) -> User:
        return self.engineer


def _settle_origin(write: Write, nonconformance: Nonconformance) -> None:
    origin = origin_of(nonconformance)
    if origin is None:
        return
    decision = nonconformance.steps.filter(kind=Kind.DECIDED).latest("pk")
    if origin.fingerprint != decision.fingerprint:
        raise Conflict(Text("The finding has changed since the engineer decided. Send it back."))
    reason = f"{nonconformance.number}: {decision.note}"
    carrying_out = _CarryingOut(write.project, write.user, frozenset([Role.ENGINEER]), engineer=decision.by)
    if origin.rejection:
        excuse_rejection(carrying_out, origin.rejection, reason=reason)
    else:
        dispose_flag(carrying_out, origin.row, reason=reason, seen=decision.fingerprint)
    carrying_out.settle()
    carrying_out.flush()
