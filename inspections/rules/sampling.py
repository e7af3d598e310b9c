"""Lots and draws."""

import hashlib
import hmac
from collections.abc import Iterable

SMALLEST_LOT = 4


def lot_size(rate: int) -> int:
    """4 at 25% and 10 at 10%. Never under 4, or rounding up would swallow rates such as 75%."""
    return max(SMALLEST_LOT, -(-100 // rate))


def sample_size(rate: int, welds: int) -> int:
    return -(-rate * welds // 100)


def ticket(secret: str, lot_id: int, weld_id: int) -> str:
    return hmac.new(secret.encode(), f"{lot_id}:{weld_id}".encode(), hashlib.sha256).hexdigest()


def draw(secret: str, lot_id: int, weld_ids: Iterable[int], rate: int) -> set[int]:
    """The welds with the lowest tickets."""
    ranked = sorted(weld_ids, key=lambda weld_id: ticket(secret, lot_id, weld_id))
    return set(ranked[: sample_size(rate, len(ranked))])
