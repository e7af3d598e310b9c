from functools import cache

import pytest

from inspections.reports import queries, registry, services
from qa_project.kit import pdf


@cache
def blank_pdf():
    return pdf.render_pdf("pdf/base.html", {}, numbered=False)


@pytest.fixture
def add_kind(monkeypatch):
    """Registers the kind `memo`, which is quick because it renders nothing unless given a builder."""

    def add(build=lambda draft: blank_pdf(), **options):
        monkeypatch.setitem(
            registry.KINDS, "memo", registry.ReportKind("memo", "MEM", "Memo", build, **options)
        )

    add()
    return add


@pytest.fixture
def issue(project, team, run_jobs):
    def issued(kind="memo", parameters=None, by=None, **options):
        report = services.request_report(by or team.qa, project, kind, parameters, **options)
        run_jobs()
        return queries.reports().get(pk=report.pk)

    return issued
