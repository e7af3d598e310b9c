"""Where one topic's records bear on another's rules."""

import pytest

from inspections.requirements.models import Requirement
from inspections.requirements.services import recompute
from inspections.welds.services import update_piece, update_weld
from qa_project.kit.messages import InputError
from tests.checking import BOLTED, DAY, fit_up, make_joint, make_lot, tighten
from tests.documents import approved
from tests.welding import WELDED, make_weld


@pytest.mark.parametrize(("tightened", "state"), [(BOLTED - DAY, "flagged"), (BOLTED, "accepted")])
def test_bolting_before_the_drawing_is_approved_is_flagged(project, team, tightened, state):
    joint = make_joint(project, team, make_lot(project, team))
    update_piece(team.contractor, joint.piece, drawing="SD-1", location="shop")
    approved(project, team, day=BOLTED)
    tighten(team, joint, tightened)
    assert [row.state for row in Requirement.objects.filter(source="drawing")] == [state]
    assert recompute(project) == 0


def test_the_contractor_cannot_move_a_weld_past_its_late_fit_up(project, team):
    weld = make_weld(project, team)
    fit_up(team.qa, weld, WELDED + DAY)
    with pytest.raises(InputError, match="only a QA inspector"):
        update_weld(team.contractor, weld, weld_date=WELDED + DAY)


def test_a_fit_up_leaves_the_facts_open_until_the_welding(project, team):
    weld = make_weld(project, team, welders=[], weld_date=None, position="F")
    fit_up(team.qa, weld)
    assert (
        update_weld(team.contractor, weld, position="OH", welders=["W1"], weld_date=WELDED).position == "OH"
    )
