from playwright.sync_api import expect

from tests.pdfs import text_of


def test_a_report_is_requested_downloaded_and_verified_by_a_stranger(server, visit, tmp_path):
    page = visit(server, "other")
    page.goto("/p/DEMO-AISC/")
    page.get_by_role("link", name="Reports", exact=True).click()
    page.get_by_role("link", name="+ Daily or weekly").click()
    page.get_by_role("button", name="Issue the report").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download").click()
    download.value.save_as(issued := tmp_path / "issued.pdf")
    link = page.locator("a[href^='/verify/']").get_attribute("href")
    assert link in text_of(issued.read_bytes())

    stranger = visit(server, phone=True)
    stranger.goto(link)
    expect(stranger.get_by_text("Genuine and current.")).to_be_visible()
    stranger.set_input_files("#copy", issued)
    expect(stranger.get_by_text("This file is the one that was issued.")).to_be_visible()
    (altered := tmp_path / "altered.pdf").write_bytes(issued.read_bytes() + b" ")
    stranger.set_input_files("#copy", altered)
    expect(stranger.get_by_text("This file differs")).to_be_visible()
    expect(stranger.get_by_text("This file is the one that was issued.")).to_be_hidden()
