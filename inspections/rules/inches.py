"""AWS and AISC give a limit in inches and in millimetres, and the two differ a little: 1½ in. [38 mm].

The tables hold the millimetres. A limit that the engineer has changed to another number has no twin.
"""

from decimal import Decimal
from fractions import Fraction

from qa_project.kit.numbers import INCH

Number = Decimal | int
# Sizes are stored to a thousandth of a millimetre, and often typed to a hundredth.
EXACTLY = Decimal("0.005")
_TENTH = Decimal("0.1")


def millimetres(inches: str) -> Decimal:
    """From `3/4` or `1-1/8`."""
    size = sum(map(Fraction, inches.split("-")), Fraction())
    return INCH * size.numerator / size.denominator


_TWINS = {
    Decimal(metric): millimetres(inches)
    for metric, inches in {
        "0.25": "1/100",
        "1": "1/32",
        "2": "1/16",
        "2.5": "3/32",
        "3": "1/8",
        "5": "3/16",
        "6": "1/4",
        "8": "5/16",
        "10": "3/8",
        "12": "1/2",
        "16": "5/8",
        "20": "3/4",
        "25": "1",
        "38": "1-1/2",
        "50": "2",
        "65": "2-1/2",
        "75": "3",
        "100": "4",
        "200": "8",
    }.items()
}


def twin(limit: Number | float) -> Decimal:
    """The limit's inch value in mm, or the limit itself where it has none."""
    metric = Decimal(str(limit))
    return _TWINS.get(metric, metric)


def lower_end(limit: Number | float) -> Decimal:
    """Where a band of thickness begins, in either unit. 5/16 in. is also written as 7.9."""
    metric = Decimal(str(limit))
    inches = _TWINS.get(metric)
    return metric if inches is None else min(metric, inches, inches.quantize(_TENTH))


def upper_end(limit: Number | float) -> Decimal:
    """Where a band of thickness ends, in either unit."""
    return max(Decimal(str(limit)), twin(limit))


def limit_for(size: Number, limit: Number | float) -> Decimal:
    """The limit in the size's own unit, so that 2 in. meets "50 mm" and 50.1 mm does not."""
    return Decimal(size) if abs(size - twin(limit)) <= EXACTLY else Decimal(str(limit))


def is_in_inches(size: Number) -> bool:
    """A whole number of sixteenths."""
    sixteenth = INCH / 16
    return abs(size - round(size / sixteenth) * sixteenth) <= EXACTLY
