"""Checklist tasks, who owes them, and where a stage stands given its records."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from inspections.rules.book import RuleBook
from inspections.rules.facts import WeldFacts
from inspections.rules.inches import limit_for
from inspections.rules.owed import CONTRACTOR, ENGINEER, QA, QC, State
from qa_project.kit.messages import N_, Text


class Stage(StrEnum):
    BEFORE_WELDING = "before-welding"
    DURING_WELDING = "during-welding"
    AFTER_WELDING = "after-welding"
    OTHER = "other-inspections"
    BEFORE_BOLTING = "before-bolting"
    DURING_BOLTING = "during-bolting"
    AFTER_BOLTING = "after-bolting"


ROUND = "round"
STAGE_TITLES: dict[str, str] = {
    Stage.BEFORE_WELDING: N_("Before welding"),
    Stage.DURING_WELDING: N_("During welding"),
    Stage.AFTER_WELDING: N_("After welding"),
    Stage.OTHER: N_("Other inspections"),
    Stage.BEFORE_BOLTING: N_("Before bolting"),
    Stage.DURING_BOLTING: N_("During bolting"),
    Stage.AFTER_BOLTING: N_("After bolting"),
    ROUND: N_("Daily round"),
}
WELDING_STAGES = (Stage.BEFORE_WELDING, Stage.DURING_WELDING, Stage.AFTER_WELDING)
BOLTING_STAGES = (Stage.BEFORE_BOLTING, Stage.DURING_BOLTING, Stage.AFTER_BOLTING)
TABLE_OF = dict.fromkeys(WELDING_STAGES, "welding_tasks") | dict.fromkeys(BOLTING_STAGES, "bolting_tasks")
TABLE_OF[Stage.OTHER] = "other_tasks"
RELAXATION_TABLE = "fit_up_relaxation"

GROOVE_FIT_UP, FILLET_FIT_UP = FIT_UPS = ("groove-fit-up", "fillet-fit-up")
VISUAL_ACCEPTANCE, VERIFICATION, JOINT_VERDICT = "visual-acceptance", "verification", "joint-verdict"
TASK_TITLES = {
    "material": N_("Material type and grade"),
    "welder-records": N_("Welder's qualification and continuity records"),
    "wps-available": N_("WPS available"),
    "consumable-certificates": N_("Consumable certificates available"),
    GROOVE_FIT_UP: N_("Groove fit-up: preparation, alignment, root, bevel, surface, tacks, backing"),
    FILLET_FIT_UP: N_("Fillet fit-up: alignment, root gap, surface, tacks"),
    "welding-equipment": N_("Welding equipment checked"),
    "wps-followed": N_("WPS followed: settings, speed, consumables, gas, temperatures, position"),
    "qualified-welder": N_("Qualified welder"),
    "consumables": N_("Consumables: packaging and exposure"),
    "weather": N_("Weather: wind, temperature, rain"),
    "technique": N_("Technique: cleaning and profile of each pass"),
    "tacks": N_("No welding over cracked tacks"),
    "cleaned": N_("Weld cleaned"),
    "stamp": N_("Welder's stamp legible"),
    "size": N_("Size, length and place"),
    VISUAL_ACCEPTANCE: N_("Visual acceptance: cracks, fusion, craters, undercut, porosity"),
    "reinforcing-fillets": N_("Reinforcing fillets, where detailed"),
    "arc-strikes": N_("No arc strikes"),
    "repairs": N_("Repair work, if any"),
    "prohibited-welds": N_("No welds added without the engineer's approval"),
    "rbs": N_("Reduced beam section: contour, finish, tolerances"),
    "access-holes": N_("Access holes: shape and finish"),
    "heavy-access-holes": N_("Access holes in heavy shapes: no cracks"),
    "backing-and-tabs": N_("Finish where backing or tabs were removed"),
    "protected-zones": N_("Hinge zones and links: no holes or stray attachments"),
    "k-area": N_("No cracks in the k-area"),
    "studs": N_("Placing and welding of studs"),
    "hollow-fit-up": N_("Fit-up of unbacked hollow-section joints"),
    "galvanized": N_("Galvanized member: no cracks at cut surfaces or the corners of hollow sections"),
    "anchor-rods": N_("Anchor rods and embedments: diameter, grade, type, length and depth"),
    "joint-details": N_("Braces, stiffeners, member locations and joint details as drawn"),
    "fastener-certificates": N_("Fastener certificates available"),
    "fastener-markings": N_("Fasteners marked as their standard requires"),
    "right-bolts": N_("Right bolts for the joint"),
    "right-procedure": N_("Right bolting procedure"),
    "plies": N_("Plies, faying surfaces and holes"),
    "storage": N_("Storage of bolts, nuts and washers"),
    VERIFICATION: N_("Pre-installation verification"),
    "assemblies-placed": N_("Assemblies and washers in place"),
    "snug-tight": N_("Snug tight before pretensioning"),
    "held": N_("The other part kept from turning"),
    "sequence": N_("Tightened from the most rigid part outward"),
    JOINT_VERDICT: N_("Acceptance of the tightened joint"),
}
# The "other" tasks that a weld's recorded condition brings with it.
CONDITION_OF = {
    "rbs": "rbs-repair",
    "access-holes": "thermal-cut",
    "heavy-access-holes": "thermal-cut",
    "backing-and-tabs": "tab-removed",
    "k-area": "k-area",
}
# A piece with such a weld has a hinge zone, whether or not anyone declared it.
PROTECTED_ZONES, MOMENT_JOINT = "protected-zones", {"type": "CJP", "connection": "beam-to-column"}
# These are done before the work that hides them, so later work on the piece cannot call for them again.
DONE_ONCE = ("anchor-rods", "hollow-fit-up")
HEAVY_SHAPE_OVER = 50  # mm, or 2 in.
# Tasks whose clause is not their table's.
_OWN_CLAUSES = {"galvanized": "N5.7", "anchor-rods": "N5.8", "joint-details": "N5.8"}


@dataclass(frozen=True, slots=True)
class Task:
    """A mark is O (observe) or P (perform), with D (document) after it or not."""

    code: str
    stage: Stage
    qc: str
    qa: str

    @property
    def title(self) -> str:
        return TASK_TITLES[self.code]

    @property
    def is_performed(self) -> bool:
        return "P" in self.qc + self.qa

    @property
    def is_observed(self) -> bool:
        return "O" in self.qc + self.qa

    def owner(self, book: RuleBook) -> str:
        """Consent can leave to QC only what QC too must perform. QA may always do the task itself."""
        is_left = "P" in self.qc and self.stage in book.left_to_qc
        return QA if "P" in self.qa and not is_left else QC


def tasks_of(book: RuleBook, stage: Stage) -> list[Task]:
    marks = book.tables[TABLE_OF[stage]].values[stage]
    return [Task(code, stage, mark["QC"], mark["QA"]) for code, mark in marks.items()]


def clause_of(book: RuleBook, stage: Stage, tasks: Iterable[Task] = ()) -> str:
    general = book.tables[TABLE_OF[stage]].clause
    return ", ".join(sorted({_OWN_CLAUSES.get(task.code, general) for task in tasks})) or general


def round_tasks(book: RuleBook) -> list[Task]:
    """What either inspector observes, and the fit-ups, which a relaxation turns into such tasks."""
    tasks = (task for stage in Stage for task in tasks_of(book, stage))
    return [task for task in tasks if task.is_observed or task.code in FIT_UPS]


def weld_tasks(book: RuleBook, stage: Stage, facts: WeldFacts) -> list[Task]:
    """The stage's tasks that concern this weld. An unknown type or thickness excuses none."""
    return [task for task in tasks_of(book, stage) if _concerns(task, facts)]


def _concerns(task: Task, facts: WeldFacts) -> bool:
    if task.code in FIT_UPS:
        return facts.type is None or (facts.type == "fillet") == (task.code == FILLET_FIT_UP)
    if task.stage != Stage.OTHER:
        return True
    thickest = facts.thickness and max(facts.thickness, facts.base_thickness or facts.thickness)
    is_light = thickest and thickest <= limit_for(thickest, HEAVY_SHAPE_OVER)
    if task.code == "heavy-access-holes" and is_light:
        return False
    return CONDITION_OF.get(task.code) in (facts.conditions or ())


def titles(codes: Iterable[str]) -> list[Text]:
    return [Text(TASK_TITLES[code]) for code in codes]


def listed(codes: Sequence[str]) -> Text:
    """Titles hold commas of their own, so each is a sentence."""
    first, *rest = titles(codes)
    if not rest:
        return Text("{facts}.", facts=first)
    return Text("{task}. {others}", task=first, others=listed(codes[1:]))


@dataclass(frozen=True, slots=True)
class Look:
    """One record that no correction has superseded."""

    id: int  # in the order of entry
    day: date
    capacity: str
    passed: Collection[str] = ()
    failed: Collection[str] = ()
    objection: Text | None = None  # why its passes do not count
    outdated: Text | None = None  # why they, though sound when given, do not hold for the work as it is


@dataclass(frozen=True, slots=True)
class Standing:
    state: State
    owner: str = ""
    note: Text | None = None


ACCEPTED = Standing(State.ACCEPTED)
NEVER_RECORDED = N_("The work went ahead with no record of this checklist.")


def standing(
    book: RuleBook,
    owed: Sequence[Task],
    looks: Iterable[Look],
    *,
    overtaken: bool = False,
    mended_after: int | None = None,
) -> Standing:
    """Whoever finds a failure, it binds, even on a task that is not owed, until it is mended and passed.

    `overtaken`: the next stage has begun, so what is open can no longer be looked at.
    `mended_after`: the contractor has reported a mending since the look with this id.
    """
    looks = sorted(looks, key=lambda look: (look.day, look.id))
    owners = {task.code: task.owner(book) for task in owed}
    failures = {code: look for look in looks for code in unanswered(book, owed, look, looks, mended_after)}
    owners = {**owners, **{code: owners.get(code, look.capacity) for code, look in failures.items()}}
    passed, objections = set(), {}
    for look in looks:
        for code in owners.keys() & look.passed:
            objection = look.objection or capacity_objection(book, look.capacity, owners[code])
            if objection := objection or (None if code in DONE_ONCE else look.outdated):
                objections[code] = objection
            elif code not in failures:
                passed.add(code)
    pending = [code for code in owners if code not in passed]
    if not pending:
        return ACCEPTED
    note = next((objections[code] for code in pending if code in objections), None)
    if failures:
        last = max(failures.values(), key=lambda look: look.id)
        note = rejected_on(last.day, list(failures))
        if (mended_after or 0) < last.id:
            if not any(unanswered(book, owed, look, looks, last.id) for look in failures.values()):
                unreported = Text(
                    "It was accepted later, which counts once the contractor reports the mending."
                )
                return Standing(
                    State.REJECTED, CONTRACTOR, Text("{first} {second}", first=note, second=unreported)
                )
            if not overtaken:
                return Standing(State.REJECTED, CONTRACTOR, note)
    if overtaken:
        unseen = Text("Not recorded: {tasks}", tasks=listed(pending)) if passed else Text(NEVER_RECORDED)
        return Standing(State.FLAGGED, ENGINEER, note or unseen)
    return Standing(State.DUE, QA if any(owners[code] == QA for code in pending) else QC, note)


def unanswered(
    book: RuleBook, owed: Sequence[Task], failure: Look, looks: Sequence[Look], mended_after: int | None
) -> list[str]:
    """Its failed tasks that still bind. An answer is a mending, and a pass both dated and entered after it."""
    if not failure.failed or (mended_after or 0) < failure.id:
        return list(failure.failed)
    owners = {task.code: task.owner(book) for task in owed}
    later = [
        look for look in looks if look.id > failure.id and look.day >= failure.day and not look.objection
    ]
    return [
        code
        for code in failure.failed
        if not any(
            code in look.passed
            and not capacity_objection(book, look.capacity, owners.get(code, failure.capacity))
            for look in later
        )
    ]


def rejected_on(day: date, codes: Sequence[str]) -> Text:
    return Text("Rejected on {day}: {tasks}", day=day, tasks=listed(codes))


def capacity_objection(book: RuleBook, capacity: str, owner: str) -> Text | None:
    if capacity == QC and owner == QA:
        return Text(
            "Accepted by QC. QA still owes it, unless the engineer leaves it to QC ({clause}).",
            clause=book.clauses["left_to_qc"],
        )
    return None


def run_needed(book: RuleBook) -> int | None:
    """Accepted fit-ups in a row that earn the relaxation. None where the book has no such rule."""
    table = book.tables.get(RELAXATION_TABLE)
    return table.values["accepted_in_a_row"] if table else None


def current_run(fit_ups: Iterable[tuple[int, bool]]) -> list[int]:
    """From (weld, accepted) in order of time, the welds accepted since the last rejection, each once."""
    run: dict[int, None] = {}
    for weld, accepted in fit_ups:
        if accepted:
            run[weld] = None
        else:
            run.clear()
    return list(run)
