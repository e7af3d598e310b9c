"""What the chapters share."""

from typing import Any

from django.db.models import Model

from qa_project.kit.pdf import Column


def columns_of(*labels: Any) -> list[Column]:
    """A label, or a label and the width of a column of prose."""
    return [
        Column(label[0], label[1], prose=True) if isinstance(label, tuple) else Column(label)
        for label in labels
    ]


def stored_values(*records: Model) -> list[Any]:
    return [[getattr(record, field.attname) for field in record._meta.fields] for record in records]
