"""An approved document is reopened when a check that it rests on is revised, withdrawn or overturned."""

from collections.abc import Iterable
from datetime import datetime

from django.db.models import Q, QuerySet

from design_checks.models import CheckRevision, Status
from inspections.calculations import owed, queries
from inspections.calculations.models import AttachedCheck
from inspections.calculations.queries import Document
from inspections.changes.models import Change
from inspections.submittals.models import Submittal
from qa_project.core.audit import Write
from qa_project.core.models import Role
from qa_project.core.notices import notify
from qa_project.kit.batches import batches
from qa_project.kit.messages import Text


def follow_checks(write: Write, check_ids: set[int]) -> None:
    for ids in batches(check_ids):
        review(write, _links(write).filter(design_check_id__in=ids))


def follow_submittals(write: Write, submittal_ids: set[int]) -> None:
    """A revision was approved with its checks in view, or the submittal was withdrawn."""
    for ids in batches(submittal_ids):
        rest_on_latest(write, _links(write).filter(submittal_id__in=ids))


def follow_changes(write: Write, change_ids: set[int]) -> None:
    rest_on_latest(write, _links(write).filter(change_id__in=change_ids))


def review_project(write: Write) -> None:
    review(write, _links(write))


def _links(write: Write) -> QuerySet[AttachedCheck]:
    return queries.listed().filter(project=write.project)


def rest_on_latest(write: Write, links: QuerySet[AttachedCheck]) -> None:
    """The engineer has seen these checks as they are."""
    for link in (seen := list(links)):
        link.rested_on = link.design_check.current
        concern = _concern(link)
        link.accepted = concern.to_json() if concern else None
        link.save(update_fields=["rested_on", "accepted"])
    review(write, seen)


def review(write: Write, links: Iterable[AttachedCheck]) -> None:
    documents = set()
    for link in links:
        concern = _concern(link) if _approved_at(link.document) else None
        reopened = concern.to_json() if concern and concern.to_json() != link.accepted else None
        if reopened == link.reopened:
            continue
        link.reopened = reopened
        link.save(update_fields=["reopened"])
        documents.add(link.document)
        if concern and reopened:
            text = Text("{document} is reopened. {finding}", document=link.document.number, finding=concern)
            notify(
                write, text, link.document.get_absolute_url(), roles=[Role.ENGINEER, Role.QA, Role.CONTRACTOR]
            )
    for document in sorted(documents, key=str):
        document_changed(write, document)


def document_changed(write: Write, document: Document) -> None:
    findings = [link.reopened for link in queries.attached_to(document) if link.reopened]
    document.refresh_from_db(fields=["is_reopened"])
    if findings:
        write.change("document.reopened", document, {"is_reopened": True}, finding=findings)
    else:
        write.change("document.settled", document, {"is_reopened": False})
    owed.document_changed(write, document)


def _approved_at(document: Document) -> datetime | None:
    if isinstance(document, Submittal):
        return document.in_force.review.recorded_at if document.in_force else None
    return document.decision.recorded_at if document.status == Change.Status.APPROVED else None


def _concern(link: AttachedCheck) -> Text | None:
    record = link.design_check
    if record.status == Status.WITHDRAWN:
        return Text("The design check {number} was withdrawn.", number=record.number)
    then, latest = link.rested_on or _revision_at_approval(link), record.current
    # Confirming items, or saving the same design under a later engine, is no new design while it passes.
    if _design(latest) != _design(then) or latest.verdict not in ("pass", then.verdict):
        return Text(
            "It was approved on revision {then} of the design check {number}, which is now at revision {latest}.",
            then=then.sequence,
            number=record.number,
            latest=latest.sequence,
        )
    return Text.from_json(record.overturned) if record.overturned else None


def _design(revision: CheckRevision) -> dict[str, object]:
    return {name: value for name, value in revision.inputs.items() if name != "confirmed"}


def _revision_at_approval(link: AttachedCheck) -> CheckRevision:
    """0.1.0 did not record it."""
    moment = max(link.attached_at, _approved_at(link.document) or link.attached_at)
    revisions = link.design_check.revisions.filter(Q(prepared_at__lte=moment) | Q(sequence=1))
    return revisions.latest("sequence")
