import pytest
from django.core.files.base import ContentFile
from hypothesis import given
from hypothesis import strategies as st

from design_checks import services as records
from design_checks.batches import forces, frames, services
from design_checks.engine.registry import run
from qa_project.kit.display import say
from qa_project.kit.messages import InputError
from tests.design_checks.published import LAP
from tests.spreadsheets import as_csv, as_xlsx

# Held throughout: φMp = 0.9 × 240 × 628.4e3 = 135.7 kN·m, and φPy = 0.9 × 240 × 5381 = 1162 kN.
STEEL = {"section": "IPE300", "grade": "ST37", "Lb": 0}
BEAM = STEEL | {"check": "beam", "Mu": 1, "Vu": 1}
COMBINED = STEEL | {"check": "beam_column", "KLx": 3000, "KLy": 3000, "Pu": 1}
FORCES = ["P", "V2", "V3", "T", "M2", "M3"]


def etabs(*rows, units=("kN", "kN-m")):
    return [
        ["TABLE:  Element Forces - Beams"],
        ["Story", "Beam", "Unique Name", "Output Case", "Case Type", "Station", *FORCES, "Element"],
        ["", "", "", "", "", "m", *[units[0]] * 3, *[units[1]] * 3, ""],
        *(
            [story, label, 7, case, "LinStatic" if case == "Dead" else "Combination", 5]
            + [values.get(name, 0) for name in FORCES]
            for story, label, case, values in rows
        ),
    ]


@pytest.fixture
def checked(team, project, run_jobs):
    def check(content, inputs, combinations=("A",), ignored=(), section=""):
        record = records.create(team.contractor, project, inputs=inputs)
        batch = services.upload(team.contractor, project, kind="forces", file=ContentFile(content, "f"))
        run_jobs()
        chosen = {"sections": {section: record.pk}, "frames": {}, "combinations": combinations}
        services.assign(team.contractor, batch, **chosen, ignored=ignored)
        run_jobs()
        return {row.mark: row for row in batch.rows.all()}

    return check


def test_each_member_is_checked_for_its_worst_combination(checked):
    table = etabs(
        ("S1", "B1", "A", {"M3": 5}),
        ("S1", "B1", "B", {"M3": 4}),
        ("S1", "B1", "B", {"M3": -10, "V2": -3}),
        ("S1", "B1", "Dead", {"M3": 90}),
        ("S2", "B1", "A", {"M3": 14}),
        ("S2", "B1", "B", {"M3": 1}),
        units=("tonf", "tonf-m"),
    )
    rows = checked(as_xlsx(table), BEAM, ["A", "B"])
    assert [(row.verdict, row.load_case) for row in (rows["S1 B1"], rows["S2 B1"])] == [
        ("pass", "B"),
        ("fail", "A"),
    ]
    assert rows["S1 B1"].ratio == pytest.approx(98.07 / 135.7, rel=0.002)


def test_sap2000s_table_has_words_in_its_units_row_and_tension_is_positive(checked):
    table = [
        ["TABLE:  Element Forces - Frames"],
        ["Frame", "Station", "OutputCase", "CaseType", *FORCES],
        ["Text", "mm", "Text", "Text", "N", "N", "N", "N-mm", "N-mm", "N-mm"],
        [1, 0, "A", "Combination", 581e3, 0, 0, 0, 0, 0],
        [2, 0, "A", "Combination", -581e3, 0, 0, 0, 0, 0],
    ]
    rows = checked(as_csv(table), COMBINED)
    assert [rows[mark].inputs["load_cases"][0]["Pu"] for mark in "12"] == [-581, 581]
    assert run(rows["1"].inputs).state("tension_yielding").ratio == pytest.approx(0.5, rel=0.002)


def test_nothing_unread_or_unchecked_passes(checked):
    table = as_csv(
        etabs(
            ("S1", "Axial", "A", {"M3": 5, "P": -40}),
            ("S1", "Damaged", "A", {"M3": 5}),
            ("S1", "Damaged", "A", {"M3": "nan"}),
            ("S1", "Absent", "B", {"M3": 5}),
        )
    )
    rows = checked(table, BEAM)
    assert {mark: (row.verdict, row.inputs, say(row.problems[0])) for mark, row in rows.items()} == {
        "S1 Axial": ("incomplete", None, "The assigned check does not take P = -40 kN."),
        "S1 Damaged": ("incomplete", None, "Row 6: M3: Give a number."),
        "S1 Absent": ("", None, "The table has no forces of it for A."),
    }
    assert checked(table, BEAM, ignored=["P"])["S1 Axial"].verdict == "pass"


def test_the_page_assigns_by_section_and_by_frame(team, project, client_as, run_jobs):
    labels = ("B1", "B2", "B3", "B4")
    sections = [["TABLE:  Frame Assignments - Section Properties"], ["Story", "Label", "Section Property"]]
    sections += [["S1", *pair] for pair in zip(labels, ("IPE300", "IPE300", "IPE200", "PG1"), strict=True)]
    table = etabs(*(("S1", label, case, {"M3": 100}) for label in labels for case in ("A", "Dead")))
    plain, braced = (records.create(team.contractor, project, inputs=BEAM | {"Lb": Lb}) for Lb in (0, 9000))
    file = ContentFile(as_xlsx(table, Sections=sections), "forces.xlsx")
    batch = services.upload(team.contractor, project, kind="forces", file=file)
    run_jobs()
    browser, url = client_as(team.contractor), batch.get_absolute_url()
    assert browser.get(f"{url}assign/").context["form"]["combinations"].initial == ["A"]
    typed = {"section-0": plain.pk, "section-1": plain.pk, "combinations": ["A"]}
    assert "no such frames" in browser.post(f"{url}assign/", typed | {f"frames-{braced.pk}": "B9"}).text
    browser.post(f"{url}assign/", typed | {f"frames-{braced.pk}": "b2"})
    run_jobs()
    page = browser.get(url)
    found = [(row.mark, row.verdict) for row in page.context["page"].rows]
    assert found == [("S1 B2", "fail"), ("S1 B4", ""), ("S1 B3", "incomplete"), ("S1 B1", "pass")]
    assert page.context["batch"].notes == []


def test_the_api_assigns_only_member_checks(team, project, api_as, run_jobs):
    file = ContentFile(as_csv(etabs(("S1", "B1", "A", {"M3": 100}))), "forces.csv")
    batch = services.upload(team.contractor, project, kind="forces", file=file)
    beam, lap = (records.create(team.contractor, project, inputs=inputs) for inputs in (BEAM, LAP))
    api, url = api_as(team.contractor), f"/api/v1/projects/P/design-checks/batches/{batch.pk}/assign/"
    assert api.post(url, {"frames": {"B1": beam.pk}}).status_code in (400, 409)
    run_jobs()
    assert [api.post(url, {"frames": {"B1": pk}}).status_code for pk in (lap.pk, [1], beam.pk)] == [
        400,
        400,
        202,
    ]
    run_jobs()
    assert batch.rows.get().verdict == "pass"


def test_forces_without_units_are_refused():
    with pytest.raises(InputError, match="has no unit"):
        frames.read_frames(as_csv([["Frame", "OutputCase", *FORCES], [1, "A", 1, 2, 3, 4, 5, 6]]))
    with pytest.raises(InputError, match="does not fit"):
        frames.read_frames(as_csv(etabs(("S1", "B1", "A", {}), units=("kN", "kN"))))


@given(st.lists(st.tuples(st.integers(-3, 3), st.integers(-3, 3), st.integers(0, 2)), min_size=1, max_size=5))
def test_leaving_out_exceeded_cases_never_turns_a_failure_into_a_pass(multiples):
    named = [(str(n), {"P": 150 * p, "M3": 35 * m, "V2": 160 * v}) for n, (p, m, v) in enumerate(multiples)]

    def verdict(cases):
        loads = [{"name": name, "Pu": -f["P"], "Mu": f["M3"], "Vu": f["V2"]} for name, f in cases]
        return run(COMBINED | {"Pu": None, "load_cases": loads}).verdict

    assert verdict(forces._undominated(named)) == verdict(named)
