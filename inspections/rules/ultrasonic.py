"""The rating and class of UT indications, and whether the weld may keep them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from math import floor
from typing import Any

from inspections.rules.book import RuleBook
from inspections.rules.facts import FACT_LABELS, WeldFacts
from inspections.rules.findings import (
    Assessment,
    Computed,
    Finding,
    at_most,
    exact,
    is_across_tension,
    is_cyclic,
    needs,
)
from inspections.rules.inches import limit_for, lower_end, upper_end
from qa_project.kit.messages import N_, InputError, Text

TABLE = "ut_classes"
# An indication has all of these or none.
READINGS = ("angle", "gain", "reference_gain", "sound_path")
INCH, HALF = Decimal("25.4"), Decimal("0.5")
Values = Mapping[str, Any]


def attenuation(sound_path: Decimal) -> int:
    """c, in dB, for a sound path in mm."""
    return max(0, floor(2 * (sound_path - INCH) / INCH + HALF))


def rating(gain: Decimal, reference_gain: Decimal, sound_path: Decimal) -> int:
    """d = a − b − c, to a whole dB. Lower is worse."""
    return floor(gain - reference_gain - attenuation(sound_path) + HALF)


def ut_class(d: int, thickness: Decimal, angle: Decimal, cyclic_tension: bool, values: Values) -> str | None:
    """None outside the table."""
    bands = values["cyclic_tension" if cyclic_tension else "static"]
    band = min((band for band in bands if thickness <= upper_end(int(band))), key=int, default=None)
    if band is None or thickness < lower_end(values["least_thickness"]):
        return None
    highest = next((row for probe, row in bands[band].items() if int(probe) == angle), None)
    if highest is None:
        return None
    return next((name for name, most in zip("ABC", highest, strict=True) if d <= most), "D")


def check_ultrasonic(indications: Sequence[Values], facts: WeldFacts) -> None:
    """Refuses readings that cannot all be true of this weld."""
    thickest = max(filter(None, (facts.thickness, facts.base_thickness)), default=None)
    for number, found in enumerate(map(exact, indications), 1):
        given = [name for name in READINGS if found.get(name) is not None]
        depth = found.get("depth") or 0
        if not given:
            continue
        if len(given) < len(READINGS):
            text = Text(
                "Indication {number} needs the probe angle, both gains and the sound path.", number=number
            )
        elif depth > found["sound_path"]:
            text = Text("Indication {number} cannot lie deeper than its sound path.", number=number)
        elif thickest and depth > thickest:
            text = Text("Indication {number} cannot lie deeper than {most} mm.", number=number, most=thickest)
        else:
            continue
        raise InputError(text, "indications")


@dataclass(frozen=True)
class _Flaw:
    """An indication of class B or C."""

    number: int
    ut_class: str
    start: Decimal | None
    length: Decimal | None
    depth: Decimal | None


def assess_ultrasonic(indications: Sequence[Values], facts: WeldFacts, book: RuleBook) -> Assessment | None:
    table = book.tables[TABLE]
    values = exact(table.values)
    numbered = list(enumerate(map(exact, indications), 1))
    if all(found.get("gain") is None for _number, found in numbered):
        return None
    findings = [
        replace(_classify(number, found, facts, values), indication=number) for number, found in numbered
    ]
    flaws = [
        _Flaw(number, finding.ut_class, found.get("start"), found.get("length"), found.get("depth"))
        for (number, found), finding in zip(numbered, findings, strict=True)
        if finding.ut_class in ("B", "C")
    ]
    for flaw in flaws:
        findings += [
            replace(finding, indication=flaw.number)
            for finding in (*_length(flaw, facts, values["longest"]), *_spacing(flaw, flaws, facts, values))
        ]
    return Assessment(table, sorted(findings, key=lambda finding: finding.indication or 0))


def _name(number: int) -> Text:
    return Text("Indication {number}", number=number)


def _classify(number: int, found: Values, facts: WeldFacts, values: Values) -> Finding:
    if found.get("gain") is None:
        return needs(_name(number), N_("Indication gain, a (dB)"))
    d = rating(found["gain"], found["reference_gain"], found["sound_path"])
    working = (
        f"d = {found['gain']} − {found['reference_gain']} − {attenuation(found['sound_path'])} → {d:+} dB"
    )
    what = Text("Indication {number}, {working}", number=number, working=working)
    for fact in ("type", "thickness", "conditions"):
        if getattr(facts, fact) is None:
            return replace(needs(what, FACT_LABELS[fact]), rating=d)
    assert facts.thickness is not None
    if facts.type != "CJP":
        return Finding(
            Computed.OUTSIDE, Text("{what}: outside the table, which is for CJP welds.", what=what), rating=d
        )
    name = ut_class(d, facts.thickness, found["angle"], _is_cyclic_tension(facts), values)
    if name is None:
        text = Text(
            "{what}: a {angle} probe on {thickness} mm is outside the table.",
            what=what,
            angle=f"{found['angle']}°",
            thickness=facts.thickness,
        )
        return Finding(Computed.OUTSIDE, text, rating=d)
    verdict = Computed.REJECTED if name == "A" else Computed.ACCEPTED
    return Finding(verdict, Text("{what}: class {name}.", what=what, name=name), rating=d, ut_class=name)


def _is_cyclic_tension(facts: WeldFacts) -> bool:
    return is_cyclic(facts) and is_across_tension(facts)


def _length(flaw: _Flaw, facts: WeldFacts, longest: Values) -> Iterator[Finding]:
    if flaw.length is None:
        yield needs(_name(flaw.number), FACT_LABELS["length"])
        return
    limit, outer = limit_for(flaw.length, longest[flaw.ut_class]), longest["C_cyclic_in_outer_quarters"]
    if flaw.ut_class == "C" and _is_cyclic_tension(facts) and facts.thickness:
        if flaw.depth is None:
            if outer < flaw.length <= limit:
                yield needs(_name(flaw.number), N_("Depth (mm)"))
                return
        elif not facts.thickness < 4 * flaw.depth < 3 * facts.thickness:
            limit = outer
    what = Text("Length of indication {number}, class {name} (mm)", number=flaw.number, name=flaw.ut_class)
    yield at_most(what, flaw.length, limit)


def _spacing(flaw: _Flaw, flaws: list[_Flaw], facts: WeldFacts, values: Values) -> Iterator[Finding]:
    times, in_tension = values["spacing_in_lengths"], is_across_tension(facts)
    if flaw.length is None or not (in_tension or len(flaws) > 1):
        return
    if flaw.start is None:
        yield needs(_name(flaw.number), N_("Start (mm)"))
        return
    end = flaw.start + flaw.length
    for other in flaws:
        if other.number > flaw.number and other.start is not None and other.length is not None:
            gap = max(other.start - end, flaw.start - other.start - other.length, Decimal(0))
            if gap < (least := times * max(flaw.length, other.length)):
                text = Text(
                    "Indications {first} and {second} are {gap} mm apart, less than {least}.",
                    first=flaw.number,
                    second=other.number,
                    gap=gap,
                    least=least,
                )
                yield Finding(Computed.REJECTED, text)
    if in_tension:
        gap = flaw.start if facts.length is None else min(flaw.start, facts.length - end)
        if gap < times * flaw.length:
            text = Text(
                "Indication {number} is {gap} mm from the weld's end, less than {least}.",
                number=flaw.number,
                gap=gap,
                least=times * flaw.length,
            )
            yield Finding(Computed.REJECTED, text)
        elif facts.length is None:
            yield needs(_name(flaw.number), N_("Length of the weld"))
