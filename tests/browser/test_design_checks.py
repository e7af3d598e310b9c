from playwright.sync_api import expect


def test_a_check_follows_the_typing_and_goes_through_review(server, visit):
    page = visit(server, "contractor", phone=True)
    page.goto("/p/DEMO/design-checks/new/")
    page.click("text=Reduced beam section (RBS)")
    outcome, cut = page.locator("#outcome"), page.locator("[name='in.c']")
    expect(outcome).to_contain_text("Incomplete")

    cut.fill("5 kN")
    expect(page.locator("[data-error=c]")).to_contain_text("does not fit")
    expect(cut).to_be_focused()
    expect(cut).to_have_value("5 kN")
    cut.fill("1 cm")
    expect(page.locator("#brief")).to_contain_text("Check fails")
    expect(page.locator("[data-error=c]")).to_be_empty()
    expect(page.locator("#figures .picture")).to_contain_text("c = 10")

    page.route("**/preview/", lambda route: route.abort())
    cut.fill("50")
    expect(page.locator(".unanswered")).to_be_visible()
    page.unroute("**/preview/")
    for box in page.locator("[name=confirmed]").all():
        box.check()
    expect(outcome).to_contain_text("Check passes")
    page.select_option("#units", "mks")
    expect(cut).to_have_value("5")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.fill("[name=title]", "Typical roof joint")
    page.click("text=Save and submit for review")
    expect(page.locator("h1")).to_contain_text("In review")

    engineer = visit(server, "engineer")
    engineer.goto(page.url)
    engineer.get_by_role("link", name="Review", exact=True).click()
    engineer.check("[name=decision][value=approved]")
    for box in engineer.locator("[name=confirmed]").all():
        box.check()
    engineer.click("form.card button.primary")
    expect(engineer.locator("h1 .badge.ok")).to_have_text("Approved")
    engineer.click("text=Make a PDF")
    with engineer.expect_download() as download:
        engineer.click("text=Download the PDF")
    assert download.value.path().read_bytes().startswith(b"%PDF")
