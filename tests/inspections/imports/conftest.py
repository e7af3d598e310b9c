import pytest
from django.core.files.base import ContentFile

from inspections.imports import services
from inspections.imports.models import Import
from qa_project.kit.sheets.reading import Answers
from tests.inspections.weldlog.logs import table
from tests.spreadsheets import as_csv


@pytest.fixture
def previewed(project, run_jobs):
    """`previewed(user, {row}, {row})`, or with `content=` a whole file."""

    def upload(user, *rows, content=None, kind="weld-log", **answers):
        file = ContentFile(content or as_csv(table(*rows)), "log.csv")
        batch = services.upload(user, project, kind=kind, file=file, answers=Answers(**answers))
        run_jobs()
        return Import.objects.get(pk=batch.pk)

    return upload


@pytest.fixture
def imported(previewed, run_jobs):
    def upload_and_commit(user, *rows, **options):
        batch = services.commit(user, previewed(user, *rows, **options), leave_out_faulty=True)
        run_jobs()
        batch = Import.objects.get(pk=batch.pk)
        assert batch.state == "done", batch.job.error
        return batch

    return upload_and_commit
