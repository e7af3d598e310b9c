import json
import os
import subprocess
import sys

import pypdfium2
import pytest

from design_checks.engine.registry import checks
from qa_project.cli import main
from tests.design_checks.published import LAP, PUBLISHED


@pytest.fixture
def check(tmp_path, capsys):
    def run(content, *options, name="input.json"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
        return main(["check", str(path), *options]), *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    "case",
    [case for case in PUBLISHED if case["input"]["check"] in checks()],
    ids=lambda c: c["input"]["check"],
)
def test_published_values(check, case):
    status, out, _err = check(case["input"], "--json")
    values = json.loads(out)["values"]
    assert status == 0
    assert {name: values[name] for name in case["values"]} == pytest.approx(
        case["values"], rel=case["tolerance"]
    )


def test_text_puts_the_governing_limit_state_first(check):
    lines = check(LAP)[1].splitlines()
    assert lines[0].endswith("Check passes")
    assert "0.83" in lines[3]
    assert "150\xa0kN / 181.4\xa0kN" in lines[3]
    assert "15.3\xa0tonf" in check(LAP, "--units", "mks")[1]


def test_only_strict_turns_a_failed_or_incomplete_check_into_exit_1(check):
    failing, incomplete = LAP | {"Tu": 182}, PUBLISHED[3]["input"]
    assert json.loads(check(incomplete, "--json")[1])["verdict"] == "incomplete"
    assert [check(typed)[0] for typed in (failing, incomplete)] == [0, 0]
    assert [check(typed, "--strict")[0] for typed in (LAP, failing, incomplete)] == [0, 1, 1]
    assert "1.004" in check(failing)[1]  # 182 / 181.44 must not read as 1.00


def test_toml_and_a_corrected_value(check):
    toml = (
        b'check = "bolt_group"\nrows = 4\ncolumns = 1\npitch = "7.5 cm"\neccentricity = 200\nPu = "5 tonf"\n'
    )
    toml = b"\xef\xbb\xbf" + toml + b'[bolt]\ngrade = "8.8"\ndiameter = 20\n'
    summary = json.loads(check(toml, "--json", "--value", "bolt_Fnv.8.8=372", name="group.toml")[1])
    assert summary["overridden_values"] == {"bolt_Fnv.8.8": 372}


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (LAP | {"Tu": "150 mm"}, "Tu: "),
        (LAP | {"Tu": float("nan")}, "Tu: "),
        (LAP | {"colour": "red"}, "colour: "),
        (b'{"check": "rbs", "check": "bfp"}', "check: This is given twice"),
        (b"{", "not valid JSON"),
        (b"\xff\x00\x01", "not valid JSON"),
        (b"[" * 100_000, "not valid JSON"),
        (b" " * (2**20 + 1), "larger than 1 MB"),
    ],
    ids=range(8),
)
def test_unusable_input_exits_2_and_says_why(check, content, named):
    status, out, err = check(content, "--json")
    assert (status, out) == (2, "")
    assert named in err


def test_a_printed_example_runs(check, capsys):
    main(["check", "--example", "rbs"])
    assert json.loads(check(capsys.readouterr().out.encode(), "--json")[1])["check"] == "rbs"


def test_a_pdf_needs_no_database_and_leaves_no_data_folder(tmp_path):
    environment = os.environ | {"STEELQA_DATA_DIR": str(tmp_path / "data")}
    environment.pop("DJANGO_SETTINGS_MODULE", None)
    command = [sys.executable, "-m", "qa_project.cli", "check", "-", "--pdf", str(tmp_path / "sheet.pdf")]
    subprocess.run(command, input=json.dumps(LAP).encode(), env=environment, check=True, capture_output=True)
    assert [path.name for path in tmp_path.iterdir()] == ["sheet.pdf"]
    assert "181.4" in pypdfium2.PdfDocument(tmp_path / "sheet.pdf")[0].get_textpage().get_text_range()


def test_us_units_in_the_text_and_the_json(check):
    # 150 kN is 33.72 kips.
    assert "33.72\xa0kip" in check(LAP, "--units", "us")[1]
    summaries = {units: json.loads(check(LAP, "--json", "--units", units)[1]) for units in ("us", "mks")}
    assert {
        units: (s["units"], round(s["limit_states"][0]["demand"], 2)) for units, s in summaries.items()
    } == {
        "us": ("us", 33.72),
        "mks": ("si", 150),
    }


def test_a_sheet_from_the_command_line_can_be_signed(check, tmp_path):
    check(LAP, "--pdf", str(tmp_path / "s.pdf"), "--units", "us", "--project", "<Depot>", "--mark", "S12")
    pages = [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(tmp_path / "s.pdf")]
    assert all("<Depot>" in page and "bolted_lap" not in page for page in pages)
    assert all(words in pages[0] for words in ("S12", "Date of issue", "kip"))
    assert "Signature and stamp" in pages[-1]
