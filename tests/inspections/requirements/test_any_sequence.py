"""After any sequence of events, the stored rows agree with the records and clear nothing without proof."""

from contextlib import suppress

from django.db import transaction
from hypothesis import given, settings
from hypothesis import strategies as st

from inspections.ndt import services as ndt
from inspections.ndt.models import STANDING, Inspection
from inspections.requirements.models import Requirement
from inspections.requirements.services import recompute
from inspections.rulebook import services as rules
from inspections.sampling import services as sampling
from inspections.sampling.models import Lot
from inspections.welds import services as register
from inspections.welds.models import Weld, Welder
from qa_project.core import audit
from qa_project.kit.messages import InputError
from tests.tallying import assert_tallied
from tests.welding import FILLET, MOMENT, SPLICE, make_weld, make_welds, record, repair, row

CREWS = [["W1"], ["W1"], ["W2"], ["W1", "W2"], []]
CHANGES = [
    {"type": "fillet"},
    {"type": "CJP"},
    {"thickness": 6},
    {"thickness": None},
    {"connection": "splice"},
]
CHANGES += [{"welders": crew} for crew in CREWS[1:]]


class Site:
    def __init__(self, project, team):
        self.project, self.team = project, team

    def pick(self, records, n):
        found = list(records.order_by("pk"))
        if not found:
            raise LookupError
        return found[n % len(found)]

    def weld(self, n):
        return self.pick(Weld.objects.filter(piece__mark="C2"), n)

    def add(self, n):
        facts, crew = [MOMENT, SPLICE, FILLET][n % 3], CREWS[n % 5]
        make_welds(
            self.project, self.team, 1 + n % 4, facts, "C2", welders=crew, weld_date=self.project.today()
        )

    def accept_all_due(self, n):
        for due in Requirement.objects.filter(state="due", piece__mark="C2").exclude(method=""):
            record(self.team.qa, due.weld, due.method, code=due.code)

    def accept(self, n):
        record(self.team.qa, self.weld(n), ["VT", "UT", "MT"][n % 3])

    def reject(self, n):
        record(self.team.qa, self.weld(n), ["VT", "UT", "UT", "MT"][n % 4], "rejected")

    def repair(self, n):
        repair(self.team, self.pick(Weld.objects.filter(status="rejected"), n))

    def correct(self, n):
        result = self.pick(Inspection.objects.filter(STANDING, weld__piece__mark="C2"), n)
        ndt.correct_result(
            self.team.qa, result, reason="Test", verdict=["void", "accepted", "rejected"][n % 3]
        )

    def change(self, n):
        register.update_weld(self.team.qa, self.weld(n), reason="Test", **CHANGES[n % len(CHANGES)])

    def close(self, n):
        sampling.close_lot(self.team.qa, self.pick(Lot.objects.filter(state="open"), n))

    def approve(self, n):
        sampling.approve_reduction(
            self.team.engineer, self.pick(Welder.objects.all(), n), rate=[25, 50][n % 2]
        )

    def tighten(self, n):
        rules.tighten_rule(self.team.engineer, self.project, "MT", rate=[25, 50, 100][n % 3])


ACTIONS = [
    "add",
    "accept_all_due",
    "accept",
    "reject",
    "repair",
    "correct",
    "change",
    "close",
    "approve",
    "tighten",
]
events = st.lists(
    st.tuples(st.sampled_from(ACTIONS + ACTIONS[:2]), st.integers(0, 59)), min_size=6, max_size=16
)


def assert_proved(weld):
    """Worked out from the raw records, without the rules' own code."""
    results, repairs = list(weld.inspections.filter(STANDING)), weld.repairs.count()
    assert not [r for r in results if r.is_rejection and r.repair == repairs]
    assert [r for r in results if r.code == "VT" and r.repair == repairs]
    assert weld.welders.exists()
    needed = {r.code for r in results if r.is_rejection}
    assert needed <= {r.code for r in results if r.repair == repairs}
    if weld.type == "CJP":
        needed = {"UT"} if weld.thickness >= 8 else set()
        needed |= {"MT"} if weld.connection == "beam-to-column" else set()
    for code in needed - {r.code for r in results}:
        for welder in weld.welders.all():
            lots = Lot.objects.filter(
                members__weld=weld, code=code, welder=welder, reduction__suspended_at=None
            )
            assert any(has_good_sample(lot) for lot in lots)


def has_good_sample(lot):
    results = Inspection.objects.filter(STANDING, code=lot.code, weld__lot_places__lot=lot)
    drawn = set(lot.members.filter(drawn=True).values_list("weld", flat=True))
    return drawn and drawn <= {r.weld_id for r in results} and not any(r.is_rejection for r in results)


def test_rows_agree_with_the_records_after_any_sequence(project, team):
    for stamp in ("W1", "W2"):
        record(team.qa, make_weld(project, team, length=12_000, welders=[stamp]), "UT")  # 40 pieces
    site = Site(project, team)
    site.approve(0)
    site.add(15)
    cleared_by_sample = []

    @settings(max_examples=20)
    @given(events)
    def run(sequence):
        with transaction.atomic():
            for action, n in sequence:
                with suppress(InputError, LookupError):
                    getattr(site, action)(n)
            assert_tallied(project)
            assert recompute(project) == 0
            for weld in Weld.objects.filter(status="cleared"):
                assert_proved(weld)
            cleared_by_sample.append(
                Requirement.objects.filter(state="passed_over", weld__status="cleared").exists()
            )
            assert audit.first_break(project) is None
            transaction.set_rollback(True)

    run()
    assert any(cleared_by_sample)


def test_recompute_mends_a_damaged_row(project, team):
    weld = make_weld(project, team)
    Requirement.objects.filter(code="UT").update(state="accepted")
    Requirement.objects.filter(code="VT").delete()
    assert recompute(project) == 2
    assert (row(weld, "UT").state, row(weld, "VT").state) == ("due", "due")
