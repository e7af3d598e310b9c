import pytest

from design_checks import services
from design_checks.engine.registry import checks, run
from design_checks.models import DesignCheck
from tests.design_checks import published
from tests.design_checks.browsing import typed_on

LAP = "/p/P/design-checks/new/bolted_lap/"


@pytest.fixture
def browser(client_as, team):
    return client_as(team.contractor)


@pytest.fixture
def copied(team, project):
    """The query that fills the form with the published lap splice."""
    return {"copy": services.create(team.contractor, project, inputs=published.LAP).latest_id}


@pytest.mark.parametrize("name", checks())
@pytest.mark.same_on_any_database
def test_every_example_survives_its_form_in_other_units_and_shows_its_sheet(browser, name):
    url, expected = f"/p/P/design-checks/new/{name}/", run(checks()[name].example)
    browser.cookies["django_language"] = "fa"
    confirmed = [item.id for item in expected.confirmations if item.confirmed]
    typed = typed_on(browser.get(url, {"units": "mks"})) | {"confirmed": confirmed, "do": "save"}
    page = browser.post(url, typed, follow=True)
    saved = DesignCheck.objects.get().current.result
    assert saved.verdict == expected.verdict
    for read in (lambda r: {s.id: s.ratio for s in r.limit_states}, lambda r: r.summary()["values"]):
        assert read(saved) == pytest.approx(read(expected), rel=1e-9)
    assert [item.path for item in saved.given] == [item.path for item in expected.given]
    assert all(state.clause in page.text for state in expected.limit_states)
    assert page.text.count('class="picture"') == bool(expected.sketch.marks) + len(expected.plots)


def test_a_bare_number_is_in_the_units_beside_its_box(browser, copied):
    typed = typed_on(browser.get(LAP, copied | {"units": "mks"}))
    assert (typed["in.plate.width"], typed["in.load_cases.0.Tu"]) == ("15", "15.296")
    for load in ("۲۰", "196.133 kN"):
        result = browser.post(f"{LAP}preview/", typed | {"in.load_cases.0.Tu": load}).context["result"]
        assert result.governing.demand.number() == pytest.approx(20 * 9.80665)


def test_changing_the_units_converts_what_was_typed(browser):
    typed = typed_on(browser.get(LAP)) | {"in.pitch": "oops", "in.load_cases.0.Tu": "100"}
    other = typed_on(browser.post(LAP, typed | {"units": "mks", "do": "refresh"}))
    assert (other["in.load_cases.0.Tu"], other["in.pitch"]) == ("10.197", "oops")
    back = typed_on(browser.post(LAP, other | {"units": "si", "do": "refresh"}))
    assert back["in.load_cases.0.Tu"] == "100"


def test_errors_are_named_by_field_and_nothing_is_saved_or_lost(browser):
    typed = typed_on(browser.get(LAP)) | {
        "in.plate.width": "15 kN",
        "in.load_cases.0.Tu": "",
        "title": "<b>S1",
    }
    preview = browser.post(f"{LAP}preview/", typed)
    assert [path for path, *_ in preview.context["form"].errors] == ["plate.width", "load_cases.0.Tu"]
    assert "data-verdict" not in preview.text
    kept = typed_on(browser.post(LAP, typed | {"do": "save"}))
    assert (kept["in.plate.width"], kept["title"]) == ("15 kN", "<b>S1")
    assert not DesignCheck.objects.exists()


def test_load_cases_are_added_checked_together_and_removed(browser, copied):
    typed = typed_on(browser.post(LAP, typed_on(browser.get(LAP, copied)) | {"do": "add:load_cases"}))
    typed |= {"in.load_cases.1.name": "Quake", "in.load_cases.1.Tu": "200"}
    result = browser.post(f"{LAP}preview/", typed).context["result"]
    assert [(case.name, case.verdict) for case in result.load_cases] == [("1", "pass"), ("Quake", "fail")]
    left = typed_on(browser.post(LAP, typed | {"do": "remove:load_cases.0"}))
    assert (left["rows.load_cases"], left["in.load_cases.0.Tu"]) == ("1", "200")


def test_a_section_is_its_catalogue_name_or_its_plates_whatever_the_hidden_boxes_hold(browser):
    url = "/p/P/design-checks/new/rbs/"
    typed = typed_on(browser.get(url)) | {"in.beam.section.name": "IPE600"}

    def beam(shape):
        inputs = (
            browser.post(f"{url}preview/", typed | {"in.beam.section.shape": shape}).context["form"].inputs
        )
        return inputs["beam"]["section"]

    assert beam("") == {"name": "IPE600"}
    assert beam("I") == {"shape": "I", "d": 500, "bf": 250, "tf": 20, "tw": 10}


def test_an_incomplete_check_shows_no_green(browser):
    url = "/p/P/design-checks/new/base_plate/"
    typed = typed_on(browser.get(url)) | {"in.load_cases.0.Mu": "150"}
    del typed["with.anchors"]
    preview = browser.post(f"{url}preview/", typed).text
    assert 'data-verdict="incomplete"' in preview
    assert " ok" not in preview
    assert "#2f8f57" not in preview


def test_a_viewer_may_calculate_but_not_save(client_as, team, copied):
    viewer = client_as(team.viewer)
    typed = typed_on(viewer.get(LAP, copied))
    assert "181.4" in viewer.post(LAP, typed | {"do": "sheet"}).text
    assert viewer.post(LAP, typed | {"do": "save"}).status_code == 403


@pytest.mark.parametrize(
    ("typed", "mm"), [("6", 152.4), ("5-1/2", 139.7), ("0.5'", 152.4), ("0'-6\"", 152.4)]
)
def test_a_box_in_inches_takes_fractions_and_feet(browser, copied, typed, mm):
    form = typed_on(browser.get(LAP, copied | {"units": "us"})) | {"in.plate.width": typed}
    given = {item.path: item.amount for item in browser.post(f"{LAP}preview/", form).context["result"].given}
    assert given["plate.width"].value == pytest.approx(mm)
