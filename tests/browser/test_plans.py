from playwright.sync_api import expect

from design_checks.engine.registry import checks
from tests.browser.conftest import PHONE
from tests.browser.test_checklists import open_piece, send

BEAMS = [f"PL{number}" for number in range(1, 5)]


def listed(page, query):
    return page.request.get(f"/api/v1/projects/DEMO/{query}&page_size=200").json()["results"]


def test_an_approved_rbs_check_plans_eight_joints_and_takes_a_measurement_back(server, visit):
    contractor = visit(server, "contractor")
    beams = [
        send(contractor, "pieces", {"mark": mark, "storey": "20", "grid": f"A-B/{mark[-1]}"})
        for mark in BEAMS
    ]
    send(contractor, "pieces", {"mark": "PL5", "storey": "20", "grid": "A-B/5"})
    body = {"inputs": checks()["rbs"].example, "title": "Roof beams", "submit": True}
    record = send(contractor, "design-checks", body)

    page = visit(server, "engineer")
    page.goto(f"/p/DEMO/design-checks/{record['id']}/")
    expect(page.locator("#plans")).to_contain_text("no approved revision")
    page.get_by_role("link", name="Review", exact=True).click()
    for box in page.locator("[name=confirmed]").all():
        box.check()
    page.check("[name=decision][value=approved]")
    page.locator("form.card button.primary").click()
    page.get_by_role("link", name="Apply to pieces").click()
    for label, bound in {"From storey": "20", "To storey": "20", "From grid": "A1", "To grid": "B4"}.items():
        page.get_by_label(label).fill(bound)
    page.get_by_role("button", name="Tick this range").click()
    expect(page.locator("[data-pick]:checked")).to_have_count(4)
    page.get_by_role("button", name="Preview").click()
    expect(page.locator("[data-count=ends] b")).to_have_text("8")
    page.get_by_role("button", name="Apply the check").click()
    expect(page.locator("main tbody tr")).to_have_count(8)

    for beam in beams:
        welds = listed(page, f"welds/?piece_id={beam['id']}")
        # At each end: two flanges, the web and four edges of continuity plates.
        assert [weld["type"] for weld in welds] == ["CJP"] * 14
        rows = listed(page, f"requirements/?piece_id={beam['id']}")
        codes = [row["code"] for row in rows]
        assert (codes.count("UT"), codes.count("MT"), codes.count("MT-tab")) == (14, 6, 4)
        [other] = [row["reason"] for row in rows if row["code"] == "other-inspections" and not row["weld"]]
        assert "Reduced beam section" in other
        assert "Hinge zones" in other

    phone = visit(server, "inspector", phone=True)
    open_piece(phone, "PL1")
    expect(phone.locator("#plans")).to_contain_text("Protected zone of the beam")
    phone.locator("#plans").get_by_role("link", name="First end").click()
    phone.locator("#parts tr", has_text="Cut of the beam flanges").get_by_role("link").click()
    phone.get_by_label("Depth of the cut").fill("20")
    phone.get_by_role("button", name="Save").click()
    expect(phone.locator("#as-built [data-verdict=fail]")).to_be_visible()
    # The least depth is a tenth of the 250 mm flange: 25/50 as designed, 25/20 as built.
    expect(phone.locator("[data-state=c_least] td[data-label] b")).to_have_text(["0.50", "✕ 1.25"])
    assert phone.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
