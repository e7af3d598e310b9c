from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from rest_framework.response import Response
from rest_framework.views import exception_handler

from qa_project.core.errors import Conflict, Forbidden
from qa_project.kit import display
from qa_project.kit.messages import InputError


def answer_error(error: Exception, context: dict[str, Any]) -> Response | None:
    """A refusal is `{field: [messages]}`, or `{"detail": message}` where it has no field."""
    response = _refusal(error, context)
    if response is not None:
        response.data = _encodable(response.data)
    return response


def _encodable(data: Any) -> Any:
    """A refusal may quote what was sent. JSON can carry half of a surrogate pair in, but UTF-8 cannot carry it out."""
    if isinstance(data, dict):
        return {_encodable(key): _encodable(value) for key, value in data.items()}
    if isinstance(data, list):
        return [_encodable(item) for item in data]
    return data.encode(errors="replace").decode() if isinstance(data, str) else data


def _refusal(error: Exception, context: dict[str, Any]) -> Response | None:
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
