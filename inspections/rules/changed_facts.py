"""A verdict is given against the facts on record. These changes of them leave it without a basis."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

from inspections.rules.facts import FACT_LABELS, LARGEST, VOCABULARY, WeldFacts
from inspections.rules.findings import is_across_tension, is_cyclic
from qa_project.kit.messages import Text

# A longer weld is not among the reasons: the earlier test then covers only a part of it.
WATCHED = ("type", "joint", "thickness", "base_thickness", "throat", "length", "conditions")


def as_they_were(facts: WeldFacts, before: dict[str, Any]) -> WeldFacts:
    """`before` holds earlier values as JSON does. A gap that was filled changes nothing."""
    known: dict[str, Any] = {
        name: Decimal(str(old)) if name in LARGEST else frozenset(old) if name == "conditions" else old
        for name, old in before.items()
        if name in WATCHED and old not in (None, "")
    }
    return replace(facts, **known)


def outdating(seen: WeldFacts, now: WeldFacts) -> Text | None:
    """The first change that a test made under `seen` cannot vouch for."""
    for name in ("type", "joint", "thickness", "base_thickness", "throat"):
        old, new = getattr(seen, name), getattr(now, name)
        if old is not None and old != new and not _asks_less(name, old, new):
            old, new = (Text(VOCABULARY[name][one]) if isinstance(one, str) else one for one in (old, new))
            label = Text(FACT_LABELS[name])
            return Text("{fact} has changed from {old} to {new}.", fact=label, old=old, new=new or "—")
    if any(is_stricter(now) and not is_stricter(seen) for is_stricter in (is_cyclic, is_across_tension)):
        return Text("Its conditions now ask for stricter criteria.")
    return None


def asks_more(seen: WeldFacts, now: WeldFacts) -> bool:
    """Than the weld that the engineer let pass. Unlike a test, a decision has no part that could still hold."""
    return bool(outdating(seen, now) or (seen.length and now.length and now.length > seen.length))


def _asks_less(name: str, old: Any, new: Any) -> bool:
    """A weld that met the stricter description meets the lighter one."""
    if name == "type":
        return old == "CJP" and new is not None
    return name == "throat" and new is not None and new < old
