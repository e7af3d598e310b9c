"""Relaxing a welder's fit-up from perform to observe, and restoring it."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date

from django.db.models import Q

from inspections.checklists.models import IN_FORCE, ChecklistRecord, FitUpRelaxation
from inspections.checklists.queries import latest_record_id
from inspections.credentials.queries import Certified
from inspections.requirements.refresh import welds_changed
from inspections.rulebook.queries import project_book
from inspections.rules import checklists as rules
from inspections.rules.book import RuleBook
from inspections.rules.checklists import FIT_UPS, ROUND, Stage
from inspections.rules.schedule import VT
from inspections.welds.models import Welder
from qa_project.core.access import INSPECTORS, require_role
from qa_project.core.audit import Write, writing
from qa_project.core.errors import Conflict
from qa_project.core.models import Project, Role, User
from qa_project.core.notices import notify
from qa_project.kit import clock
from qa_project.kit.messages import InputError, Text


@dataclass(frozen=True)
class FitUpStanding:
    welder: Welder
    run: list[int]  # weld ids
    needed: int | None
    latest: FitUpRelaxation | None

    @property
    def is_relaxed(self) -> bool:
        return self.latest is not None and self.latest.ended_on is None

    @property
    def is_offered(self) -> bool:
        return self.needed is not None and not self.is_relaxed and len(self.run) >= self.needed


def _fit_ups(
    project: Project, welder_ids: Collection[int], after: int = 0
) -> Iterator[tuple[int, ChecklistRecord]]:
    """In order of time. A record counts for the welder that it names, and for whoever welded its weld."""
    records = ChecklistRecord.objects.filter(
        IN_FORCE,
        Q(welder_id__in=welder_ids) | Q(weld__welders__in=welder_ids),
        project=project,
        stage__in=[Stage.BEFORE_WELDING, ROUND],
        pk__gt=after,
    )
    listed = records.distinct().select_related("weld").prefetch_related("weld__welders").order_by("day", "pk")
    for record in listed:
        crew = [welder.pk for welder in record.weld.welders.all()] if record.weld else []
        for welder_id in {record.welder_id, *crew}:
            if welder_id is not None and welder_id in welder_ids:
                yield welder_id, record


def standings(project: Project, book: RuleBook, welders: Collection[Welder]) -> list[FitUpStanding]:
    ids = {welder.pk for welder in welders}
    latest = {r.welder_id: r for r in FitUpRelaxation.objects.filter(welder_id__in=ids).order_by("pk")}
    owners = {task.code: task.owner(book) for task in rules.tasks_of(book, Stage.BEFORE_WELDING)}
    certified, outcomes = Certified(project), defaultdict(list)
    for welder_id, record in _fit_ups(project, ids):
        ended_at = latest[welder_id].ended_at if welder_id in latest else None
        if set(FIT_UPS) & set(record.failed):
            outcomes[welder_id].append((record.weld_id or 0, False))
        elif (
            record.weld
            and record.day <= (record.weld.weld_date or record.day)
            and not (ended_at and record.entered_at <= ended_at)  # a new relaxation is earned anew
            and not certified.objection(record.inspector_id, VT, record.day)
            and any(
                code in record.passed and not rules.capacity_objection(book, record.capacity, owners[code])
                for code in FIT_UPS
            )
        ):
            outcomes[welder_id].append((record.weld.pk, True))
    needed = rules.run_needed(book)
    return [FitUpStanding(w, rules.current_run(outcomes[w.pk]), needed, latest.get(w.pk)) for w in welders]


def roles_that_relax(book: RuleBook) -> tuple[str, ...]:
    return INSPECTORS if Stage.BEFORE_WELDING in book.left_to_qc else (Role.QA,)


def relax(user: User, welder: Welder) -> FitUpRelaxation:
    """From now on. Welds that are already made owe what they owed."""
    with writing(user, welder.project, *INSPECTORS) as write:
        book = project_book(write.project)
        require_role(write.roles, roles_that_relax(book))
        [standing] = standings(write.project, book, [welder])
        if standing.needed is None:
            raise Conflict(Text("This rule book has no fit-up relaxation."))
        if standing.is_relaxed:
            raise Conflict(Text("This welder's fit-up is already relaxed."))
        if not standing.is_offered:
            text = Text(
                "It needs {needed} accepted fit-ups in a row; there are {count}.",
                needed=standing.needed,
                count=len(standing.run),
            )
            raise Conflict(text)
        write.log("fit-up.relaxed", welder, after={"run": len(standing.run)})
        return FitUpRelaxation.objects.create(
            project=write.project,
            welder=welder,
            granted_on=write.project.today(),
            granted_at=clock.now(),
            granted_by=user,
            evidence=standing.run,
            after_record=latest_record_id(write.project),
        )


def restore(user: User, welder: Welder, *, reason: str) -> FitUpRelaxation:
    with writing(user, welder.project, *INSPECTORS, Role.ENGINEER) as write:
        if not reason.strip():
            raise InputError(Text("Give a reason."), "reason")
        relaxation = welder.fit_up_relaxations.filter(ended_on=None).first()
        if relaxation is None:
            raise Conflict(Text("This welder's fit-up is not relaxed."))
        _end(write, relaxation, write.project.today(), Text("{reason}", reason=reason))
    return relaxation


def end_on_rejections(write: Write, _ids: set[int]) -> None:
    """Also run when welds change, since a rejected fit-up may get its welder only afterwards."""
    lasting = {r.welder_id: r for r in FitUpRelaxation.objects.filter(project=write.project, ended_on=None)}
    if not lasting:
        return
    since = min(relaxation.after_record for relaxation in lasting.values())
    for welder_id, record in _fit_ups(write.project, set(lasting), since):
        relaxation = lasting[welder_id]
        is_rejection = bool(set(FIT_UPS) & set(record.failed))
        if is_rejection and record.pk > relaxation.after_record and relaxation.ended_on is None:
            _end(write, relaxation, record.day, Text("A fit-up was rejected on {day}.", day=record.day))


def _end(write: Write, relaxation: FitUpRelaxation, day: date, reason: Text) -> None:
    welder = relaxation.welder
    relaxation.ended_on, relaxation.ended_at, relaxation.end_reason = day, clock.now(), reason.to_json()
    relaxation.save()
    write.log("fit-up.restored", welder, after={"reason": reason})
    text = Text("Each fit-up of {welder} must again be accepted before welding.", welder=welder.stamp)
    notify(write, text, relaxation.get_absolute_url(), roles=[Role.CONTRACTOR, *INSPECTORS])
    welds_changed(write, welder.welds.filter(weld_date__gte=day).values_list("pk", flat=True))
