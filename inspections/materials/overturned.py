"""Failures of certificates that a correction lifted. Each holds what was made of it until the engineer agrees."""

from collections import defaultdict
from collections.abc import Iterable
from copy import copy

from inspections.materials.models import Material, OverturnedFailure
from inspections.materials.queries import FACTS, judge, pieces_of
from inspections.requirements.agreements import SHARED, taken_back
from inspections.rulebook.queries import project_book
from inspections.rules.book import RuleBook
from inspections.rules.materials import Outcome
from inspections.rules.owed import Owed
from qa_project.core.audit import Write, entries_about
from qa_project.core.models import AuditEntry
from qa_project.kit.messages import Text


def overturned_rows(materials: Iterable[Material]) -> dict[int, list[Owed]]:
    """By material."""
    rows = defaultdict(list)
    for one in OverturnedFailure.objects.filter(material__in=list(materials)).order_by("pk"):
        code, finding = f"{SHARED}material-{one.pk}", Text.from_json(one.finding)
        rows[one.material_id].append(taken_back(code, finding, one.reason, one.corrected_by_id))
    return rows


def note_correction(book: RuleBook, old: Material, new: Material, reason: str, user_id: int) -> bool:
    """Whether it lifted a failure. Before anything is made of the material, a slip costs nothing."""

    def failures(material: Material) -> dict[str, Text]:
        checks = judge(material, book, demand_critical=True).checks
        return {check.title: check.text for check in checks if check.outcome == Outcome.FAILS}

    left = failures(new)
    lifted = [text for title, text in failures(old).items() if title not in left]
    if lifted and pieces_of(old).exists():
        finding = Text("{number}: {faults}.", number=old.number, faults=lifted)
        OverturnedFailure.objects.create(
            project_id=old.project_id,
            material_id=old.pk,
            finding=finding.to_json(),
            reason=reason,
            corrected_by_id=user_id,
        )
    return bool(lifted)


def recall_corrections(write: Write) -> None:
    """For a project of 0.1.0: replays each certificate's corrections from the trail, the last first."""
    book, corrections = (
        project_book(write.project),
        {"project": write.project, "action": "material.corrected"},
    )
    for material in Material.objects.filter(
        pk__in=AuditEntry.objects.filter(**corrections).values("subject_id")
    ):
        new = material
        for entry in entries_about([material]).filter(**corrections):
            old = copy(new)
            for field in (
                field for field in Material._meta.fields if field.name in entry.before.keys() & FACTS
            ):
                setattr(old, field.name, field.to_python(entry.before[field.name]))
            if entry.actor_id:
                note_correction(book, old, new, entry.after["reason"], entry.actor_id)
            new = old
