"""A list of welders as an import: one row for each test, or for a welder with none."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any

from django.utils.translation import gettext_lazy as _

from inspections.imports.kinds import ImportKind, Line, Plan, Progress, Reading, changed, stated
from inspections.qualifications import services
from inspections.qualifications.models import Qualification
from inspections.rules.facts import LONGEST_MARK
from inspections.rules.welders import TESTS
from inspections.rules.wps import PROCESSES
from inspections.welds.checks import ENTER_WELDS, refusal_to_rename
from inspections.welds.models import Welder
from inspections.welds.services import ensure_welders
from inspections.wps.checks import LIMITS, possible_day, possible_sizes
from qa_project.core.audit import Write
from qa_project.kit.messages import N_, InputError, Text
from qa_project.kit.sheets import Field, Row
from qa_project.kit.sheets.reading import Vocabulary, is_blank
from qa_project.kit.text import match_key

FIELDS = (
    Field(
        "stamp",
        N_("Stamp"),
        (
            "Stencil",
            "Welder",
            "Welder ID",
            "Welder No",
            "Welder stamp",
            "کد جوشکار",
            "شماره جوشکار",
            "جوشکار",
        ),
        required=True,
    ),
    Field("name", N_("Name"), ("Welder name", "Full name", "نام جوشکار", "نام و نام خانوادگی")),
    Field("employer", N_("Employer"), ("Company", "Contractor", "شرکت", "پیمانکار")),
    Field("process", N_("Process"), ("Welding process", "فرآیند", "فرآیند جوشکاری", "روش جوشکاری")),
    Field("test", N_("Welder's test"), ("Position", "Test position", "وضعیت آزمون", "وضعیت جوشکاری")),
    Field(
        "thickness",
        N_("Test plate"),
        ("Thickness", "Test thickness", "Coupon thickness", "ضخامت"),
        measured=True,
    ),
    Field("tested_on", N_("Test date"), ("Date", "Date of test", "Qualification date", "تاریخ", "تاریخ تست")),
    Field("number", N_("Certificate number"), ("Certificate", "Certificate No", "WQT No", "WPQ No")),
    Field("examiner", N_("Examiner"), ("Examining body", "Tested by")),
    Field("result", N_("Result"), ("Test result", "نتیجه آزمون"), words="test-result"),
)
LABELS = {column.name: column.label for column in FIELDS}
PROCESS = Vocabulary(
    "process",
    N_("Process"),
    {process: process for process in PROCESSES},
    {
        "SMAW": ("111", "MMA", "MMAW", "stick", "دستی", "الکترود دستی"),
        "GMAW": ("131", "135", "MIG", "MAG", "MIG/MAG", "CO2"),
        "FCAW": ("114", "136", "توپودری"),
        "SAW": ("121", "زیرپودری"),
        "GTAW": ("141", "TIG", "آرگون"),
    },
)
TEST = Vocabulary(
    "test",
    N_("Welder's test"),
    {test: test for test in TESTS},
    {f"3{kind}+4{kind}": tuple(f"3{kind}{joiner}4{kind}" for joiner in ("&", "/", ",", "")) for kind in "GF"},
)
RESULT = Vocabulary(
    "test-result",
    N_("Result"),
    {"accepted": N_("Accepted"), "rejected": N_("Rejected")},
    {
        "accepted": ("acc", "pass", "passed", "ok", "قبول"),
        "rejected": ("rej", "fail", "failed", "رد", "مردود"),
    },
)
_NEEDED = ("process", "test", "thickness", "tested_on")


@dataclass
class WelderPlan:
    stamp: str
    known: dict[str, str]
    changes: dict[str, str] = field(default_factory=dict)
    tests: list[dict[str, Any]] = field(default_factory=list)


def plan_welder_list(reading: Reading) -> Plan:
    project, cells = reading.project, reading.cells
    stored = {welder.key: welder for welder in Welder.objects.filter(project=project)}
    welders = {
        key: WelderPlan(welder.stamp, {"name": welder.name, "employer": welder.employer})
        for key, welder in stored.items()
    }
    recorded = Qualification.objects.filter(project=project).values_list(
        "welder__key", *services.IDENTITY, "thickness"
    )
    plates = {found[:-1]: found[-1] for found in recorded}
    lines, named = [], {}
    for row in cells.tables.rows():
        if not (stamp := cells.mark(row, "stamp", LONGEST_MARK)):
            continue
        key = match_key(stamp)
        line = Line(row, stamp, is_new=key not in welders)
        welder = named[key] = welders.setdefault(key, WelderPlan(stamp, {"name": "", "employer": ""}))
        for name, old in welder.known.items():
            if (new := cells.text(row, name, 150)) and new != old:
                # A file's one reason vouches for no single name, so QA corrects it on the welder's page.
                if (
                    name == "name"
                    and key in stored
                    and (refusal := refusal_to_rename(stored[key], new, (), ""))
                ):
                    reading.refuse(line, refusal.text, name)
                    continue
                welder.known[name] = welder.changes[name] = new
                line.changes.append(changed(LABELS[name], old, new) if old else stated(LABELS[name], new))
        if test := _read_test(reading, row, line):
            identity = (key, *(test[name] for name in services.IDENTITY))
            if identity not in plates:
                plates[identity] = test["thickness"]
                welder.tests.append(test)
                line.changes += [stated(LABELS[name], value) for name, value in test.items() if value]
            elif plates[identity] != test["thickness"]:
                text = Text(
                    "This test is on record with a plate of {plate} mm. Correct it on its page.",
                    plate=plates[identity],
                )
                reading.refuse(line, text, "thickness")
        lines.append(line)
    return Plan(lines, partial(_apply, list(named.values())))


def _read_test(reading: Reading, row: Row, line: Line) -> dict[str, Any] | None:
    cells = reading.cells
    if all(is_blank(row.value(name)) for name in _NEEDED):
        return None
    test: dict[str, Any] = {
        "process": cells.word(row, "process", PROCESS),
        "test": cells.word(row, "test", TEST),
        "thickness": cells.length(row, "thickness", int(LIMITS["thickness"][1])),
        "tested_on": cells.day(row, "tested_on"),
    }
    if lacking := [name for name in _NEEDED if test[name] is None]:
        text = Text(
            "The test is not entered, for lack of: {facts}.", facts=[Text(LABELS[name]) for name in lacking]
        )
        reading.refuse(line, text, lacking[0])
        return None
    if row.column("result") and cells.word(row, "result", RESULT) != "accepted":
        reading.refuse(line, Text("Only a passed test is entered."), "result")
        return None
    try:
        possible_sizes(test)
        possible_day(test["tested_on"], cells.today, "tested_on")
    except InputError as error:
        reading.refuse(line, error.text, error.field or "")
        return None
    return test | {
        "number": cells.text(row, "number", LONGEST_MARK),
        "examiner": cells.text(row, "examiner", 200),
    }


def _apply(plans: list[WelderPlan], write: Write, progress: Progress) -> None:
    welders = ensure_welders(write, [plan.stamp for plan in plans])
    for done, plan in enumerate(plans):
        progress(done, len(plans))
        welder = welders[match_key(plan.stamp)]
        write.change("welder.changed", welder, plan.changes)
        for test in plan.tests:
            services.enter_test(write, welder, test)


WELDER_LIST = ImportKind(
    name="welders",
    label=_("Welder list"),
    fields=FIELDS,
    plan=plan_welder_list,
    roles=ENTER_WELDS,
    list_page="qualifications",
    vocabularies=(PROCESS, TEST, RESULT),
    template_fields=tuple(name for name in LABELS if name != "result"),
)
