import pytest
from drf_spectacular.generators import SchemaGenerator

from design_checks.engine.registry import checks
from tests.design_checks.published import LAP

URL = "/api/v1/projects/P/design-checks/"


def test_a_check_is_saved_revised_approved_and_printed(team, api_as, run_jobs):
    contractor, engineer = api_as(team.contractor), api_as(team.engineer)
    saved = contractor.post(URL, {"title": "S1", "inputs": LAP | {"Tu": "30 tonf", "hole": "standard\0"}})
    own = f"{URL}{saved.data['id']}/"
    assert (saved.status_code, saved.data["status"], saved.data["verdict"]) == (201, "draft", "fail")
    assert contractor.post(f"{own}revise/", {"inputs": LAP, "revision": 1}).data["title"] == "S1"
    assert contractor.post(f"{own}submit/", {}).data["status"] == "in_review"
    assert contractor.post(f"{own}review/", {"revision": 2, "decision": "approved"}).status_code == 403
    assert engineer.post(f"{own}review/", {"revision": 1, "decision": "approved"}).status_code == 409
    latest = engineer.post(f"{own}review/", {"revision": 2, "decision": "approved"}).data["latest"]
    assert (latest["result"]["governing"], latest["outdated"]) == ("tearout", None)
    revisions = engineer.get(f"{URL}revisions/", {"design_check": saved.data["id"]}).data["results"]
    assert [revision["standing"] for revision in revisions] == ["superseded", "approved"]
    sheet = contractor.post(f"{URL}revisions/{latest['id']}/sheet/", {"language": "fa", "units": "mks"})
    assert (sheet.status_code, sheet.data["state"], sheet.data["download"]) == (202, "queued", None)
    run_jobs()
    download = contractor.get(
        contractor.get(sheet.data["url"]).data["download"], HTTP_ACCEPT="application/pdf"
    )
    assert b"".join(download.streaming_content).startswith(b"%PDF")


@pytest.mark.parametrize(
    ("inputs", "field"),
    [
        (LAP | {"plate": LAP["plate"] | {"width": "15 kN"}}, "inputs.plate.width"),
        (LAP | {"Tu": "inf"}, "inputs.Tu"),
        (LAP | {"colour": 1}, "inputs.colour"),
        (LAP | {"code": ["x"]}, "inputs.code"),
        ({"check": "bridge"}, "inputs.check"),
        ([1], "inputs"),
    ],
)
def test_bad_input_is_refused_by_field(team, api_as, inputs, field):
    for route in ("", "calculate/"):
        answer = api_as(team.contractor).post(URL + route, {"inputs": inputs})
        assert (answer.status_code, list(answer.data)) == (400, [field])


def test_calculating_uses_the_projects_values_however_the_edition_is_spelt(team, api_as):
    engineer, body = api_as(team.engineer), {"code": "mabhas10-1401", "source": "Table 10-2-9-9"}
    assert "bolt_Fnv.A490" in engineer.post(f"{URL}values/", body | {"values": {"bolt_Fnv.A490": 4}}).data
    assert engineer.post(f"{URL}values/", body | {"values": {"bolt_Fnv.A490": 470}}).status_code == 201
    assert "bolt_Fnv.A490" not in engineer.get(f"{URL}values/unconfirmed/").data["mabhas10-1401"]
    result = api_as(team.viewer).post(f"{URL}calculate/", {"inputs": LAP | {"code": "Mabhas10-1401 "}}).data
    assert result["overridden_values"] == {"bolt_Fnv.A490": 470}


def test_every_check_is_listed_and_in_the_schema(team, api_as):
    assert [kind["name"] for kind in api_as(team.viewer).get(f"{URL}kinds/").data["results"]] == list(
        checks()
    )
    inputs = SchemaGenerator().get_schema(public=True)["components"]["schemas"]["DesignInputs"]
    assert [one["properties"]["check"]["enum"][0] for one in inputs["oneOf"]] == list(checks())


def test_a_calculation_is_answered_in_the_units_asked_for(team, api_as):
    answer = api_as(team.contractor).post(f"{URL}calculate/", {"inputs": LAP, "units": "us"})
    governing = answer.data["limit_states"][0]
    assert (governing["demand"], governing["unit"]) == (pytest.approx(150 / 4.44822), "kip")
