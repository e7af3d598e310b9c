"""`verify` after SQL has changed what a release rests on."""

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from inspections.bolting.register import add_joint
from inspections.nonconformances.services import raise_nonconformance
from inspections.release.services import release_piece
from inspections.requirements.services import recompute
from qa_project.cli import main
from qa_project.core import audit, evidence_guard
from qa_project.core.models import AuditEntry
from qa_project.core.sealing import checking, layout
from qa_project.kit.text import persian_digits
from tests.certifying import calibrated, certify
from tests.nonconforming import waive_all
from tests.pdfs import print_blank_pages
from tests.projects import make_project, make_team
from tests.welding import MOMENT, make_weld, record, repair

API = "/api/v1/projects/P"


@pytest.fixture
def weld(project, team):
    certify(project, team.qa)
    weld = make_weld(project, team, MOMENT)
    record(team.qa, weld, "UT", "rejected", equipment=calibrated(project, team.qa))
    raise_nonconformance(team.qa, project, piece="C1", title="Bent flange")
    evidence_guard.lift()
    return weld


@pytest.fixture
def verify(capsys):
    def run(*options):
        return main(["verify", *options]), capsys.readouterr().out

    return run


def sql(statement, *values):
    connection.cursor().execute(statement, values or None)


FORGERIES = {
    "UPDATE inspections_weld SET thickness = 6": "changed",
    "UPDATE inspections_requirement SET state = 'accepted' WHERE code = 'UT'": "changed",
    "DELETE FROM inspections_requirement WHERE code = 'VT'": "deleted",
    "UPDATE inspections_nonconformance SET state = 'closed'": "changed",
    "UPDATE inspections_inspectorcertificate SET valid_until = '2040-01-01'": "changed",
    "UPDATE core_membership SET roles = '[\"qa\"]'": "changed",
    "UPDATE core_project SET rulebook = 'aisc-360'": "changed",
    "DELETE FROM inspections_weld_welders": "deleted",
    "INSERT INTO inspections_welder SELECT {welder} FROM inspections_welder": "added",
}


@pytest.mark.parametrize("forgery", FORGERIES)
def test_a_forgery_is_named(weld, verify, forgery):
    other = make_project("Q")
    assert verify()[0] == 0
    different = {"id": "id + 100000", "key": "'x'"}
    described = connection.introspection.get_table_description(connection.cursor(), "inspections_welder")
    sql(forgery.format(welder=", ".join(different.get(one.name, f'"{one.name}"') for one in described)))
    status, said = verify()
    table = next(word for word in forgery.split() if "_" in word)
    assert (status, "P: ALTERED" in said) == (1, True)
    assert f"  {table} " in said
    assert f"it was {FORGERIES[forgery]}." in said
    assert (f"{other.code}: intact" in said) == table.startswith("inspections")


def test_every_column_of_a_released_piece_is_held(project, team, weld):
    repair(team, weld)
    add_joint(team.contractor, project, piece="C1", number="1", bolts=4)
    waive_all(team, weld.piece)
    release_piece(team.qa, weld.piece)
    since, tables = checking.sealed_layout(project)
    other_values = {
        "flag": "NOT coalesce({}, false)",
        "day": "'1999-01-01'",
        "moment": "'1999-01-01 00:00:00'",
        "json": "'[0]'",
    }
    other_values |= {"uuid": f"'{'1' * 32}'", "float": "0.5", "decimal": "0.5"}
    tried = set()
    for table in tables.values():
        cursor = connection.cursor()
        cursor.execute(f"SELECT min(id) FROM {table.name}")
        [row_id] = cursor.fetchone()
        assert list(checking.findings_in(project, table, since)) == []
        for column, kind in table.columns[1:] if row_id else ():
            value = other_values.get(kind.partition(":")[0], "'99'").format(f'"{column}"')
            with transaction.atomic():
                sql(f'UPDATE {table.name} SET "{column}" = {value} WHERE id = {row_id}')
                assert [found[0] for found in checking.findings_in(project, table, since)] == [row_id], column
                transaction.set_rollback(True)
            tried.add(table.name.partition("_")[2])
    assert {"piece", "repair", "lot", "boltedjoint", "calibration", "waiver", "releasedpiece"} <= tried


@pytest.mark.parametrize("change", [{"length": 400}, {"thickness": 20}])
def test_a_later_honest_change_launders_nothing(team, weld, verify, api_as, change):
    sql("UPDATE inspections_weld SET thickness = 6")
    answer = api_as(team.qa).patch(f"{API}/welds/{weld.pk}/", change | {"reason": "Measured."}, format="json")
    assert answer.status_code == 200
    status, said = verify()
    assert (status, "it was altered before audit entry" in said) == (1, True)


def test_rebuilding_a_deleted_open_item_launders_nothing(project, weld, verify):
    sql("DELETE FROM inspections_requirement WHERE code = 'UT'")
    assert recompute(project)
    assert "it was deleted" in verify()[1]


@pytest.mark.parametrize(
    ("forgery", "finding"),
    [
        ("DELETE FROM core_seal", "The seals of audit entry 1 "),
        ("DELETE FROM core_seal WHERE \"table\" = 'inspections_nonconformance'", "The seals of audit entry"),
        ("UPDATE core_seal SET content = 'x'", "The seals of audit entry 1 "),
        ("UPDATE core_seal SET content = 'x' WHERE \"table\" <> ''", "cannot be read as it was sealed"),
        ("ALTER TABLE inspections_release RENAME TO gone", "inspections_release cannot be read"),
        ("UPDATE core_auditentry SET seal = ''", "Audit entry 1 was altered"),
        ("UPDATE core_user SET username = 'x' WHERE username = 'P-qa'", "acted as P-qa is named x"),
    ],
)
def test_forged_seals_and_names_are_found(weld, verify, forgery, finding):
    sql(forgery)
    status, said = verify()
    assert (status, finding in said) == (1, True)


def test_a_value_that_django_cannot_read_is_a_finding(weld, verify):
    if connection.vendor != "sqlite":
        pytest.skip("PostgreSQL refuses it")
    sql("UPDATE inspections_weld SET thickness = 'thin', weld_date = 'soon'")
    assert f"inspections_weld {weld.pk} " in verify()[1]


def hash_anew(project):
    digest = ""
    for entry in AuditEntry.objects.filter(project=project).order_by("sequence"):
        digest = audit.entry_digest(entry, digest)
        sql("UPDATE core_auditentry SET digest = %s WHERE id = %s", digest, entry.pk)


def test_a_chain_hashed_anew_loses_the_head_of_an_issued_report(
    project, team, weld, verify, api_as, run_jobs, monkeypatch
):
    print_blank_pages(monkeypatch)
    number = api_as(team.qa).post(f"{API}/reports/", {"kind": "ndt"}, format="json").json()["number"]
    run_jobs()
    assert verify()[0] == 0
    sql("UPDATE core_auditentry SET subject_label = 'x' WHERE sequence = 2")
    hash_anew(project)
    status, said = verify()
    assert (status, audit.first_break(project)) == (1, None)
    assert f"Report {number} was issued at audit entry" in said


def test_a_head_read_off_paper(project, team, weld, verify):
    make_team(make_project("A"))
    sequence, digest = audit.chain_head(project)
    make_weld(project, team)
    for typed in (
        f"{sequence}:{digest}",
        f"{persian_digits(str(sequence))}: {digest[:4]} {digest[4:8].upper()}",
    ):
        assert verify("--at", typed)[0] == 0
    for wrong in (f"{sequence - 1}:{digest}", f"99999:{digest}"):
        assert verify("--at", f"{sequence}:{digest}", "--at", wrong)[0] == 1
    sql("UPDATE core_auditentry SET subject_label = 'x' WHERE sequence = 2 AND project_id = %s", project.pk)
    hash_anew(project)
    assert (verify()[0], verify("--at", f"{sequence}:{digest}")[0]) == (0, 1)


@pytest.mark.parametrize("typed", ["12", "12:", "12:abcdef1", "x:abcdef12", "12:abcdefgh"])
def test_what_is_no_head_is_refused(typed, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["verify", "--at", typed])
    assert "first 8 characters" in capsys.readouterr().err


def test_verify_only_reads(weld, verify):
    sql("UPDATE inspections_weld SET thickness = 6")
    with CaptureQueriesContext(connection) as queries:
        verify()
    verbs = {query["sql"].split()[0] for query in queries}
    assert verbs <= {"SELECT", "DECLARE", "SAVEPOINT", "RELEASE"}
    assert len(queries) > len(layout.current())
