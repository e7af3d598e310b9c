"""An approved check of each family, an approved RBS, one that waits for review and one that fails."""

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


def load(demo: Demo) -> None:
    for family in FAMILIES:
        if inputs := next(_passing_examples(demo, family), None):
            record = _prepare(demo, 172, inputs)
            with demo.on(169):
                services.review(
                    demo.engineer, record, revision=1, decision=Status.APPROVED, confirmed=inputs["confirmed"]
                )
    if demo.project.rulebook.startswith("aisc"):
        _prepare(demo, 12, AMERICAN_COLUMN)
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
