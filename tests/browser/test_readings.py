from playwright.sync_api import expect


def test_the_computed_verdict_follows_the_typing_and_asks_for_a_reason(server, visit):
    page = visit(server, "inspector", phone=True)
    page.goto("/p/DEMO/welds/new/")
    for name, typed in {"piece": "READINGS", "number": "1", "thickness": "12", "welders": "W01"}.items():
        page.fill(f"[name={name}]", typed)
    page.fill("[name=weld_date]", page.get_attribute("[name=weld_date]", "placeholder"))
    page.select_option("[name=type]", "fillet")
    page.click("main button.primary")
    page.click("a[href*='result/?code=VT']")
    reason, depth = page.locator("[name=leniency_reason]"), page.locator("[name=readings-undercut_depth]")
    expect(page.locator("[name=equipment] option:checked")).to_have_text("WG-01")
    page.check("[name=verdict][value=accepted]")
    page.click("text=Enter what you measured")
    depth.fill("0.8")
    expect(page.locator("#computed")).to_contain_text("By the readings: acceptable")
    expect(reason).to_be_hidden()
    depth.fill("2.4")
    expect(page.locator("#computed")).to_contain_text("2.4, more than 2")
    reason.fill("It lies in the run-off length.")
    page.click("main button.primary")
    expect(page.locator("#results")).to_contain_text("Accepted, but clears nothing")
    expect(page.locator("#results")).to_contain_text("By the readings: rejected")
