from collections.abc import Mapping
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext, gettext_lazy, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from inspections.rules.facts import (
    CONDITIONS,
    CONNECTIONS,
    JOINTS,
    LONGEST_MARK,
    POSITIONS,
    WELD_TYPES,
    WeldFacts,
)
from inspections.rules.owed import CLEARED, State
from qa_project.core.models import ProjectRecord
from qa_project.kit.sorting import SortKeyField
from qa_project.kit.text import natural_key

MARK = LONGEST_MARK
KEY = 2 * MARK  # case folding can lengthen a mark
SORT_KEY = 250
YES_OR_NO = [("yes", _("Yes")), ("no", _("No"))]


def choices(words: Mapping[str, str]) -> list[tuple[str, Any]]:
    return [(value, gettext_lazy(label)) for value, label in words.items()]


def millimetres(label: Any) -> Any:
    return models.DecimalField(label, max_digits=9, decimal_places=3, null=True, blank=True)


def storey_key(storey: str) -> str:
    return natural_key(storey)[:40]


STATE_LABELS = {
    State.REJECTED.value: _("Rejected"),
    State.FLAGGED.value: _("Flagged"),
    State.UNPLANNED.value: _("Cannot be planned"),
    State.DUE.value: _("Due"),
    State.WAITING.value: _("Waiting"),
    State.IN_LOT.value: _("In a lot"),
    State.ACCEPTED.value: _("Accepted"),
    State.PASSED_OVER.value: _("Covered by a sample"),
    State.DISPOSED.value: _("Settled by the engineer"),
    CLEARED: _("Cleared"),
}
STATUS_CHOICES = [(value, STATE_LABELS[value]) for value in (*list(STATE_LABELS)[:6], CLEARED)]


class Piece(ProjectRecord):
    class Location(models.TextChoices):
        SHOP = "shop", pgettext_lazy("location", "Shop")
        FIELD = "field", pgettext_lazy("location", "Field")

    mark = models.CharField(_("Piece mark"), max_length=MARK)
    key = models.CharField(max_length=KEY)
    drawing = models.CharField(_("Drawing"), max_length=MARK, blank=True)
    location = models.CharField(_("Shop or field"), max_length=5, choices=Location, blank=True)
    grid = models.CharField(_("Grid"), max_length=MARK, blank=True)
    storey = models.CharField(_("Storey"), max_length=MARK, blank=True)
    sort_key = SortKeyField(max_length=SORT_KEY)
    search_text = models.TextField(default="")
    # The most pressing state among its requirement rows.
    status = models.CharField(
        _("Status"), max_length=12, choices=STATUS_CHOICES, default=State.UNPLANNED.value
    )
    released_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "key"], name="one_piece")]
        indexes = [
            models.Index(fields=["project", "sort_key"]),
            models.Index(fields=["project", "storey", "sort_key"]),
        ]

    def __str__(self) -> str:
        return self.mark

    def get_absolute_url(self) -> str:
        return reverse("piece", args=[self.project.code, self.pk])

    @property
    def area_key(self) -> str:
        """Sorts work as an inspector walks it: by storey, then by piece."""
        return f"{storey_key(self.storey)} {self.sort_key[:140]}"


class Welder(ProjectRecord):
    stamp = models.CharField(_("Stamp"), max_length=MARK)
    key = models.CharField(max_length=KEY)
    name = models.CharField(_("Name"), max_length=150, blank=True)
    employer = models.CharField(_("Employer"), max_length=150, blank=True)
    # The UT record in pieces, kept current with the results.
    tested = models.PositiveIntegerField(default=0)
    rejected = models.PositiveIntegerField(default=0)
    eligible = models.BooleanField(default=False)

    class Meta:
        ordering = ["key"]
        constraints = [models.UniqueConstraint(fields=["project", "key"], name="one_welder")]

    def __str__(self) -> str:
        return self.stamp

    def get_absolute_url(self) -> str:
        return reverse("welder", args=[self.project.code, self.pk])

    @property
    def reject_percent(self) -> float | None:
        return 100 * self.rejected / self.tested if self.tested else None


# Begins the key of a removed weld or joint. No mark has a key with a line break.
REMOVED = "\n"


class RegisteredWelds(models.Manager["Weld"]):
    def get_queryset(self) -> models.QuerySet["Weld"]:
        return super().get_queryset().filter(removed_at=None)


class Weld(ProjectRecord):
    piece = models.ForeignKey(Piece, models.PROTECT, related_name="welds", verbose_name=_("Piece"))
    number = models.CharField(_("Weld number"), max_length=MARK)
    key = models.CharField(max_length=KEY)
    place = models.CharField(_("Place on the piece"), max_length=120, blank=True)
    off_drawing = models.BooleanField(_("On no drawing"), default=False)
    type = models.CharField(_("Weld type"), max_length=10, choices=choices(WELD_TYPES), blank=True)
    joint = models.CharField(_("Joint type"), max_length=10, choices=choices(JOINTS), blank=True)
    connection = models.CharField(_("Connection"), max_length=20, choices=choices(CONNECTIONS), blank=True)
    thickness = millimetres(_("Thickness"))
    base_thickness = millimetres(_("Base metal thickness"))
    throat = millimetres(_("Throat"))
    length = millimetres(_("Length"))
    # Null where a log's cell could not be read.
    conditions = models.JSONField(_("Conditions"), default=list, null=True, blank=True)
    no_conditions = models.BooleanField(_("None of the conditions applies"), default=False)
    wps = models.CharField("WPS", max_length=MARK, blank=True)
    position = models.CharField(_("Position"), max_length=2, choices=choices(POSITIONS), blank=True)
    # Blank: as `rules.wps.is_demand_critical` takes it from the type and the connection.
    demand_critical = models.CharField(
        _("Demand-critical"), max_length=3, choices=YES_OR_NO, blank=True, default=""
    )
    welders = models.ManyToManyField(Welder, related_name="welds", verbose_name=_("Welders"))
    weld_date = models.DateField(_("Date welded"), null=True, blank=True)
    # When it was first entered as welded. A reduction approved after that never reaches it.
    completed_at = models.DateTimeField(null=True, blank=True)
    status = models.CharField(
        _("Status"), max_length=12, choices=STATUS_CHOICES, default=State.UNPLANNED.value
    )
    sort_key = SortKeyField(max_length=SORT_KEY)
    search_text = models.TextField(default="")
    # Set in place of deleting a weld that void results still name.
    removed_at = models.DateTimeField(null=True, blank=True)

    objects = RegisteredWelds()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["piece", "key"], name="one_weld")]
        indexes = [
            models.Index(fields=["project", "sort_key"]),
            models.Index(fields=["project", "status", "sort_key"]),
            models.Index(fields=["project", "weld_date"]),
        ]

    def __str__(self) -> str:
        return f"{self.piece.mark}/{self.number}"

    def get_absolute_url(self) -> str:
        return reverse("weld", args=[self.project.code, self.pk])

    @property
    def facts(self) -> WeldFacts:
        return WeldFacts(
            type=self.type or None,
            joint=self.joint or None,
            connection=self.connection or None,
            thickness=self.thickness,
            base_thickness=self.base_thickness,
            throat=self.throat,
            length=self.length,
            conditions=None if self.conditions is None else frozenset(self.conditions),
            no_conditions=self.no_conditions,
        )

    @property
    def condition_labels(self) -> list[str]:
        return [gettext(CONDITIONS[condition]) for condition in self.conditions or ()]
