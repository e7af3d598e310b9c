from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.backends.db import SessionStore
from django.contrib.sessions.models import Session

from qa_project.core.models import User


def end_all(user: User, *, but: str | None = None) -> None:
    """Sign the user out everywhere. Sessions have no column for their user, so each is read."""
    SessionStore.clear_expired()
    others = Session.objects.exclude(pk=but or "").iterator()
    theirs = [session.pk for session in others if session.get_decoded().get(SESSION_KEY) == str(user.pk)]
    Session.objects.filter(pk__in=theirs).delete()
