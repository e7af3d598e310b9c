"""A quicker `__in` for long lists of ids. Django prepares and binds each value, which costs more than the query."""

from typing import Any

from django.db import models
from django.db.models.fields.related_lookups import RelatedIn
from django.db.models.lookups import In

LONG = 20
LARGEST = models.BigIntegerField.MAX_BIGINT


class _WrittenOut(In):
    """A list that holds nothing but `int`s is written into the SQL."""

    written = ""

    def get_prep_lookup(self) -> Any:
        values = self.rhs
        if isinstance(values, list | set | dict) and len(values) >= LONG and set(map(type, values)) == {int}:
            self.written = f"({','.join(map(str, values))})"
            return list(values)
        prepared = super().get_prep_lookup()
        if not isinstance(prepared, list):  # a subquery
            return prepared
        # Django finds nothing for `pk=` a number that no column can hold, but here SQLite would raise an error.
        return [value for value in prepared if not isinstance(value, int) or abs(value) <= LARGEST]

    def process_rhs(self, compiler: Any, connection: Any) -> Any:
        return (self.written, ()) if self.written else super().process_rhs(compiler, connection)


class _RelatedWrittenOut(_WrittenOut, RelatedIn):
    pass


def register() -> None:
    models.BigIntegerField.register_lookup(_WrittenOut)
    models.ForeignKey.register_lookup(_RelatedWrittenOut)
