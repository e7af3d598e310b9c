"""What a phone saw of a weld or a joint, against what has happened since."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from inspections.bolting.models import Tightening
from inspections.checklists.models import IN_FORCE
from inspections.ndt.models import STANDING, Verdict
from inspections.photos.models import Result
from inspections.rules.checklists import Stage
from qa_project.core.access import label_text
from qa_project.core.errors import Conflict
from qa_project.kit.messages import Text


@dataclass(frozen=True)
class Seen:
    round: int  # the number of the weld's last repair, or of the joint's last tightening
    latest: int  # the id of the test's latest result; 0 before any
    name: str = ""  # from `subjects.name_digest`; blank in a list of 0.1.0

    def __str__(self) -> str:
        return f"{self.round}-{self.latest}-{self.name}".rstrip("-")

    @classmethod
    def read(cls, text: str) -> "Seen":
        current_round, latest, *name = text.split("-")
        return cls(int(current_round), int(latest), *name)

    @classmethod
    def of(cls, current_round: int, results: Sequence[Result], name: str = "") -> "Seen":
        return cls(current_round, max((result.pk for result in results), default=0), name)


class Overtaken(Conflict):
    """An inspector who has read the reason may send the entry again with `now` as what they saw."""

    def __init__(self, text: Text, now: Seen) -> None:
        super().__init__(text)
        self.now = now


def check_weld(data: dict[str, Any], seen: Seen, capacity: str) -> None:
    weld = data["weld"]
    results = list(weld.inspections.filter(STANDING, code=data["code"]))
    now = Seen.of(weld.repairs.count(), results, seen.name)
    if now.round != seen.round:
        text = Text(
            "Repair {repair} of weld {weld} was entered after your download. "
            "Your result would count for the weld as it was before that repair.",
            repair=f"R{now.round}",
            weld=str(weld),
        )
        raise Overtaken(text, now)
    if data["verdict"] == Verdict.ACCEPTED:
        _check_newer_results(results, seen, now, capacity)


def check_joint(data: dict[str, Any], seen: Seen, capacity: str) -> None:
    joint = data["joint"]
    results = list(joint.jointchecks.filter(IN_FORCE, stage=data["stage"]))
    numbers = Tightening.objects.filter(IN_FORCE, joint=joint).values_list("number", flat=True)
    now = Seen.of(max(numbers, default=0), results, seen.name)
    # Tightening is the expected sequel to an acceptance of the stages before it.
    if now.round != seen.round and (data["failed"] or data["stage"] == Stage.AFTER_BOLTING):
        text = Text(
            "The tightening of joint {joint} changed after your download. "
            "Your result would count for the joint as it was before.",
            joint=str(joint),
        )
        raise Overtaken(text, now)
    if not data["failed"]:
        _check_newer_results(results, seen, now, capacity)


def _check_newer_results(results: Sequence[Result], seen: Seen, now: Seen, capacity: str) -> None:
    """For an acceptance only: a rejection must not wait on a phone while the piece is released."""
    # The result that the phone saw may be gone, and after a restore newer ones can have lower ids.
    latest = seen.latest if seen.latest in {result.pk for result in results} else 0
    for result in sorted(results, key=lambda result: -result.pk):
        # QC and QA each accept the same work.
        if result.pk > latest and (result.verdict != Verdict.ACCEPTED or result.capacity == capacity):
            text = Text(
                "After your download, {person} recorded a result for this test: {verdict}.",
                person=str(result.inspector),
                verdict=label_text(Verdict(result.verdict).label),
            )
            raise Overtaken(text, now)
