"""What rests on a design check is reopened when the check no longer says what it said."""

import pytest
from django.apps import apps
from django.db.models.signals import post_migrate

from design_checks import engine, queries, rechecking
from design_checks import services as checks
from inspections.calculations import reopening
from inspections.calculations.models import AttachedCheck
from inspections.calculations.services import attach
from inspections.changes import services as changes
from inspections.requirements.models import Requirement
from inspections.requirements.services import recompute
from inspections.submittals.models import Submittal
from qa_project.core.audit import system_writing
from qa_project.core.models import Notice
from tests import planning
from tests.design_checks.published import LAP
from tests.documents import approved, pdf_file
from tests.sound_steel import Shop, ask

# Well below and well above the load at which the published lap joint just passes.
SOUND, OVERLOADED = LAP | {"Tu": 150}, {"Tu": 400}


@pytest.fixture
def shop(project, team):
    yield Shop(project, team)
    assert recompute(project) == 0


@pytest.fixture
def check(project, team, shop):
    """It passes, is approved, and drawing SD-1 rests on it."""
    record = planning.approve(team, checks.create(team.contractor, project, inputs=SOUND, submit=True))
    attach(team.contractor, project, design_check=record, submittal=Submittal.objects.get(number="SD-1"))
    return record


@pytest.fixture
def upgrade(monkeypatch):
    """To an engine that reads every stored input with these changes."""
    calculate = queries.calculate
    # The tests' tables are made from the models, so no migration is recorded as applied.
    monkeypatch.setattr(rechecking, "due_migrations", list)

    def to_engine(version="99", **changed):
        monkeypatch.setattr(engine, "ENGINE_VERSION", version)
        monkeypatch.setattr(queries, "calculate", lambda inputs, values: calculate(inputs | changed, values))
        app = apps.get_app_config("inspections")
        post_migrate.send(sender=app, app_config=app, using="default", verbosity=0)

    return to_engine


def is_reopened(team, number="SD-1"):
    return ask(team.viewer, "get", f"submittals/{Submittal.objects.get(number=number).pk}/").json()[
        "is_reopened"
    ]


def reaffirm(user, **more):
    link = AttachedCheck.objects.latest("pk")
    return ask(
        user, "post", f"design-checks/attached/{link.pk}/reaffirm/", reason="Detail unchanged.", **more
    )


@pytest.mark.parametrize(("changed", "said"), [(OVERLOADED, "another verdict"), ({"Tu": "much"}, "refused")])
def test_a_new_engine_overturns_a_check_and_what_rests_on_it(
    shop, team, check, upgrade, client_as, changed, said
):
    on_it, elsewhere = shop.released("A"), shop.released("B", drawing="SD-2")
    upgrade(**changed)
    upgrade(**changed)
    [listed] = ask(team.engineer, "get", "design-checks/?approval=overturned").json()["results"]
    assert said in listed["overturned"]
    assert (
        Notice.objects.filter(
            user=team.engineer, url=check.get_absolute_url(), text__text__icontains=said
        ).count()
        == 1
    )
    assert (is_reopened(team), shop.standing(on_it), shop.standing(elsewhere)) == (
        True,
        "affected",
        "released",
    )
    assert shop.release(marks="A").status_code == 409
    assert shop.owed(shop.inspected("C")) == ["calculation"]
    browser = client_as(team.engineer)
    assert "whose verdict changed" in browser.get("/p/P/").text
    for page in (check, AttachedCheck.objects.get().document):
        assert said in browser.get(page.get_absolute_url()).text
    assert "SD-1" in browser.get("/p/P/design-checks/reopened/").text


def test_another_ratio_under_the_same_verdict_reopens_nothing(shop, team, check, upgrade):
    weld = shop.released("A")
    upgrade(Tu=160)
    assert (is_reopened(team), shop.standing(weld)) == (False, "released")


def test_an_engine_that_breaks_on_a_stored_input_stops_no_upgrade(team, check, upgrade, monkeypatch):
    monkeypatch.setattr(queries.registry, "run", lambda *_given: {}["missing"])
    upgrade()
    assert is_reopened(team)


def test_a_corrected_value_overturns_until_it_is_taken_back(project, team, check):
    for value, reopened in ((100, True), (None, False)):
        values = {f"bolt_Fnv.{grade}": value for grade in ("A325", "A490")}
        checks.decide_values(team.engineer, project, code=check.current.code, values=values, source="Table")
        assert is_reopened(team) == reopened


def test_a_plan_is_flagged_with_its_check(project, team, upgrade):
    _record, piece = planning.planned(project, team, "shear_tab")
    upgrade(Vu=5000)
    flag = Requirement.objects.get(piece=piece, source="plan", state="flagged")
    assert (flag.title, flag.owner) == ("Plan on a check whose verdict changed", "engineer")


def test_a_revised_check_reopens_until_the_engineer_lets_the_approval_stand(shop, team, check):
    weld = shop.inspected("A")
    checks.revise(team.contractor, check, inputs=SOUND, note="Only a note.")
    assert shop.standing(weld) == "ready"
    checks.revise(team.contractor, check, inputs=SOUND | {"Tu": 170}, submit=True)
    assert (is_reopened(team), shop.owed(weld), reaffirm(team.engineer).status_code) == (
        True,
        ["calculation"],
        409,
    )
    planning.approve(team, check)
    assert (reaffirm(team.contractor).status_code, reaffirm(team.engineer, revision=1).status_code) == (
        403,
        409,
    )
    assert reaffirm(team.engineer).json()["reopened"] is None
    assert (is_reopened(team), shop.standing(weld)) == (False, "ready")
    checks.withdraw(team.engineer, check, reason="Wrong detail.")
    assert shop.owed(weld) == ["calculation"]
    ask(
        team.engineer,
        "post",
        f"design-checks/attached/{AttachedCheck.objects.get().pk}/detach/",
        reason="Gone.",
    )
    assert (is_reopened(team), shop.standing(weld)) == (False, "ready")


def test_approving_a_new_revision_of_the_drawing_settles_it(project, team, check):
    planning.revised(team, check, Tu=170)
    approved(project, team, "SD-1", "B")
    assert not is_reopened(team)


def test_an_approved_change_is_reopened_with_its_pieces(shop, project, team, check):
    weld = shop.inspected("A", drawing="SD-2")
    words = dict.fromkeys(("title", "as_designed", "as_proposed", "reason"), "Thinner")
    change = changes.propose(team.contractor, project, kind="size", pieces=[weld.piece], **words)
    attach(team.contractor, project, design_check=check, change=change)
    planning.revised(team, check, Tu=160)
    letter = {"designer": "Office", "reference": "L-1", "decided_on": project.today(), "letter": pdf_file()}
    changes.record_decision(team.engineer, change, decision="approved", **letter)
    assert shop.standing(weld) == "ready"
    checks.revise(team.contractor, check, inputs=SOUND | OVERLOADED)
    assert ask(team.viewer, "get", f"changes/{change.pk}/").json()["is_reopened"]
    assert shop.owed(weld) == ["calculation"]


def test_an_upgrade_finds_a_check_that_was_revised_under_0_1_0(project, team, check):
    planning.revised(team, check, Tu=170)
    AttachedCheck.objects.update(rested_on=None, reopened=None)
    Submittal.objects.update(is_reopened=False)
    with system_writing(project) as write:
        reopening.review_project(write)
    assert is_reopened(team)
