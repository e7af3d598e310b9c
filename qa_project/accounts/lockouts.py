"""Who is kept waiting: by django-axes for wrong passwords, or by django-otp for wrong codes."""

from axes.models import AccessAttempt
from django.conf import settings
from django.db.models import Sum
from django.utils import timezone
from django_otp.plugins.otp_totp.models import TOTPDevice

from qa_project.core.models import User


def locked_names() -> set[str]:
    recent = AccessAttempt.objects.filter(attempt_time__gte=timezone.now() - settings.AXES_COOLOFF_TIME)
    by_address = recent.values("username", "ip_address").annotate(failures=Sum("failures_since_start"))
    failing = TOTPDevice.objects.filter(throttling_failure_count__gt=0).select_related("user")
    return {
        *(row["username"] or "" for row in by_address.filter(failures__gte=settings.AXES_FAILURE_LIMIT)),
        *(device.user.username for device in failing if not device.verify_is_allowed()[0]),
    }


def forget_wrong_passwords(user: User) -> None:
    AccessAttempt.objects.filter(username=user.username).delete()


def forget_wrong_codes(user: User) -> None:
    TOTPDevice.objects.filter(user=user).update(throttling_failure_count=0, throttling_failure_timestamp=None)
