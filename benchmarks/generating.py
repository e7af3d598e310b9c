"""Enters `frame.Frame` through the services: python -m benchmarks.generating FOLDER WELDS [--postgres URL]

It goes on where an earlier run stopped.
"""

import sys
import time
from argparse import ArgumentParser

from benchmarks.measuring import Installation, add_place

PIECES_IN_A_WRITE = 1000


def generate(welds: int) -> None:
    from django.db import connection

    from benchmarks import entering
    from inspections.welds.models import Piece
    from qa_project.kit.statistics import analyse_outgrown

    place = entering.find() or entering.prepare(welds)
    frame, began = place.frame(welds), time.monotonic()
    entered = Piece.objects.filter(project=place.project).count()
    for start in range(entered, frame.pieces, PIECES_IN_A_WRITE):
        indexes = range(start, min(start + PIECES_IN_A_WRITE, frame.pieces))
        entering.enter(place, [frame.piece(index) for index in indexes])
        analyse_outgrown()  # as the daily scan would
        done = indexes.stop * welds // frame.pieces
        print(f"{done:,} of {welds:,} welds, {time.monotonic() - began:.0f} s", file=sys.stderr)
    if entered < frame.pieces and connection.vendor == "postgresql":
        connection.cursor().execute("VACUUM ANALYZE")  # as autovacuum would, in its own time


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    add_place(parser)
    parser.add_argument("welds", type=int)
    options = parser.parse_args()
    Installation(str(options.welds), options.folder, options.postgres).enter()
    generate(options.welds)
