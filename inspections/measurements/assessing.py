"""The computed verdict of a result. It is never stored, so it follows the weld's facts and the tables."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from typing import Any, Protocol

from inspections.ndt.models import Inspection, Verdict
from inspections.rules.book import RuleBook
from inspections.rules.facts import WeldFacts
from inspections.rules.findings import Assessment, Computed
from inspections.rules.ultrasonic import READINGS, assess_ultrasonic, check_ultrasonic
from inspections.rules.visual import assess_visual, check_visual
from qa_project.kit.messages import InputError, Text


class Measured(Protocol):
    """A result, or a draft of one."""

    @property
    def method(self) -> str: ...
    @property
    def readings(self) -> Mapping[str, Any] | None: ...
    @property
    def indications(self) -> Sequence[Mapping[str, Any]]: ...


def assess(result: Measured, facts: WeldFacts, book: RuleBook) -> Assessment | None:
    """None where nothing was measured."""
    if result.method == "VT" and result.readings:
        return assess_visual(result.readings, facts, book)
    if result.method == "UT" and result.indications:
        return assess_ultrasonic(result.indications, facts, book)
    return None


def check_readings(result: Measured, facts: WeldFacts) -> None:
    if result.readings:
        if result.method != "VT":
            raise InputError(Text("These readings belong to a {method} result.", method="VT"), "readings")
        check_visual(result.readings, facts)
    if result.method == "UT":
        check_ultrasonic(result.indications, facts)
    elif any(found.get(name) is not None for found in result.indications for name in READINGS):
        raise InputError(Text("These readings belong to a {method} result.", method="UT"), "indications")


def overruled(inspection: Inspection, book: RuleBook) -> Assessment | None:
    """The computed verdict, where the inspector accepted a weld that the readings do not show to be sound."""
    if inspection.verdict != Verdict.ACCEPTED or not (inspection.readings or inspection.indications):
        return None
    assessment = assess(inspection, inspection.weld.facts, book)
    return assessment if assessment and assessment.verdict != Computed.ACCEPTED else None


def case_of(inspection: Inspection, assessment: Assessment) -> str:
    """What the engineer decides on. It outlives a mended report number, but no other reading or reason."""
    faults = [fault.to_json() for fault in assessment.faults]
    content = [inspection.weld_id, inspection.code, inspection.repair, inspection.leniency_reason, faults]
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()
