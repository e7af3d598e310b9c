"""A copy of the demo in which every id is larger by OFFSET.

A record and its twin have the same marks and the same state, so only its project can get the twin
refused. And a number in the twins' range is a foreign id wherever it turns up.
"""

from django.apps import apps
from django.db import connection

from qa_project.core.models import Membership, Project, User

OFFSET = 700_000_000
END = OFFSET + 1_000_000
CODE = "T-DEMO"


def is_foreign(value):
    return type(value) is int and OFFSET < value < END


def make_twins():
    with connection.cursor() as cursor:
        for model in filter(_belongs_to_a_project, apps.get_models(include_auto_created=True)):
            table, fields = model._meta.db_table, model._meta.concrete_fields
            columns = ", ".join(f'"{field.column}"' for field in fields)
            copies = ", ".join(map(_copy_of, fields))
            cursor.execute(f"INSERT INTO {table} ({columns}) SELECT {copies} FROM {table}")
        if connection.vendor == "sqlite":  # it would number new records among the twins
            cursor.execute("UPDATE sqlite_sequence SET seq = %s", [END])
    # The twins keep their members' rows, so that those can be asked for, but the demo's users are not in them.
    for membership in Membership.objects.filter(pk__gt=OFFSET).select_related("user"):
        membership.user, _is_new = User.objects.get_or_create(username=f"twin-{membership.user.username}")
        membership.save()


def _belongs_to_a_project(model):
    parents = {field.related_model for field in model._meta.concrete_fields if field.is_relation}
    return Project in {model, *parents} or any(map(_belongs_to_a_project, parents - {model}))


def _copy_of(field):
    column = f'"{field.column}"'
    is_id = field.primary_key or field.name == "subject_id" or field.related_model not in (None, User)
    if is_id:
        return f"{column} + {OFFSET}"
    must_differ = field.unique or field.name == "case"  # a hash that takes in the weld's id
    return f"SUBSTR('T-' || {column}, 1, {field.max_length})" if must_differ else column
