"""The main pages on a 360 px phone: axe-core's rules for WCAG 2.2 A and AA, and targets of 44 px."""

import pytest
from axe_playwright_python.sync_playwright import Axe

HOME = "/p/DEMO/"
RULES = {
    "runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"],
    "resultTypes": ["violations"],
    "rules": {"target-size": {"enabled": False}},  # it asks for 24 px; SMALL_TARGETS asks for more
}
# An address, and the links to follow from it. Every page on the way is checked.
TOURS = [
    ("?page_size=8",),
    ("dashboard/",),
    ("pieces/?storey=5&page_size=5", "td.lead a", "td.lead a"),
    ("welds/?status=due&page_size=5",),
    ("maps/labels/?page_size=5",),
    ("work/?state=due&method=UT&page_size=3", "a.reject"),
    ("maps/progress/?by=line", "td a:not(.cleared)", "td a.button"),
    ("maps/?pins=placed", "td.lead a"),
    ("welders/", "td.lead a"),
    ("nonconformances/",),
    ("submittals/?page_size=5",),
    ("release/",),
    ("reports/",),
    ("rules/",),
]
# A finger is tried at the four ends of a 44 px cross, so a target that a neighbour covers fails too.
# As in WCAG 2.5.5, a link inside a sentence is exempt. Where a map's pins crowd, the nearest one is meant.
SMALL_TARGETS = """() => {
  const inSentence = (e) => e.matches("p a") && getComputedStyle(e).display === "inline"
    && e.closest("p").textContent.trim() !== e.textContent.trim();
  const takesTaps = (target) => {
    target.scrollIntoView({block: "center", inline: "center"});
    const box = target.getBoundingClientRect();
    return [[-21, 0], [21, 0], [0, -21], [0, 21]].every(([across, down]) => {
      const hit = document.elementFromPoint(box.x + box.width / 2 + across, box.y + box.height / 2 + down);
      return target.contains(hit) || (target.matches(".spot") && hit?.closest(".spot"));
    });
  };
  const within = document.querySelector(":popover-open") ?? document;
  return [...within.querySelectorAll("a[href]:not(.skip), button, input, select, textarea, summary")]
    .filter((e) => e.checkVisibility() && !inSentence(e) && ![e, ...(e.labels ?? [])].some(takesTaps))
    .map((e) => e.outerHTML.slice(0, 140));
}"""


def faults_of(page):
    violations = Axe().run(page, options=RULES).response["violations"]
    faults = [f"{rule['id']}: {node['html'][:140]}" for rule in violations for node in rule["nodes"]]
    faults += [f"under 44 px: {target}" for target in page.evaluate(SMALL_TARGETS)]
    if page.evaluate("document.documentElement.scrollWidth > document.documentElement.clientWidth"):
        faults.append("wider than the screen")
    return faults


def tour(page, tours):
    """By address, the faults of each page on these tours."""
    found = {}
    for start, *links in tours:
        address = HOME + start
        for link in [*links, None]:
            assert page.goto(address).ok, address
            found[address] = faults_of(page)
            address = link and page.locator(link).first.get_attribute("href")
    return found


@pytest.mark.parametrize("language", ["fa", "en"])
def test_the_main_pages_are_accessible_on_a_phone(server, visit, language):
    page = visit(server, phone=True, language=language)
    found = {"sign-in": faults_of(page)}
    page.fill("[name=username]", "inspector")
    page.fill("[name=password]", server.password)
    page.click("main button")
    found |= tour(page, TOURS)
    page.click(".menu-button")
    found["menu"] = page.evaluate(SMALL_TARGETS)
    assert page.get_attribute("html", "lang") == language
    assert {address: faults for address, faults in found.items() if faults} == {}


@pytest.mark.browser
def test_the_check_finds_faults(browser):
    page = browser.new_page()
    page.set_content(
        '<html lang="en"><title>Faults</title><body style="padding: 50px"><input style="height: 60px">'
        '<button style="width: 44px; height: 40px">a</button><button style="width: 44px; height: 44px">b</button>'
    )
    assert [fault.split(":")[0] for fault in faults_of(page)] == ["label", "under 44 px"]
