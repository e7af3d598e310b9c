"""The server's 507, which tests/core/test_full_disk.py gets from a real write failure, as a phone meets it."""

from playwright.sync_api import expect

from tests.browser.test_offline import expect_unsent, photograph, save, site, token  # noqa: F401
from tests.photographs import camera_jpeg


def test_a_phone_keeps_its_photo_until_the_server_has_room(site):  # noqa: F811
    site.weld(1)
    page = site.take_along("UT")
    photograph(page, camera_jpeg())
    save(page, "Accepted")

    def refuse_photos(route):
        is_result_in = site.get("inspections/")
        route.fulfill(status=507, json={"detail": "No room"}) if is_result_in else route.continue_()

    page.context.route("**/offline/entries/", refuse_photos)
    site.signal(True)
    expect(page.locator("#status")).to_contain_text("The server has no room left")
    expect_unsent(page, 1)
    assert (len(site.get("inspections/")), site.get("photos/")) == (1, [])

    page.context.unroute("**/offline/entries/")
    page.reload()
    expect_unsent(page, 0)
    assert (len(site.get("inspections/")), len(site.get("photos/"))) == (1, 1)
