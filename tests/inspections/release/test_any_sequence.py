"""Any sequence of actions, judged by a ledger that this test keeps itself and that reads no stored row."""

from collections import Counter
from dataclasses import dataclass, field
from io import BytesIO

import pikepdf
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from hypothesis import given, settings
from hypothesis import strategies as st

from inspections.nonconformances import services as nonconformances
from inspections.release import services
from inspections.requirements.services import recompute
from inspections.submittals import services as submittals
from inspections.welds.services import add_piece
from qa_project.core.errors import Forbidden
from qa_project.core.services import set_roles
from qa_project.kit.messages import InputError
from tests.nonconforming import readiness
from tests.projects import make_member
from tests.tallying import assert_tallied
from tests.welding import make_weld, record, repair

pytestmark = pytest.mark.with_topics("nonconformances")
TESTS = ("VT", "UT")


@dataclass
class WeldLedger:
    """A CJP splice owes VT and UT. After a repair it owes VT, and every test that ever rejected it."""

    weld: object
    repairs: int = 0
    results: list = field(default_factory=list)  # (test, repair, rejected)
    excused: set = field(default_factory=set)  # places in `results`

    def unrepaired(self, tests=TESTS):
        return [
            place
            for place, (test, number, rejected) in enumerate(self.results)
            if rejected and test in tests and number == self.repairs
        ]

    def owes(self, test):
        follows_repairs = test == "VT" or any(done == test and bad for done, _number, bad in self.results)
        if follows_repairs and set(self.unrepaired()) - self.excused:
            return True
        since = self.repairs if follows_repairs else 0
        accepted = any(done == test and not bad and number >= since for done, number, bad in self.results)
        return not (accepted or self.unrepaired([test]))


@dataclass
class Case:
    record: object
    origin: tuple | None  # (ledger, test)
    authors: dict = field(default_factory=dict)
    as_is: int | None = None  # the rejection that the engineer saw
    is_open: bool = True


class Site:
    """One piece. Each action asks the product, and enters in the ledger only what the product allowed."""

    def __init__(self, project, team, people, seen):
        self.project, self.team, self.people, self.seen = project, team, people, seen
        self.piece = add_piece(team.contractor, project, mark="C1")
        self.welds, self.cases, self.waived, self.revision = [], [], set(), None
        self.is_released = False

    def owed(self):
        """Each with what tells it from an earlier finding of the same test."""
        items = {(case.record.number, "NCR", 0) for case in self.cases if case.is_open}
        for ledger in self.welds:
            name = ledger.weld.number
            for test in filter(ledger.owes, TESTS):
                items.add((name, test, sum(done == test and bad for done, _n, bad in ledger.results)))
            needed = ledger.repairs + bool(set(ledger.unrepaired()) - ledger.excused)
            items |= {(name, f"repair-approval-{number}", 0) for number in range(3, needed + 1)}
        return items if self.welds else items | {("C1", "nothing-on-record", 0)}

    def weld(self, _pick):
        self.welds.append(WeldLedger(make_weld(self.project, self.team)))

    def _result(self, ledger, test, rejected):
        record(self.team.qa, ledger.weld, test, "rejected" if rejected else "accepted")
        ledger.results.append((test, ledger.repairs, rejected))

    def accept(self, pick):
        owed = [(ledger, test) for ledger in self.welds for test in TESTS if ledger.owes(test)]
        self._result(*one_of(owed, pick), False)

    def reject(self, pick):
        self._result(one_of(self.welds, pick // 2), one_of(TESTS, pick), True)

    def repair(self, pick):
        ledger = one_of(self.welds, pick)
        repair(self.team, ledger.weld)
        ledger.repairs += 1

    def raise_one(self, pick):
        rejected = [(ledger, test) for ledger in self.welds for test in TESTS if ledger.unrepaired([test])]
        origin = one_of(rejected, pick) if rejected else None
        about = (
            {"requirement": origin[0].weld.requirements.get(code=origin[1])} if origin else {"piece": "C1"}
        )
        found = nonconformances.raise_nonconformance(self.team.qa, self.project, title="Fault", **about)
        self.cases.append(Case(found, origin))

    def advance(self, pick):
        """Somebody who is given whichever role it needs takes the next step of the first open nonconformance."""
        case, who = one_of([case for case in self.cases if case.is_open], 0), one_of(self.people, pick)
        found, remedy = case.record, "repair" if pick > 3 else "use_as_is"
        found.refresh_from_db()
        self._give(who, found.turn)
        if found.state == "raised":
            nonconformances.propose(who, found, remedy=remedy, note="Proposed.")
            case.authors = {"proposal": who}
        elif found.state == "proposed":
            nonconformances.decide(who, found, remedy=remedy, note="Decided.")
            assert who != case.authors["proposal"]
            case.as_is = found.rejection_id if remedy == "use_as_is" else None
        elif found.state == "in_work":
            nonconformances.report_done(who, found, note="Done.")
            case.authors["work"] = who
        else:
            self._close(case, who)

    def _give(self, who, role):
        set_roles(self.team.admin, self.project.memberships.get(user=who), [role])

    def _close(self, case, who):
        nonconformances.close(who, case.record, note="Verified.")
        assert who not in case.authors.values()
        case.is_open = False
        self.seen["closed"] += 1
        if case.origin and case.as_is:
            ledger, test = case.origin
            ids = list(ledger.weld.inspections.order_by("pk").values_list("pk", flat=True))
            places = ledger.unrepaired([test])
            ledger.excused |= {ids.index(case.as_is)} & {*places} or set(places[-1:])
        elif case.origin:
            assert not case.origin[0].owes(case.origin[1])

    def waive(self, pick):
        blockers = readiness(self.piece).holding[pick > 3 :]
        services.waive(
            self.team.engineer, self.piece, blockers=[b.fingerprint for b in blockers], reason="Why."
        )
        ticked = {(one.row.subject_label.split("/")[-1], one.row.code) for one in blockers}
        self.waived |= {item for item in self.owed() if item[:2] in ticked}

    def release(self, pick):
        owed = self.owed()
        try:
            services.release_shipment(self.team.qa, self.project, name=f"Truck {pick}", pieces=[self.piece])
        except InputError:
            assert owed or self.is_released
            self.seen["refused"] += 1
        else:
            assert owed <= self.waived
            self.is_released = True
            self.seen["waived" if owed else "clean"] += 1

    def submit(self, pick):
        blank, document = BytesIO(), pikepdf.new()
        document.add_blank_page()
        document.save(blank)
        self.submitter, label = one_of(self.people, pick), str(self.revision.sequence if self.revision else 0)
        self._give(self.submitter, "contractor")
        file = SimpleUploadedFile("a.pdf", blank.getvalue())
        self.revision = submittals.submit(
            self.submitter, self.project, file=file, number="D1", revision=label, kind="other"
        )

    def approve(self, pick):
        who = one_of(self.people, pick)
        self._give(who, "engineer")
        submittals.review(who, one_of([self.revision] if self.revision else [], 0), decision="approved")
        assert who != self.submitter
        self.seen["approved"] += 1

    def take(self, action, pick):
        try:
            getattr(self, action)(pick)
        except Forbidden:
            self.seen["own"] += 1
        except (InputError, NothingToPick):
            pass
        self.waived &= self.owed()
        now = readiness(self.piece)
        if self.owed() - self.waived:
            assert now.standing in ("held", "affected")
        self.seen[now.standing] += 1
        self.is_released = now.is_released


class NothingToPick(Exception):
    pass


def one_of(items, pick):
    if not items:
        raise NothingToPick
    return items[pick % len(items)]


# Actions that belong together come in runs, or few sequences would ever get as far as a release.
RUNS = [
    ["weld"],
    ["accept", "accept", "release"],
    ["reject"],
    ["reject", "raise_one"],
    ["raise_one"],
    ["repair"],
    ["advance"] * 4,
    ["advance"],
    ["waive"],
    ["waive", "release"],
    ["release"],
    ["submit", "approve"],
    ["approve"],
]
PICKS = st.permutations(range(6))


def test_nothing_owed_is_released_without_a_waiver_and_nobody_approves_their_own(project, team):
    people = [make_member(project, name, "viewer") for name in ("one", "two")]
    seen = Counter()

    @settings(max_examples=30)
    @given(st.lists(st.tuples(st.sampled_from(RUNS), PICKS), min_size=8, max_size=12), st.integers(0, 2))
    def play(runs, welds):
        with transaction.atomic():
            site = Site(project, team, people, seen)
            for run, picks in [(["weld"] * welds, [0, 0]), *runs]:
                for action, pick in zip(run, picks, strict=False):
                    site.take(action, pick)
            assert_tallied(project)
            assert recompute(project) == 0
            transaction.set_rollback(True)

    play()
    assert {"clean", "waived", "refused", "affected", "closed", "approved", "own"} <= seen.keys(), seen
