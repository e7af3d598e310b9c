from typing import Any

from django.middleware.csrf import get_token
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.offline import clocks, services, worklist
from inspections.offline.conflicts import Overtaken
from inspections.offline.forms import OfflineEntryForm, WorkAreaForm
from inspections.offline.subjects import Moved
from qa_project.core.api.base import ProjectMixin, SentenceField
from qa_project.core.api.form_input import body_of, clean_body
from qa_project.kit import display


class OfflineSessionSerializer(serializers.Serializer[Any]):
    user = serializers.CharField()
    csrf_token = serializers.CharField()
    now = serializers.IntegerField(help_text="The server's time, in ms since 1970.")


class OfflineWorkListSerializer(serializers.Serializer[Any]):
    user = serializers.CharField()
    project = serializers.CharField()
    time_zone = serializers.CharField()
    calendar = serializers.CharField(help_text="Blank: as the language.")
    downloaded_at = serializers.IntegerField(help_text="The server's time, in ms since 1970.")
    area = serializers.DictField(help_text="Its name, by language.")
    equipment = serializers.ListField(child=serializers.JSONField())
    rows = serializers.ListField(
        child=serializers.JSONField(), help_text="An entry starts from a row's `kind`, `seen` and `values`."
    )


class OfflineReceiptSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(source="result.pk")
    client_id = serializers.UUIDField(source="result.client_id")
    photos_kept = serializers.IntegerField(help_text="How many of this request's photos the result now has.")
    photo_refusals = serializers.ListField(child=SentenceField())


def _question(error: Overtaken) -> dict[str, Any]:
    body: dict[str, Any] = {"detail": display.say(error.text), "seen": str(error.now)}
    if isinstance(error, Moved):
        body["label"] = error.label
        if other := error.namesake:
            body["namesake"] = {"id": other.subject.pk, "label": str(other.subject), "seen": str(other.seen)}
    return body


class Offline(ProjectMixin):
    """What the offline page downloads and sends."""

    pagination_class = None
    filter_backends = []

    def finalize_response(self, request: Request, response: Response, *args: Any, **more: Any) -> Response:
        response["Cache-Control"] = "no-store"
        return super().finalize_response(request, response, *args, **more)

    @extend_schema(responses=OfflineSessionSerializer)
    @action(detail=False)
    def session(self, request: Request, code: str) -> Response:
        """Who is signed in now. A phone asks before it sends."""
        token = get_token(request._request)
        return Response({"user": self.user.username, "csrf_token": token, "now": clocks.now_ms()})

    @extend_schema(parameters=[body_of(WorkAreaForm)], responses=OfflineWorkListSerializer)
    @action(detail=False)
    def work(self, request: Request, code: str) -> Response:
        """The inspections that are due from the caller in an area."""
        area = clean_body(WorkAreaForm, self.project, body=request.query_params)
        return Response(worklist.work_list(self.user, self.project, **area))

    @extend_schema(request=body_of(OfflineEntryForm), responses={201: OfflineReceiptSerializer})
    @action(detail=False, methods=["post"])
    def entries(self, request: Request, code: str) -> Response:
        """Record one entry.

        A 409 gives `seen` where newer work or another name is in the way, `namesake` for the record that has the
        entry's label today, or `days` for a wrong clock.
        """
        try:
            receipt = services.receive_entry(self.user, self.project, **self.cleaned(OfflineEntryForm))
        except Overtaken as error:
            return Response(_question(error), status=409)
        except clocks.DoubtfulDay as error:
            return Response({"detail": display.say(error.text), "days": error.days}, status=409)
        return Response(OfflineReceiptSerializer(receipt).data, status=201)


routes = {"offline": Offline}
