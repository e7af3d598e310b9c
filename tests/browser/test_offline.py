"""An inspector's phone, 360 px wide, on a line that fails."""

import re
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from itertools import count, cycle
from zoneinfo import ZoneInfo

import jdatetime
import pytest
from playwright.sync_api import expect

from tests.browser.weak_line import line_to
from tests.photographs import assert_upright, camera_jpeg
from tests.projects import PASSWORD
from tests.welding import SPLICE

TEHRAN = ZoneInfo("Asia/Tehran")
SMALL_TARGETS = """() => [...document.querySelectorAll("a, button, select, summary, textarea, input")]
    .map((control) => (control.matches("[type=radio], [type=checkbox]") ? control.closest("label") : control))
    .filter((control) => control.checkVisibility())
    .filter((control) => Math.min(control.offsetWidth, control.offsetHeight) < 44)
    .map((control) => control.outerHTML)"""
REFUSE_TO_STORE = """(names) => {
    const put = (window.realPut ??= IDBObjectStore.prototype.put);
    IDBObjectStore.prototype.put = function (value) {
        if (names.includes(this.name)) throw new DOMException("", "QuotaExceededError");
        return put.call(this, value);
    };
}"""
_numbers = count(1)


@pytest.fixture(scope="module")
def token(server):
    return {"Authorization": f"Token {server.command('token', 'demo-admin').stdout.split()[-1]}"}


class Site:
    """A project of its own. Its administrator also inspects, from an office with a good line."""

    def __init__(self, server, visit, token, line):
        self.code, self.line, self.token = f"OFF{next(_numbers)}", line, token
        self.inspector, self.api = f"{self.code}-qa", visit(server).request
        self.server, self.visit = replace(server, url=line.url), visit
        assert self.api.post(
            "/api/v1/projects/", data={"code": self.code, "name": "Offline"}, headers=token
        ).ok
        [admin] = self.get("members/")
        roles = {"roles": ["admin", "qa"]}
        assert self.api.patch(self.url(f"members/{admin['id']}/"), data=roles, headers=token).ok
        self.post("members/", username=self.inspector, roles=["qa"], password=PASSWORD)

    def url(self, route):
        return f"/api/v1/projects/{self.code}/{route}"

    def get(self, route):
        return self.api.get(self.url(route), headers=self.token).json()["results"]

    def post(self, route, **data):
        answer = self.api.post(self.url(route), data=data, headers=self.token)
        assert answer.ok, answer.text()
        return answer.json()

    def weld(self, number):
        return self.post(
            "welds/", piece="C1", number=number, welders=["W1"], weld_date="2025-03-20", **SPLICE
        )

    def take_along(self, method=""):
        page = self.page = self.visit(self.server, self.inspector, password=PASSWORD, phone=True)
        page.get_by_role("link", name="Work offline").click()
        page.get_by_label("Method").select_option(method)
        page.get_by_role("button", name="Download the work list").click()
        expect(page.locator("#rows .row").first).to_be_visible()
        self.signal(False)
        return page

    def signal(self, is_up):
        self.line.is_up = is_up
        self.page.context.set_offline(not is_up)


@pytest.fixture
def site(server, visit, token):
    with line_to(server) as line:
        yield Site(server, visit, token, line)


def tap(place, name):
    place.get_by_role("button", name=name, exact=True).first.click()


def photograph(page, content, button="Photo"):
    with page.expect_file_chooser() as camera:
        tap(page, button)
    camera.value.set_files({"name": "IMG.jpg", "mimeType": "image/jpeg", "buffer": content})


def save(page, *marks):
    for mark in marks:
        page.get_by_role("radio", name=mark, exact=True).check()
    tap(page, "Save")
    expect(page.locator("#editor")).to_be_hidden()


def expect_unsent(page, number):
    expect(page.locator("[data-unsent]")).to_have_text(str(number))


def sign_in(page, username, password):
    page.fill("[name=username]", username)
    page.fill("[name=password]", password)
    page.click("main button")


def test_twenty_inspections_with_photos_arrive_exactly_once(site):
    for number in range(10):
        site.weld(number)
    page = site.take_along()
    for done in range(20):
        photograph(page, camera_jpeg((2000, 1000)) if done == 0 else camera_jpeg(shade=done))
        save(page, *(["Rejected", "Slag"] if done == 19 else ["Accepted"]))
        expect_unsent(page, done + 1)
        if done == 9:
            page.reload()
    page.goto(f"/p/{site.code}/welds/")
    expect(page).to_have_url(re.compile("/offline/"))
    expect_unsent(page, 20)
    assert site.get("inspections/") == []

    site.line.fates = cycle(["no reply", "whole", "whole", "cut", "whole", "whole", "whole"])
    site.signal(True)
    expect(page.locator("[data-unsent]")).not_to_have_text("20")
    page.reload()  # in the middle of sending
    expect_unsent(page, 0)

    results, photos = (
        sorted(site.get(route), key=lambda one: one["id"]) for route in ("inspections/", "photos/")
    )
    assert [result["verdict"] for result in results] == ["accepted"] * 19 + ["rejected"]
    assert len({(result["weld"], result["code"]) for result in results}) == 20
    assert [photo["inspection"] for photo in photos] == [result["id"] for result in results]
    assert min(site.line.met["no reply"], site.line.met["cut"]) >= 7
    first = site.api.get(site.url(f"photos/{photos[0]['id']}/download/"), headers=site.token)
    assert_upright(first.body(), (800, 1600))
    cached = page.evaluate(
        "caches.keys().then(([n]) => caches.open(n)).then((c) => c.keys()).then((r) => r.map((x) => x.url))"
    )
    assert {url.split("/")[3] for url in cached} == {"static", "offline"}


def test_refused_entries_stay_until_they_are_dealt_with(site):
    weld = site.weld(1)
    site.weld(2)
    page = site.take_along("UT")
    assert page.evaluate(SMALL_TARGETS) == []
    tap(page, "Accept")
    expect_unsent(page, 1)
    tap(page, "Reject")
    assert page.evaluate(SMALL_TARGETS) == []
    page.get_by_label("Start (mm)").fill("900")
    photograph(page, b"no picture", "Add photos")
    expect(page.get_by_role("alert")).to_contain_text("is not an image")
    photograph(page, camera_jpeg(), "Add photos")
    save(page, "Crack")
    site.post("inspections/", weld=weld["id"], method="UT", verdict="rejected", defect="slag")

    site.signal(True)
    page.locator("#unsent").click()
    overtaken, mistyped = page.locator(".entry").all()
    expect(overtaken).to_contain_text("After your download")
    expect(mistyped).to_contain_text("ends beyond the weld")
    page.reload()
    expect_unsent(page, 2)
    assert page.evaluate(SMALL_TARGETS) == []
    page.once(
        "dialog",
        lambda question: question.dismiss() if "REJECTION" in question.message else question.accept(),
    )
    tap(mistyped, "Discard the entry")
    tap(mistyped, "Correct")
    page.get_by_label("Start (mm)").fill("90")
    save(page)
    expect_unsent(page, 1)
    page.once("dialog", lambda question: question.accept())
    tap(overtaken, "Discard the entry")
    expect_unsent(page, 0)
    [mine] = [result for result in site.get("inspections/") if result["inspector"] == site.inspector]
    assert (mine["defect"], mine["indications"][0]["start"], len(site.get("photos/"))) == ("crack", 90, 1)


def test_a_full_store_and_a_wrong_clock_lose_no_entry(site):
    site.weld(1)
    page, today = site.take_along("UT"), datetime.now(TEHRAN).date()
    page.clock.set_system_time(datetime.now(UTC) - timedelta(days=3))
    page.evaluate(REFUSE_TO_STORE, ["photos", "entries"])
    photograph(page, camera_jpeg())
    page.get_by_label("Accepted", exact=True).check()
    tap(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("storage is full, so nothing was saved")
    page.evaluate(REFUSE_TO_STORE, ["photos"])
    save(page)
    expect(page.locator("#toast")).to_contain_text("saved, but without its new photos")

    page.get_by_role("link", name="فارسی").click()
    site.signal(True)
    page.locator("#unsent").click()
    expect(page.locator("#status")).to_contain_text("ساعت این دستگاه")
    jalali = jdatetime.date.fromgregorian(date=today).strftime("%Y/%m/%d")
    tap(page, jalali.translate(str.maketrans("0123456789", "۰۱۲۳۴۵۶۷۸۹")))
    expect_unsent(page, "۰")
    assert [result["inspected_on"] for result in site.get("inspections/")] == [today.isoformat()]


def test_entries_wait_for_the_login_of_their_own_user(site, server):
    joint = site.post(
        "bolted-joints/", piece="C1", number="J1", grade="8.8", diameter=20, method="snug-tight"
    )
    site.post("bolt-tightenings/", joints=[joint["id"]])
    page = site.take_along("bolts")
    tap(page, "Accept")
    expect_unsent(page, 1)
    page.context.clear_cookies(name=re.compile("sessionid|csrftoken"))
    site.signal(True)
    expect(page.locator("#status")).to_contain_text("Sign in again as")
    page.goto("/login/?next=/offline/")
    sign_in(page, "demo-admin", server.password)
    page.wait_for_url("**/offline/")
    expect(page.locator("#status")).to_contain_text("Unsent entries of other users on this device: 1")
    expect(page.locator("#no-list")).to_be_visible()
    assert site.get("bolt-checks/") == []

    site.line.fates = cycle(["cut"])
    page.goto(f"/login/?next=/p/{site.code}/")
    sign_in(page, site.inspector, PASSWORD)
    expect_unsent(page, 1)
    tap(page, "Menu")
    warnings = []
    page.once("dialog", lambda question: (warnings.append(question.message), question.accept()))
    tap(page.locator("#menu"), "Sign out")
    page.wait_for_url("**/login/")
    assert "not sent yet: 1" in warnings[0]
    site.line.fates = cycle(["whole"])
    sign_in(page, site.inspector, PASSWORD)
    page.wait_for_url("**/p/**")
    page.locator("#unsent").click()
    expect(page.locator(".entry")).to_contain_text("Recorded on the server")
    assert [check["inspector"] for check in site.get("bolt-checks/")] == [site.inspector]
