"""The requests that `scale` times. Each is for another place in the project, drawn with a fixed seed."""

import json
import random
from typing import Any
from urllib.parse import urlencode

from django.conf import settings
from django.test import Client

from benchmarks import entering
from benchmarks.frame import STOREYS
from inspections.requirements.models import Requirement
from inspections.rules.owed import State
from inspections.welds.models import Piece, Weld
from qa_project.core.models import Role
from qa_project.core.services import issue_token


def visits(welds: int, rounds: int) -> dict[str, list[dict[str, Any]]]:
    site, chance = entering.find(), random.Random(8)
    assert site is not None
    frame, cookies = site.frame(welds), {role: _session(site, role) for role in entering.ROLES}
    entered = Piece.objects.filter(project=site.project).count()
    invented = [frame.piece(chance.randrange(entered)) for _round in range(rounds)]
    marks = [piece.mark for piece in invented]
    weld_ids = [Weld.objects.filter(piece__project=site.project, piece__key=m.lower())[0].pk for m in marks]
    due = Requirement.objects.filter(project=site.project, state=State.DUE, owner=Role.QA)
    due_ids = {
        method: chance.sample(
            list(due.filter(method=method).order_by("pk").values_list("pk", "weld_id")), rounds
        )
        for method in ("VT", "UT")
    }

    def pages(role: str, page: str, **varying: list[Any]) -> list[dict[str, Any]]:
        queries = (
            urlencode({name: values[number % len(values)] for name, values in varying.items()})
            for number in range(rounds)
        )
        url, headers = f"/p/{entering.CODE}/{page}", {"Cookie": cookies[role]}
        return [{"method": "GET", "url": f"{url}?{query}", "headers": headers} for query in queries]

    def results(method: str) -> list[dict[str, Any]]:
        token = issue_token(site.user(Role.QA), "benchmark")
        body = {"method": method, "verdict": "accepted", "inspected_on": str(site.project.today())}
        return [
            {
                "method": "POST",
                "url": f"/api/v1/projects/{entering.CODE}/inspections/",
                "headers": {"Authorization": f"Token {token}", "Content-Type": "application/json"},
                "body": json.dumps(body | {"weld": weld_id}),
            }
            for _pk, weld_id in due_ids[method]
        ]

    storeys = [chance.randint(1, STOREYS) for _round in range(rounds)]
    return {
        "Work list, QA's home page": pages(Role.QA, ""),
        "Work list, QC": pages(Role.QC, "work/"),
        "Work list, contractor": pages(Role.CONTRACTOR, "work/"),
        "Work list, all that is owed, far down": pages(
            Role.ENGINEER, "work/", state=["open"], after=[pk for pk, _weld_id in due_ids["VT"]]
        ),
        "Work list, one storey and method": pages(Role.QA, "work/", storey=storeys, method=["UT"]),
        "Weld list": pages(Role.QA, "welds/"),
        "Weld list, far down": pages(Role.QA, "welds/", after=weld_ids),
        "Weld list, by status": pages(Role.QA, "welds/", status=["rejected", "due", "cleared", "flagged"]),
        "Weld list, by storey": pages(Role.QA, "welds/", storey=storeys),
        "Weld list, by welder": pages(Role.QA, "welds/", welder=frame.stamps),
        "Search for a piece mark": pages(Role.QA, "welds/", q=marks),
        "Search for a drawing": pages(Role.QA, "welds/", q=[piece.values["drawing"] for piece in invented]),
        "Search for a stamp": pages(Role.QA, "welds/", q=frame.stamps),
        "Search that finds nothing": pages(Role.QA, "welds/", q=[f"X{mark[1:]}" for mark in marks]),
        "Search of the work list": pages(Role.QA, "work/", q=marks),
        "Dashboard": pages(Role.QA, "dashboard/"),
        "Dashboard, engineer's home page": pages(Role.ENGINEER, ""),
        "Recording one VT result": results("VT"),
        "Recording one UT result": results("UT"),
    }


def _session(site: entering.Site, role: str) -> str:
    client = Client()
    client.force_login(site.user(role), backend=settings.AUTHENTICATION_BACKENDS[-1])
    return f"{settings.SESSION_COOKIE_NAME}={client.cookies[settings.SESSION_COOKIE_NAME].value}"
