"""axe-core on each view, and no sideways scrolling on a phone."""

import pytest
from browser import DESKTOP, PHONE

SETTINGS = [(DESKTOP, "light"), (PHONE, "dark")]


def audit(browser, *skipped):
    for size, scheme in SETTINGS:
        browser.emulate(size, scheme)
        browser.page.find(".dark-mode" if scheme == "dark" else "html:not(.dark-mode)")
        assert browser.serious_findings(*skipped) == [], scheme
        assert not browser.scrolls_sideways(), size


def test_playground(browser, playground):
    playground(example="guess").toggle("Profile").run()
    audit(browser)


@pytest.mark.parametrize("example", ["use-after-free", "leak"])
def test_stepper(browser, playground, example):
    playground(example=example).step_through().toggle("Bytecode").move("last")
    audit(browser)


def test_tutorial(browser, daemon):
    browser.open(f"{daemon.url}/tutorial#arithmetic")
    exercise = browser.page.workbench(".exercise .snippet")
    exercise.click(".mark")
    exercise.find(".verdict")
    audit(browser)


def test_reference_tries_a_request_out(browser, daemon):
    browser.open(f"{daemon.url}/docs")
    page = browser.page
    page.click('.opblock-post [data-path="/run"]')
    page.click(".execute")
    assert '"status": "exited"' in page.text(".live-responses-table pre")
    assert page.text(".request-url pre") == f"{daemon.url}/run"
    # The other responses repeat the first one's markup, and take long to audit.
    audit(browser, ".response + .response")


def test_chosen_theme_outlasts_a_reload(browser, playground):
    def background():
        return browser.page.workbench("#workbench").each(
            ".workbench", "getComputedStyle(found).backgroundColor"
        )

    playground()
    light = background()
    browser.page.click("#theme")
    browser.driver.refresh()
    assert background() != light
