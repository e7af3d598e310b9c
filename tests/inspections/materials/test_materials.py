import pytest

from inspections.materials import hooks, services
from inspections.materials.models import Material
from inspections.requirements.models import Requirement
from inspections.requirements.services import dispose, recompute
from inspections.welds.models import Weld
from inspections.welds.services import add_piece, update_weld
from qa_project.core.errors import Conflict, Forbidden
from qa_project.kit.messages import InputError, Text
from tests.projects import make_project, make_team
from tests.welding import FILLET, MOMENT, make_weld, record

HEAT = {"kind": "heat", "number": "H1", "fy": 250, "fu": 400, "elongation": 25, "thickness": 20}
ELECTRODES = {"kind": "consumable", "number": "E1", "charpy_joules": 30, "charpy_celsius": -30}
API = "/api/v1/projects/P/materials/"


@pytest.fixture
def weld(project, team):
    yield make_weld(project, team, FILLET)
    assert recompute(project) == 0


@pytest.fixture
def add(project, team):
    return lambda values, **more: services.add_material(team.contractor, project, **(values | more))


def rows(**filters):
    found = Requirement.objects.filter(code__in=["heat", "material"], **filters)
    return {row.code: row.state for row in found}


def test_a_piece_is_not_cleared_without_a_heat(team, weld, add):
    record(team.qa, weld, "VT")
    piece = weld.piece
    services.assign(team.contractor, add({"kind": "bolts", "number": "B1", "grade": "8.8"}), pieces=[piece])
    piece.refresh_from_db()
    assert (piece.status, rows()) == ("due", {"heat": "due"})
    services.assign(team.contractor, add(HEAT), pieces=[piece, piece])
    piece.refresh_from_db()
    assert (piece.status, rows()) == ("cleared", {})


def test_a_sound_heat_alone_clears_no_piece(project, team, add):
    piece = add_piece(team.contractor, project, mark="B9")
    services.assign(team.contractor, add(HEAT), pieces=[piece])
    piece.refresh_from_db()
    assert piece.status == "unplanned"


def test_an_unchecked_heat_flags_until_its_value_is_entered(team, weld, add):
    heat = add(HEAT, elongation=None)
    services.assign(team.contractor, heat, pieces=[weld.piece])
    flag = Requirement.objects.get(code="material")
    assert (flag.state, flag.clause) == ("flagged", "3-1")
    assert str(Text.from_json(flag.reason)) == "H1: Elongation is not shown to be ≥ 20 %."
    services.correct_material(team.contractor, heat, reason="Page two.", elongation=22)
    assert rows() == {}


def test_a_disposition_holds_only_for_what_the_engineer_saw(team, weld, add):
    services.assign(team.contractor, add(HEAT, elongation=19), pieces=[weld.piece])
    dispose(team.engineer, Requirement.objects.get(code="material"), reason="A secondary member.")
    assert rows() == {"material": "disposed"}
    services.assign(team.contractor, add(HEAT, number="H2", fu=260), pieces=[weld.piece])
    assert rows() == {"material": "flagged"}


def test_the_contractor_cannot_lift_a_failure_unseen(team, weld, add):
    heat, mistaken = add(HEAT, elongation=19), add(HEAT, number="H2", fu=260)
    for material in (heat, mistaken):
        services.assign(team.contractor, material, pieces=[weld.piece])
    with pytest.raises(Forbidden):
        services.unassign(team.contractor, mistaken, reason="Not this one.", pieces=[weld.piece])
    services.unassign(team.qa, mistaken, reason="Not this one.", pieces=[weld.piece])
    services.correct_material(team.contractor, heat, reason="Typo.", elongation=29)
    assert (rows(), team.qa.notices.count(), team.engineer.notices.count()) == ({}, 1, 1)


def test_a_moment_connection_asks_more_of_its_electrodes(project, team, weld, add):
    moment, unknown = make_weld(project, team, MOMENT), make_weld(project, team, MOMENT, connection="")
    services.assign(team.contractor, add(ELECTRODES), welds=[weld, moment, unknown])
    assert [rows(weld=each) for each in (weld, moment, unknown)] == [{}, *[{"material": "flagged"}] * 2]
    update_weld(team.qa, unknown, reason="From the drawing.", connection="splice")
    assert rows(weld=unknown) == {}


def test_a_withdrawal_flags_every_use_and_tells_other_topics(team, weld, add, monkeypatch):
    told = []
    monkeypatch.setattr(hooks, "MATERIAL_LISTENERS", [lambda _write, ids: told.extend(ids)])
    lot = add(ELECTRODES)
    services.assign(team.contractor, lot, welds=[weld])
    with pytest.raises(Forbidden):
        services.withdraw_material(team.contractor, lot, reason="Recalled.")
    services.withdraw_material(team.qa, lot, reason="Recalled.")
    assert (rows(weld=weld), told) == ({"material": "flagged"}, [lot.pk])
    with pytest.raises(Conflict):
        services.correct_material(team.contractor, lot, reason="Undo.", number="E2")


def test_a_material_goes_only_where_it_can(team, weld, add):
    other = make_project("Q")
    foreign, heat = make_weld(other, make_team(other)), add(HEAT)
    for material, where in (
        (heat, {"welds": [weld]}),
        (add(ELECTRODES), {"pieces": [weld.piece]}),
        (heat, {"pieces": [foreign.piece]}),
    ):
        with pytest.raises(InputError):
            services.assign(team.contractor, material, **where)


def test_tracing_finds_every_piece_weld_and_joint(project, team, weld, add, api_as, monkeypatch):
    elsewhere, api = make_weld(project, team, piece="C2"), api_as(team.contractor)
    heat, lot, bolts = add(HEAT), add(ELECTRODES), add({"kind": "bolts", "number": "B1", "grade": "A325"})
    joints = hooks.Trace(
        "joints", "Joints", lambda material: Weld.objects.filter(pk=elsewhere.pk if material == bolts else 0)
    )
    monkeypatch.setattr(hooks, "TRACES", [joints])
    for _repeat in range(2):
        assert (
            api.post(f"{API}{heat.pk}/assign/", {"pieces": [weld.piece_id]}, format="json").status_code == 204
        )
    api.post(f"{API}{lot.pk}/assign/", {"welds": [elsewhere.pk]}, format="json")

    def trace(material):
        found = api.get(f"{API}{material.pk}/trace/").json()
        return [[record["name"] for record in found[key]] for key in ("pieces", "welds", "joints")]

    assert trace(heat) == [["C1"], [str(weld)], []]
    assert trace(lot) == [["C2"], [str(elsewhere)], []]
    assert trace(bolts) == [["C2"], [], [str(elsewhere)]]


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"fy": 2400, "fu": 3700}, "fy"),
        ({"stress_unit": "kgf/cm²"}, "fy"),
        ({"fu": 240}, "fu"),
        ({"elongation": 101}, "elongation"),
        ({"thickness": 0}, "thickness"),
        ({"charpy_joules": 40}, "charpy_celsius"),
        ({"charpy_joules": 40, "charpy_celsius": -300}, "charpy_celsius"),
        ({"length": 40}, "length"),
        ({"kind": "bolts", "grade": "strong"}, "grade"),
        ({"number": " "}, "number"),
    ],
)
def test_impossible_values_are_refused_by_field(team, api_as, values, field):
    answer = api_as(team.contractor).post(API, HEAT | values, format="json")
    assert (answer.status_code, list(answer.json())) == (400, [field])


def test_the_api_checks_corrects_and_refuses_a_double(team, api_as):
    api = api_as(team.contractor)
    heat = api.post(API, HEAT | {"fu": 299}, format="json").json()
    assert [check["found"] for check in heat["checks"] if check["outcome"] == "fails"] == ["1.196"]
    assert (
        api.patch(f"{API}{heat['id']}/", {"fu": 300, "reason": "Typo."}, format="json").json()["outcome"]
        == "meets"
    )
    assert api.post(API, HEAT | {"number": "h۱"}, format="json").status_code == 409


def test_the_pages_assign_to_one_to_the_ticked_or_to_all_that_are_listed(project, team, weld, client_as):
    client = client_as(team.contractor)
    pieces = [add_piece(team.contractor, project, mark=f"B{n}", storey=str(n // 2)) for n in range(4)]
    page = client.post("/p/P/materials/new/?kind=heat", HEAT | {"stress_unit": "MPa"}).url
    heat = Material.objects.get()
    client.post(f"{page}assign/?storey=1", {"all": "yes"})
    client.post(f"{page}assign/", {"pieces": [pieces[0].pk]})
    link = Requirement.objects.get(code="heat", piece=weld.piece).link
    assert (
        client.post(link, {"material": heat.pk, "pieces": [weld.piece_id]}).url
        == weld.piece.get_absolute_url()
    )
    assert [piece.mark for piece in client.get(f"{page}assign/?heat=missing").context["page"].rows] == ["B1"]
    assert [piece.mark for piece in client.get(page).context["page"].rows] == ["C1", "B0", "B2", "B3"]
    assert "Tick at least one row" in client.post(f"{page}assign/", {}).text
