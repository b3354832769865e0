"""Each kind of report in Chromium, at the width of a desk and of a phone."""

import shutil

import pytest

from tests.report.folders import KINDS, names_in

_QUIET = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
]
_PAST_THE_EDGES = """() => [...document.querySelectorAll('body *:not(svg *), svg text')]
    .filter(element => {
        const box = element.getBoundingClientRect();
        return box.width && (box.left < 0 || box.right > innerWidth);
    }).map(element => element.textContent)"""
_LOWEST_CHART_TEXT = """() => Math.min(...[...document.querySelectorAll('svg text')].map(text => {
    const {a, b} = text.getScreenCTM();
    return parseFloat(getComputedStyle(text).fontSize) * Math.hypot(a, b);
}))"""


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("Chromium is not on PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=_QUIET)


@pytest.mark.parametrize("width", [1280, 360])
@pytest.mark.parametrize("kind", KINDS)
def test_the_page_is_quiet_offline_and_fits(browser, folder_of, kind, width):
    address, requests, complaints = (folder_of(kind) / "report.html").as_uri(), [], []
    page = browser.new_page(viewport={"width": width, "height": 800})
    page.on("request", lambda request: requests.append(request.url))
    for event in ("console", "pageerror", "dialog"):
        page.on(event, lambda complaint: complaints.append(complaint))
    page.goto(address)
    assert all(name in page.inner_text("body") for name in names_in(kind))
    page.click("summary")
    assert (requests, complaints) == ([address], [])
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert page.evaluate(_PAST_THE_EDGES) == []
    assert kind == "estimate" or 8.5 <= page.evaluate(_LOWEST_CHART_TEXT) <= 16  # it has only bars
    page.close()
