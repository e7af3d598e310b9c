from datetime import date, timedelta

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from inspections.rules.book import RuleBook
from inspections.rules.welders import TESTS, Credential, range_of
from inspections.welds.models import MARK, Weld, Welder
from inspections.wps.models import PROCESS_CHOICES, quantity
from qa_project.core.models import Attachment, ProjectRecord, User
from qa_project.kit import clock

WARNING_DAYS = 30
TEST_CHOICES = [(test, f"{test} ({standard})") for test, standard in TESTS.items()]


class Standing(models.TextChoices):
    VALID = "valid", pgettext_lazy("qualification", "Valid")
    LAPSING = "lapsing", pgettext_lazy("qualification", "Lapses soon")
    LAPSED = "lapsed", pgettext_lazy("qualification", "Lapsed")
    REVOKED = "revoked", pgettext_lazy("qualification", "Revoked")


class Qualification(ProjectRecord):
    """A test that a welder passed. Its range is never entered: `rules.welders` derives it."""

    class Revalidation(models.TextChoices):
        RETEST = "retest", _("A retest every three years")
        TESTED_WELDS = "tested-welds", _("Two tested welds every two years")

    welder = models.ForeignKey(Welder, models.PROTECT, related_name="qualifications")
    process = models.CharField(_("Process"), max_length=4, choices=PROCESS_CHOICES)
    test = models.CharField(_("Welder's test"), max_length=6, choices=TEST_CHOICES)
    thickness = quantity(_("Test plate (mm)"))
    downhill = models.BooleanField(_("The vertical test ran downhill"), default=False)
    tested_on = models.DateField(_("Test date"))
    revalidation = models.CharField(
        _("Revalidation (ISO 9606-1)"), max_length=12, choices=Revalidation, default=Revalidation.RETEST
    )
    number = models.CharField(_("Certificate number"), max_length=MARK, blank=True)
    examiner = models.CharField(_("Examiner"), max_length=200, blank=True)
    report = models.ForeignKey(Attachment, models.PROTECT, null=True, related_name="+")
    entered_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    revoked_from = models.DateField(_("Void from"), null=True)
    revoked_on = models.DateField(null=True)  # the day of the decision
    revocation_reason = models.TextField(blank=True)
    # Kept current by `continuity`; `rules.welders.Credential` explains them.
    kept_on = models.DateField()
    valid_until = models.DateField()
    expires_on = models.DateField(null=True)

    class Meta:
        ordering = ["tested_on", "pk"]
        indexes = [models.Index(fields=["project", "valid_until"])]

    def __str__(self) -> str:
        return f"{self.welder.stamp} {self.process} {self.test}"

    def get_absolute_url(self) -> str:
        return reverse("qualification", args=[self.project.code, self.pk])

    @property
    def standard(self) -> str:
        return TESTS[self.test]

    def standing_on(self, day: date) -> Standing:
        if self.revoked_from and self.revoked_from <= day:
            return Standing.REVOKED
        if self.valid_until < day:
            return Standing.LAPSED
        return Standing.LAPSING if self.valid_until <= day + timedelta(WARNING_DAYS) else Standing.VALID

    def credential(self, book: RuleBook) -> Credential:
        return Credential(
            id=self.pk,
            process=self.process,
            test=self.test,
            range=range_of(book, self.test, self.thickness, self.downhill),
            tested_on=self.tested_on,
            kept_on=self.kept_on,
            valid_until=self.valid_until,
            expires_on=self.expires_on,
            by_tested_welds=self.revalidation == self.Revalidation.TESTED_WELDS,
            revoked_from=self.revoked_from,
        )


class ContinuityConfirmation(ProjectRecord):
    """Somebody's word that a welder used a process on a day, in work that this project did not log."""

    welder = models.ForeignKey(Welder, models.PROTECT, related_name="confirmations")
    process = models.CharField(_("Process"), max_length=4, choices=PROCESS_CHOICES)
    used_on = models.DateField(_("Date of use"))
    evidence = models.TextField(_("Evidence"))
    tested_welds = models.BooleanField(_("Two welds were tested and accepted (ISO 9606-1)"), default=False)
    confirmed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    confirmed_at = models.DateTimeField(default=clock.now)
    withdrawn_at = models.DateTimeField(null=True)
    withdrawal_reason = models.TextField(blank=True)

    class Meta:
        ordering = ["-used_on", "-pk"]

    def __str__(self) -> str:
        return f"{self.welder.stamp} {self.process}"

    def get_absolute_url(self) -> str:
        return reverse("welder", args=[self.project.code, self.welder_id])


class ContinuityWeld(ProjectRecord):
    """A weld that carried a welder's qualifications forward. Only a change of such a weld can shorten them."""

    welder = models.ForeignKey(Welder, models.CASCADE, related_name="+")
    # Null once the weld is removed, until the welder's continuity is worked out again.
    weld = models.ForeignKey(Weld, models.SET_NULL, null=True, related_name="+")
