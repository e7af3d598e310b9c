from django.core.exceptions import PermissionDenied

from qa_project.kit.messages import InputError, Text


class Forbidden(PermissionDenied):
    """The user's roles do not allow this. The API answers 403."""

    def __init__(self, text: Text) -> None:
        super().__init__(str(text))
        self.text = text


class Conflict(InputError):
    """The record is no longer as the user saw it. The API answers 409."""
