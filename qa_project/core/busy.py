"""A request that meets a long write is told to come back. Waiting, a few would take every thread of the site."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

from qa_project.core.middleware import refusal_response
from qa_project.kit import patience
from qa_project.kit.messages import Text

WAIT_SECONDS: float = 20


class GiveWay:
    def __init__(self, respond: Callable[[HttpRequest], HttpResponse]) -> None:
        self.respond = respond

    def __call__(self, request: HttpRequest) -> HttpResponse:
        with patience.waiting_at_most(WAIT_SECONDS):
            return self.respond(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not patience.is_spent(error):
            return None
        text = Text(
            "A long change, such as an import, is being stored. Yours was not saved: send it again in a minute."
        )
        response = refusal_response(request, text, 503)
        response["Retry-After"] = "60"
        return response
