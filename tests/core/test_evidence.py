"""Someone with access to the database or the disk changes a record."""

from pathlib import Path

import pytest
from django.db import IntegrityError, connection, transaction

from qa_project.core import attachments, evidence_guard
from qa_project.core.audit import system_writing
from qa_project.core.verification import problems_of
from tests.welding import make_weld, record

FORGERIES = {
    "UPDATE inspections_inspection SET verdict = 'accepted'": "does not match the audit trail",
    "DELETE FROM inspections_inspection": "does not match the audit trail",
    "UPDATE core_auditentry SET actor_name = 'x' WHERE sequence = 2": "Audit entry 2 was altered",
    "DELETE FROM core_auditentry WHERE sequence = 2": "Audit entry 2 was altered",
    "DELETE FROM core_attachment": "The file plan.pdf",
}


@pytest.fixture
def stored(project, team):
    record(team.qa, make_weld(project, team), "VT", "rejected")
    with system_writing(project) as write:
        return attachments.store(write, "plan.pdf", b"content", attachments.PDF)


def problems(project):
    return [str(problem) for problem in problems_of(project)]


@pytest.mark.parametrize("forgery", FORGERIES)
def test_the_database_refuses_and_verify_finds_what_gets_past_it(project, stored, forgery):
    with pytest.raises(IntegrityError, match=evidence_guard.REFUSAL), transaction.atomic():
        connection.cursor().execute(forgery)
    assert problems(project) == []
    evidence_guard.lift()
    connection.cursor().execute(forgery)
    [found] = problems(project)
    assert FORGERIES[forgery] in found


def test_verify_finds_an_altered_file(project, stored):
    Path(stored.file.path).write_bytes(b"forged")
    assert "The file plan.pdf" in problems(project)[0]
