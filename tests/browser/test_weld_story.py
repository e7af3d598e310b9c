"""From a site's weld log to a suspended reduction and its report, by clicking, with the real worker."""

import re
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from playwright.sync_api import expect

from tests.pdfs import text_of
from tests.projects import PASSWORD


def today():
    return datetime.now(ZoneInfo("Asia/Tehran")).date()


def create_project(server, visit):
    token = {"Authorization": f"Token {server.command('token', 'demo-admin').stdout.split()[-1]}"}
    api = visit(server).request
    assert api.post("/api/v1/projects/", data={"code": "STORY", "name": "Story"}, headers=token).ok
    for role in ("contractor", "qa", "engineer"):
        member = {"username": f"story-{role}", "roles": [role], "password": PASSWORD}
        assert api.post("/api/v1/projects/STORY/members/", data=member, headers=token).ok


def go(page, item):
    if page.get_by_role("button", name="Menu").is_visible():
        page.get_by_role("button", name="Menu").click()
    page.locator("#menu").get_by_role("link", name=item, exact=True).click()


def import_log(page, piece, welds, day):
    lines = [f"{piece};{number};نفوذی کامل;butt;splice;۲۰;300;A1;{day}" for number in range(1, welds + 1)]
    log = "\n".join(
        ["Site log", "", "Piece mark;Weld #;نوع جوش;Joint type;connection;Thk;طول;Stamp;Date welded", *lines]
    )
    page.goto("/p/STORY/imports/new/")
    page.set_input_files("[name=file]", {"name": "log.csv", "mimeType": "text/csv", "buffer": log.encode()})
    page.get_by_role("button", name="Upload and preview").click()
    page.get_by_role("button", name="Confirm and import").click()
    expect(page.get_by_text("What was imported")).to_be_visible()


def due_ut(page):
    go(page, "Home")
    page.locator(".tabs").get_by_role("link", name=re.compile("^UT")).click()
    return page.locator("tbody tr:not(.group)")


def reject_first(page, piece):
    """Three taps."""
    due_ut(page).filter(has_text=piece).first.get_by_role("link", name="Reject").click()
    page.get_by_label("Slag").check()
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Saved.")).to_be_visible()


def test_the_whole_story(server, visit, tmp_path):
    create_project(server, visit)
    contractor, engineer = (
        visit(server, f"story-{role}", password=PASSWORD) for role in ("contractor", "engineer")
    )
    inspector = visit(server, "story-qa", password=PASSWORD)
    import_log(contractor, "C1", 40, today() - timedelta(days=3))

    inspector.goto("/p/STORY/inspectors/certificates/new/")
    inspector.get_by_label("Ultrasonic").check()
    inspector.fill("[name=valid_from]", str(today() - timedelta(days=30)))
    inspector.fill("[name=valid_until]", str(today() + timedelta(days=300)))
    inspector.get_by_role("button", name="Save").click()
    expect(due_ut(inspector)).to_have_count(40)
    inspector.get_by_label("Tick all").check()
    inspector.get_by_role("button", name="Accept the ticked").click()
    expect(inspector.get_by_text("Recorded as accepted.")).to_be_visible()

    engineer.reload()
    engineer.get_by_role("link", name="Welders eligible for a UT reduction").click()
    engineer.get_by_role("link", name="A1").click()
    engineer.get_by_role("link", name="Approve a UT reduction").click()
    engineer.get_by_role("button", name="Approve").click()
    expect(engineer.locator("h1")).to_contain_text("UT at 25%")

    # On a phone from here. Four welds fill a lot, and its one sample clears the other three.
    inspector.set_viewport_size({"width": 360, "height": 740})
    import_log(contractor, "C2", 4, today())
    expect(due_ut(inspector)).to_have_count(1)
    inspector.get_by_role("button", name="Accept", exact=True).click()
    expect(inspector.get_by_text("Nothing is listed")).to_be_visible()

    import_log(contractor, "C3", 3, today())
    go(inspector, "Sampling lots")
    inspector.get_by_role("link", name="L2").click()
    inspector.get_by_role("button", name="Close the lot and draw").click()
    reject_first(inspector, "C3")
    expect(due_ut(inspector)).to_have_count(2)

    go(contractor, "Home")
    contractor.get_by_role("link", name="Rejections to repair").click()
    contractor.get_by_role("link", name="Enter the repair").click()
    contractor.fill("[name=welders]", "A1")
    contractor.get_by_role("button", name="Save").click()
    due_ut(inspector).filter(has_text="Retest after repair R1").get_by_role("button", name="Accept").click()

    reject_first(inspector, "C3")  # 2 of the last 40
    engineer.reload()
    expect(engineer.locator("h1")).to_contain_text("Reduction suspended")
    expect(due_ut(inspector).filter(has_text="reduction is suspended")).to_have_count(3)

    go(inspector, "Reports")
    inspector.get_by_role("link", name=re.compile(r"\+ NDT")).click()
    inspector.get_by_role("button", name="Issue the report").click()
    with inspector.expect_download() as download:
        inspector.get_by_role("link", name="Download").click()
    download.value.save_as(report := tmp_path / "ndt.pdf")
    text = text_of(report.read_bytes())
    assert all(expected in text for expected in ("STORY", "C1", "C2", "C3", "R1", "A1"))
