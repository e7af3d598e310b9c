"""Restores one stored release and prints what it finds, in a process that has the real migrations."""

import json
import sys
from datetime import datetime
from zipfile import ZipFile

from qa_project.cli import main, start_django


def opened(release, *options):
    start_django()
    from django.db import connection

    from inspections.requirements.services import recompute
    from inspections.welds.models import Weld
    from inspections.welds.queries import WELD_SEARCH
    from qa_project.core import upgrading
    from qa_project.core.attachments import stored_sha256
    from qa_project.core.models import Attachment, Project
    from qa_project.kit import clock
    from tests.projects import make_project, make_team
    from tests.welding import make_weld, record

    with ZipFile(release) as archive:
        manifest = json.loads(archive.read("manifest.json"))
    if "--migrated" in options:
        upgrading.migrate()
    found = {"exit": main(["restore", release]), "due": upgrading.due_migrations(), "rows": {}}
    with connection.cursor() as cursor:
        for table in set(manifest["rows"]) & set(connection.introspection.table_names()):
            cursor.execute(f"SELECT count(*) FROM {table}")
            [found["rows"][table]] = cursor.fetchone()
        names = connection.introspection.table_names(cursor)
        names += connection.introspection.get_constraints(cursor, WELD_SEARCH.table)
    found["issued"] = sorted(map(stored_sha256, set(Attachment.objects.values_list("file", flat=True))))
    weld = Weld.objects.earliest("pk")
    found["searchable"] = WELD_SEARCH.name in names and weld.pk in WELD_SEARCH.ids_having(
        weld.search_text.split()
    )
    # On the day it was stored, since certificates expire.
    with clock.pretending(datetime.fromisoformat(manifest["made_at"])):
        found["recomputed"] = {project.code: recompute(project) for project in Project.objects.all()}
        project = make_project("NEW")
        team = make_team(project)
        found["new result"] = record(team.qa, make_weld(project, team), "VT").pk
    return found


if __name__ == "__main__":
    print(json.dumps(opened(*sys.argv[1:])))
