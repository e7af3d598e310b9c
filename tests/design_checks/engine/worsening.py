"""Makes any check's input worse, one field at a time: more load, less steel or a longer member."""

import random
import re
from contextlib import suppress

from design_checks.engine.coverage import coverage
from design_checks.engine.edition import edition
from design_checks.engine.materials import GRADES
from design_checks.engine.registry import InvalidInput, run
from design_checks.engine.sections import SectionInput
from design_checks.engine.sections.catalogue import CATALOGUE, catalogue_name
from tests.design_checks.engine.running import changed

STEEL = re.compile(r"(\w+_)?(t|tf|tw|thickness|leg|throat|doubler)|size|weld_length|Fy|Fu|Fexx|fc|embedment")
MEMBER_LENGTH = re.compile(r"KL[xyz]|Lb(_\w+)?|(clear_)?span|unbraced_length|brace_spacing")
# Where the standard changes from one curve to the next, its rounded constants leave steps of this size.
STEP_BETWEEN_CURVES = 1.003


def at(typed, path):
    for key in path.split("."):
        typed = typed.get(key) if isinstance(typed, dict) else None
    return typed


def spelled_out(check, code):
    """The example with plate sizes for its catalogue names and strengths for its grades, so that they can vary."""
    typed, data = changed(check.example, {"code": code}), edition(code).data
    for spec in check.fields:
        value = at(typed, spec.path)
        if spec.model is SectionInput and isinstance(value, str):
            sizes = CATALOGUE.get(catalogue_name(value), {"shape": ""})
            if sizes["shape"] in ("I", "angle"):
                typed = changed(typed, {spec.path: sizes | {"rolled": True}})
        elif spec.choices == GRADES and value:
            for name in ("Fy", "Fu"):
                if not at(typed, path := spec.path.removesuffix("grade") + name):
                    typed = changed(typed, {path: float(data[f"steel_{name}.{value}"].value)})
    return typed


def direction(check, spec):
    """1 if more of the field is worse, −1 if less is, and 0 if it is neither load, steel nor length."""
    name = spec.path.rpartition(".")[2]
    is_member = check.family in ("member", "seismic", "guideline") and spec.path == "length"
    if spec.type != "quantity":
        return 0
    if spec.load or is_member or MEMBER_LENGTH.fullmatch(name):
        return 1
    return -1 if STEEL.fullmatch(name) else 0


def strengths(result):
    return {state.id: state.ratio for state in result.limit_states if state.kind == "strength"}


def strength_rose(before, after):
    return after.capacity.value > before.capacity.value * STEP_BETWEEN_CURVES


def designs(check, rng, count):
    """The example in each code, then `count` designs around it, each with its result."""
    for index in range(len(check.codes) + count):
        code = check.codes[index % len(check.codes)]
        typed = spelled_out(check, code) | {"method": rng.choice(check.methods[code])}
        result = run(typed)
        if index >= len(check.codes):
            for path, value, _ in varying(check, result):
                with suppress(InvalidInput):
                    if rng.random() < 0.4:
                        other = changed(typed, {path: value * rng.uniform(0.6, 1.6)})
                        typed, result = other, run(other)
        yield typed, result


def varying(check, result):
    given = {item.path: item.amount.number() for item in result.given if item.amount}
    for spec in check.fields:
        if given.get(spec.path) and (sense := direction(check, spec)):
            yield spec.path, given[spec.path], sense


def reversals(check, seed=13, count=1):
    """Each ratio that fell, or failure that vanished, by (field, limit state, whether its strength rose)."""
    rng, found = random.Random(f"{seed} {check.name}"), {}
    for typed, before in designs(check, rng, count):
        for path, value, sense in varying(check, before):
            worse = value * rng.uniform(1.03, 1.6) ** sense
            try:
                after = run(changed(typed, {path: worse}))
            except InvalidInput:
                continue
            later = strengths(after)
            for id, ratio in strengths(before).items():
                vanished = id not in later and ratio > 1 and after.verdict == "pass"
                # Past 1, an interaction formula may step down where it changes branch.
                if vanished or later.get(id, ratio) < min(ratio, 1.01) / STEP_BETWEEN_CURVES:
                    story = f"{value:.4g} → {worse:.4g} takes {ratio:.3f} to {later.get(id, 0):.3f}"
                    rose = id in later and strength_rose(before.state(id), after.state(id))
                    found.setdefault((path, id, rose), (story, typed))
    return found


def unexcused(check, found):
    exceptions = coverage(check.name).exceptions
    return {key: case for key, case in found.items() if not any(rule.excuses(*key) for rule in exceptions)}
