"""A column that holds `text.natural_key`."""

from typing import TYPE_CHECKING, Any

from django.db import models

if TYPE_CHECKING:
    SortKeyField = models.CharField
else:

    class SortKeyField(models.CharField):
        """Sorts by code point in every database, as Python does. A locale's order would skip a key's spaces."""

        def db_parameters(self, connection: Any) -> Any:
            parameters = super().db_parameters(connection)
            return parameters | {"collation": "C"} if connection.vendor == "postgresql" else parameters
