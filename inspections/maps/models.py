from typing import cast

from django.db import models
from django.db.models import Q
from django.urls import reverse

from inspections.bolting.models import BoltedJoint
from inspections.submittals.models import Revision
from inspections.welds.models import Weld
from qa_project.core.models import ProjectRecord

Item = Weld | BoltedJoint


class MapPin(ProjectRecord):
    """Where a weld or a bolted joint is on a drawing. `x` and `y` are shares of the page, from its top left."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="map_pins")
    page = models.PositiveIntegerField()
    x = models.FloatField()
    y = models.FloatField()
    weld = models.ForeignKey(Weld, models.CASCADE, null=True, related_name="map_pins")
    joint = models.ForeignKey(BoltedJoint, models.CASCADE, null=True, related_name="map_pins")
    # The earlier revision on which it was placed, until someone confirms its place on this one.
    carried_from = models.ForeignKey(Revision, models.PROTECT, null=True, related_name="+")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["revision", "weld"], name="one_pin_for_a_weld"),
            models.UniqueConstraint(fields=["revision", "joint"], name="one_pin_for_a_joint"),
            models.CheckConstraint(
                condition=Q(weld=None, joint__isnull=False) | Q(weld__isnull=False, joint=None),
                name="a_pin_has_one_item",
            ),
        ]

    def __str__(self) -> str:
        return str(self.item)

    def get_absolute_url(self) -> str:
        address = reverse("weld-map", args=[self.project.code, self.revision_id])
        return f"{address}?page={self.page}&pin={self.pk}"

    @property
    def item(self) -> Item:
        return cast(Item, self.weld or self.joint)


def field_of(item: Item) -> str:
    """The pin's field that holds this kind of item."""
    return "weld" if isinstance(item, Weld) else "joint"
