"""Shorthand for the engine's tests."""

import copy

import pytest

from design_checks.engine.calc import Calc
from design_checks.engine.edition import edition
from design_checks.engine.quantity import constant
from design_checks.engine.registry import InvalidInput, checks, run

# Each φ with its Ω.
OMEGA = {1.0: 1.5, 0.9: 1.67, 0.85: 1.76, 0.8: 1.88, 0.75: 2.0, 0.7: 2.14, 0.65: 2.31}
both_methods = pytest.mark.parametrize("method", ["LRFD", "ASD"])


def available(nominal, phi, method):
    return phi * nominal if method == "LRFD" else nominal / OMEGA[phi]


def near(expected, tolerance=0.005):
    return pytest.approx(expected, rel=tolerance)


def mm(size):
    return constant(size, "mm")


def mpa(stress):
    return constant(stress, "MPa")


def calc(method="LRFD", code="mabhas10-1401"):
    return Calc(edition(code), method)


def changed(typed, changes):
    """A copy with dotted paths set. `plate__width` stands for `plate.width`."""
    typed = copy.deepcopy(typed)
    for path, value in changes.items():
        *groups, key = path.replace("__", ".").split(".")
        target = typed
        for group in groups:
            target = target.setdefault(group, {})
        target[key] = value
    return typed


def example(name, /, **changes):
    return changed(checks()[name].example, changes)


def outcome(name, /, **changes):
    return run(example(name, **changes))


def values(result):
    return result.summary()["values"]


def failed(result):
    return {state.id for state in result.limit_states if not state.ok}


def errors(typed, overrides=None):
    with pytest.raises(InvalidInput) as refusal:
        run(typed, overrides)
    return {path: str(text) for path, text in refusal.value.errors}


def assert_strengths(result, method, **expected):
    """Each keyword is a limit state's id with its nominal strength, in kN or kN·m, and its φ."""
    found = {id: result.state(id).capacity.number() for id in expected}
    assert found == {id: near(available(*pair, method)) for id, pair in expected.items()}
