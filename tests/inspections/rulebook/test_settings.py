from dataclasses import replace

import pytest

from inspections.rulebook import queries, services
from inspections.rules.book import Table, load_book
from qa_project.core.errors import Forbidden
from qa_project.kit.messages import InputError
from tests.welding import FILLET, make_weld, make_welds, ndt_states, row

RULEBOOK = "/api/v1/projects/P/rulebook/"


def test_tightening_judges_existing_welds_again(project, team, api_as):
    thin = make_weld(project, team, thickness=6)
    assert api_as(team.engineer).post(f"{RULEBOOK}ndt/UT/tighten/", {"thickness": 6}).status_code == 200
    assert row(thin, "UT").state == "due"
    assert queries.project_book(project).rule("UT").reducible


@pytest.mark.parametrize(
    ("route", "body"),
    [
        ("ndt/UT/tighten/", {"thickness": 8.1}),
        ("ndt/MT/tighten/", {"rate": 24}),
        ("reduction/", {"least_pieces": 39}),
        ("reduction/", {"percent": 5.1}),
        ("reduction/", {"lowest_rate": 24}),
    ],
)
def test_loosening_is_refused(team, api_as, route, body):
    answer = api_as(team.engineer).post(RULEBOOK + route, body)
    assert (answer.status_code, list(answer.json())) == (400, list(body))


def test_only_the_engineer_sets_rules(project, team):
    with pytest.raises(Forbidden):
        services.tighten_rule(team.admin, project, "MT", rate=50)


def test_a_contracts_own_rule_samples_and_can_be_removed(project, team):
    welds = make_welds(project, team, 10, FILLET)
    code = services.add_rule(team.engineer, project, method="PT", rate=10, type="fillet", clause="Spec 5.2")
    assert sorted(row(weld, code).state for weld in welds) == ["due"] + ["in_lot"] * 9
    assert row(welds[0], code).clause == "Spec 5.2"
    assert code not in ndt_states(make_weld(project, team))
    services.remove_rule(team.engineer, project, code, reason="Dropped from the contract")
    assert all(ndt_states(weld) == {"VT": "due"} for weld in welds)


@pytest.fixture
def unchecked_table(monkeypatch):
    values = {"limits": {"thin": 1, "thick": 2.5}, "covers": ["F", "H"], "steps": [5, 6]}
    tables = {"trial": Table("trial", "Thickness", "1.1", False, values)}
    monkeypatch.setattr(queries, "load_book", lambda *names: replace(load_book(*names), tables=tables))


@pytest.mark.usefixtures("unchecked_table")
def test_the_engineer_confirms_a_table_with_corrections(project, team, client_as):
    assert len(queries.unconfirmed_tables(queries.project_book(project))) == 1
    client = client_as(team.engineer)
    assert "To be confirmed" in client.get("/p/P/rules/").text
    sent = {"limits/thin": "۱٫۵", "limits/thick": "2.5", "covers": "F", "steps": "5 7", "source": "D1.1"}
    assert client.post("/p/P/rules/tables/trial/", sent).status_code == 302
    book = queries.project_book(project)
    assert book.tables["trial"].values == {
        "limits": {"thin": 1.5, "thick": 2.5},
        "covers": ["F"],
        "steps": [5, 7],
    }
    assert queries.unconfirmed_tables(book) == []


@pytest.mark.usefixtures("unchecked_table")
@pytest.mark.parametrize("cells", [{"limits/thin": "x"}, {"covers": "Q"}, {"steps": "5"}, {"limits": 1}])
def test_a_correction_keeps_the_tables_shape(project, team, cells):
    with pytest.raises(InputError):
        services.confirm_table(team.engineer, project, "trial", source="D1.1", cells=cells)
