from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils import translation

from qa_project.kit import display
from qa_project.kit.messages import Text

Respond = Callable[[HttpRequest], HttpResponse]

POLICY = (
    "default-src 'self'; img-src 'self' data: blob:; object-src 'none'; base-uri 'none'; form-action 'self'"
)


def content_security_policy(respond: Respond) -> Respond:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = respond(request)
        # Swagger UI styles its elements inline.
        inline_styles = "; style-src 'self' 'unsafe-inline'" if request.path == "/api/v1/docs/" else ""
        response.setdefault("Content-Security-Policy", POLICY + inline_styles)
        return response

    return middleware


def upload_limit(respond: Respond) -> Respond:
    """Refuse an oversized request by its declared length, before any of it is read."""

    def middleware(request: HttpRequest) -> HttpResponse:
        declared = request.META.get("CONTENT_LENGTH") or ""
        if not declared.isdigit() or int(declared) <= settings.MAX_REQUEST_BYTES:
            return respond(request)
        reason = upload_refusal()
        with translation.override(translation.get_language_from_request(request)):
            if request.path.startswith("/api/"):
                return JsonResponse({"detail": display.say(reason)}, status=413)
            return render(request, "core/error.html", {"reason": reason}, status=413)

    return middleware


def upload_refusal() -> Text:
    return Text(
        "The upload is too large. A file may be up to {limit} MB.", limit=settings.MAX_UPLOAD_BYTES // 2**20
    )


def chosen_language(request: HttpRequest) -> str:
    """The language that the user picked, here or on the sign-in page; empty if they never did."""
    chosen = getattr(request.user, "language", "") or request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME, "")
    return chosen if chosen in dict(settings.LANGUAGES) else ""


def refusal_response(request: HttpRequest, reason: Text, status: int) -> HttpResponse:
    """For a view that ended in an exception, and so has left its project's language."""
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": display.say(reason)}, status=status)
    project = getattr(request, "project", None)
    language = chosen_language(request) or (project.language if project else translation.get_language())
    with translation.override(language):
        return render(request, "core/error.html", {"reason": reason}, status=status)


def reader_language(respond: Respond) -> Respond:
    def middleware(request: HttpRequest) -> HttpResponse:
        language = chosen_language(request) or translation.get_language_from_request(request)
        with display.reading_in(language, getattr(request.user, "calendar", "")):
            return respond(request)

    return middleware
