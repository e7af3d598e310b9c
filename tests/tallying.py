"""The tallies against the rows, counted one by one."""

from collections import Counter

from inspections.ndt.models import Repair
from inspections.release.queries import STANDINGS, count_standing, standings
from inspections.requirements.models import Requirement
from inspections.tallies.models import ROWS, WELDED, WELDS
from inspections.tallies.queries import tallies, totals_by
from inspections.welds.models import Piece, Weld


def assert_tallied(project):
    rows, welds = Requirement.objects.filter(project=project), Weld.objects.filter(project=project)
    assert totals_by(tallies(project, ROWS), "storey", "location", "state", "owner", "method") == Counter(
        rows.values_list("piece__storey", "piece__location", "state", "owner", "method")
    )
    assert totals_by(tallies(project, WELDS), "storey", "state") == Counter(
        welds.values_list("piece__storey", "status")
    )
    days = [
        *welds.values_list("weld_date", flat=True),
        *Repair.objects.filter(project=project).values_list("repaired_on", flat=True),
    ]
    assert totals_by(tallies(project, WELDED), "detail") == Counter(str(day) for day in days if day)
    for standing in STANDINGS:
        pieces = Piece.objects.filter(standings(project)[standing], project=project)
        assert count_standing(project, standing) == pieces.count()
