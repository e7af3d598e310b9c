from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from inspections.rules.owed import SETTLED, State
from inspections.welds.models import SORT_KEY, STATE_LABELS, Piece, Weld
from qa_project.core.models import AppendOnly, Project, ProjectRecord, Role, User
from qa_project.kit import clock
from qa_project.kit.sorting import SortKeyField

WELD = "weld"
REJECTION = "rejection"


class Requirement(ProjectRecord):
    """What a weld, a joint or a piece owes or has settled; `rules.owed.Owed` explains the fields.

    Only `requirements.store.store_owed` writes these rows.
    """

    # The largest table by far, so it has no index that another one covers.
    project = models.ForeignKey(Project, models.PROTECT, related_name="+", db_index=False)
    source = models.CharField(max_length=30)
    subject_id = models.PositiveBigIntegerField()
    subject_label = models.CharField(max_length=130)
    piece = models.ForeignKey(Piece, models.CASCADE, related_name="requirements")
    weld = models.ForeignKey(Weld, models.CASCADE, null=True, related_name="requirements")
    sort_key = SortKeyField(max_length=SORT_KEY)
    code = models.CharField(max_length=60)
    title = models.CharField(max_length=200)
    state = models.CharField(max_length=12, choices=[(state.value, STATE_LABELS[state]) for state in State])
    owner = models.CharField(_("Who must act"), max_length=12, choices=Role, blank=True)
    clause = models.CharField(_("Clause"), max_length=120)
    reason = models.JSONField()
    note = models.JSONField(null=True)
    method = models.CharField(max_length=2, blank=True)
    rate = models.PositiveSmallIntegerField(default=100)
    link = models.CharField(max_length=300, blank=True)
    wanted_on = models.DateField(null=True)
    awaits_qc = models.BooleanField(default=False)
    not_by = models.PositiveBigIntegerField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["subject_id", "source", "code"], name="one_requirement")
        ]
        indexes = [
            models.Index(fields=["project", "state", "owner", "method", "sort_key", "id"], name="work_list"),
            models.Index(
                fields=["project", "sort_key"],
                condition=models.Q(wanted_on__isnull=False),
                name="requested_work",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.subject_label} {self.code}"

    def get_absolute_url(self) -> str:
        return self.subject_url(self.project.code)

    def subject_url(self, project_code: str) -> str:
        if self.weld_id:
            return reverse("weld", args=[project_code, self.weld_id])
        return self.link or reverse("piece", args=[project_code, self.piece_id])

    @property
    def is_open(self) -> bool:
        return self.state not in SETTLED

    @property
    def shown_title(self) -> str:
        return gettext(self.title)


class Disposition(ProjectRecord, AppendOnly):
    """The engineer's decision to let a flag, or a rejection, stand."""

    source = models.CharField(max_length=30)
    subject_id = models.PositiveBigIntegerField()
    code = models.CharField(max_length=60)
    # Of what was flagged. Another finding under the same code needs another decision.
    fingerprint = models.CharField(max_length=64)
    piece = models.ForeignKey(Piece, models.PROTECT, related_name="+")
    reason = models.TextField(_("Reason"))
    decided_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    decided_at = models.DateTimeField(default=clock.now)

    class Meta:
        indexes = [models.Index(fields=["subject_id", "source"])]
