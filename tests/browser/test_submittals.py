import re

import pytest
from playwright.sync_api import expect

from tests.browser.server import wait_for
from tests.documents import pdf_file


def hand_in(page, revision, content):
    file = {"name": "plan.pdf", "mimeType": "application/pdf", "buffer": pdf_file(content=content).read()}
    page.set_input_files("[name=file]", file)
    page.fill("[name=revision]", revision)
    page.get_by_role("button", name="Submit for review").click()
    expect(page.locator("h1")).to_contain_text("In review")


def drawn_sheet(page):
    sheet = page.locator(".viewer-sheet")
    expect(sheet).to_have_attribute("style", re.compile("width"))
    return sheet


def decide(page, decision):
    page.get_by_label(decision, exact=True).check()
    page.get_by_role("button", name="Record the decision").click()
    expect(page.locator("h1")).to_contain_text(decision)


def test_a_drawing_is_marked_up_returned_compared_and_approved(server, visit):
    contractor, engineer = visit(server, "contractor"), visit(server, "engineer")
    contractor.goto("/p/DEMO/submittals/new/?kind=shop-drawing&number=SD-BROWSER")
    hand_in(contractor, "A", "20 20 60 40 re f")

    engineer.goto(contractor.url)
    engineer.get_by_role("link", name="Review it").click()
    sheet = drawn_sheet(engineer)
    fitted = sheet.bounding_box()
    x, y = fitted["x"] + fitted["width"] / 4, fitted["y"] + fitted["height"] / 2
    engineer.mouse.move(x, y)
    engineer.mouse.wheel(0, -600)
    expect(sheet.locator("img")).to_have_attribute("src", re.compile("size=large"))
    engineer.mouse.down()
    engineer.mouse.move(x + 80, y + 40)
    engineer.mouse.up()
    expect(engineer.locator("#pin")).to_be_hidden()
    # Zoomed about the pointer and dragged along with it, the same place is still under it.
    engineer.mouse.click(x + 80, y + 40)
    assert float(engineer.input_value("[name=x]")) == pytest.approx(0.25, abs=0.01)
    assert float(engineer.input_value("[name=y]")) == pytest.approx(0.5, abs=0.01)
    engineer.fill("[name=text]", "Widen this plate.")
    engineer.get_by_role("button", name="Pin the comment").click()
    expect(sheet.get_by_title("Widen this plate.")).to_be_visible()
    decide(engineer, "Returned for revision")

    contractor.reload()
    expect(contractor.locator(".facts").last).to_contain_text("Widen this plate.")
    contractor.get_by_role("link", name="Submit a new revision").click()
    hand_in(contractor, "B", "20 20 90 40 re f")

    engineer.reload()
    engineer.get_by_role("link", name="Compare with A").click()
    drawn_sheet(engineer)
    expect(engineer.locator("#earlier")).to_contain_text("Widen this plate.")
    decide(engineer, "Approved")
    with engineer.expect_download() as download:
        engineer.get_by_role("link", name="Stamped copy").click()
    assert download.value.suggested_filename == "SD-BROWSER_RevB_stamped.pdf"


def test_two_fingers_zoom_and_a_tap_pins_on_a_persian_phone(server, visit):
    page = visit(server, "inspector", phone=True, language="fa")
    page.goto("/p/DEMO/submittals/?q=SD-C1")
    page.get_by_role("link", name="SD-C1").click()
    page.get_by_role("link", name="مشاهده").first.click()
    sheet = drawn_sheet(page)
    fitted = sheet.bounding_box()
    x, y = fitted["x"] + fitted["width"] * 0.4, fitted["y"] + fitted["height"] / 2
    screen = page.context.new_cdp_session(page)
    for kind, spread in (("touchStart", 30), ("touchMove", 60), ("touchMove", 90), ("touchEnd", 0)):
        fingers = [{"x": x + side * spread, "y": y, "id": side + 1} for side in (-1, 1) if spread]
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})

    def tap_opens_the_form():
        page.touchscreen.tap(x, y)
        return page.locator("#pin").is_visible()

    # On a busy machine, a tap that follows a pinch at once is sometimes lost.
    wait_for(tap_opens_the_form, pause=1)
    assert sheet.bounding_box()["width"] == pytest.approx(3 * fitted["width"], rel=0.05)
    assert float(page.input_value("[name=x]")) == pytest.approx(0.4, abs=0.02)
