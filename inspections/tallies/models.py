from typing import NamedTuple

from django.db import models

from inspections.welds.models import MARK, Piece
from qa_project.core.models import ProjectRecord

ROWS, WELDS, PIECES, WELDED = "rows", "welds", "pieces", "welded"
AWAITS_QC = "qc"


class Key(NamedTuple):
    """What is counted. Each kind fills only the fields by which it is asked for."""

    kind: str
    storey: str = ""
    location: str = ""
    state: str = ""
    owner: str = ""
    method: str = ""
    detail: str = ""


class Tally(ProjectRecord):
    """A project's count of one `Key`, so that no page counts a million rows. The release gate never reads it."""

    kind = models.CharField(max_length=30)
    storey = models.CharField(max_length=MARK, blank=True)
    location = models.CharField(max_length=5, blank=True)
    state = models.CharField(max_length=12, blank=True)
    owner = models.CharField(max_length=12, blank=True)
    method = models.CharField(max_length=2, blank=True)
    detail = models.CharField(max_length=30, blank=True)
    count = models.IntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", *Key._fields], name="one_tally")]


class PieceTally(ProjectRecord):
    """What one piece adds to the tallies, as lists of a key's values and a count."""

    piece = models.OneToOneField(Piece, models.CASCADE, related_name="tally")
    counts = models.JSONField()
