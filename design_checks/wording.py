"""How a result is put into words, alike on the command line, on pages and in files."""

import math

from design_checks.engine.result import HIGHEST_RATIO, ROUNDING
from qa_project.kit.messages import N_, Text

VERDICTS = {"pass": N_("Check passes"), "fail": N_("Check fails"), "incomplete": N_("Incomplete: not a pass")}
UNCONFIRMED = N_(
    "† The verdict rests on rules or values that were not checked against the standard's own text."
)


def dagger(unconfirmed: bool) -> str:
    return "\u00a0†" if unconfirmed else ""


def ratio_text(ratio: float | None) -> str:
    """Two decimals, but a ratio that fails is never rounded down to 1."""
    if ratio is None or ratio >= HIGHEST_RATIO:
        return "—"
    return f"{math.ceil(ratio * 1000) / 1000:.3f}" if 1 + ROUNDING < ratio < 1.01 else f"{ratio:.2f}"


def problems_text(errors: list[tuple[str, Text]]) -> Text:
    """The engine's errors as one sentence, each after the path of its field."""
    named = [Text("{field}: {problem}", field=path, problem=text) if path else text for path, text in errors]
    return Text("{problems}", problems=named)
