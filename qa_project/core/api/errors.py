from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from rest_framework.response import Response
from rest_framework.views import exception_handler

from qa_project.core.errors import Conflict, Forbidden
from qa_project.kit import display
from qa_project.kit.messages import InputError


def answer_error(error: Exception, context: dict[str, Any]) -> Response | None:
    """A refusal is `{field: [messages]}`, or `{"detail": message}` where it has no field."""
    if isinstance(error, Forbidden):
        return Response({"detail": display.say(error.text)}, status=403)
    if isinstance(error, InputError):
        message = display.say(error.text)
        body = {error.field: [message]} if error.field else {"detail": message}
        return Response(body, status=409 if isinstance(error, Conflict) else 400)
    if isinstance(error, ValidationError):
        by_field: dict[str, Any] = (
            {**error.message_dict} if hasattr(error, "error_dict") else {NON_FIELD_ERRORS: error.messages}
        )
        if general := by_field.pop(NON_FIELD_ERRORS, None):
            by_field["detail"] = " ".join(general)
        return Response(by_field, status=400)
    return exception_handler(error, context)
