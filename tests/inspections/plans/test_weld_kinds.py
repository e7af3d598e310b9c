import pytest

from inspections.plans.specification import connection_of


@pytest.mark.parametrize(
    ("check", "weld", "connection"),
    [
        ("column_tree", "splice_flange_welds", "splice"),
        ("column_tree", "flange_welds", "beam-to-column"),
        ("rbs", "doubler_edge_welds", "stiffener"),
        ("plain_welded", "continuity_web_welds", "continuity-plate"),
    ],
)
def test_each_weld_is_planned_as_its_own_kind(check, weld, connection):
    assert connection_of(check, weld) == connection
