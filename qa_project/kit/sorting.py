"""A column that holds `text.natural_key`."""

from typing import TYPE_CHECKING, Any

from django.db import models

_CharField = models.CharField[str, str] if TYPE_CHECKING else models.CharField


class SortKeyField(_CharField):  # type: ignore[misc, valid-type]
    """Sorts by code point in every database, as Python does. A locale's order would skip the spaces in a key."""

    def db_parameters(self, connection: Any) -> Any:
        parameters = super().db_parameters(connection)
        return parameters | {"collation": "C"} if connection.vendor == "postgresql" else parameters
