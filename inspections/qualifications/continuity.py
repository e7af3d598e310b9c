"""Keeps each qualification's last valid day current, and has the welds that depend on it judged again.

An ordinary weld can only lengthen a qualification, so it is replayed from its own day. A welder's whole
history is read only when a record that the continuity rests on changes. Either way, only welds dated after
the earlier of the old and the new last day are judged again.
"""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from typing import Any, NamedTuple

from django.db.models import Min, QuerySet

from inspections.ndt.models import Repair
from inspections.qualifications.models import ContinuityConfirmation, ContinuityWeld, Qualification
from inspections.requirements.refresh import welds_changed
from inspections.rulebook.queries import project_book
from inspections.rules.welders import Confirmed, Task, Use, keep_alive, start_afresh
from inspections.rules.wps import Work
from inspections.welds.models import Weld
from inspections.wps.queries import Revisions
from qa_project.core.audit import Write
from qa_project.core.models import Project
from qa_project.kit.batches import batches

_KEPT = ("kept_on", "valid_until", "expires_on")


class Crews(NamedTuple):
    """The table of who made welds, or repairs, and the paths from it to the facts."""

    links: Any
    weld: str
    day: str
    wps: str

    def where(self, filters: dict[str, Any]) -> QuerySet[Any]:
        return self.links.objects.filter(**filters)


CREWS = (
    Crews(Weld.welders.through, "weld", "weld__weld_date", "weld__wps"),
    Crews(Repair.welders.through, "repair__weld", "repair__repaired_on", "repair__wps"),
)


def welds_were_changed(write: Write, weld_ids: set[int]) -> None:
    since: dict[int, date] = {}
    for ids in batches(weld_ids):
        for crews in CREWS:
            dated = crews.where({f"{crews.weld}__in": ids, f"{crews.day}__isnull": False})
            for welder_id, first in dated.values_list("welder_id").annotate(Min(crews.day)):
                since[welder_id] = min(first, since.get(welder_id, first))
        resting = ContinuityWeld.objects.filter(weld_id__in=ids).values_list("welder_id", flat=True)
        since |= dict.fromkeys(resting, date.min)
    lost = ContinuityWeld.objects.filter(project=write.project, weld=None).values_list("welder_id", flat=True)
    since |= dict.fromkeys(lost, date.min)
    _replay(write, since)


def rules_were_changed(write: Write) -> None:
    rebuild(
        write, set(Qualification.objects.filter(project=write.project).values_list("welder_id", flat=True))
    )


def rebuild(write: Write, welder_ids: Collection[int]) -> None:
    _replay(write, dict.fromkeys(welder_ids, date.min))


def judge_work_of(write: Write, welder_ids: Collection[int], after: date = date.min) -> None:
    for ids in batches(welder_ids):
        for crews in CREWS:
            later = crews.where(
                {f"{crews.weld}__project": write.project, "welder_id__in": ids, f"{crews.day}__gt": after}
            )
            welds_changed(write, later.values_list(crews.weld, flat=True))


def _replay(write: Write, since: dict[int, date]) -> None:
    for ids in batches(since):
        held: dict[int, list[Qualification]] = defaultdict(list)
        for qualification in Qualification.objects.filter(welder_id__in=ids):
            held[qualification.welder_id].append(qualification)
        if held:
            _carry_forward(write, held, {welder_id: since[welder_id] for welder_id in held})


def _carry_forward(write: Write, held: dict[int, list[Qualification]], since: dict[int, date]) -> None:
    project, book = write.project, project_book(write.project)
    events = _events(project, since)
    ContinuityWeld.objects.filter(welder_id__in=[pk for pk, day in since.items() if day == date.min]).delete()
    changed, relied_on = [], []
    moved: dict[date, set[int]] = defaultdict(set)
    for welder_id, qualifications in held.items():
        credentials = [qualification.credential(book) for qualification in qualifications]
        if since[welder_id] == date.min:
            for credential in credentials:
                start_afresh(book, credential)
        relied_on += [
            ContinuityWeld(project=project, welder_id=welder_id, weld_id=weld_id)
            for weld_id in keep_alive(book, credentials, events[welder_id])
        ]
        for stored, credential in zip(qualifications, credentials, strict=True):
            if any(getattr(stored, name) != getattr(credential, name) for name in _KEPT):
                moved[min(stored.valid_until, credential.valid_until)].add(welder_id)
                vars(stored).update({name: getattr(credential, name) for name in _KEPT})
                changed.append(stored)
    ContinuityWeld.objects.bulk_create(relied_on)
    Qualification.objects.bulk_update(changed, _KEPT)
    for day, welder_ids in moved.items():
        if day < project.today():
            judge_work_of(write, welder_ids, after=day)


def _events(project: Project, since: dict[int, date]) -> dict[int, list[Use | Confirmed]]:
    events: dict[int, list[Use | Confirmed]] = defaultdict(list)
    first, revisions = min(since.values()), Revisions(project)
    confirmations = ContinuityConfirmation.objects.filter(
        welder_id__in=since, withdrawn_at=None, used_on__gte=first
    )
    for found in confirmations:
        events[found.welder_id].append(Confirmed(found.used_on, found.process, found.tested_welds))
    for crews in CREWS:
        work = crews.where(
            {f"{crews.weld}__project": project, "welder_id__in": list(since), f"{crews.day}__gte": first}
        )
        facts = [f"{crews.weld}__{name}" for name in ("type", "position", "thickness")]
        # Like welds of one day are one use.
        alike = work.values_list("welder_id", crews.day, crews.wps, *facts).annotate(Min(crews.weld))
        for welder_id, used_on, number, kind, position, thickness, weld_id in alike:
            if wps := revisions.in_force(number, used_on):
                task = Task(wps.process, Work(kind, position=position, thickness=thickness), wps.downhill)
                events[welder_id].append(Use(used_on, task, weld_id))
    return events
