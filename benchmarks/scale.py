"""Pages and one result at several sizes: python -m benchmarks.scale FOLDER [--postgres URL] [--sizes N …]

Each size has a web server of its own. They are asked in turn, so that each meets the same machine.
"""

import json
import socket
import subprocess
import sys
import time
from argparse import SUPPRESS, ArgumentParser, Namespace
from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from http.client import HTTPConnection
from typing import Any

from benchmarks.generating import generate
from benchmarks.measuring import Installation, add_place, p95

WARM_UP = 3
Request = dict[str, Any]


def requests_for(options: Namespace, welds: int) -> dict[str, list[Request]]:
    """By the name of the work. The process that lists them first generates what is missing."""
    place = ["--postgres", options.postgres] if options.postgres else []
    sizes = ["--list", str(welds), "--rounds", str(options.rounds + WARM_UP)]
    command = [sys.executable, "-m", "benchmarks.scale", options.folder, *place, *sizes]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


@contextmanager
def serving(installation: Installation) -> Iterator[int]:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        command = [
            sys.executable,
            "-m",
            "gunicorn",
            f"--bind=fd://{listener.fileno()}",
            "--log-level=warning",
        ]
        with subprocess.Popen(
            [*command, "--threads=4", "qa_project.wsgi"],
            env=installation.environment(),
            pass_fds=[listener.fileno()],
        ) as server:
            try:
                yield listener.getsockname()[1]
            finally:
                server.terminate()


def timed(port: int, request: Request) -> float:
    connection, began = HTTPConnection("127.0.0.1", port), time.perf_counter()
    connection.request(**request)
    answer = connection.getresponse()
    content = answer.read()
    seconds = time.perf_counter() - began
    connection.close()
    assert answer.status in (200, 201), (request["url"], answer.status, content[:300])
    return seconds


def compare(options: Namespace) -> None:
    requests = {welds: requests_for(options, welds) for welds in options.sizes}
    print("| p95, ms |", *(f"{welds:,} |" for welds in options.sizes), "Ratio |")
    with ExitStack() as servers:
        ports = {
            welds: servers.enter_context(serving(Installation(str(welds), options.folder, options.postgres)))
            for welds in options.sizes
        }
        for work in (name for name in requests[options.sizes[0]] if options.only in name):
            seconds = defaultdict(list)
            for number in range(options.rounds + WARM_UP):
                for welds, port in ports.items():
                    seconds[welds].append(timed(port, requests[welds][work][number]))
            found = [p95(times[WARM_UP:]) for times in seconds.values()]
            shown = (f"{value * 1000:.0f} |" for value in found)
            print(f"| {work} |", *shown, f"{found[-1] / found[0]:.2f} |", flush=True)


def list_requests(options: Namespace) -> None:
    Installation(str(options.list), options.folder, options.postgres).enter()
    from benchmarks.visits import visits

    generate(options.list)
    print(json.dumps(visits(options.list, options.rounds)))


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    add_place(parser)
    parser.add_argument("--sizes", type=int, nargs="+", default=[10_000, 100_000, 1_000_000], metavar="N")
    parser.add_argument("--rounds", type=int, default=40, help="requests of each kind at each size")
    parser.add_argument("--only", default="", metavar="WORDS", help="the work whose name has these words")
    parser.add_argument("--list", type=int, help=SUPPRESS)
    given = parser.parse_args()
    list_requests(given) if given.list else compare(given)
