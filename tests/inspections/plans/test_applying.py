import re
from decimal import Decimal

import pytest
from django.db import transaction
from hypothesis import given, settings
from hypothesis import strategies as st

from design_checks import services as checks
from design_checks.engine import registry
from inspections.bolting.register import remove_joint, update_joint
from inspections.bolting.services import record_tightening
from inspections.checklists.services import record_check, withdraw_task
from inspections.plans import services, specification
from inspections.plans.models import PlannedConnection
from inspections.plans.selection import PieceRange
from inspections.requirements.models import Requirement
from inspections.requirements.services import dispose, recompute
from inspections.welds import services as register
from inspections.welds.models import Weld
from qa_project.core import audit
from qa_project.core.errors import Conflict, Forbidden
from qa_project.kit.messages import InputError, Text
from tests.planning import approve, approved, part, planned, revised, submitted
from tests.projects import make_project, make_team
from tests.welding import FILLET, WELDED, ndt_states

pytestmark = pytest.mark.with_topics("checklists", "bolting")


def flags(piece):
    rows = Requirement.objects.filter(piece=piece, state="flagged", clause__startswith="DC-")
    return sorted(f"{row.subject_label} {Text.from_json(row.reason)}".replace("\xa0", " ") for row in rows)


def weld_it(team, weld):
    register.update_weld(team.contractor, weld, welders=["W1"], weld_date=WELDED)


def outcomes(preview):
    return {step.number or step.wanted.key: step.outcome for step in preview.steps}


def test_an_rbs_check_writes_its_welds_and_inspections(project, team):
    _record, piece = planned(project, team, "rbs")

    # The example: a 500×250×20×10 beam with 30 mm access holes, on a box column with 25 mm walls.
    assert list(
        piece.welds.order_by("pk").values_list("number", "type", "connection", "thickness", "length")
    ) == [
        ("A1", "CJP", "beam-to-column", 20, 250),
        ("A2", "CJP", "beam-to-column", 20, 250),
        ("A3", "CJP", "beam-to-column", 10, 500 - 2 * (20 + 30)),
        *((f"A{n}", "CJP", "continuity-plate", 25, 450 - 2 * 25) for n in (4, 5, 6, 7)),
    ]
    flange = piece.welds.get(number="A1")
    assert (flange.base_thickness, flange.demand_critical) == (25, "yes")
    assert flange.conditions == ["tab-removed", "thermal-cut", "through-thickness"]
    assert ndt_states(flange) == dict.fromkeys(["VT", "UT", "MT", "MT-tab"], "waiting")
    assert set(ndt_states(piece.welds.get(number="A4"))) == {"VT", "UT"}
    assert sorted(piece.declared_tasks.values_list("task", flat=True)) == ["protected-zones", "rbs"]
    assert part(piece, "hinge").specified == {"zone_start": 0, "zone_end": 150 + 380}
    assert not piece.requirements.filter(state__in=["unplanned", "flagged"])
    assert recompute(project) == 0


@pytest.mark.parametrize(("wall", "is_tested"), [(38, False), (40, True)])
def test_a_thick_column_wall_is_tested_for_lamellar_tearing(project, team, wall, is_tested):
    column = {"section": {"shape": "box", "d": 450, "b": 450, "t": wall}, "grade": "ST37"}
    _record, piece = planned(project, team, "rbs", column=column)
    assert ("UT-base" in ndt_states(piece.welds.get(number="A1"))) == is_tested


def fastens(check):
    """Whether its form asks for a fillet or a bolt."""
    paths = [spec.path for spec in check.fields if "angle_ends" not in spec.path]
    return any(re.search(r"(^|[._])(leg|bolt\.grade)$", path) for path in paths)


def test_every_check_that_specifies_work_can_be_applied(project, team):
    options, applied = {"connection": "other", "method": "twist-off"}, set()
    for kind, check in registry.checks().items():
        result = registry.run(check.example)
        if specification.specifies_work(result):
            _record, piece = planned(project, team, kind, mark=kind, options=options)
            assert piece.welds.count() == sum(weld.count for weld in result.welds), kind
            assert piece.bolted_joints.exists() == any(
                group.joint != "anchor" for group in result.bolt_groups
            ), kind
            assert not piece.requirements.filter(state__in=["unplanned", "flagged"]), kind
            applied.add(kind)
    assert {kind for kind, check in registry.checks().items() if fastens(check)} - applied == set()
    assert {
        "built_up_member",
        "column_tree",
        "plain_end_plate",
        "welded_column_splice",
        "x_gusset",
    } <= applied


def test_bolts_take_their_tightening_from_the_check_or_wait_for_it(project, team):
    _record, lap = planned(project, team, "bolted_lap", options={"method": "twist-off"})
    assert list(
        lap.bolted_joints.values_list("number", "bolts", "grade", "diameter", "method", "source")
    ) == [("JA1", 3 * 2, "8.8", 20, "snug-tight", "DC-0001 (1)")]
    _record, splice = planned(project, team, "beam_splice", mark="B2")
    assert set(splice.bolted_joints.values_list("method", "status")) == {("", "unplanned")}
    assert part(splice, "web_bolts").specified["tightening"] == "slip_critical"

    update_joint(team.contractor, part(splice, "web_bolts").joint, method="snug-tight")
    assert flags(splice) == [
        "B2 JA2 Web bolts, First end: Tightening: Snug tight only instead of Slip-critical."
    ]


def test_a_book_without_these_inspections_still_gets_the_welds(db):
    project = make_project(rulebook="aisc-360")
    record, piece = planned(project, make_team(project), "rbs")
    assert (piece.welds.count(), piece.declared_tasks.count(), flags(piece)) == (7, 0, [])
    assert len(services.queries.left_out(record.in_force)) == 2


def test_applying_again_changes_nothing(project, team):
    record, piece = planned(project, team, "bfp")
    head = audit.chain_head(project)
    again = services.apply(team.engineer, record, pieces=[piece], ends="start")
    assert set(outcomes(again).values()) == {"same"}
    assert audit.chain_head(project) == head


def test_it_numbers_round_the_welds_that_people_entered(project, team):
    theirs = register.add_weld(team.contractor, project, piece="B1", number="a 1", **FILLET)
    record = approved(project, team, "shear_tab")
    done = services.apply(team.engineer, record, pieces=[theirs.piece])
    assert [step.number for step in done.steps] == ["A2", "A3", "JA1", "B1", "B2", "JB1"]
    assert "People have entered" in str(done.ends[0].warnings[0])
    assert Weld.objects.get(pk=theirs.pk).facts == theirs.facts


def test_only_an_approved_passing_current_revision_is_applied(project, team):
    piece = register.add_piece(team.contractor, project, mark="B1")
    failing = submitted(project, team, "bolted_lap", Tu=900)
    with pytest.raises(Conflict, match="no approved revision"):
        services.apply(team.engineer, failing, pieces=[piece])
    approve(team, failing, override_reason="A trial.")
    with pytest.raises(Conflict, match="fails"):
        services.apply(team.engineer, failing, pieces=[piece])
    with pytest.raises(Conflict, match="specifies no weld"):
        services.apply(team.engineer, approved(project, team, "concentrated_force"), pieces=[piece])
    outdated = approved(project, team, "bolted_lap")
    with pytest.raises(Forbidden):
        services.apply(team.viewer, outdated, pieces=[piece])
    checks.decide_values(
        team.engineer, project, code="mabhas10-1401", values={"bolt_Fnv.8.8": 300}, source="Read"
    )
    with pytest.raises(Conflict, match="outdated"):
        services.apply(team.engineer, outdated, pieces=[piece])
    assert not PlannedConnection.objects.exists()


def test_a_preview_that_is_no_longer_true_is_refused(project, team):
    record, piece = approved(project, team, "shear_tab"), register.add_piece(team.qc, project, mark="B1")
    seen = services.preview(record, pieces=[piece]).digest
    revised(team, record, leg=8)
    with pytest.raises(Conflict, match="since this preview"):
        services.apply(team.qc, record, pieces=[piece], seen=seen)


def test_a_revision_changes_what_is_untouched_and_flags_what_is_welded(project, team):
    record, piece = planned(project, team, "shear_tab")
    weld_it(team, piece.welds.get(number="A1"))
    revised(team, record, leg=8)
    assert flags(piece) == [
        "B1 First end: This plan rests on revision 1 of DC-0001, which revision 2 has superseded."
    ]
    assert outcomes(services.preview(record, superseded=True)) == {
        "A1": "flagged",
        "A2": "changed",
        "JA1": "same",
    }

    services.apply(team.contractor, record, superseded=True)
    assert dict(piece.welds.values_list("number", "throat")) == {
        "A1": Decimal("4.949"),
        "A2": Decimal("5.656"),
    }
    assert flags(piece) == ["B1/A1 Weld size: 7 mm instead of 8 mm."]

    dispose(team.engineer, piece.requirements.get(code="design-check"), reason="7 mm holds.")
    assert flags(piece) == []
    revised(team, record, leg=9)
    services.apply(team.contractor, record, superseded=True)
    assert flags(piece) == ["B1/A1 Weld size: 7 mm instead of 9 mm."]


def test_a_tightened_joint_keeps_its_bolts(project, team):
    record, piece = planned(project, team, "bolted_lap")
    services.apply(team.qc, record, pieces=[piece], ends="end")
    record_tightening(team.contractor, project, joints=[part(piece, "bolts").joint], day=project.today())
    services.apply(team.qa, revised(team, record, rows=4), superseded=True)
    assert sorted(piece.bolted_joints.values_list("number", "bolts", "source")) == [
        ("JA1", 6, "DC-0001 (1)"),
        ("JB1", 8, "DC-0001 (2)"),
    ]
    assert flags(piece) == ["B1 JA1 Splice bolts, First end: Number of bolts: 6 instead of 8."]


def test_what_is_no_longer_specified_goes_unless_work_is_recorded(project, team):
    record, piece = planned(project, team, "weld", options={"connection": "other"}, Vu=100, Tu=0)
    services.apply(team.qc, record, pieces=[piece], ends="end")
    record_check(
        team.qa, project, stage="before-welding", day=project.today(), weld=piece.welds.get(number="A2")
    )
    done = services.apply(team.contractor, revised(team, record, count=1), superseded=True)
    assert outcomes(done) == {"A1": "same", "A2": "flagged", "B1": "same", "B2": "removed"}
    assert piece.welds.count() == 3
    assert flags(piece) == ["B1/A2 The design check no longer specifies this, but work on it is recorded."]


def test_a_persons_entry_is_flagged_and_never_overwritten(project, team):
    record, piece = planned(project, team, "rbs")
    weld = piece.welds.get(number="A4")
    register.update_weld(team.contractor, weld, conditions=["k-area", "through-thickness"], wps="W-1")
    assert flags(piece) == []
    register.update_weld(team.contractor, weld, thickness=6)
    assert flags(piece) == ["B1/A4 Thickness: 6 mm instead of 25 mm."]

    services.apply(
        team.qa, revised(team, record, continuity={"thickness": 30, "grade": "ST37"}), superseded=True
    )
    weld.refresh_from_db()
    assert (weld.thickness, weld.wps, piece.welds.get(number="A5").thickness) == (6, "W-1", 30)
    assert flags(piece) == ["B1/A4 Thickness: 6 mm instead of 30 mm."]


def test_an_inspection_of_the_piece_does_not_vouch_for_a_later_cut(project, team):
    record, piece = planned(project, team, "rbs")
    record_check(
        team.qa, project, stage="other-inspections", day=project.today(), piece=piece, passed=["rbs"]
    )
    services.apply(team.qc, revised(team, record, c=55), pieces=[piece])
    first, second = flags(piece)
    assert "First end: Depth of the cut: 50 mm instead of 55 mm" in first
    assert "Second end: This was inspected on the piece before" in second


def test_a_part_taken_out_is_flagged_until_the_check_is_applied_again(project, team):
    record, piece = planned(project, team, "bfp", options={"method": "twist-off"})
    register.remove_weld(team.qa, piece.welds.get(number="A1"), reason="Mistake")
    remove_joint(team.qa, piece.bolted_joints.get(number="JA1"), reason="Mistake")
    withdraw_task(team.qa, piece.declared_tasks.get(), reason="Mistake")
    assert (len(flags(piece)), recompute(project)) == (3, 0)
    assert services.apply(team.qc, record, pieces=[piece], ends="start").counts["added"] == 3
    assert flags(piece) == []


def test_a_withdrawn_check_holds_its_pieces(project, team):
    record, piece = planned(project, team, "shear_tab")
    checks.withdraw(team.engineer, record, reason="Wrong loads")
    assert flags(piece) == ["B1 First end: The design check DC-0001 was withdrawn."]


def test_a_plan_is_removed_only_while_no_work_is_recorded(project, team):
    record, piece = planned(project, team, "bfp")
    with pytest.raises(Forbidden):
        services.remove(team.contractor, piece.planned_connections.get(), reason="Wrong beam")
    services.remove(team.qa, piece.planned_connections.get(), reason="Wrong beam")
    assert [*piece.requirements.all(), *piece.welds.all(), *piece.bolted_joints.all()] == []
    assert not piece.declared_tasks.exists()

    services.apply(team.qc, record, pieces=[piece], ends="start")
    weld_it(team, piece.welds.get(number="A2"))
    with pytest.raises(Conflict, match="A2"):
        services.remove(team.qa, piece.planned_connections.get(), reason="Wrong beam")


@pytest.mark.parametrize(
    ("bounds", "marks"),
    [
        ({"storey_from": "2", "storey_to": "10"}, ["B2", "B3", "C1"]),
        ({"storey_to": "-1"}, ["B1"]),
        ({"grid_from": "A1", "grid_to": "B2"}, ["B1", "C1"]),
        ({"grid_from": "C۱۰", "grid_to": "b2"}, ["B2", "B3", "C1"]),
        ({"grid_from": "3"}, ["B3"]),
        ({"storey_from": "2", "mark_prefix": "b"}, ["B2", "B3", "B4"]),
    ],
)
def test_a_range_takes_pieces_that_lie_wholly_within_it(project, team, bounds, marks):
    places = {
        "B1": ("-2", "A-B/1"),
        "B2": ("2", "B-C/2"),
        "B3": ("10", "C/9-10"),
        "B4": ("11", ""),
        "C1": ("3", "B2"),
    }
    for mark, (storey, grid) in places.items():
        register.add_piece(team.qc, project, mark=mark, storey=storey, grid=grid)
    assert [piece.mark for piece in PieceRange(**bounds).pieces(project)] == marks


def test_a_choice_of_no_pieces_or_of_anothers_is_refused(project, team):
    record, other = approved(project, team, "shear_tab"), make_project("Q")
    theirs = register.add_piece(make_team(other).qc, other, mark="B1")
    for where in ({}, {"pieces": [theirs]}, {"storey_from": "9"}, {"grid_from": "/"}):
        with pytest.raises(InputError):
            services.apply(team.qc, record, **where)


def test_after_any_events_the_rows_agree_and_no_welded_work_has_changed(project, team):
    record, piece = planned(project, team, "weld", Vu=100, Tu=0)
    events = st.one_of(
        st.tuples(
            st.just("revise"), st.sampled_from([{"size": 9}, {"size": 10}, {"count": 1}, {"count": 2}])
        ),
        st.tuples(st.sampled_from(["apply", "weld", "edit"]), st.integers(0, 3)),
    )

    @settings(max_examples=8)
    @given(st.lists(events, min_size=5, max_size=8))
    def run(sequence):
        with transaction.atomic():
            welded = {}
            for number, (event, detail) in enumerate(sequence):
                welds = list(piece.welds.exclude(pk__in=welded).order_by("-pk"))
                if event == "revise":
                    revised(team, record, length=260 + number, **detail)
                elif event == "apply":
                    services.apply(team.qa, record, pieces=[piece], ends="start")
                elif welds and event == "edit":
                    register.update_weld(team.qc, welds[detail % len(welds)], thickness=11)
                elif welds:
                    weld_it(team, weld := welds[detail % len(welds)])
                    welded[weld.pk] = weld.facts
            assert {weld.pk: weld.facts for weld in piece.welds.filter(pk__in=welded)} == welded
            assert recompute(project) == 0
            transaction.set_rollback(True)

    run()
