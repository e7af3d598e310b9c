"""An approved check of each family, an approved RBS, one that fails, and local details that wait for review."""

from collections.abc import Iterator
from typing import Any

from design_checks import services
from design_checks.editor import example_for
from design_checks.engine.check import FAMILIES
from design_checks.engine.registry import InvalidInput, checks, run
from design_checks.models import DesignCheck, Status
from qa_project.core.demo import Demo
from qa_project.kit import catalogs

ORDER = 40
# Tried first for their families. The frame's moment connections are RBS.
PREFERRED = ("rbs", "shear_tab", "bolt_group", "beam", "composite_beam")
AMERICAN_COLUMN = {
    **{"check": "column", "code": "aisc360-16", "section": "W14x90", "grade": "A992"},
    **{"KLx": "14'-6\"", "KLy": "14'-6\"", "Pu": "840 kips"},
}
AMERICAN_SPLICE = {
    **{"check": "beam_splice", "code": "aisc360-16", "member": {"section": "W18x50", "grade": "A992"}},
    "bolt": {"grade": "A325", "diameter": "7/8 in."},
    "flange_plate": {"width": '7-1/2"', "thickness": '3/4"', "grade": "A572-50", "rows": 4}
    | {"pitch": '3"', "gauge": '4"', "end_distance": '1-3/4"'},
    "web_plates": {
        "thickness": '5/16"',
        "grade": "A572-50",
        "rows": 4,
        "pitch": '3"',
        "end_distance": '1-3/4"',
    },
    **{"gap": '1/2"', "Mu": "220 ft-kips", "Vu": "45 kips"},
}
AMERICAN_CHEVRON = {
    **{"check": "chevron_gusset", "code": "aisc360-16", "beam": {"section": "W21x62", "grade": "A992"}},
    "brace": {"section": "HSS5x5x3/8", "grade": "A500-C"},
    "gusset": {"thickness": '5/8"', "width": '54"', "height": '20"', "leg": '5/16"', "grade": "A572-50"},
    "welded": {"leg": '1/4"', "lap": '10"'},
    **{"angle": 45, "clearance": '8"', "Tu": "140 kips", "Pu": "120 kips"},
}
TOE_TO_TOE = {"brace": {"section": {"name": "2UNP120", "toe_to_toe": True, "gap": 15}, "grade": "ST37"}}


def load(demo: Demo) -> None:
    for family in FAMILIES:
        if inputs := next(_passing_examples(demo, family), None):
            record = _prepare(demo, 172, inputs)
            with demo.on(169):
                services.review(
                    demo.engineer, record, revision=1, decision=Status.APPROVED, confirmed=inputs["confirmed"]
                )
    for inputs in local_details(demo.project.rulebook):
        _prepare(demo, 12, inputs | {"confirmed": [item.id for item in run(inputs).confirmations]})
    lap = example_for(checks()["bolted_lap"], demo.project.rulebook)
    failing = _prepare(
        demo, 9, lap | {"load_cases": [{"name": "1.2D+1.6L"}, {"name": "1.2D+L+E", "Tu": 1.5 * lap["Tu"]}]}
    )
    with demo.on(7):
        comment = demo.words("Add a row of bolts.", "یک ردیف پیچ اضافه شود.")
        services.review(demo.engineer, failing, revision=1, decision=Status.RETURNED, comment=comment)
    base = example_for(checks()["base_plate"], demo.project.rulebook)
    ribs = {"thickness": 20, "height": 250, "leg": 10, "grade": "ST37", "both_ways": True}
    _prepare(demo, 2, base | {"stiffeners": ribs, "anchors": base["anchors"] | {"spacing": 190}, "Muy": 40})


def local_details(rulebook: str) -> list[dict[str, Any]]:
    def example(name: str) -> dict[str, Any]:
        return example_for(checks()[name], rulebook)

    if rulebook.startswith("aisc"):
        return [AMERICAN_COLUMN, AMERICAN_SPLICE, AMERICAN_CHEVRON]
    return [
        example("chevron_gusset") | TOE_TO_TOE,
        *map(example, ("built_up_member", "castellated_beam", "welded_column_splice")),
    ]


def _passing_examples(demo: Demo, family: str) -> Iterator[dict[str, Any]]:
    members = [check for check in checks().values() if check.family == family]
    for check in sorted(members, key=lambda check: check.name not in PREFERRED):
        for inputs in (example_for(check, demo.project.rulebook), check.example):
            try:
                result = run(inputs)
            except InvalidInput:
                continue
            if not result.not_checked and result.verdict != "fail":
                yield inputs | {"confirmed": [item.id for item in result.confirmations]}


def _prepare(demo: Demo, days_ago: int, inputs: dict[str, Any]) -> DesignCheck:
    name = catalogs.translator(demo.project.language)(checks()[inputs["check"]].title)
    title = demo.words(f"{name} (invented)", f"{name} (ساختگی)")
    with demo.on(days_ago):
        return services.create(demo.contractor, demo.project, inputs=inputs, title=title, submit=True)
