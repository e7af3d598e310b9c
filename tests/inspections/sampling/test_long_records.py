"""A result reads only the end of its welder's record. The outcome must be that of reading all of it."""

from datetime import timedelta

from django.db import transaction
from hypothesis import example, given, settings
from hypothesis import strategies as st

from inspections.ndt.services import correct_result
from inspections.requirements.services import dispose
from inspections.sampling.services import approve_reduction
from inspections.welds.models import Welder
from qa_project.kit import clock
from tests.welding import WELDED, make_welds, record, row

APPROVED_AFTER = 20  # days
TEN_PIECES = 3000  # mm, at 300 mm a piece
# The day of the test, its rejected pieces, and whether it is then withdrawn.
results = st.lists(st.tuples(st.integers(1, 40), st.sampled_from([0, 0, 1, 1, 2]), st.booleans()), max_size=7)


def is_within_limit(tests):
    """Under 5%, of all the pieces and of the last 40."""
    return len(tests) >= 4 and 20 * sum(tests) < 10 * len(tests) and sum(tests[-4:]) < 2


def test_suspension_and_totals_match_a_replay_of_the_whole_record(project, team):
    welds = make_welds(project, team, 16, length=TEN_PIECES)
    for day, weld in enumerate(welds[:9], 5):
        record(team.qa, weld, "UT", inspected_on=WELDED + timedelta(day))
    with clock.pretending(clock.now() - (project.today() - WELDED) + timedelta(APPROVED_AFTER)):
        approve_reduction(team.engineer, Welder.objects.get(), rate=25)

    @settings(max_examples=15)
    @given(results)
    # Two rejected pieces meet in the window only once a test is dated back.
    @example([(21, 1, False), *[(day, 0, False) for day in range(30, 35)], (22, 1, False)])
    @example([(2, 1, False), (3, 1, False), (30, 0, False)])
    def run(sequence):
        with transaction.atomic():
            standing, is_suspended = [(day, 0, 0) for day in range(5, 14)], False
            for order, (day, rejected, is_withdrawn) in enumerate(sequence, 1):
                outcome = {"verdict": "rejected", "rejected_pieces": rejected} if rejected else {}
                result = record(
                    team.qa, welds[8 + order], "UT", inspected_on=WELDED + timedelta(day), **outcome
                )
                standing.append((day, order, rejected))
                is_suspended = is_suspended or must_suspend(standing)
                if is_withdrawn:
                    correct_result(team.qa, result, reason="Wrong weld", verdict="void")
                    if rejected:
                        dispose(team.engineer, row(result.weld, f"withdrawn-{result.pk}"), reason="Agreed")
                    standing.pop()
                welder, tests = Welder.objects.get(), [test[2] for test in sorted(standing)]
                assert (welder.tested, welder.rejected) == (10 * len(tests), sum(tests))
                assert welder.eligible == is_within_limit(tests)
                assert (welder.rate_changes.get().suspended_at is not None) == is_suspended
            transaction.set_rollback(True)

    run()


def must_suspend(standing):
    days, _orders, tests = zip(*sorted(standing), strict=True)
    ends = [end for end, day in enumerate(days, 1) if day >= APPROVED_AFTER and tests[end - 1]]
    return not all(is_within_limit(tests[:end]) for end in [*ends, len(tests)])
