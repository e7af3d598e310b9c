"""Writes of results and requests. Pages, the API and imports all come here."""

from collections.abc import Iterable, Sequence
from dataclasses import fields, replace
from datetime import date
from typing import Any

from django.urls import reverse

from inspections.ndt import results
from inspections.ndt.models import STANDING, Inspection, InspectionRequest, Verdict
from inspections.ndt.placing import welding_rejected
from inspections.ndt.repairs import RepairDraft as RepairDraft
from inspections.ndt.repairs import add_repairs as add_repairs
from inspections.ndt.repairs import record_repair as record_repair
from inspections.ndt.results import ResultDraft
from inspections.requirements import hooks
from inspections.requirements.records import WeldRecord, load_records, record_of
from inspections.requirements.refresh import welds_changed
from inspections.rulebook.queries import project_book
from inspections.rules.book import RuleBook
from inspections.rules.plan import code_answered
from inspections.welds.models import Weld
from qa_project.core.access import INSPECTORS, require_role
from qa_project.core.audit import Write, filled, snapshot, writing
from qa_project.core.errors import Conflict
from qa_project.core.models import Project, Role, User
from qa_project.core.notices import notify
from qa_project.kit.batches import batches
from qa_project.kit.bulk import insert_records
from qa_project.kit.messages import InputError, Text

DRAFT_FIELDS = tuple(field.name for field in fields(ResultDraft))
_LOGGED = tuple(name for name in DRAFT_FIELDS if name not in ("weld", "client_id", "repair", "listed_at"))


def record_results(user: User, project: Project, drafts: Sequence[ResultDraft]) -> list[Inspection]:
    """All or nothing."""
    with writing(user, project, *INSPECTORS) as write:
        return add_results(write, drafts)


def record_result(user: User, weld: Weld, **values: Any) -> Inspection:
    return record_results(user, weld.project, [ResultDraft(weld, **values)])[0]


def add_results(write: Write, drafts: Sequence[ResultDraft]) -> list[Inspection]:
    book = project_book(write.project)
    return [inspection for batch in batches(drafts) for inspection in _add_results(write, book, batch)]


def _add_results(write: Write, book: RuleBook, drafts: list[ResultDraft]) -> list[Inspection]:
    records = load_records(write.project, book, {draft.weld.pk for draft in drafts})
    client_ids = [draft.client_id for draft in drafts if draft.client_id]
    earlier = {
        i.client_id: i for i in Inspection.objects.filter(client_id__in=client_ids, project=write.project)
    }
    answers, new, today = [], [], write.project.today()
    for draft in drafts:
        if first := earlier.get(draft.client_id):
            answers.append(_repeat_of(first, draft, write))
            continue
        record = record_of(draft.weld, records)
        inspection = _build(write, book, record, draft, today)
        if inspection.is_rejection:
            # A file's rows have their order. What is typed now came after the repairs on record.
            later = record.repairs if inspection.source else []
            inspection.repair = welding_rejected(
                inspection.repair, inspection.inspected_on, record.repairs, later
            )
        record.inspections.append(inspection)
        if draft.client_id:
            earlier[draft.client_id] = inspection
        answers.append(inspection)
        new.append(inspection)
    _store(write, "inspection.recorded", new)
    return answers


def _repeat_of(first: Inspection, draft: ResultDraft, write: Write) -> Inspection:
    sent = (draft.weld.pk, draft.method, draft.verdict, write.actor.pk)
    if (first.weld_id, first.method, first.verdict, first.entered_by_id) != sent:
        raise Conflict(Text("Another result was already sent with this id."), "client_id")
    return first


def _build(write: Write, book: RuleBook, record: WeldRecord, draft: ResultDraft, today: date) -> Inspection:
    require_role(write.roles, results.roles_that_record(draft.method))
    draft = replace(
        draft,
        weld=record.weld,
        code=draft.code or code_answered(record.planned, draft.method),
        repair=len(record.repairs) if draft.repair is None else draft.repair,
    )
    results.check(draft, record, book, today)
    return Inspection(
        project=write.project,
        capacity=Role.QA if Role.QA in write.roles else Role.QC,
        inspector=write.actor,
        entered_by=write.actor,
        **vars(draft),
    )


def _store(write: Write, action: str, inspections: list[Inspection]) -> None:
    insert_records(inspections)
    for inspection in inspections:
        before, after = {}, filled(inspection, (*_LOGGED, "correction_reason"))
        if inspection.supersedes:
            before = {
                name: old
                for name, old in filled(inspection.supersedes, _LOGGED).items()
                if old != after.get(name)
            }
        if inspection.repair:
            after["repair"] = inspection.repair_label
        write.log(action, inspection.weld, before=before, after=after | {"inspection_id": inspection.pk})
        if inspection.is_rejection and not inspection.source:
            text = Text("Weld {weld} is rejected by {code}.", weld=str(inspection.weld), code=inspection.code)
            notify(write, text, inspection.get_absolute_url(), roles=[Role.CONTRACTOR])
    welds_changed(write, [inspection.weld_id for inspection in inspections])
    for listener in hooks.RESULT_LISTENERS:
        write.later(listener, [inspection.pk for inspection in inspections])


def correct_result(user: User, original: Inspection, *, reason: str, **values: Any) -> Inspection:
    """Supersede a result with one that has these values. The verdict `void` withdraws it.

    A rejection that is voided or accepted so still binds, until the engineer agrees.
    """
    project = original.project
    allowed = INSPECTORS if original.capacity == Role.QC else (Role.QA,)
    with writing(user, project, *allowed) as write:
        if not reason.strip():
            raise InputError(Text("Give a reason."), "reason")
        if not Inspection.objects.filter(STANDING, pk=original.pk).exists():
            raise Conflict(Text("This result was already corrected."))
        book = project_book(project)
        record = record_of(original.weld, load_records(project, book, [original.weld_id]))
        original = record.inspections.pop(record.inspections.index(original))
        kept: dict[str, Any] = snapshot(original, DRAFT_FIELDS) | {"client_id": None, "source": ""}
        if values.get("verdict") == Verdict.VOID:
            correction = Inspection(project=project, entered_by=user, **(kept | {"verdict": Verdict.VOID}))
        else:
            correction = _build(write, book, record, ResultDraft(**(kept | values)), project.today())
        # Mending a detail does not make it the corrector's inspection; another verdict does.
        if correction.verdict in (original.verdict, Verdict.VOID):
            correction.inspector, correction.capacity = original.inspector, original.capacity
        correction.supersedes, correction.correction_reason = original, reason
        _store(write, "inspection.corrected", [correction])
        if original.is_rejection and not correction.is_rejection:
            text = Text(
                "The rejection of weld {weld} by {code} is withdrawn, and waits for the engineer's agreement.",
                weld=str(record.weld),
                code=original.code,
            )
            notify(write, text, original.get_absolute_url(), roles=[Role.ENGINEER, Role.CONTRACTOR])
    return correction


def request_inspection(
    user: User, project: Project, *, welds: Iterable[Weld], wanted_on: date, note: str = ""
) -> list[InspectionRequest]:
    with writing(user, project, Role.CONTRACTOR, Role.QC) as write:
        if wanted_on < project.today():
            raise InputError(Text("{day} is in the past.", day=wanted_on), "wanted_on")
        welds = list(welds)
        records = load_records(project, project_book(project), [weld.pk for weld in welds])
        requests = []
        for record in (record_of(weld, records) for weld in welds):
            if not record.welder_ids:
                text = Text(
                    "Weld {weld} has no welder yet. Enter who welded it first.", weld=str(record.weld)
                )
                raise InputError(text, "welds")
            details = {"wanted_on": wanted_on, "note": note}
            requests.append(
                InspectionRequest(
                    project=project,
                    weld=record.weld,
                    repair=len(record.repairs),
                    requested_by=user,
                    **details,
                )
            )
            write.log("inspection.requested", record.weld, after=filled(requests[-1], details))
        welds_changed(write, records)
        text = Text(
            "Inspection is requested for {day}. Welds: {count}. {note}",
            day=wanted_on,
            count=len(welds),
            note=note,
        )
        notify(write, text, f"{reverse('work', args=[project.code])}?requested=on", roles=[Role.QA])
        return InspectionRequest.objects.bulk_create(requests)
