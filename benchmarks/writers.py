"""Inspectors writing to one project at once, through HTTP against `steelqa serve`: python -m benchmarks.writers

Each enters a weld and its VT, UT and MT, over and over with no pause. They share a few welders, so all contend
for the same counts and lots. Exits 1 on an error, or on a record that is lost, doubled or miscounted.
"""

import json
import os
import random
import statistics
import sys
import tempfile
import time
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, field
from http.client import HTTPConnection, HTTPException
from itertools import count
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from uuid import uuid4

from qa_project.cli import start_django
from tests.browser.server import serving

PROJECT = "LOAD"
WELDERS = [f"W{number}" for number in range(1, 11)]
METHODS = ("VT", "UT", "MT")
# It owes UT, which counts for its welder, and MT, which is sampled in lots.
WELD = {"type": "CJP", "joint": "tee", "connection": "beam-to-column", "thickness": 20, "length": 300}
REJECTED_SHARE = 0.03
# Of the results: one share is cut off before its answer and sent again, and as many are sent again after it.
REPEATED_SHARE = 0.05

Record = dict[str, Any]


@dataclass
class Inspector:
    """One phone, and what the server told it."""

    name: str
    token: str
    address: str
    welds: list[Record] = field(default_factory=list)
    results: list[Record] = field(default_factory=list)
    waits: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    repeats: int = 0

    def work(self, deadline: float) -> None:
        chance = random.Random(self.name)
        for number in count(1):
            if time.monotonic() > deadline:
                return
            place = {"piece": f"{self.name}-{number // 8}", "number": str(number)}
            welding = {"welders": [chance.choice(WELDERS)], "weld_date": "2025-03-20"}
            if weld := self._post("welds", WELD | place | welding):
                self.welds.append(weld)
                for method in METHODS:
                    if time.monotonic() < deadline:
                        self._record(weld, method, chance)

    def _record(self, weld: Record, method: str, chance: random.Random) -> None:
        result = {"weld": weld["id"], "method": method, "verdict": "accepted", "client_id": str(uuid4())}
        if chance.random() < REJECTED_SHARE:
            result |= {"verdict": "rejected", "defect": "crack"}
        luck = chance.random()
        self.repeats += luck < 2 * REPEATED_SHARE
        if luck < REPEATED_SHARE:
            self._post("inspections", result, cut_off=True)
        if not (answer := self._post("inspections", result)):
            return
        self.results.append(answer)
        if REPEATED_SHARE <= luck < 2 * REPEATED_SHARE:
            again = self._post("inspections", result)
            if again and again["id"] != answer["id"]:
                self.errors.append("a repeat was answered with another result")

    def _post(self, route: str, body: Record, cut_off: bool = False) -> Record | None:
        headers = {"Authorization": f"Token {self.token}", "Content-Type": "application/json"}
        start = time.monotonic()
        try:
            with closing(HTTPConnection(self.address, timeout=60)) as line:
                line.request("POST", f"/api/v1/projects/{PROJECT}/{route}/", json.dumps(body), headers)
                if cut_off:
                    return None
                answer = line.getresponse()
                content = answer.read()
        except (OSError, HTTPException) as error:
            self.errors.append(repr(error))
            return None
        self.waits.append(time.monotonic() - start)
        if answer.status != 201:
            self.errors.append(f"{answer.status} {content[:200].decode(errors='replace')}")
            return None
        return json.loads(content)


def hire(how_many: int, address: str) -> list[Inspector]:
    from qa_project.core import services
    from qa_project.core.models import User
    from tests.certifying import certify

    admin = User.objects.create(username="admin", is_superuser=True)
    project = services.create_project(admin, code=PROJECT, name="Load", rulebook="ir-seismic", language="en")
    inspectors = []
    for number in range(1, how_many + 1):
        user = User.objects.create(username=f"I{number}")
        services.add_member(admin, project, username=user.username, roles=["qa", "qc"])
        certify(project, user)
        inspectors.append(Inspector(user.username, services.issue_token(user, "phone"), address))
    return inspectors


def findings(welds: list[Record], results: list[Record]) -> Iterator[tuple[str, int]]:
    """The database against what the phones were told. Each number should be 0."""
    from inspections.ndt.models import Inspection
    from inspections.requirements.services import recompute
    from inspections.welds.models import Weld
    from qa_project.core.models import AuditEntry, Project
    from qa_project.core.verification import problems_of

    told = Counter((r["weld"], r["method"], r["verdict"]) for r in results)
    told.update((weld["piece"], weld["number"]) for weld in welds)
    stored = Counter(Inspection.objects.values_list("weld_id", "method", "verdict"))
    stored.update(Weld.objects.values_list("piece__mark", "number"))
    project = Project.objects.get()
    yield "lost records", (told - stored).total()
    yield "doubled or unacknowledged records", (stored - told).total()
    entries = AuditEntry.objects.filter(action="inspection.recorded").count()
    yield "audit entries too many or too few", abs(entries - len(results))
    yield "findings of verify", len(list(problems_of(project)))
    yield "miscounted welders", _miscounted_welders(welds, results)
    yield "faults in lots", _faults_in_lots(project, welds, results)
    yield "rows that recompute changes", recompute(project)


def _miscounted_welders(welds: list[Record], results: list[Record]) -> int:
    from inspections.welds.models import Welder

    stamps = {weld["id"]: weld["welders"][0] for weld in welds}
    tests = Counter((stamps[r["weld"]], r["verdict"]) for r in results if r["method"] == "UT")
    return sum(
        (tested - rejected, rejected) != (tests[stamp, "accepted"], tests[stamp, "rejected"])
        for stamp, tested, rejected in Welder.objects.values_list("stamp", "tested", "rejected")
    )


def _faults_in_lots(project: Any, welds: list[Record], results: list[Record]) -> int:
    from inspections.sampling.lots import draw_replays
    from inspections.sampling.models import Lot

    verdicts = {r["weld"]: r["verdict"] for r in results if r["method"] == "MT"}
    lots = list(Lot.objects.order_by("number").prefetch_related("members"))
    places = Counter(member.weld_id for lot in lots for member in lot.members.all())
    faults = sum(places[weld["id"]] != 1 for weld in welds)
    faults += sum(n > 1 for n in Counter(lot.welder_id for lot in lots if lot.closed_at is None).values())
    for number, lot in enumerate(lots, 1):
        members = lot.members.all()
        if any(verdicts.get(member.weld_id) == "rejected" for member in members):
            state = "failed"
        elif len(members) < lot.size:
            state = "open"
        else:
            state = "passed" if all(m.weld_id in verdicts for m in members if m.drawn) else "testing"
        is_drawn_fairly = state == "open" or draw_replays(project, lot)
        faults += (lot.number, lot.state) != (number, state) or len(members) > lot.size or not is_drawn_fairly
    return faults


def measure(options: Namespace, address: str) -> int:
    from django.db import connection

    inspectors = hire(options.writers, address)
    start = time.monotonic()
    with ThreadPoolExecutor(len(inspectors)) as pool:
        list(pool.map(lambda inspector: inspector.work(start + options.seconds), inspectors))
    seconds = time.monotonic() - start
    welds = [weld for inspector in inspectors for weld in inspector.welds]
    results = [result for inspector in inspectors for result in inspector.results]
    waits = [wait for inspector in inspectors for wait in inspector.waits]
    errors = Counter(error for inspector in inspectors for error in inspector.errors)
    print(f"{connection.display_name}, {len(inspectors)} inspectors, {seconds:.0f} s")
    print(
        f"{(len(welds) + len(results)) / seconds:.1f} writes/s: {len(welds)} welds and {len(results)} results, "
        f"of which {sum(inspector.repeats for inspector in inspectors)} were sent twice"
    )
    if len(waits) > 1:
        centiles = statistics.quantiles(waits, n=100, method="inclusive")
        print(f"p50 {centiles[49]:.2f} s, p95 {centiles[94]:.2f} s, longest {max(waits):.2f} s")
    found = {"errors": errors.total(), **dict(findings(welds, results))}
    for name, number in found.items():
        print(f"{number:6} {name}")
    for error, times in errors.most_common(5):
        print(f"{times} × {error}")
    connection.close()
    return 1 if any(found.values()) or not results else 0


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--writers", type=int, default=50, metavar="N")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--workers", default="2", metavar="N", help="passed to `steelqa serve`")
    parser.add_argument(
        "--database-url", default="", help="a PostgreSQL server, on which a database is made and dropped"
    )
    options = parser.parse_args()
    if options.writers < 1 or options.seconds <= 0:
        parser.error("--writers and --seconds must be above 0")
    os.environ["DATABASE_URL"] = options.database_url
    os.environ.pop("REDIS_URL", None)
    with (
        tempfile.TemporaryDirectory() as scratch,
        serving(Path(scratch), "--workers", options.workers) as server,
    ):
        os.environ.update(server.env)
        start_django()
        if failed := measure(options, urlsplit(server.url).netloc):
            print(server.log.read_text()[-4000:], file=sys.stderr)
        return failed


if __name__ == "__main__":
    sys.exit(main())
