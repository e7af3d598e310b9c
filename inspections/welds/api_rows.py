"""A page of welds exactly as `WeldSerializer` gives it, with no model or serializer field for each value."""

import json
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import Any

from django.db.models import F, QuerySet, TextField
from django.db.models.functions import Cast
from django.utils.translation import gettext

from inspections.requirements.models import Requirement
from inspections.rules.owed import SETTLED
from inspections.welds.checks import WELD_FIELDS
from inspections.welds.models import Weld
from qa_project.kit import display

_AS_STORED = (
    *("id", "source", "subject_id", "subject_label", "code", "title", "state", "owner", "clause"),
    *("method", "rate", "wanted_on", "piece", "weld"),
)


def weld_values(welds: QuerySet[Weld]) -> Any:
    plain = welds.prefetch_related(None)
    return plain.values("pk", "piece_id", "number", *WELD_FIELDS, "status", mark=F("piece__mark"))


def in_full(welds: Sequence[dict[str, Any]]) -> list[dict[str, Any]]:
    """`welds` are rows of `weld_values`."""
    ids = [weld["pk"] for weld in welds]
    stamps, rows = defaultdict(list), _requirements(ids)
    links = Weld.welders.through.objects.filter(weld_id__in=ids).order_by("welder__key")
    for weld_id, stamp in links.values_list("weld_id", "welder__stamp"):
        stamps[weld_id].append(stamp)
    return [
        {
            "id": weld["pk"],
            "piece": weld["mark"],
            **{name: value for name, value in weld.items() if name not in ("pk", "mark")},
            "welders": stamps[weld["pk"]],
            "requirements": rows[weld["pk"]],
        }
        for weld in welds
    ]


def _requirements(weld_ids: list[int]) -> dict[int, list[dict[str, Any]]]:
    # Read as text, so that a sentence which many rows share is parsed and translated once.
    say = cache(lambda stored: stored and display.say(json.loads(stored)))
    title_of = cache(gettext)
    found = Requirement.objects.filter(weld_id__in=weld_ids).order_by("pk")
    by_weld: dict[Any, list[dict[str, Any]]] = defaultdict(list)
    for *values, reason, note in found.values_list(
        *_AS_STORED, Cast("reason", TextField()), Cast("note", TextField())
    ):
        row = dict(zip(_AS_STORED, values, strict=True), reason=say(reason), note=say(note))
        row["title"], row["is_open"] = title_of(row["title"]), row["state"] not in SETTLED
        by_weld[row["weld"]].append(row)
    return by_weld
