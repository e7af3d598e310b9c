"""Importing a weld log, against saving it row by row: python -m benchmarks.importing FOLDER [--postgres URL]

Each way runs in a new process, on a new database.
"""

import json
import resource
import subprocess
import sys
import time
from argparse import SUPPRESS, ArgumentParser, Namespace

from benchmarks.measuring import Installation, add_place

# Enough rows for a steady rate. A small table only favours these.
SERIALIZER_ROWS, SERVICE_ROWS = 2000, 200


def measure(options: Namespace, way: str, welds: int) -> dict[str, float]:
    place = ["--postgres", options.postgres] if options.postgres else []
    command = [sys.executable, "-m", "benchmarks.importing", options.folder, *place, "--one", way, str(welds)]
    found = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    found["rate"] = welds / found["seconds"]
    print(
        f"{way:10} {welds:9,} welds {found['seconds']:7.1f} s {found['rate']:7.0f} a second "
        f"{found['peak']:6.0f} MB, {found['growth']:.0f} of them for the work",
        flush=True,
    )
    return found


def compare(options: Namespace) -> None:
    service, before = (
        measure(options, "service", SERVICE_ROWS),
        measure(options, "serializer", SERIALIZER_ROWS),
    )
    small, large = (measure(options, "import", welds) for welds in (options.welds // 10, options.welds))
    # A shared machine's speed drifts, so the baseline is the quicker of one before and one after.
    serializer = max(before, measure(options, "serializer", SERIALIZER_ROWS), key=lambda found: found["rate"])
    print(f"Rate against a bare serializer: {large['rate'] / serializer['rate']:.1f}×")
    print(f"Rate against the API, with rules and audit trail: {large['rate'] / service['rate']:.0f}×")
    for name in ("seconds", "peak", "growth"):
        print(f"Ten times the welds, {name}: {large[name] / small[name]:.1f}×")


def run_one(options: Namespace, way: str, welds: int) -> None:
    installation = Installation("import", options.folder, options.postgres)
    installation.remove()
    installation.enter()
    from benchmarks import entering, saving

    work = saving.WAYS[way](entering.prepare(welds), welds)
    before, began = _peak_megabytes(), time.perf_counter()
    work()
    seconds = time.perf_counter() - began
    saving.require_stored(welds)
    print(json.dumps({"seconds": seconds, "peak": _peak_megabytes(), "growth": _peak_megabytes() - before}))
    installation.remove()


def _peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    add_place(parser)
    parser.add_argument("--welds", type=int, default=100_000)
    parser.add_argument("--one", nargs=2, help=SUPPRESS)
    given = parser.parse_args()
    if given.one:
        run_one(given, given.one[0], int(given.one[1]))
    else:
        compare(given)
