import re

import pytest
from playwright.sync_api import expect


def open_map(page, drawing):
    page.goto(f"/p/DEMO/maps/?q={drawing}")
    page.click("td.lead a")


def zoomed_sheet(page):
    sheet = page.locator(".viewer-sheet")
    expect(sheet).to_have_attribute("style", re.compile("width"))
    page.get_by_role("button", name="Zoom in").click()
    return sheet


def test_pins_are_placed_tap_by_tap_and_inspected_without_losing_the_zoom(server, visit):
    page = visit(server, "inspector", phone=True)
    page.goto("/p/DEMO/welds/new/")
    welds = {"type": "fillet", "joint": "lap", "connection": "other", "thickness": 10, "length": 200}
    token = page.input_value("main [name=csrfmiddlewaretoken]")

    def post(route, **body):
        answer = page.request.post(
            f"/api/v1/projects/DEMO/{route}/", data=body, headers={"X-CSRFToken": token}
        )
        assert answer.ok, answer.text()

    post("pieces", mark="MAP1", drawing="SD-V6")
    for number in "12":
        post("welds", piece="MAP1", number=number, welders=["WMAP"], weld_date="2025-03-20", **welds)

    open_map(page, "SD-V6")
    with page.expect_navigation():
        page.select_option("[name=piece]", label="MAP1")
    page.get_by_role("link", name="Place pins").click()
    box = zoomed_sheet(page).bounding_box()
    for share in (0.4, 0.6):  # the second tap does not wait for the answer to the first
        page.touchscreen.tap(box["x"] + share * box["width"], box["y"] + box["height"] / 2)
    pins = page.locator(".spot")
    expect(pins).to_have_text(["1", "2"])
    assert [float(pin.get_attribute("data-x")) for pin in pins.all()] == pytest.approx([0.4, 0.6], abs=0.01)

    page.get_by_role("link", name="Finish placing").click()
    sheet = zoomed_sheet(page)
    width = sheet.bounding_box()["width"]
    pins.first.tap()
    page.get_by_role("button", name="Accept").click()
    expect(page.locator("#map-messages")).to_have_text("Recorded as accepted.")
    expect(page.get_by_role("button", name="Accept")).to_have_count(0)
    assert sheet.bounding_box()["width"] == width

    page.context.set_offline(True)
    pins.last.tap()
    expect(page.get_by_role("alert")).to_contain_text("The server did not confirm this.")
    page.context.set_offline(False)
    pins.last.tap()
    page.get_by_role("link", name="Reject").click()
    page.get_by_role("radio", name="Crack", exact=True).check()
    page.locator("main form .actions button").first.click()
    expect(page.locator(".spot.chosen .shape")).to_have_class("shape rejected")
