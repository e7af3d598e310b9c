import threading
from datetime import date
from decimal import Decimal

import pytest
from django.db import connection

from qa_project.core import audit, services
from qa_project.core.models import AuditEntry, Immutable, Role
from qa_project.kit.messages import Text


def test_an_entry_says_who_changed_what(project, team, client_as):
    services.update_project(team.admin, project, name="<b>Tower</b>")
    entry = audit.entries_about([project]).first()
    assert (entry.actor, entry.before, entry.after) == (
        team.admin,
        {"name": "Test frame"},
        {"name": "<b>Tower</b>"},
    )
    page = client_as(team.viewer).get("/p/P/audit/?verify").text
    assert "<b>Tower" not in page
    assert "Every entry matches its hash" in page


def test_any_value_replays_after_a_round_trip(project, team):
    values = {"size": Decimal("12.50"), "big": 1e22, "day": date(2025, 3, 20), "fa": "جوش", "set": {2, 1}}
    with audit.writing(team.admin, project, Role.ADMIN) as write:
        write.log("trial", project, after=values | {"text": Text("{n}", n=0.1), "nested": {1: [None, True]}})
    assert audit.first_break(project) is None


def test_entries_are_append_only(project):
    entry = AuditEntry.objects.get()
    for change in (entry.save, entry.delete, AuditEntry.objects.all().delete, AuditEntry.objects.update):
        with pytest.raises(Immutable):
            change()


def test_an_altered_entry_changes_its_digest(project):
    entry = AuditEntry.objects.get()
    assert audit.entry_digest(entry, "") == entry.digest
    assert audit.entry_digest(entry, "another past") != entry.digest
    entry.after["name"] = "Forged"
    assert audit.entry_digest(entry, "") != entry.digest


def test_a_forged_entry_breaks_the_chain(project, team):
    forged = AuditEntry.objects.latest("sequence")
    forged.pk, forged.sequence = None, forged.sequence + 1
    AuditEntry.objects.bulk_create([forged])
    assert audit.first_break(project) == forged.sequence


def test_a_failed_write_leaves_no_entry_and_uses_no_number(project, team):
    def fail():
        with audit.writing(team.admin, project, Role.ADMIN) as write:
            write.log("trial", project, after={"n": write.next_number("trial")})
            write.flush()
            raise RuntimeError

    head = audit.chain_head(project)
    with pytest.raises(RuntimeError):
        fail()
    with audit.system_writing(project) as write:
        assert (write.next_number("trial"), audit.chain_head(project)) == (1, head)


@pytest.mark.django_db(transaction=True)
def test_writers_at_once_keep_the_chain_and_the_numbers(project, team):
    numbers = []

    def work():
        for _ in range(10):
            with audit.writing(team.admin, project, Role.ADMIN) as write:
                numbers.append(write.next_number("trial"))
                write.log("trial", project)
        connection.close()

    threads = [threading.Thread(target=work) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sorted(numbers) == list(range(1, 41))
    assert (AuditEntry.objects.filter(action="trial").count(), audit.first_break(project)) == (40, None)
