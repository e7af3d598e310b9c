import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.server import serving

DESKTOP = {"width": 1366, "height": 900}
PHONE = {"width": 360, "height": 740}
PATIENCE_MS = 90_000


def chromium_path():
    names = ("chromium", "chromium-browser", "google-chrome")
    return os.environ.get("STEELQA_CHROMIUM") or next(filter(None, map(shutil.which, names)))


@pytest.fixture(scope="session")
def server(tmp_path_factory, stored_demo):
    """The demo, served. Tests share it, so each works on records or a project of its own."""
    folder, is_embedded = tmp_path_factory.mktemp("served"), "DATABASE_URL" not in os.environ
    if is_embedded:
        shutil.copytree(stored_demo.data_dir, folder / "data")
    with serving(folder, "--demo", backup=None if is_embedded else stored_demo.backup) as running:
        shutil.copy(stored_demo.data_dir / "demo-password", running.data_dir)
        yield running


# Not for the session: Playwright's event loop would make Django refuse the database in later tests.
@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        expect.set_options(timeout=PATIENCE_MS)
        yield playwright.chromium.launch(executable_path=chromium_path())


@pytest.fixture
def visit(browser):
    """`visit(server, "inspector")` is a page signed in as that user. A script error fails the test."""
    contexts, errors = [], []

    def open_page(server, username=None, *, password=None, phone=False, language="en"):
        context = browser.new_context(
            base_url=server.url, viewport=PHONE if phone else DESKTOP, has_touch=phone
        )
        contexts.append(context)
        context.set_default_timeout(PATIENCE_MS)
        context.add_cookies([{"name": "django_language", "value": language, "url": server.url}])
        page = context.new_page()
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("console", lambda line: "Content Security Policy" in line.text and errors.append(line.text))
        page.goto("/")
        if username:
            page.fill("[name=username]", username)
            page.fill("[name=password]", password or server.password)
            page.click("main button")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert errors == []
