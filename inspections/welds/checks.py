"""What may be entered about a weld, and by whom. An import's preview asks the same questions as the write."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Q

from inspections.ndt.models import Inspection, ProposedResult
from inspections.requirements import hooks
from inspections.rules.facts import CONDITIONS, LARGEST, LONGEST_MARK, POSITIONS, VOCABULARY
from inspections.sampling.models import LotMember
from inspections.welds.models import YES_OR_NO, Weld, Welder
from qa_project.core.models import Role
from qa_project.kit.messages import InputError, Text
from qa_project.kit.text import match_key

ENTER_WELDS = (Role.CONTRACTOR, Role.QC, Role.QA)
PIECE_FIELDS = ("drawing", "location", "grid", "storey")
WELD_FIELDS = (
    *("place", "off_drawing", "type", "joint", "connection", "thickness", "base_thickness", "throat"),
    *("length", "conditions", "no_conditions", "wps", "position", "weld_date", "demand_critical"),
)
MOST_WELDERS = 6
_MORE_WORDS: dict[str, dict[str, Any]] = {"position": POSITIONS, "demand_critical": dict(YES_OR_NO)}
_DESCRIPTIVE = {"place"}
# These set how many pieces a UT counts for, so even filling them in changes a welder's record.
_COUNTED = {"length", "throat"}
# Blank already has a meaning here, and an answer may ask less of the weld.
_ASSUMED = {"demand_critical"}


def mark(text: str, field: str) -> str:
    if not match_key(text) or len(text) > LONGEST_MARK:
        raise InputError(Text("A mark has 1 to {longest} characters.", longest=LONGEST_MARK), field)
    return text


def not_in_future(day: date | None, today: date, field: str) -> None:
    if day and day > today:
        raise InputError(Text("{day} is in the future.", day=day), field)


def weld_values(values: dict[str, Any], today: date) -> dict[str, Any]:
    """The values as they are stored. Raises InputError for one that cannot be."""
    checked = dict(values)
    for name, words in (VOCABULARY | _MORE_WORDS).items():
        if name in checked:
            checked[name] = checked[name] or ""
            _known([checked[name]] if checked[name] else [], words, name)
    for name, largest in LARGEST.items():
        if checked.get(name) is not None:
            size = Decimal(str(checked[name]))
            if not Decimal("0.001") <= size <= largest:
                raise InputError(Text("Give a size above 0 and up to {largest} mm.", largest=largest), name)
            checked[name] = round(size, 3)
    if checked.get("conditions") is not None:
        checked["conditions"] = sorted(_known(set(checked["conditions"]), CONDITIONS, "conditions"))
    if len(checked.get("welders", ())) > MOST_WELDERS:
        raise InputError(Text("A weld has at most {count} welders.", count=MOST_WELDERS), "welders")
    if "number" in checked:
        mark(checked["number"], "number")
    not_in_future(checked.get("weld_date"), today, "weld_date")
    return checked


def differences(weld: Weld, values: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The old and the new value of each field that `values` would change."""
    before, after = {}, {}
    for name, new in values.items():
        old = [welder.stamp for welder in weld.welders.all()] if name == "welders" else getattr(weld, name)
        same = set(map(match_key, old)) == set(map(match_key, new)) if name == "welders" else old == new
        if not same:
            before[name], after[name] = old, new
    return before, after


def locked_welds(weld_ids: Collection[int]) -> set[int]:
    """Welds with a result or in a closed lot: a change of their facts could dodge a test or a draw."""
    ours = {"weld_id__in": weld_ids}
    return {
        *Inspection.objects.filter(**ours).values_list("weld_id", flat=True),
        *ProposedResult.objects.filter(**ours, verdict="rejected").values_list("weld_id", flat=True),
        *LotMember.objects.filter(**ours).exclude(lot__closed_at=None).values_list("weld_id", flat=True),
        *(weld_id for find_locked in hooks.WELD_LOCKS for weld_id in find_locked(weld_ids)),
    }


def refusal_when_locked(
    before: dict[str, Any], roles: Collection[str], reason: str, after: dict[str, Any] | None = None
) -> InputError | None:
    """On a locked weld anyone may fill a gap, but only QA changes a recorded fact, with a reason."""
    for name, old in before.items():
        is_gap = old is None or old == "" or (name in ("welders", "no_conditions") and not old)
        # The answer that a rule asks for, and that can only add a test.
        is_gap |= name == "conditions" and not old and (after or {}).get(name) == ["through-thickness"]
        if name in _DESCRIPTIVE or (is_gap and name not in _COUNTED | _ASSUMED):
            continue
        if Role.QA not in roles:
            return InputError(
                Text("The weld is inspected or sampled, so only a QA inspector may change this."), name
            )
        if not reason:
            return InputError(
                Text("The weld is inspected or sampled. Give a reason for the change."), "reason"
            )
    return None


def refusal_to_rename(welder: Welder, name: str, roles: Collection[str], reason: str) -> InputError | None:
    """Another name would give the welder's inspected work, record and tests to another person."""
    if not welder.name or match_key(name) == match_key(welder.name) or (Role.QA in roles and reason.strip()):
        return None
    looks = (Q(inspections__isnull=False), Q(checklist_records__isnull=False))
    if not (any(welder.welds.filter(look).exists() for look in looks) or welder.repairs.exists()):
        return None
    if Role.QA in roles:
        return InputError(Text("This welder's work is inspected. Give a reason for the change."), "reason")
    text = Text(
        "This welder's work is inspected, so only a QA inspector may correct the name. "
        "Another person needs a stamp of their own."
    )
    return InputError(text, "name")


def _known(values: Collection[str], words: Collection[str], field: str) -> Collection[str]:
    for value in values:
        if value not in words:
            raise InputError(
                Text("{value} is none of these: {values}.", value=value, values=list(words)), field
            )
    return values
