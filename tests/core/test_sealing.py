"""The seals themselves. tests/false_releases/test_forged_records.py has the forgeries that they must find."""

from contextlib import suppress
from decimal import Decimal
from hashlib import blake2b

import pytest
from django.apps import apps
from django.db import connection, transaction
from django.db.migrations import Migration

from inspections.bolting.register import add_joint
from inspections.rulebook.models import ProjectRules
from inspections.welds.models import Piece, Weld
from inspections.welds.services import add_piece, update_weld
from qa_project.core import audit, evidence_guard, services
from qa_project.core.audit import system_writing
from qa_project.core.models import AuditEntry, Seal
from qa_project.core.sealing import checking, layout, renewal, seals, touches
from qa_project.core.sealing.hashing import hashed
from qa_project.core.verification import problems_of
from tests.certifying import certify
from tests.projects import make_project, make_team
from tests.unsealed import noting_strays
from tests.welding import make_weld, make_welds, record

OUR_APPS = ("qa_project", "inspections", "design_checks")


def problems(project):
    return [str(problem) for problem in problems_of(project)]


def sql(statement):
    connection.cursor().execute(statement)


def test_every_model_is_sealed_or_says_why_not():
    ours = [model for model in apps.get_models() if model.__module__.startswith(OUR_APPS)]
    assert {model._meta.label_lower for model in ours if not layout.is_sealed(model)} == set(layout.UNSEALED)
    assert {table.columns[0] for table in layout.current().values()} == {("id", "plain")}


def test_a_rows_hash_is_fixed_and_the_same_as_either_database_holds_it():
    kinds = ("plain", "plain", "flag", "day", "moment", "decimal:2", "float", "uuid", "json", "json")
    table = layout.Table("trial", tuple((f"c{n}", kind) for n, kind in enumerate(kinds)), ())
    uuid, day = "12345678-1234-1234-1234-123456789abc", "2025-03-20"
    bare = uuid.replace("-", "")
    on_sqlite = (
        7,
        "ج",
        1,
        day,
        f"{day} 10:00:00.120000",
        7.9375,
        2.0,
        bare,
        '{"bb": 1e+23, "a": 0.50}',
        "null",
    )
    on_postgresql = (7, "ج", "true", day, f"{day} 13:30:00.12+03:30", "7.94", "2", uuid)
    on_postgresql += (f'{{"a": 0.5, "bb": {10**23}}}', None)
    # Written out by hand, since every stored seal rests on it.
    inner = blake2b(b'{"a":0.5,"bb":100000000000000000000000}', digest_size=12).hexdigest()
    text = f"(7, '\\u062c', 1, '{day}', '{day}T10:00:00.120000', '7.94', 2.0, '{bare}', '{inner}', None)"
    expected = (7, blake2b(text.encode(), digest_size=12).digest())
    assert list(hashed(table, [on_sqlite, on_postgresql])) == [expected, expected]


def test_odd_values_and_undone_steps_raise_no_alarm(project, team):
    weld, other = make_weld(project, team), make_project("Q")
    with system_writing(project):
        odd = {"big": 1e23, "small": -1e-9, "zero": -0.0, "text": 'جوش "\\\n', "list": [None, 1.0]}
        ProjectRules.objects.create(project=project, tables=odd)
        Weld.objects.update(thickness=Decimal("7.9375"))
        with suppress(ZeroDivisionError), transaction.atomic():
            add_piece(team.qa, project, mark="undone")
            Weld.objects.update(length=1)
            raise ZeroDivisionError
        add_piece(team.qa, project, mark="kept")
    with system_writing(project):
        ProjectRules.objects.all().delete()
        make_weld(other, make_team(other))
    update_weld(team.qa, weld, thickness=30)
    assert (problems(project), problems(other)) == ([], [])


def test_a_write_adds_an_entry_for_its_seals_only_where_it_has_none(project, team):
    before, _digest = audit.chain_head(project)
    add_piece(team.qa, project, mark="C1")
    for grid in ("A1", "A1"):
        with system_writing(project):
            Piece.objects.update(grid=grid)
    added = AuditEntry.objects.filter(sequence__gt=before).order_by("sequence")
    assert [(entry.action, bool(entry.seal)) for entry in added] == [
        ("piece.added", True),
        ("records.sealed", True),
    ]


def test_many_rows_in_several_blocks(project, team, monkeypatch):
    for module, name in ((seals, "BLOCK"), (checking, "BLOCK"), (touches, "BATCH_SIZE"), (audit, "FLUSH_AT")):
        monkeypatch.setattr(module, name, 8)
    monkeypatch.setattr(checking, "NAMED_OF_A_TABLE", 2)
    other = make_project("Q")
    record((people := make_team(other)).qa, make_welds(other, people, 30), "VT")
    assert problems(other) == []
    sql("UPDATE inspections_weld SET length = 1")
    assert problems(other)[2:] == ["28 more rows of inspections_weld do not match the audit trail."]


def test_code_that_writes_past_the_seals_is_noticed_by_the_tests(project, team, monkeypatch):
    if connection.vendor != "sqlite":
        pytest.skip("PostgreSQL tells of a touch only inside a write")
    monkeypatch.setattr("tests.unsealed.ALLOWED", ())
    with noting_strays() as found:
        services.create_project(team.admin, code="Q", name="Q", rulebook="aisc-360")
    assert {stray.split()[0] for stray in found} == {"core_project", "core_membership"}


@pytest.fixture
def nothing_due(monkeypatch):
    monkeypatch.setattr(renewal, "due_migrations", list)


@pytest.mark.parametrize("is_forged", [False, True])
def test_a_migration_may_change_rows_and_launders_nothing(project, team, nothing_due, is_forged):
    make_weld(project, team)
    if is_forged:
        sql("UPDATE inspections_piece SET grid = 'Z9'")
        sql("DELETE FROM inspections_requirement WHERE code = 'UT'")
    renewal.note_disputes(plan=[(Migration("0099_later", "inspections"), False)])
    sql("UPDATE inspections_weld SET place = 'filled in by a migration'")
    renewal.renew()
    found = [problem.split()[0] for problem in problems(project)]
    assert found == ["inspections_piece", "inspections_requirement"] * is_forged
    head = audit.chain_head(project)
    renewal.note_disputes(plan=[(Migration("0001_initial", "sessions"), False)])
    renewal.renew()
    assert audit.chain_head(project) == head


def test_a_column_that_is_added_later_is_sealed_from_the_upgrade_on(db, monkeypatch, nothing_due):
    now = layout.current()
    welds = now["inspections_weld"]
    earlier = welds._replace(columns=tuple(column for column in welds.columns if column[0] != "place"))
    with monkeypatch.context() as patch:
        patch.setattr(layout, "current", lambda: now | {welds.name: earlier})
        touches.install()
        project = make_project()
        weld = make_weld(project, team := make_team(project))
    sql("UPDATE inspections_weld SET place = 'the default'")
    assert problems(project) == []
    touches.install()
    renewal.renew()
    update_weld(team.qa, weld, length=400)
    assert problems(project) == []
    sql("UPDATE inspections_weld SET place = 'forged'")
    assert len(problems(project)) == 1


@pytest.mark.parametrize(
    ("table", "forgery"),
    [
        ("inspections_weld", "SET thickness = 6"),
        ("inspections_weld", "SET throat = 6"),
        ("inspections_piece", "SET mark = 'C2' WHERE mark = 'C1'"),
        ("inspections_boltedjoint", "SET bolts = 2"),
        ("inspections_inspection", "SET verdict = 'accepted'"),
        ("inspections_inspectorcertificate", "SET valid_until = '2040-01-01'"),
        ("core_membership", "SET roles = '[\"qa\"]' WHERE id = (SELECT min(id) FROM core_membership)"),
        ("core_membership", "SET roles = '[\"qa\"]' WHERE id = (SELECT max(id) FROM core_membership)"),
        ("", ""),
    ],
)
def test_records_from_before_the_seals_are_held_against_their_entries(
    db, monkeypatch, nothing_due, table, forgery
):
    with monkeypatch.context() as patch:
        patch.setattr(seals, "store", lambda *_arguments: "")
        project = make_project()
        certify(project, (team := make_team(project)).qa)
        weld = make_weld(project, team, conditions=["k-area"])
        update_weld(team.contractor, weld, thickness=Decimal("7.9375"), conditions=[], weld_date=None)
        record(team.qa, weld, "VT", "rejected")
        add_joint(team.qc, project, piece="B1", number="1", bolts=4, source="DC-0001 (1)")
    sql("UPDATE inspections_boltedjoint SET source = 'DC-0001 (2)'")  # as a revised plan did, with no entry
    assert not Seal.objects.exists()
    assert "not sealed" in problems(project)[0]
    if table:
        evidence_guard.lift()
        sql(f"UPDATE {table} {forgery}")
    renewal.renew()
    assert [problem.split()[0] for problem in problems(project)] == table.split()
