"""Submitted and approved documents, for tests."""

import io
from contextlib import nullcontext
from datetime import UTC, datetime, time

import pikepdf
from django.core.files.base import ContentFile

from inspections.submittals import queries, services
from qa_project.kit import clock


def pdf_file(name="sheet.pdf", content="20 20 60 40 re f", size=(400, 200), pages=1, **page_keys):
    """Each page has `content`, and keys such as Rotate and CropBox."""
    with pikepdf.new() as pdf:
        for _ in range(pages):
            page = pdf.add_blank_page(page_size=size)
            page.contents_add(content.encode())
            for key, value in page_keys.items():
                page.obj[f"/{key}"] = value
        saved = io.BytesIO()
        pdf.save(saved, deterministic_id=True)
    return ContentFile(saved.getvalue(), name)


def on(day):
    return clock.pretending(datetime.combine(day, time(9), UTC)) if day else nullcontext()


def submit(project, team, number="SD-1", revision="A", kind="shop-drawing", by=None, **values):
    values = {"file": pdf_file()} | values
    return services.submit(
        by or team.contractor, project, number=number, revision=revision, kind=kind, **values
    )


def decide(team, revision, decision="approved", day=None, **values):
    """The revision as it then stands."""
    with on(day):
        services.review(team.engineer, revision, decision=decision, **({"comment": "Seen."} | values))
    return queries.full_revisions().get(pk=revision.pk)


def approved(project, team, *args, day=None, **values):
    return decide(team, submit(project, team, *args, **values), day=day)
