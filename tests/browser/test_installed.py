"""What an installed copy must carry. `.ci/run` and `scripts/try-install` run these against one."""

import json
import subprocess
from io import BytesIO
from pathlib import Path

import pikepdf
import pytest

from tests.browser.server import INSTALLATION
from tests.pdfs import text_of

CHECKOUT = Path(__file__).resolve().parents[2]
PACKAGES = ("qa_project", "design_checks", "inspections")
# Where each folder of the checkout lies in an installation.
FOLDERS = {name: name for name in PACKAGES} | {"templates": "qa_project/templates"}


def files_under(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and "__pycache__" not in path.parts)
    return {path.relative_to(folder) for path in files}


@pytest.mark.skipif(not INSTALLATION, reason="the checkout itself is served")
def test_the_server_runs_the_installed_copy_and_that_lacks_no_file(server):
    where = f"for name in {PACKAGES}: print(*__import__(name).__path__)"
    # With the server's interpreter, environment and folder, as it starts its own processes.
    python, folder = f"{INSTALLATION}/bin/python", server.data_dir.parent
    printed = subprocess.check_output([python, "-c", where], env=server.env, cwd=folder, text=True)
    (packages,) = {Path(path).parent for path in printed.splitlines()}
    assert packages.is_relative_to(INSTALLATION)
    assert server.process.args[0] == f"{INSTALLATION}/bin/steelqa"
    for source, installed in FOLDERS.items():
        assert files_under(CHECKOUT / source) - files_under(packages / installed) == set()


def test_the_demo_issues_a_persian_pdf(server):
    token = server.token("viewer")
    listed = json.loads(server.get("/api/v1/projects/DEMO/reports/?kind=inspection", token))
    report = listed["results"][0]
    pdf = server.get(report["download"].removeprefix(server.url), token)
    text = text_of(pdf)
    assert report["number"] in text
    assert "گزارش" in text  # "report": only the catalogue has the word
    with pikepdf.open(BytesIO(pdf)) as document:
        fonts = {str(font.BaseFont) for font in document.objects if _is_font(font)}
    # Our font files go by the style sheet's name for them; a stand-in from the system keeps its own.
    assert {name.partition("+")[2].split("-")[0] for name in fonts} == {"SteelQA"}
    assert server.get("/static/steelqa/fonts/Vazirmatn-Variable.woff2").startswith(b"wOF2")


def test_a_design_check_prints_in_persian_with_no_database(server, tmp_path):
    (inputs := tmp_path / "check.json").write_text(server.command("check", "--example", "rbs").stdout)
    checked = server.command("check", inputs, "--language", "fa", "--pdf", tmp_path / "sheet.pdf")
    assert checked.returncode == 0, checked.stderr
    assert "برش" in text_of((tmp_path / "sheet.pdf").read_bytes())  # "shear"


def _is_font(item):
    return isinstance(item, pikepdf.Dictionary) and "/BaseFont" in item
