"""Submitting, reviewing and withdrawing documents."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from django.core.files import File

from inspections.requirements.services import dispose_flag
from inspections.requirements.store import fingerprint
from inspections.rules.documents import KINDS, SHOP, party_of
from inspections.rules.owed import State
from inspections.submittals import gate, hooks, queries
from inspections.submittals.models import (
    APPROVING,
    LONGEST_LABEL,
    SENT_BACK,
    DocumentExemption,
    PinnedComment,
    Revision,
    Standing,
    Submittal,
    SubmittalReview,
)
from inspections.submittals.pages import count_pages
from inspections.welds import checks
from inspections.welds.models import SORT_KEY, Piece
from qa_project.core.access import label_text, refuse_own, require_role
from qa_project.core.attachments import is_intact, store_upload
from qa_project.core.audit import Write, writing
from qa_project.core.errors import Conflict
from qa_project.core.models import Attachment, Project, Role, User
from qa_project.core.notices import notify
from qa_project.kit.messages import InputError, Text
from qa_project.kit.text import match_key, natural_key

SUBMITTERS = (Role.CONTRACTOR, Role.QA)
COMMENTERS = (Role.CONTRACTOR, Role.QC, Role.QA, Role.ENGINEER)
DAYS_TO_ANSWER = 14
MOST_PAGES = 2000


@dataclass
class Submission:
    """A known number makes the next revision, which keeps the kind, title and cover that are not given."""

    file: "File[bytes] | Attachment"
    number: str
    revision: str
    kind: str = ""
    title: str = ""
    pieces: Collection[Piece] | None = None
    storeys: Collection[str] | None = None
    note: str = ""
    due_on: date | None = None


def submit(user: User, project: Project, **values: Any) -> Revision:
    """`values` are a Submission's."""
    with writing(user, project, *SUBMITTERS) as write:
        revision = add_revision(write, Submission(**values))
        text = Text("{document} waits for your review.", document=str(revision))
        notify(write, text, revision.submittal.get_absolute_url(), roles=[Role.ENGINEER])
    return revision


def add_revision(write: Write, given: Submission) -> Revision:
    submittal = _submittal_for(write, given)
    earlier = submittal.latest
    _check_label(submittal, given.revision)
    pieces = given.pieces if given.pieces is not None else list(earlier.pieces.all()) if earlier else []
    storeys = given.storeys if given.storeys is not None else earlier.storeys if earlier else []
    require_own_pieces(write, pieces)
    due_on = due_date(write, given.due_on)
    file = given.file if isinstance(given.file, Attachment) else store_upload(write, given.file)
    page_count = count_pages(file)
    if page_count > MOST_PAGES:
        raise InputError(
            Text("{name} has more than {limit} pages.", name=file.name, limit=MOST_PAGES), "file"
        )
    revision = Revision.objects.create(
        project=write.project,
        submittal=submittal,
        sequence=earlier.sequence + 1 if earlier else 1,
        label=given.revision,
        file=file,
        page_count=page_count,
        note=given.note,
        storeys=list(storeys),
        submitted_by=write.actor,
    )
    revision.pieces.set(pieces)
    submittal.title = given.title or submittal.title
    _move_on(write, submittal, latest=revision, status=Standing.IN_REVIEW, due_on=due_on)
    facts = {
        "revision_label": revision.label,
        "title": submittal.title,
        "sha256": file.sha256,
        "due_on": due_on,
    }
    cover = {"pieces": list(pieces), "storeys": revision.storeys}
    write.log("submittal.submitted", submittal, after={k: v for k, v in (facts | cover).items() if v})
    return revision


def _submittal_for(write: Write, given: Submission) -> Submittal:
    key = match_key(checks.mark(given.number, "number"))
    known = Submittal.objects.filter(project=write.project, key=key).first()
    kind = given.kind or (known.kind if known else "")
    if kind not in KINDS:
        raise InputError(Text("Say what kind of document {number} is.", number=given.number), "kind")
    require_role(write.roles, [party_of(kind)])
    if known is None:
        sort_key = natural_key(given.number)[:SORT_KEY]
        return Submittal.objects.create(
            project=write.project, number=given.number, key=key, sort_key=sort_key, kind=kind
        )
    if kind != known.kind:
        if known.status != Standing.WITHDRAWN:
            text = Text(
                "{number} is already on record as: {kind}.", number=known.number, kind=Text(KINDS[known.kind])
            )
            raise InputError(text, "kind")
        write.change("submittal.changed", known, {"kind": kind})
    return known


def _check_label(submittal: Submittal, label: str) -> None:
    if not match_key(label) or len(label) > LONGEST_LABEL:
        raise InputError(Text("A mark has 1 to {longest} characters.", longest=LONGEST_LABEL), "revision")
    live = submittal.revisions.filter(sequence__gt=submittal.withdrawn_through)
    if match_key(label) in map(match_key, live.values_list("label", flat=True)):
        text = Text("{number} already has a revision {revision}.", number=submittal.number, revision=label)
        raise Conflict(text, "revision")


def require_own_pieces(write: Write, pieces: Collection[Piece]) -> None:
    if any(piece.project_id != write.project.pk for piece in pieces):
        raise InputError(Text("A piece is not in this project."), "pieces")


def due_date(write: Write, wanted: date | None) -> date:
    today = write.project.today()
    if wanted and wanted < today:
        raise InputError(Text("The due date {day} has passed.", day=wanted), "due_on")
    return wanted or today + timedelta(days=DAYS_TO_ANSWER)


def _move_on(write: Write, submittal: Submittal, **values: Any) -> None:
    """Save the submittal's new state, and judge again the pieces that it covered or now covers."""
    in_force, touched = submittal.in_force, {submittal.latest, submittal.in_force}
    for name, value in values.items():
        setattr(submittal, name, value)
    submittal.save()
    for revision in filter(None, touched | {submittal.latest}):
        write.later(gate.refresh_pieces, queries.covered_pieces(revision).values_list("pk", flat=True))
    if submittal.in_force != in_force:
        for listener in hooks.IN_FORCE_LISTENERS:
            write.later(listener, [submittal.pk])


def review(user: User, revision: Revision, **values: Any) -> SubmittalReview:
    """`values` are those of `decide`."""
    with writing(user, revision.project, Role.ENGINEER) as write:
        return decide(write, revision, **values)


def review_many(user: User, project: Project, *, revisions: Sequence[Revision], **values: Any) -> None:
    """One decision on several revisions: all of them, or none."""
    with writing(user, project, Role.ENGINEER) as write:
        for revision in revisions:
            decide(write, revision, **values)


def decide(
    write: Write,
    revision: Revision,
    *,
    decision: str,
    comment: str = "",
    override_reason: str = "",
    decided_on: date | None = None,
    due_on: date | None = None,
    sha256: str = "",
) -> SubmittalReview:
    """`sha256`, where given, is that of the file which the engineer read."""
    require_role(write.roles, [Role.ENGINEER])
    revision = queries.full_revisions().get(pk=revision.pk, project=write.project)
    submittal = revision.submittal
    _require_in_review(revision, sha256)
    refuse_own(write.actor, revision.submitted_by_id)
    if decision not in (*APPROVING, *SENT_BACK):
        raise InputError(Text("Choose a decision."), "decision")
    if decision != Standing.APPROVED and not (comment or revision.comments.filter(author=write.actor)):
        raise InputError(Text("Write a comment, or pin one on the document."), "comment")
    approves = decision in APPROVING
    objected = hooks.overridden(queries.objections_to(revision) if approves else [], override_reason)
    decided = SubmittalReview.objects.create(
        project=write.project,
        revision=revision,
        decision=decision,
        comment=comment,
        sha256=revision.file.sha256,
        decided_on=_day_of_decision(write, submittal, decided_on, comment),
        decided_by=write.actor,
        **objected,
    )
    if approves:
        _move_on(write, submittal, status=decision, due_on=None, in_force=revision)
    else:
        _move_on(write, submittal, status=decision, due_on=due_date(write, due_on))
    facts = {"revision_label": revision.label, "decision": Standing(decision).value, "comment": comment}
    facts |= {"sha256": decided.sha256, "decided_on": str(decided.decided_on)}
    write.log("submittal.reviewed", submittal, after={k: v for k, v in (facts | objected).items() if v})
    outcome = Text(
        "{document}: {decision}.", document=str(revision), decision=label_text(Standing(decision).label)
    )
    notify(write, outcome, submittal.get_absolute_url(), roles=[submittal.party])
    if approves and submittal.is_drawing:
        _tell_of_flags(write, revision)
    return decided


def _require_in_review(revision: Revision, sha256: str) -> None:
    document = str(revision)
    if revision.decision:
        raise Conflict(
            Text(
                "{name} has already decided on {document}: {decision}. Your decision was not saved.",
                name=str(revision.review.decided_by),
                document=document,
                decision=label_text(Standing(revision.decision).label),
            )
        )
    if revision.standing != Standing.IN_REVIEW:
        raise Conflict(Text("{document} was superseded or withdrawn in the meantime.", document=document))
    if sha256.lower() not in ("", revision.file.sha256) or not is_intact(revision.file):
        raise Conflict(Text("The stored file of {document} does not have that SHA-256.", document=document))


def _day_of_decision(write: Write, submittal: Submittal, given: date | None, comment: str) -> date:
    today = write.project.today()
    if given is None or given == today:
        return today
    checks.not_in_future(given, today, "decided_on")
    if submittal.in_force and given < (earliest := submittal.in_force.review.decided_on):
        raise InputError(
            Text("The revision before it was approved later, on {day}.", day=earliest), "decided_on"
        )
    if not comment:
        raise InputError(Text("For an earlier date, say where that decision is written."), "comment")
    return given


def _tell_of_flags(write: Write, revision: Revision) -> None:
    write.settle()
    if count := queries.gate_rows(revision.submittal).filter(state=State.FLAGGED).count():
        text = Text(
            "Pieces made before {document} was approved: {count}.", document=str(revision), count=count
        )
        roles = [Role.CONTRACTOR, Role.QC, Role.QA, Role.ENGINEER]
        notify(write, text, revision.submittal.get_absolute_url(), roles=roles)


def flags_seen(submittal: Submittal) -> str:
    """A fingerprint of all the drawing's flags, for `let_stand`."""
    flags = queries.gate_rows(submittal).filter(state=State.FLAGGED).order_by("pk")
    return fingerprint(submittal.pk, list(flags.values_list("piece_id", "note")))


def let_stand(
    user: User, submittal: Submittal, *, pieces: Collection[Piece], reason: str, seen: str = ""
) -> None:
    """The engineer accepts several pieces as they were made, before the revision in force."""
    with writing(user, submittal.project, Role.ENGINEER) as write:
        flags = list(queries.gate_rows(submittal).filter(state=State.FLAGGED, piece__in=pieces))
        if len(flags) != len(pieces) or seen not in ("", flags_seen(submittal)):
            raise Conflict(Text("This is no longer flagged as you saw it. Look at it again."))
        for flag in flags:
            dispose_flag(write, flag, reason=reason)


def withdraw(user: User, submittal: Submittal, *, reason: str) -> Submittal:
    """Void every revision so far. Once one was approved, only the engineer may."""
    with writing(user, submittal.project, submittal.party, Role.ENGINEER) as write:
        submittal = queries.listed_submittals().get(pk=submittal.pk)
        if submittal.status == Standing.WITHDRAWN or submittal.latest is None:
            raise Conflict(Text("{number} is already withdrawn.", number=submittal.number))
        if submittal.in_force:
            require_role(write.roles, [Role.ENGINEER])
        require_reason(reason)
        void = {"withdrawn_through": submittal.latest.sequence, "in_force": None, "due_on": None}
        _move_on(write, submittal, status=Standing.WITHDRAWN, **void)
        write.log("submittal.withdrawn", submittal, after={"reason": reason})
        text = Text("{number} was withdrawn.", number=submittal.number)
        notify(write, text, submittal.get_absolute_url(), roles=[submittal.party, Role.ENGINEER])
    return submittal


def require_reason(reason: str) -> None:
    if not reason.strip():
        raise InputError(Text("Give a reason."), "reason")


def pin_comment(user: User, revision: Revision, *, page: int, x: float, y: float, text: str) -> PinnedComment:
    with writing(user, revision.project, *COMMENTERS) as write:
        if not 1 <= page <= revision.page_count:
            raise InputError(Text("The document has no page {page}.", page=page), "page")
        if not (0 <= x <= 1 and 0 <= y <= 1):
            raise InputError(Text("The pin is off the page."), "x")
        comment = PinnedComment.objects.create(
            project=write.project,
            revision=revision,
            number=revision.comments.count() + 1,
            page=page,
            x=float(x),
            y=float(y),
            text=text,
            author=user,
        )
        write.log(
            "submittal.commented",
            revision.submittal,
            after={"revision_label": revision.label, "comment": text},
        )
    return comment


def exempt(user: User, project: Project, *, kind: str, reason: str) -> DocumentExemption:
    with writing(user, project, Role.ENGINEER) as write:
        if kind not in KINDS or kind == SHOP:
            raise InputError(Text("No project can do without this kind of document."), "kind")
        require_reason(reason)
        if DocumentExemption.objects.filter(project=project, kind=kind).exists():
            raise Conflict(Text("This document is already marked as not needed."))
        write.log("document.exempted", project, after={"document": Text(KINDS[kind]), "reason": reason})
        return DocumentExemption.objects.create(project=project, kind=kind, reason=reason, decided_by=user)


def end_exemption(user: User, exemption: DocumentExemption) -> None:
    with writing(user, exemption.project, Role.ENGINEER) as write:
        if DocumentExemption.objects.filter(pk=exemption.pk).delete()[0]:
            write.log("document.required", write.project, after={"document": Text(KINDS[exemption.kind])})
