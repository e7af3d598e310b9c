"""Holds records from before there were seals against what their audit entries state. It runs once, at the upgrade."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from django.db import models

from qa_project.core.models import AuditEntry, Project
from qa_project.kit.pairing import paired


@dataclass(frozen=True)
class Replay:
    """A kind of record that is the subject of its own entries."""

    model: type[models.Model]
    stating: Sequence[str]  # the actions whose `after` gives fields by their names
    implying: Mapping[str, dict[str, Any]] = field(default_factory=dict)  # what an action sets without a word
    blank_unless_stated: Sequence[str] = ()
    changed_silently: Sequence[str] = ()
    named_by: str = ""  # the field with which an entry's label ends
    unlogged: dict[str, Any] | None = None  # the values of the one kind of record that has no entry

    def __call__(self, project: Project) -> Iterator[tuple[type[models.Model], int]]:
        fields = {one.name: one for one in self.model._meta.concrete_fields if not one.is_relation}
        entries = AuditEntry.objects.filter(
            project=project,
            subject_type=self.model._meta.label_lower,
            action__in=[*self.stating, *self.implying],
        ).order_by("subject_id", "sequence")
        rows = self.model._base_manager.filter(project=project).order_by("pk").values_list("pk", *fields)
        for row_id, told, found in paired(
            entries.values_list("subject_id", "action", "after", "subject_label").iterator(), rows.iterator()
        ):
            if not found:  # a removal is logged on another record
                continue
            stated = {name: fields[name].get_default() for name in self.blank_unless_stated}
            stated |= self.unlogged or {}
            for _id, action, after, _label in told:
                stated |= (after if action in self.stating else {}) | self.implying.get(action, {})
            stored = dict(zip(fields, found[0][1:], strict=True))
            compared = (stated.keys() & stored.keys()).difference(self.changed_silently)
            agrees = all(_same(fields[n], stated[n], stored[n]) for n in compared)
            if told and self.named_by:
                agrees = agrees and f"/{told[-1][3]}".endswith(f"/{stored[self.named_by]}")
            if not agrees or not (told or self.unlogged):
                yield self.model, row_id


def _same(column: "models.Field[Any, Any]", stated: Any, stored: Any) -> bool:
    if stated in (None, "", []) or stored is None:
        return stated in (None, "", []) and stored in (None, "", [])
    if isinstance(column, models.DecimalField):  # the entry has it as typed, and the column as rounded
        return abs(Decimal(str(stated)) - stored) < Decimal(1).scaleb(-column.decimal_places)
    if isinstance(stored, list):
        return sorted(map(str, stated)) == sorted(map(str, stored))
    return column.to_python(stated) == stored
