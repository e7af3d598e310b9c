"""Everything that is known about some joints, loaded in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal

from inspections.bolting.models import BoltedJoint, JointCheck, LotVerification, Tightening
from inspections.checklists.models import IN_FORCE
from inspections.credentials.models import BOLTING
from inspections.credentials.queries import Calibrated, Certified
from inspections.materials.models import Material
from inspections.rules import bolting as rules
from inspections.rules.book import RuleBook
from inspections.rules.checklists import VERIFICATION, Look, Stage, capacity_objection, tasks_of
from qa_project.core.models import Project
from qa_project.kit.messages import Text


@dataclass
class JointRecord:
    joint: BoltedJoint  # with its piece and lot
    target: rules.Target
    tightenings: list[Tightening] = field(default_factory=list)  # standing ones, by number
    checks: list[JointCheck] = field(default_factory=list)  # standing ones, as they were entered

    @property
    def latest(self) -> Tightening | None:
        return self.tightenings[-1] if self.tightenings else None

    @property
    def tightening_number(self) -> int:
        return self.latest.number if self.latest else 0

    @property
    def lots(self) -> list[Material]:
        """The one that it names, and all that were ever tightened in it."""
        used = [self.joint.lot, *(tightening.lot for tightening in self.tightenings)]
        return list(dict.fromkeys(filter(None, used)))

    @property
    def awaits_retightening(self) -> bool:
        return any(
            check.failed and check.stage == Stage.AFTER_BOLTING and check.tightening >= self.tightening_number
            for check in self.checks
        )


def load_joints(book: RuleBook, joints: Iterable[BoltedJoint]) -> dict[int, JointRecord]:
    records = {joint.pk: JointRecord(joint, rules.target(book, joint.facts)) for joint in joints}
    ours = {"joint_id__in": list(records)}
    for tightening in Tightening.objects.filter(IN_FORCE, **ours).select_related("lot").order_by("number"):
        records[tightening.joint_id].tightenings.append(tightening)
    for check in JointCheck.objects.filter(IN_FORCE, **ours).select_related("inspector").order_by("pk"):
        records[check.joint_id].checks.append(check)
    return records


@dataclass(frozen=True)
class Verified:
    """A verification and what it counts for."""

    verification: LotVerification
    least: Decimal | None  # None outside the table
    shortfall: Text | None
    objection: Text | None  # why, though it passed, it verifies nothing

    @property
    def look(self) -> Look:
        one = self.verification
        passed, failed = ([], [VERIFICATION]) if self.shortfall else ([VERIFICATION], [])
        return Look(one.pk, one.day, one.capacity, passed, failed, self.objection)

    @property
    def remark(self) -> Text | None:
        return self.shortfall or self.objection


class Verifier:
    """Judges verifications and checks against a project's tables, certificates and calibrations."""

    def __init__(self, project: Project, book: RuleBook) -> None:
        self.book, self.certified, self.calibrated = book, Certified(project), Calibrated(project)
        [self.task] = [task for task in tasks_of(book, Stage.BEFORE_BOLTING) if task.code == VERIFICATION]

    def objection_to(self, record: JointCheck | LotVerification) -> Text | None:
        return self.certified.objection(record.inspector_id, BOLTING, record.day)

    def judge(self, verification: LotVerification) -> Verified:
        lot, day = verification.lot, verification.day
        target = rules.target(self.book, rules.BoltFacts(lot.grade, lot.diameter))
        if target.test_tension is None:
            unknown = Text("Lot {lot} does not give its grade and diameter.", lot=lot.number)
            return Verified(verification, None, None, target.outside or unknown)
        equipment = filter(None, (verification.calibrator_id, verification.wrench_id))
        objections = [
            self.objection_to(verification),
            *(self.calibrated.objection(equipment_id, day) for equipment_id in equipment),
            capacity_objection(self.book, verification.capacity, self.task.owner(self.book)),
        ]
        shortfall = rules.shortfall(self.book, target.test_tension, verification.tensions)
        return Verified(verification, target.test_tension, shortfall, next(filter(None, objections), None))

    def of_lots(self, lots: Iterable[Material]) -> dict[tuple[int, str], list[Verified]]:
        """The standing ones by (lot id, method), in order of time."""
        found = defaultdict(list)
        standing = LotVerification.objects.filter(IN_FORCE, lot__in=set(lots))
        for verification in standing.select_related("lot", "inspector").order_by("day", "pk"):
            found[verification.lot_id, verification.method].append(self.judge(verification))
        return found
