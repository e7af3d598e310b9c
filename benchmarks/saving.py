"""Three ways to store the same weld log. Each prepares its input, and returns the work to time."""

import csv
import io
from collections.abc import Callable, Iterator
from typing import Any

from django.core.files.base import ContentFile
from django.db import transaction
from rest_framework import serializers
from rest_framework.test import APIClient

from benchmarks.entering import A_DAY, CODE, Site
from benchmarks.frame import InventedPiece, InventedWeld
from inspections.imports import services as imports
from inspections.ndt.models import Inspection
from inspections.welds.models import Piece, Weld, Welder
from qa_project.core import jobs
from qa_project.core.models import Role

Work = Callable[[], None]
COLUMNS = (
    *("piece", "weld", "storey", "grid", "location", "drawing", "place", "type", "joint", "connection"),
    *("thickness", "base_thickness", "length", "position", "wps", "welder", "weld_date"),
    *("vt", "vt_date", "ut", "ut_date"),
)


def _rows(site: Site, welds: int) -> Iterator[tuple[InventedPiece, InventedWeld]]:
    frame = site.frame(welds)
    for piece in map(frame.piece, range(frame.pieces)):
        yield from ((piece, weld) for weld in piece.welds)


def _results(weld: InventedWeld) -> Iterator[dict[str, Any]]:
    for method, verdict in weld.results:
        found = {"method": method, "verdict": verdict, "inspected_on": weld.values["weld_date"] + A_DAY}
        yield found | ({"defect": "porosity"} if verdict == "rejected" else {})


def by_import(site: Site, welds: int) -> Work:
    """Upload, preview and commit, with the rules and the audit trail."""
    log = io.StringIO()
    writer = csv.DictWriter(log, COLUMNS, extrasaction="ignore")
    writer.writeheader()
    for piece, weld in _rows(site, welds):
        row = {"piece": piece.mark, "weld": weld.number, "welder": "".join(weld.values.get("welders", ()))}
        for result in _results(weld):
            name = result["method"].lower()
            row |= {name: result["verdict"], f"{name}_date": result["inspected_on"]}
        writer.writerow(row | piece.values | weld.values)
    file, user = ContentFile(log.getvalue().encode(), "log.csv"), site.user(Role.QA)

    def work() -> None:
        batch = imports.upload(user, site.project, kind="weld-log", file=file)
        jobs.run_job(batch.job_id)
        jobs.run_job(imports.commit(user, batch).job_id)

    return work


class BareWeld(serializers.ModelSerializer[Weld]):
    welders = serializers.SlugRelatedField("stamp", queryset=Welder.objects, many=True, required=False)

    class Meta:
        model = Weld
        exclude = ["project", "sort_key", "search_text"]


class BareInspection(serializers.ModelSerializer[Inspection]):
    class Meta:
        model = Inspection
        fields = ["weld", "method", "verdict", "inspected_on", "defect"]


def by_serializer(site: Site, welds: int) -> Work:
    """Stock model serializers in one transaction, with no rules and no audit trail."""
    rows, project, user = list(_rows(site, welds)), site.project, site.user(Role.QA)

    def saved(serializer: serializers.ModelSerializer[Any], **values: Any) -> Any:
        serializer.is_valid(raise_exception=True)
        return serializer.save(project=project, **values)

    @transaction.atomic
    def work() -> None:
        for piece, weld in rows:
            on, _new = Piece.objects.get_or_create(project=project, key=piece.mark, defaults=piece.values)
            stored = saved(
                BareWeld(data={"piece": on.pk, "number": weld.number, "key": weld.number, **weld.values})
            )
            for result in _results(weld):
                signed = {
                    "code": result["method"],
                    "capacity": Role.QA,
                    "inspector": user,
                    "entered_by": user,
                }
                saved(BareInspection(data={"weld": stored.pk, **result}), **signed)

    return work


def by_service(site: Site, welds: int) -> Work:
    """The product's own API, in this process: the same rules and audit trail as the import."""
    rows, api = list(_rows(site, welds)), APIClient(HTTP_HOST="localhost")
    api.force_authenticate(site.user(Role.QA))

    def post(route: str, body: dict[str, Any]) -> int:
        answer = api.post(f"/api/v1/projects/{CODE}/{route}/", body)
        assert answer.status_code == 201, answer.content
        return answer.json()["id"]

    def work() -> None:
        for piece, weld in rows:
            weld_id = post("welds", {"piece": piece.mark, "number": weld.number, **weld.values})
            for result in _results(weld):
                post("inspections", {"weld": weld_id, **result})

    return work


def require_stored(welds: int) -> None:
    """About 1.2 results a weld."""
    assert Weld.objects.count() == welds
    assert Inspection.objects.count() > welds


WAYS = {"import": by_import, "serializer": by_serializer, "service": by_service}
