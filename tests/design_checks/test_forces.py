import pytest
from django.core.files.base import ContentFile
from hypothesis import given
from hypothesis import strategies as st

from design_checks import services as records
from design_checks.batches import forces, frames, services
from design_checks.engine.registry import checks, run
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
    def check(content, inputs, combinations=("A",), ignored=(), section="", braced=False):
        record = records.create(team.contractor, project, inputs=inputs)
        batch = services.upload(team.contractor, project, kind="forces", file=ContentFile(content, "f"))
        run_jobs()
        chosen = {"sections": {section: record.pk}, "frames": {}, "combinations": combinations}
        services.assign(team.contractor, batch, **chosen, ignored=ignored, braced=[record.pk] * braced)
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


def older(*rows):
    """As ETABS 2016 writes it: the bound is in the combination's name."""
    return as_csv(
        [
            ["Story", "Column", "Load Case/Combo", "Station", *FORCES],
            ["", "", "", "m", "kN", "kN", "kN", "kN-m", "kN-m", "kN-m"],
            *(["S1", "C1", case, 3, *(values.get(name, 0) for name in FORCES)] for case, values in rows),
        ]
    )


@pytest.mark.parametrize("chosen", [["COMB"], ["COMB Max", "COMB Min"], ["COMB Max"]])
def test_the_two_bounds_of_a_combination_act_together(checked, chosen):
    # KL/ry = 3000/33.5 = 89.6, Fcr = 159.5 and φPn = 772.5. 500/772.5 + 8/9 × 60/135.7 = 1.04; each row alone passes.
    table = older(("COMB Max", {"P": -100, "M3": 60}), ("COMB Min", {"P": -500, "M3": -10}))
    row = checked(table, COMBINED, chosen)["S1 C1"]
    assert (row.verdict, row.ratio) == ("fail", pytest.approx(1.04, abs=0.003))


def test_the_api_still_takes_a_bound_by_its_name(team, project, api_as, run_jobs):
    file = ContentFile(older(("C MAX", {"M3": 5}), ("C MIN", {"M3": -150})), "forces.csv")
    batch = services.upload(team.contractor, project, kind="forces", file=file)
    beam = records.create(team.contractor, project, inputs=BEAM)
    run_jobs()
    url = f"/api/v1/projects/P/design-checks/batches/{batch.pk}/assign/"
    answer = api_as(team.contractor).post(url, {"frames": {"C1": beam.pk}, "combinations": ["C MAX"]})
    run_jobs()
    assert (answer.json()["assignment"]["combinations"], batch.rows.get().verdict) == (["C"], "fail")


def test_half_an_envelope_does_not_pass(checked):
    stepped = [
        ["Frame", "OutputCase", "StepType", "P (kN)", "V2 (kN)", "M3 (kN-m)"],
        [1, "A", "Max", 0, 1, 5],
        [2, "A", "Max", 0, 1, 5],
        [2, "A", "Min", 0, -1, -5],
    ]
    rows = checked(as_csv(stepped), BEAM, ignored=["V3", "T", "M2"]) | checked(
        older(("A Max", {"M3": 5})), BEAM
    )
    assert {mark: row.verdict for mark, row in rows.items()} == {
        "1": "incomplete",
        "2": "pass",
        "S1 C1": "incomplete",
    }


@pytest.mark.parametrize(
    ("lengths", "values", "braced", "verdict"),
    [
        ({"KLx": "5 m", "KLy": 4960}, {"P": -50}, False, "pass"),
        ({"KLx": "5 m", "KLy": 4900}, {"P": -50}, False, "incomplete"),
        ({"KLx": "5 m", "KLy": 2500}, {"P": -50}, True, "pass"),
        ({"Lb": 2500}, {"M3": 20}, False, "incomplete"),
        ({"Lb": 2500}, {"P": 50}, False, "pass"),
    ],
)
def test_a_frame_longer_than_its_check_needs_its_bracing_confirmed(checked, lengths, values, braced, verdict):
    inputs = COMBINED | lengths | {"net_ratio": 1, "confirmed": ["second_order"]}
    row = checked(as_csv(etabs(("S1", "C1", "A", values))), inputs, braced=braced)["S1 C1"]
    assert row.verdict == verdict
    assert verdict == "pass" or say(row.problems[0]).startswith("The frame is 5000")


def test_a_missing_component_is_not_taken_for_zero(checked):
    table = as_csv([["Beam", "Load", "V2 (kN)", "M3 (kN-m)"], ["B1", "A", 10, 100]])
    row = checked(table, BEAM, ignored=["T"])["B1"]
    assert (row.verdict, row.ratio) == ("incomplete", pytest.approx(100 / 135.7, rel=0.002))
    assert "no column for P, V3, M2" in say(row.problems[0])
    assert checked(table, BEAM, ignored=["P", "V3", "T", "M2"])["B1"].verdict == "pass"


def test_joint_forces_and_reactions_are_not_frame_forces():
    joints = [["Frame", "OutputCase", "F1 (kN)", "M2 (kN-m)", "M3 (kN-m)"], ["B1", "A", 1, 900, 900]]
    drifts = [["Story", "Label", "Output Case", "Ux"], ["S1", 4, "A", 0.1]]
    table = frames.read_frames(as_xlsx(etabs(("S1", "B1", "A", {})), Joints=joints, Drifts=drifts))
    assert ([frame.name for frame in table.frames], say(table.notes[0])) == (
        ["S1 B1"],
        "Sheets left out: Joints, Drifts.",
    )
    with pytest.raises(InputError, match="No column was found for P"):
        frames.read_frames(as_csv(drifts))


@pytest.mark.parametrize("kind", ["encased_column", "filled_column"])
def test_a_composite_column_takes_every_force_but_torsion(checked, kind):
    table = etabs(("S1", "C1", "A", {"P": -900, "V2": 30, "V3": -20, "M2": 10, "M3": -40}))
    inputs = checks()[kind].example | {"KLx": 5000, "KLy": 5000}
    assert checked(as_csv(table), inputs)["S1 C1"].inputs["load_cases"] == [
        {"name": "A", "Pu": 900, "Tu": 0, "Mux": -40, "Muy": 10, "Vux": 30, "Vuy": 20}
    ]


def test_the_page_maps_columns_and_supplies_units(team, project, client_as, run_jobs):
    table = [["Member", "Comb", "Shear", "<b>Moment</b>"], ["B1", "A", 2, 10], ["B2", "A", 3, 14]]
    batch = services.upload(team.contractor, project, kind="forces", file=ContentFile(as_csv(table), "f.csv"))
    run_jobs()
    browser, url = client_as(team.contractor), batch.get_absolute_url()
    assert f"{url}columns/" in browser.get(url).text
    assert "<b>Moment" not in browser.get(f"{url}columns/").text
    typed = {"column-0": "frame", "column-1": "case", "column-2": "V2", "column-3": "M3"}
    assert "Two columns are read as V2" in browser.post(f"{url}columns/", typed | {"column-3": "V2"}).text
    browser.post(f"{url}columns/", typed | {"force_unit": "tonf", "moment_unit": "tonf-m"})
    run_jobs()
    beam = records.create(team.contractor, project, inputs=BEAM)
    chosen = {"section-0": beam.pk, "combinations": ["A"], "ignored": ["P", "V3", "T", "M2"]}
    browser.post(f"{url}assign/", chosen | {"braced": [beam.pk]})
    run_jobs()
    page = browser.get(url)
    assert [(row.mark, row.verdict) for row in page.context["page"].rows] == [("B2", "fail"), ("B1", "pass")]
    assert page.context["batch"].assignment["braced"] == [beam.pk]
    assert "without a unit were read in" in page.text


def test_the_api_maps_columns_and_the_tables_own_units_prevail(team, project, api_as, run_jobs):
    table = [["Frame", "Load", "Loc", "Axial"], ["", "", "", "kip"], ["D1", "A", 10, -100]]
    batch = services.upload(team.contractor, project, kind="forces", file=ContentFile(as_csv(table), "f.csv"))
    run_jobs()
    api, url = api_as(team.contractor), f"/api/v1/projects/P/design-checks/batches/{batch.pk}/"
    for columns in (["P"], {"Axial": "N"}, {"Axial": ["P"]}):
        assert list(api.post(f"{url}columns/", {"columns": columns}).json()) == ["columns"]
    chosen = {"columns": {"Axial": "P"}, "force_unit": "kN", "length_unit": "ft"}
    assert api.post(f"{url}columns/", chosen).status_code == 202
    run_jobs()
    reading = api.get(url).json()["reading"]
    [frame] = frames.FrameFile(as_csv(table), reading["columns"], reading["units"]).read().frames
    assert (frame.length, frame.cases["A"]["P"][0]) == pytest.approx((3048, -444.82), rel=1e-4)


def test_results_that_kept_the_bounds_apart_are_not_saved(checked, team, client_as, run_jobs):
    row = checked(older(("A Max", {"M3": 5}), ("A Min", {"M3": -5})), BEAM)["S1 C1"]
    batch, apart = row.batch, ["A Max", "A Min"]
    batch.refresh_from_db()
    del batch.contents["bounds"]
    batch.contents["cases"], batch.assignment["combinations"] = [[name, True] for name in apart], apart
    batch.save()
    assert "checked apart" in client_as(team.contractor).get(batch.get_absolute_url()).text
    with pytest.raises(InputError, match="checked apart"):
        services.save_rows(team.contractor, batch, rows=[row], submit=False)
    services.assign(
        team.contractor, batch, sections=batch.assignment["sections"], frames={}, combinations=apart
    )
    run_jobs()
    assert services.save_rows(team.contractor, batch, rows=batch.rows.all(), submit=False)
