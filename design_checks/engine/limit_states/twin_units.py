"""AISC 360 prints each limit in inches and in rounded millimetres. A size that meets either one is sound."""

from design_checks.engine.calc import Calc
from design_checks.engine.edition import AISC
from design_checks.engine.quantity import Q, constant

INCH = 25.4
SIXTEENTH = INCH / 16
# Sizes typed in inches add up with rounding errors, which must not decide a fit or a branch.
SLACK = 1e-6


def _in_inches(limit: Q, inches: float | None) -> Q:
    size = round(float(limit) / SIXTEENTH) / 16 if inches is None else inches
    return constant(size, "in").named(limit.symbol)


def lower_limit(c: Calc, provided: float, limit: Q, inches: float | None = None) -> Q:
    """The metric minimum, or its twin where only that is met. The twin defaults to the nearest sixteenth."""
    twin = _in_inches(limit, inches)
    return twin if c.code == AISC and twin - SLACK <= provided < limit else limit


def upper_limit(c: Calc, provided: float, limit: Q, inches: float | None = None) -> Q:
    twin = _in_inches(limit, inches)
    return twin if c.code == AISC and limit < provided <= twin + SLACK else limit


def is_up_to(c: Calc, size: float, limit: float, inches: float | None = None) -> bool:
    return size <= upper_limit(c, size, constant(float(limit), "mm"), inches) + SLACK
