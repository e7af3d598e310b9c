"""No piece is ready or current without a valid, later acceptance of each test on today's metal.

STEELQA_SITE_STEPS=100000 runs so many steps, from STEELQA_SITE_SEED, and prints what was done.
STEELQA_SITE_FAULTS=1 also puts each old fault back, which takes some minutes.
"""

import os

import pytest
from hypothesis import Phase, seed, settings
from hypothesis.stateful import run_state_machine_as_test

from inspections.imports import weld_results
from inspections.ndt import services as ndt
from inspections.release import basis
from inspections.requirements import hooks, records, weighing
from inspections.rules import criteria, schedule
from inspections.sampling import lots
from inspections.welds import services as register
from tests.false_releases.site_machine import FalseRelease, Site, machine_on

pytestmark = pytest.mark.same_on_any_database
STEPS = int(os.environ.get("STEELQA_SITE_STEPS", 400))
PAPERWORK = {"checklists", "materials", "qualifications", "submittals", "wps", "plans", "bolting", "changes"}


@pytest.fixture
def site(project, team, monkeypatch):
    """Without the paperwork, which would hold every piece and so hide a false release."""

    def is_wanted(hook):
        return hook.__module__.split(".")[1] not in PAPERWORK

    for name in ("WELD_RULES", "WELD_LISTENERS", "ROW_LISTENERS"):
        monkeypatch.setattr(hooks, name, list(filter(is_wanted, getattr(hooks, name))))
    sources = {source: hook for source, hook in hooks.PIECE_SOURCES.items() if is_wanted(hook)}
    monkeypatch.setattr(hooks, "PIECE_SOURCES", sources)
    return Site(project, team)


def play(site, steps, first_seed=1, **options):
    for number in range(steps):
        if site.seen["steps"] >= steps:
            return
        machine = seed(f"{first_seed}-{number}")(machine_on(site, finishes=number % 4 == 0))
        chosen = settings(max_examples=5, stateful_step_count=50, derandomize=False, **options)
        run_state_machine_as_test(machine, settings=chosen)


def test_no_sequence_of_work_releases_what_is_owed(site):
    try:
        play(site, STEPS, os.environ.get("STEELQA_SITE_SEED", 1), phases=[Phase.generate])
    finally:
        print(dict(sorted(site.seen.items())))
    assert all(site.seen[standing] for standing in ("held", "ready", "released", "affected"))


def only_the_test_that_rejected_is_owed_again(patch):
    patch(schedule, "_counts_from", lambda case, code, found: case.repairs if code == "VT" or found else 0)


def a_correction_lifts_a_rejection(patch):
    patch(records.WeldRecord, "disputed", [])
    patch(records, "islice", lambda _pairs, _count: [])


def a_rejection_stays_on_the_row_that_it_names(patch):
    for module in (ndt, records, weld_results):
        patch(module, "welding_rejected", lambda stated, *_rest: stated)


def an_undated_acceptance_clears(patch):
    strict = weighing._own_objection
    patch(weighing, "_own_objection", lambda result, *rest: result.inspected_on and strict(result, *rest))
    patch(weighing, "_reworked_since", lambda *_given: None)


def five_sixteenths_is_under_the_limit(patch):
    patch(criteria.Size, "_limit_for", lambda size, _value: size.limit)


def marks_move_freely(patch):
    patch(register, "follow_moves", lambda *_given: None)


def a_release_ignores_its_basis(patch):
    patch(basis, "changes", lambda _then, _now: [])


def any_welders_sample_passes_a_lot(patch):
    strict = lots._outcome
    patch(lots, "_outcome", lambda record, code, _welder: strict(record, code, record.welder_ids[0]))


@pytest.mark.skipif("STEELQA_SITE_FAULTS" not in os.environ, reason="slow; set STEELQA_SITE_FAULTS=1")
@pytest.mark.parametrize(
    "fault",
    [
        only_the_test_that_rejected_is_owed_again,
        a_correction_lifts_a_rejection,
        a_rejection_stays_on_the_row_that_it_names,
        an_undated_acceptance_clears,
        five_sixteenths_is_under_the_limit,
        marks_move_freely,
        a_release_ignores_its_basis,
        any_welders_sample_passes_a_lot,
    ],
)
def test_the_machine_catches_a_fault_that_is_put_back(site, monkeypatch, fault):
    fault(monkeypatch.setattr)
    with pytest.raises(FalseRelease):
        play(site, 6000, phases=[Phase.generate], report_multiple_bugs=False)
    print(site.seen["steps"])
