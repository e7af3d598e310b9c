"""Solve a 48-bolt group by the instantaneous centre, here and with ezbolt, in one run.

ezbolt is no dependency of the project. From the project's root:

    python -m venv .data/bolts && .data/bolts/bin/pip install ezbolt pydantic
    .data/bolts/bin/python -m benchmarks.bolt_group
"""

import sys
import time
from collections.abc import Callable

import ezbolt

from design_checks.engine.limit_states import groups

ROWS, COLUMNS, SPACING = 12, 4, 3.0  # inches, as ezbolt expects
LOADS = [(eccentricity, angle) for eccentricity in (6, 12, 24) for angle in (0, 30, 60)]
KIPS = 100


def ours(load: groups.Vector) -> tuple[float, float]:
    points = groups.bolt_grid(ROWS, COLUMNS, SPACING, SPACING)
    return timed(lambda: groups.solve_bolts(points, load).factor)


def theirs(load: groups.Vector) -> tuple[float, float]:
    group = ezbolt.BoltGroup()
    group.add_bolts(0, 0, (COLUMNS - 1) * SPACING, (ROWS - 1) * SPACING, COLUMNS, ROWS)
    # `solve` also runs two elastic methods, which are left out of the time.
    group.solve_elastic = group.solve_ECR = dict
    Fx, Fy, M = (KIPS * part for part in load)
    return timed(lambda: group.solve(Fx, Fy, M, verbose=False)["Instant Center of Rotation Method"]["Cu"])


def timed(solve: Callable[[], float]) -> tuple[float, float]:
    start = time.process_time()
    return solve(), time.process_time() - start


def main() -> int:
    speedups, differences = [], []
    print("e (in)  angle  C       C ezbolt  ms     ms ezbolt")
    for eccentricity, angle in LOADS:
        load = groups.eccentric_load(eccentricity, angle)
        (C, own), (reference, other) = (
            min((solver(load) for _ in range(3)), key=lambda run: run[1]) for solver in (ours, theirs)
        )
        print(f"{eccentricity:<7} {angle:<6} {C:<7.3f} {reference:<9.3f} {own * 1e3:<6.2f} {other * 1e3:.1f}")
        speedups.append(other / own)
        differences.append(abs(C / reference - 1))
    print(f"{min(speedups):.0f} to {max(speedups):.0f} times faster; C within {max(differences):.3%}")
    return 0 if min(speedups) >= 10 and max(differences) <= 0.01 else 1


if __name__ == "__main__":
    sys.exit(main())
