from datetime import date
from decimal import Decimal
from typing import Any, Self, cast

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from inspections.ndt.models import Verdict
from inspections.rules.checklists import ROUND, STAGE_TITLES, TASK_TITLES, Look
from inspections.rules.readings import QUANTITIES
from inspections.rules.wps import heat_input
from inspections.welds.models import Piece, Weld, Welder, choices
from qa_project.core.models import AppendOnly, ProjectRecord, Role, User
from qa_project.kit import clock
from qa_project.kit.messages import Text

# The entries that no correction has replaced or voided.
IN_FORCE = models.Q(superseded_by=None, is_void=False)


class Entry(ProjectRecord, AppendOnly):
    """Something that happened on site on `day`. A correction is a new entry that supersedes it."""

    day = models.DateField(_("Date"))
    note = models.TextField(_("Note"), blank=True)
    is_void = models.BooleanField(_("Void"), default=False)
    supersedes = models.OneToOneField(
        "self", models.PROTECT, null=True, blank=True, related_name="superseded_by"
    )
    correction_reason = models.TextField(_("Reason"), blank=True)
    client_id = models.UUIDField(null=True, blank=True)
    entered_by = models.ForeignKey(User, models.PROTECT, related_name="+", db_index=False)
    entered_at = models.DateTimeField(default=clock.now)

    # What the entry states: this is logged, and a repeat under the same `client_id` must state the same.
    STATED: tuple[str, ...] = ()

    class Meta:
        abstract = True
        constraints = [models.UniqueConstraint(fields=["client_id", "project"], name="once_%(class)s")]

    @property
    def subject(self) -> models.Model:
        """The record in whose history it belongs."""
        return self

    @property
    def is_in_force(self) -> bool:
        return not self.is_void and not hasattr(self, "superseded_by")

    @property
    def corrects(self) -> Self | None:
        return cast("Self | None", self.supersedes)

    @property
    def first(self) -> Self:
        """The entry as it was made, before any correction."""
        entry = self
        while entry.corrects:
            entry = entry.corrects
        return entry

    @property
    def last(self) -> Self:
        entry = self
        while correction := getattr(entry, "superseded_by", None):
            entry = correction
        return entry


class Inspected(Entry):
    capacity = models.CharField(
        _("Recorded as"), max_length=2, choices=[(role.value, role.label) for role in (Role.QC, Role.QA)]
    )
    inspector = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("Inspector"))

    class Meta(Entry.Meta):
        abstract = True


def facts_seen() -> Any:
    """The subject's facts when the record was made; see `checklists.seen`. Null never counts as unchanged."""
    return models.JSONField(null=True, blank=True)


class TaskRecord(Inspected):
    """A task in neither list was not looked at."""

    stage = models.CharField(_("Stage"), max_length=20, choices=choices(STAGE_TITLES))
    passed = models.JSONField(_("Tasks in order"), default=list)
    failed = models.JSONField(_("Tasks not in order"), default=list)
    facts_seen = facts_seen()

    class Meta(Entry.Meta):
        abstract = True

    @property
    def verdict(self) -> Verdict:
        return Verdict.VOID if self.is_void else Verdict.REJECTED if self.failed else Verdict.ACCEPTED

    @property
    def failed_titles(self) -> list[str]:
        return [gettext(TASK_TITLES[code]) for code in self.failed]

    @property
    def passed_titles(self) -> list[str]:
        return [gettext(TASK_TITLES[code]) for code in self.passed]

    def look(self, objection: Text | None) -> Look:
        """A correction keeps the place of what it corrects, unless it finds a further fault."""
        found = self
        while found.corrects and set(found.failed) <= set(found.corrects.failed):
            found = found.corrects
        return Look(found.pk, self.day, self.capacity, self.passed, self.failed, objection)


class ChecklistRecord(TaskRecord):
    """One stage of a weld, the declared inspections of a piece, or with neither a daily round."""

    piece = models.ForeignKey(Piece, models.PROTECT, null=True, related_name="checklist_records")
    weld = models.ForeignKey(Weld, models.PROTECT, null=True, related_name="checklist_records")
    # Whose fit-up it is, where the weld has no welder yet.
    welder = models.ForeignKey(Welder, models.PROTECT, null=True, related_name="+", verbose_name=_("Welder"))

    STATED = ("stage", "day", "passed", "failed", "welder", "note")

    class Meta(Entry.Meta):
        indexes = [models.Index(fields=["project", "stage", "day"])]

    def __str__(self) -> str:
        return str(self.weld or self.piece or self.day)

    def get_absolute_url(self) -> str:
        if self.stage == ROUND:
            return reverse("rounds", args=[self.project.code])
        page = "weld" if self.weld_id else "piece"
        return reverse(page, args=[self.project.code, self.weld_id or self.piece_id])

    @property
    def subject(self) -> models.Model:
        return self.weld or self.piece or self


def measured(name: str) -> Any:
    return models.DecimalField(_(QUANTITIES[name][0]), max_digits=7, decimal_places=2, null=True, blank=True)


class WeldingReading(Inspected):
    weld = models.ForeignKey(Weld, models.PROTECT, related_name="readings")
    current = measured("current")
    voltage = measured("voltage")
    speed = measured("speed")
    preheat = measured("preheat")
    interpass = measured("interpass")
    wind = measured("wind")
    air = measured("air")
    exposure = measured("exposure")

    STATED = ("day", *QUANTITIES, "note")

    def __str__(self) -> str:
        return str(self.weld)

    def get_absolute_url(self) -> str:
        return reverse("weld", args=[self.project.code, self.weld_id])

    @property
    def subject(self) -> models.Model:
        return self.weld

    @property
    def values(self) -> dict[str, Decimal]:
        return {name: value for name in QUANTITIES if (value := getattr(self, name)) is not None}

    @property
    def heat_input(self) -> Decimal | None:
        """kJ/mm."""
        if self.voltage and self.current and self.speed:
            return round(heat_input(self.voltage, self.current, self.speed), 2)
        return None


class DeclaredTask(ProjectRecord):
    """An "other" inspection that a piece needs, though none of its welds implies it."""

    piece = models.ForeignKey(Piece, models.PROTECT, related_name="declared_tasks")
    task = models.CharField(_("Task"), max_length=30, choices=choices(TASK_TITLES))
    source = models.CharField(_("Source"), max_length=200, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["piece", "task"], name="one_declared_task")]


class ReadyCall(ProjectRecord):
    """The contractor's word that a fit-up is ready, or that what was rejected is mended."""

    piece = models.ForeignKey(Piece, models.CASCADE, related_name="+")
    weld = models.ForeignKey(Weld, models.CASCADE, null=True, related_name="+")
    stage = models.CharField(max_length=20)
    called_on = models.DateField()
    # The id of the latest checklist record at that moment. A later rejection needs another call.
    after_record = models.PositiveBigIntegerField()


class FitUpRelaxation(ProjectRecord):
    """While it lasts, a welder's fit-ups are observed and no longer hold the welding."""

    welder = models.ForeignKey(Welder, models.PROTECT, related_name="fit_up_relaxations")
    granted_on = models.DateField()
    granted_at = models.DateTimeField()
    granted_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    evidence = models.JSONField(default=list)  # the ids of the welds in the run that earned it
    after_record = models.PositiveBigIntegerField()  # as in ReadyCall
    ended_on = models.DateField(null=True)
    ended_at = models.DateTimeField(null=True)
    end_reason = models.JSONField(null=True)  # a Text

    def get_absolute_url(self) -> str:
        return reverse("relaxations", args=[self.project.code])

    def covers(self, weld: Weld) -> bool:
        """Only what was both welded and entered after the grant, and welded before the end."""
        if weld.weld_date is None or weld.completed_at is None:
            return False
        if weld.weld_date < self.granted_on or weld.completed_at <= self.granted_at:
            return False
        end: date | None = self.ended_on
        return not (end and self.ended_at) or (weld.weld_date, weld.completed_at) < (end, self.ended_at)
