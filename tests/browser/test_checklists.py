import re

from playwright.sync_api import expect

from tests.browser.conftest import PHONE
from tests.pdfs import text_of

FILLET = {"type": "fillet", "joint": "lap", "connection": "other", "thickness": 10, "length": 200}


def send(page, route, body, method="POST"):
    token = next(cookie["value"] for cookie in page.context.cookies() if "csrf" in cookie["name"])
    answer = page.request.fetch(
        f"/api/v1/projects/DEMO/{route}/", method=method, data=body, headers={"X-CSRFToken": token}
    )
    assert answer.ok, answer.text()
    return answer.json()


def open_piece(page, mark):
    page.goto(f"/p/DEMO/pieces/?q={mark}")
    page.get_by_role("link", name=mark, exact=True).click()


def test_one_phone_screen_finishes_a_piece_and_a_missing_fit_up_holds_its_weld(server, visit):
    page = visit(server, "inspector", phone=True)
    welds = [send(page, "welds", FILLET | {"piece": "CK1", "number": str(n)}) for n in range(1, 7)]
    open_piece(page, "CK1")
    page.get_by_role("link", name="Before welding").first.click()
    page.locator("[data-weld='6'] [data-pick]").uncheck()
    page.get_by_role("button", name="Record the ticked").click()
    expect(page.locator("h1")).to_contain_text("Piece CK1")
    day = page.request.get(f"/api/v1/projects/DEMO/checklist-records/?weld={welds[0]['id']}").json()[
        "results"
    ][0]["day"]
    for weld in welds:
        send(page, f"welds/{weld['id']}", {"welders": ["CK"], "weld_date": day}, "PATCH")

    page.get_by_role("link", name="After welding").first.click()
    expect(page.locator("[data-weld='6']")).to_be_in_viewport(ratio=1)
    expect(page.get_by_role("button", name="Record the ticked")).to_be_in_viewport(ratio=1)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    line = page.locator("[data-weld='2']")
    line.get_by_text("Exception").click()
    line.get_by_label("Visual acceptance").check()
    line.get_by_label("Defect").select_option("undercut")
    line.get_by_label("Note").fill("2 mm at the lower toe")
    page.get_by_role("button", name="Record the ticked").click()

    expect(page.locator("h1")).to_contain_text("Piece CK1")
    expected = {0: ("Accepted", "Accepted"), 1: ("Accepted", "Rejected"), 5: ("Flagged", "Accepted")}
    for index, states in expected.items():
        page.goto(f"/p/DEMO/welds/{welds[index]['id']}/")
        for title, state in zip(("Checks before welding", "Visual inspection"), states, strict=True):
            expect(page.locator("#owed tr", has_text=title).locator(".badge")).to_have_text(state)
    expect(page.locator("#owed")).to_contain_text("The work went ahead with no record of this checklist.")
    expect(page.locator("h1 .badge")).to_have_text("Flagged")


def test_a_bolted_joint_goes_from_lot_verification_to_its_pdf(server, visit, tmp_path):
    page = visit(server, "other")
    page.goto("/p/DEMO-AISC/")
    page.get_by_role("link", name="Bolted joints", exact=True).click()
    page.get_by_role("link", name="Add a bolted joint").click()
    for name, value in {
        "piece": "BJ1",
        "number": "7",
        "grade": "A325",
        "diameter": "M20",
        "length": "70",
    }.items():
        page.fill(f"main [name={name}]", value)
    page.select_option("[name=method]", "turn-of-nut")
    page.select_option("[name=lot]", label="BL-2042 · M20 A325")
    page.get_by_role("button", name="Save").click()
    expect(page.locator(".tiles")).to_contain_text(re.compile("142.*120°.*149.1", re.S))

    page.get_by_role("link", name="Verify the lot").click()
    page.fill("[name=tensions]", "151 157.5 153")
    page.select_option("[name=calibrator]", label="TC-01")
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Before bolting").click()
    page.get_by_role("button", name="The rest are in order").click()
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Enter the tightening").click()
    page.get_by_role("button", name="Save").click()
    expect(page.locator("h1 .badge")).to_have_text("Due")
    page.get_by_role("link", name="Accept or reject").click()
    page.get_by_label("In order", exact=True).check()
    page.fill("[name=turn]", "135")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("h1 .badge")).to_have_text("Cleared")

    page.get_by_role("link", name="Bolted joints", exact=True).click()
    page.get_by_role("link", name="Bolting report").click()
    page.get_by_role("button", name="Issue the report").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download").click()
    download.value.save_as(issued := tmp_path / "bolting.pdf")
    text = text_of(issued.read_bytes())
    assert re.search(r"BJ1/7 M20×70 A325 BL-2042 Turn of nut 142 120–180 \S+ Cleared", text)
    assert "151, 157.5, 153" in text
