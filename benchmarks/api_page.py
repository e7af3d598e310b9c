"""A page of 50 welds, against stock viewsets: python -m benchmarks.api_page FOLDER [--welds N] [--postgres URL]

All answer through the same middleware and token check, in turn, in this process.
"""

import statistics
import time
from argparse import ArgumentParser
from base64 import b64encode
from operator import itemgetter
from typing import Any

from benchmarks.generating import generate
from benchmarks.measuring import Installation, add_place

ROUNDS = 25


def compare() -> None:
    from django.conf import settings
    from django.test import Client

    from benchmarks.entering import CODE
    from inspections.welds.models import Weld
    from qa_project.core.models import Role, User
    from qa_project.core.services import issue_token

    settings.ROOT_URLCONF = "benchmarks.stock_api"
    token = issue_token(User.objects.get(username=Role.QA), "benchmark")
    client = Client(headers={"Authorization": f"Token {token}", "Host": "localhost"})
    before_the_last = Weld.objects.order_by("-pk").values_list("pk", flat=True)[50]
    cursor = b64encode(f"p={before_the_last}".encode()).decode()
    for page, ours, stock in (("first", {}, {}), ("last", {"cursor": cursor}, {"page": "last"})):
        ways = {f"/api/v1/projects/{CODE}/welds/": ours, "/stock/": stock, "/prefetching/": stock}
        seconds: dict[str, list[float]] = {url: [] for url in ways}
        answers = []
        for _round in range(ROUNDS):
            for url, query in ways.items():
                began = time.perf_counter()
                answer = client.get(url, query)
                seconds[url].append(time.perf_counter() - began)
                answers.append(_in_order(answer.json()["results"]))
        assert len(answers[0]) == 50
        assert all(answer == answers[0] for answer in answers)
        own, *others = map(statistics.median, seconds.values())
        print(
            f"{page:5} page: {own * 1000:.1f} ms;",
            *(
                f"{name} {other * 1000:.0f} ms, {other / own:.1f}×;"
                for name, other in zip(("stock", "stock with prefetching"), others, strict=True)
            ),
        )


def _in_order(welds: list[dict[str, Any]]) -> list[dict[str, Any]]:
    return [weld | {"requirements": sorted(weld["requirements"], key=itemgetter("id"))} for weld in welds]


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    add_place(parser)
    parser.add_argument("--welds", type=int, default=10_000)
    options = parser.parse_args()
    Installation(str(options.welds), options.folder, options.postgres).enter()
    generate(options.welds)
    compare()
