"""Everything that is known about some joints, loaded in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property

from django.db.models import Q

from inspections.bolting.models import JOINT, BoltedJoint, JointCheck, LotVerification, Tightening
from inspections.checklists.corrections import linked
from inspections.checklists.seen import change_since
from inspections.credentials.models import BOLTING
from inspections.credentials.queries import Calibrated, Certified
from inspections.materials.models import Material
from inspections.nonconformances.remedies import Remedied, of_the_piece, remedies_on
from inspections.rules import bolting as rules
from inspections.rules.book import RuleBook
from inspections.rules.checklists import VERIFICATION, Look, Stage, capacity_objection, tasks_of
from qa_project.core.models import Project
from qa_project.kit.messages import N_, Text

# What an inspection of a joint, and a test of a lot, holds for.
JOINT_FACTS = rules.BOLT_FACT_LABELS | {
    "bolts": N_("Number of bolts"),
    "sloped_faces": N_("Sloped faces"),
    "lot_id": N_("Bolt lot"),
}
LOT_FACTS = {name: rules.BOLT_FACT_LABELS[name] for name in ("grade", "diameter", "length")}


@dataclass
class JointRecord:
    joint: BoltedJoint  # with its piece and lot
    target: rules.Target
    tightenings: list[Tightening] = field(default_factory=list)  # standing ones, by number
    checks: list[JointCheck] = field(default_factory=list)  # standing ones, as they were entered
    all_checks: list[JointCheck] = field(default_factory=list)  # with the corrected and the void
    own_remedies: list[Remedied] = field(default_factory=list)
    piece_remedies: list[Remedied] = field(default_factory=list)
    is_snug_by_design: bool = False  # a design check that the engineer approved says so

    @property
    def latest(self) -> Tightening | None:
        return self.tightenings[-1] if self.tightenings else None

    @property
    def tightening_number(self) -> int:
        return self.latest.number if self.latest else 0

    @property
    def in_place(self) -> list[Tightening]:
        """The tightenings whose bolts may still be in it. Only a nonconformance shows that all were replaced."""
        replaced = max((done.since for done in self.own_remedies if done.replaces), default=None)
        anew = [one for one in self.tightenings if replaced and one.first.entered_at >= replaced]
        return anew or self.tightenings

    @property
    def lots(self) -> list[Material]:
        """The one that it names, and all that may still be in it."""
        used = [self.joint.lot, *(tightening.lot for tightening in self.in_place)]
        return list(dict.fromkeys(filter(None, used)))

    def is_retightened_after(self, check: JointCheck) -> bool:
        """A check that names an earlier tightening is about the latest all the same, unless it came before it."""
        latest = self.latest
        if latest is None or check.tightening >= latest.number:
            return False
        return (check.day, check.first.entered_at) <= (latest.day, latest.first.entered_at)

    @property
    def awaits_retightening(self) -> bool:
        return any(
            check.failed and check.stage == Stage.AFTER_BOLTING and not self.is_retightened_after(check)
            for check in self.checks
        )

    def change_since(self, check: JointCheck) -> Text | None:
        return change_since(check.first.facts_seen, self.joint, JOINT_FACTS, ("grade", "diameter", "method"))


def load_joints(book: RuleBook, joints: Iterable[BoltedJoint]) -> dict[int, JointRecord]:
    records = {joint.pk: JointRecord(joint, rules.target(book, joint.facts)) for joint in joints}
    ours = {"joint_id__in": list(records)}
    for tightening in linked(
        Tightening.objects.filter(**ours).select_related("lot").order_by("number", "pk")
    ):
        if tightening.is_in_force:
            records[tightening.joint_id].tightenings.append(tightening)
    for check in linked(JointCheck.objects.filter(**ours).select_related("inspector").order_by("pk")):
        records[check.joint_id].all_checks.append(check)
        if check.is_in_force:
            records[check.joint_id].checks.append(check)
    remedied = remedies_on({record.joint.piece_id for record in records.values()})
    snug = BoltedJoint.objects.filter(
        pk__in=[pk for pk, one in records.items() if one.joint.method == rules.SNUG]
    )
    for pk in snug.filter(planned_part__specified__tightening="snug").values_list("pk", flat=True):
        records[pk].is_snug_by_design = True
    for pk, record in records.items():
        on_piece = remedied[record.joint.piece_id]
        record.piece_remedies = of_the_piece(on_piece)
        record.own_remedies = [
            done
            for done in on_piece
            if (done.nonconformance.origin_source, done.nonconformance.origin_subject_id) == (JOINT, pk)
        ]
    return records


@dataclass(frozen=True)
class Verified:
    """A verification and what it counts for."""

    verification: LotVerification
    least: Decimal | None  # None outside the table
    shortfall: Text | None
    objection: Text | None  # why, though it passed, it verifies nothing
    is_new_failure: bool = False

    @property
    def look(self) -> Look:
        one = self.verification
        passed, failed = ([], [VERIFICATION]) if self.shortfall else ([VERIFICATION], [])
        # A correction keeps its place, unless it makes the test a failure.
        return Look(
            one.pk if self.shortfall and self.is_new_failure else one.first.pk,
            one.day,
            one.capacity,
            passed,
            failed,
            self.objection,
        )

    @property
    def remark(self) -> Text | None:
        return self.shortfall or self.objection


class Verifier:
    """Judges verifications and checks against a project's tables, certificates and calibrations."""

    def __init__(self, project: Project, book: RuleBook) -> None:
        self.book, self.certified, self.calibrated = book, Certified(project), Calibrated(project)
        self.project = project
        [self.task] = [task for task in tasks_of(book, Stage.BEFORE_BOLTING) if task.code == VERIFICATION]

    def objection_to(self, record: JointCheck | LotVerification) -> Text | None:
        return self.certified.objection(record.inspector_id, BOLTING, record.day)

    def judge(self, verification: LotVerification) -> Verified:
        lot, day = verification.lot, verification.day
        # Judged as the lot was described then, so that giving it a lower grade lifts no failure.
        seen = verification.facts_seen or {}
        diameter = Decimal(seen["diameter"]) if "diameter" in seen else lot.diameter
        target = rules.target(self.book, rules.BoltFacts(seen.get("grade", lot.grade), diameter))
        if target.test_tension is None:
            unknown = Text("Lot {lot} does not give its grade and diameter.", lot=lot.number)
            return Verified(verification, None, None, target.outside or unknown)
        equipment = filter(None, (verification.calibrator_id, verification.wrench_id))
        objections = [
            change_since(verification.facts_seen, lot, LOT_FACTS),
            self.objection_to(verification),
            *(self.calibrated.objection(equipment_id, day) for equipment_id in equipment),
            capacity_objection(self.book, verification.capacity, self.task.owner(self.book)),
        ]
        shortfall = rules.shortfall(self.book, target.test_tension, verification.tensions)
        objection, earlier = next(filter(None, objections), None), verification.corrects
        is_new = bool(shortfall and earlier and not self.judge(earlier).shortfall)
        return Verified(verification, target.test_tension, shortfall, objection, is_new)

    def of_lots(self, lots: Iterable[Material]) -> dict[tuple[int, str], list[Verified]]:
        """The standing ones by (lot id, method), in order of time."""
        found = defaultdict(list)
        ids = {lot.pk for lot in lots}
        for verification in self._with_all_corrected(Q(lot_id__in=ids)):
            if verification.lot_id in ids and verification.is_in_force:
                found[verification.lot_id, verification.method].append(self.judge(verification))
        return found

    @cached_property
    def corrected_failures(self) -> list[Verified]:
        corrected = (one for one in self._with_all_corrected(Q(pk__in=[])) if hasattr(one, "superseded_by"))
        return [test for test in map(self.judge, corrected) if test.shortfall]

    def _with_all_corrected(self, wanted: Q) -> list[LotVerification]:
        """A correction may name another lot than the test that it corrects."""
        wanted |= Q(supersedes__isnull=False) | Q(superseded_by__isnull=False)
        found = LotVerification.objects.filter(wanted, project=self.project)
        return linked(found.select_related("lot", "inspector").order_by("day", "pk"))
