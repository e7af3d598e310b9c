"""On the demo, W21 holds a 2G test and W22's qualification has lapsed."""

import pytest
from playwright.sync_api import expect


@pytest.mark.parametrize(
    ("stamp", "position", "reason"),
    [
        ("W21", "OH", "The position is Overhead; the test SMAW 2G covers Flat, Horizontal."),
        ("W22", "F", "The qualification SMAW 3G+4G lapsed after"),
    ],
)
def test_a_weld_by_an_unqualified_welder_is_saved_and_flagged(server, visit, stamp, position, reason):
    page = visit(server, "contractor", phone=True)
    page.goto("/p/DEMO/welds/")
    page.get_by_role("link", name="Add a weld", exact=True).click()
    for name, value in {"piece": f"GATE-{stamp}", "number": "1", "thickness": "12", "wps": "WPS-01"}.items():
        page.fill(f"[name={name}]", value)
    for name, value in {"type": "CJP", "joint": "butt", "connection": "splice", "position": "F"}.items():
        page.select_option(f"[name={name}]", value)
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#who-may-weld")).to_contain_text("W21")
    expect(page.locator("#who-may-weld")).not_to_contain_text("W22")

    page.get_by_role("link", name="Log welding").click()
    page.fill("[name=welders]", stamp)
    page.select_option("[name=position]", position)
    page.get_by_role("button", name="Save").click()
    expect(page.locator(".note.bad")).to_contain_text(reason)
    expect(page.locator("h1")).to_contain_text("Flagged")
    expect(page.locator("#owed tr", has_text="Welded by a qualified welder")).to_contain_text(reason)
