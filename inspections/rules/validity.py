"""Whether a certificate or a calibration covers a day."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum

NOTICE_DAYS = 30
ONE_DAY = timedelta(days=1)


class Validity(StrEnum):
    VALID = "valid"
    EXPIRING = "expiring"
    LAPSED = "lapsed"
    REVOKED = "revoked"
    NOT_YET = "not_yet"
    NONE = "none"


@dataclass(frozen=True, slots=True)
class Term:
    """Both end days count. The day from which it is revoked does not."""

    first: date
    last: date
    revoked_from: date | None = None

    @property
    def end(self) -> date:
        return min(self.last, self.revoked_from - ONE_DAY) if self.revoked_from else self.last

    def covers(self, day: date) -> bool:
        return self.first <= day <= self.end


def covered_until(terms: Collection[Term], day: date) -> date | None:
    """The last day of the unbroken cover that includes `day`, through any renewals."""
    until = None
    for term in sorted(terms, key=lambda term: term.first):
        if term.covers(until + ONE_DAY if until else day):
            until = term.end
    return until


def validity_on(terms: Collection[Term], day: date) -> tuple[Validity, date | None]:
    """With the day that explains it: the last valid one, the first revoked one, or the first valid one."""
    if until := covered_until(terms, day):
        return Validity.EXPIRING if (until - day).days <= NOTICE_DAYS else Validity.VALID, until
    if begun := [term for term in terms if term.first <= day]:
        latest = max(begun, key=lambda term: term.end)
        if latest.end < latest.last:
            return Validity.REVOKED, latest.revoked_from
        return Validity.LAPSED, latest.last
    if coming := [term.first for term in terms if term.covers(term.first)]:
        return Validity.NOT_YET, min(coming)
    return Validity.NONE, None
