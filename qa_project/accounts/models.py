"""What guards an account beside its password. The authenticator's key is in django-otp's `TOTPDevice`."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from qa_project.core.models import AppendOnly, User
from qa_project.kit import clock


class Link(models.Model):
    """A one-time link. Only a hash of its key is kept."""

    class Purpose(models.TextChoices):
        RESET = "reset"
        CONFIRM_EMAIL = "confirm-email"

    user = models.ForeignKey(User, models.CASCADE, related_name="links")
    purpose = models.CharField(max_length=20, choices=Purpose)
    digest = models.CharField(max_length=64, unique=True)
    # A hash of the password and the email as they were: a change of either ends the link.
    account_stamp = models.CharField(max_length=64)
    expires_at = models.DateTimeField()


class ConfirmedEmail(models.Model):
    """A project's administrator types a new member's email, so only one that its owner confirmed resets a password."""

    user = models.OneToOneField(User, models.CASCADE, related_name="confirmed_email")
    address = models.EmailField()


class RecoveryCode(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="recovery_codes")
    digest = models.CharField(max_length=64)


class MailRequest(models.Model):
    """Counts towards an hourly limit. Not in the cache, which may be down or differ between machines."""

    asker = models.CharField(max_length=80, db_index=True)
    at = models.DateTimeField(default=clock.now, db_index=True)


class AccountEvent(AppendOnly):
    """An account belongs to no project, so who changed the way into it is recorded here."""

    class Action(models.TextChoices):
        LINK_MADE = "link-made", _("Reset link made")
        LINK_MAILED = "link-mailed", _("Reset link asked for by email")
        PASSWORD_RESET = "password-reset", _("Password set through a link")
        PASSWORD_CHANGED = "password-changed", _("Password changed")
        EMAIL_CONFIRMED = "email-confirmed", _("Email confirmed")
        TWO_STEP_ON = "two-step-on", _("Two-step sign-in switched on")
        TWO_STEP_OFF = "two-step-off", _("Two-step sign-in switched off")
        CODES_RENEWED = "codes-renewed", _("New recovery codes made")
        CODE_USED = "code-used", _("Recovery code used")
        UNLOCKED = "unlocked", _("Lock-out lifted")
        DEACTIVATED = "deactivated", _("Account deactivated")
        REACTIVATED = "reactivated", _("Account reactivated")

    user = models.ForeignKey(User, models.PROTECT, related_name="account_events")
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    action = models.CharField(max_length=20, choices=Action)
    at = models.DateTimeField(default=clock.now)
