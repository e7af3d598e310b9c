"""From a drawing to the dossier, each step by its own role, on a storey that only this test uses."""

import re
from io import BytesIO

import pikepdf
from playwright.sync_api import expect

from tests.nonconforming import photo
from tests.pdfs import page_texts, text_of

HOME = "/p/DEMO/"


def drawing(revision):
    document, saved = pikepdf.new(), BytesIO()
    document.add_blank_page(page_size=(842, 595))
    document.docinfo["/Title"] = revision
    document.save(saved)
    return {"name": f"SD-R1-{revision}.pdf", "mimeType": "application/pdf", "buffer": saved.getvalue()}


def follow(page, name):
    page.locator("main").get_by_role("link", name=name).first.click()


def send(page, **fields):
    """Fill the page's form and send it. It must be accepted."""
    for name, value in fields.items():
        control = page.locator(f"main [name={name}]").first
        if control.get_attribute("type") == "radio":
            page.check(f"main [name={name}][value={value}]")
        elif control.get_attribute("type") == "file":
            control.set_input_files(value)
        elif control.evaluate("control => control.tagName") == "SELECT":
            control.select_option(value)
        else:
            control.fill(value)
    with page.expect_navigation():
        page.locator("main form[method=post] button.primary").first.click()
    assert page.locator("main [role=alert], main > .note.bad[role=status]").all_inner_texts() == []


def review(engineer, address, **decision):
    engineer.goto(address)
    follow(engineer, "Review it")
    send(engineer, **decision)


def inspect(inspector, weld, **result):
    inspector.goto(weld)
    inspector.locator("#owed tr", has_text="Visual inspection").get_by_role("link", name="Record").click()
    send(inspector, **result)


def take_step(page, address, name, **fields):
    page.goto(address)
    follow(page, name)
    send(page, **fields)


def test_from_a_returned_drawing_to_the_dossier(server, visit, tmp_path):
    contractor, engineer = visit(server, "contractor"), visit(server, "engineer")
    inspector = visit(server, "inspector", phone=True)
    contractor.goto(f"{HOME}pieces/new/")
    send(contractor, mark="R1", drawing="SD-R1", location="shop", storey="Roof")
    piece = contractor.url

    take_step(
        contractor,
        f"{HOME}submittals/",
        "Submit a document",
        file=drawing("A"),
        kind="shop-drawing",
        number="SD-R1",
        revision="A",
    )
    submittal = contractor.url
    review(engineer, submittal, decision="returned", comment="Show the weld size.")
    take_step(contractor, submittal, "Submit a new revision", file=drawing("B"), revision="B")
    review(engineer, submittal, decision="approved")

    contractor.goto(piece)
    contractor.locator("#release li", has_text="Heat of the steel").get_by_role("link").click()
    heat = contractor.locator("option", has_text="H-50102").get_attribute("value")
    send(contractor, material=heat)

    facts = {"type": "fillet", "joint": "lap", "connection": "other", "thickness": "10", "length": "200"}
    take_step(contractor, piece, "Add a weld", number="1", wps="WPS-02", position="H", **facts)
    weld = contractor.url
    take_step(inspector, piece, "Before welding")
    follow(contractor, "Log welding")
    send(contractor, welders="W01")
    inspect(inspector, weld, verdict="rejected", defect="undercut")

    picture = {"name": "toe.jpg", "mimeType": "image/jpeg", "buffer": photo().read()}
    take_step(inspector, weld, "Raise from this", title="Undercut along the toe", photos=picture)
    nonconformance = inspector.url
    number = re.search(r"NCR-\d+", inspector.title())[0]
    inspector.goto(piece)
    expect(inspector.locator("#release")).to_contain_text("May not be released")
    expect(inspector.locator("#release .gate-owner", has_text="Contractor")).to_contain_text("Clause 15-5")
    assert inspector.evaluate("document.documentElement.scrollWidth <= innerWidth")

    take_step(contractor, nonconformance, "Propose a remedy", remedy="repair", note="Add a pass.")
    take_step(engineer, nonconformance, "Decide the remedy", note="Agreed.")
    take_step(contractor, nonconformance, "Enter the repair", welders="W01")
    take_step(contractor, nonconformance, "Report the work as done", note="One pass added.")
    inspect(inspector, weld, verdict="accepted")
    take_step(inspector, nonconformance, "Verify and close", note="No undercut is left.")

    inspector.goto(piece)
    assert "May be released" in (verdict := inspector.locator("#release").inner_text()), verdict
    inspector.locator("#release").get_by_role("link", name="Release").click()
    send(inspector)
    release = re.search(r"REL-\d+", inspector.title())[0]

    engineer.goto(HOME)
    engineer.get_by_role("link", name="Release", exact=True).click()
    engineer.locator("tr", has_text="Roof").get_by_role("button", name="Dossier").click()
    with engineer.expect_download() as download:
        follow(engineer, "Download")
    download.value.save_as(saved := tmp_path / "dossier.pdf")
    cover, whole = page_texts(saved.read_bytes())[0], text_of(saved.read_bytes())
    assert "Storey Roof" in cover
    assert not re.search("not released|still owed|could not be read", cover)
    for printed in ("SD-R1 · Revision B", number, release, "One pass added."):
        assert printed in whole
    assert "SD-R1 · Revision A" not in whole
