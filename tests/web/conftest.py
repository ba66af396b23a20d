import pytest
from browser import Browser
from service import Daemon


@pytest.fixture(scope="session")
def daemon():
    with Daemon() as running:
        yield running


@pytest.fixture(scope="session")
def chromium():
    with Browser() as started:
        yield started


@pytest.fixture
def browser(chromium):
    """Nothing is remembered from other tests, and any error on a page fails the test."""
    chromium.emulate()
    yield chromium
    chromium.forget()
    assert chromium.complaints() == []


@pytest.fixture
def playground(browser, daemon):
    """Opens the playground on an example, or on the given source."""

    def open_playground(source=None, example="hello"):
        browser.open(f"{daemon.url}/#example={example}")
        workbench = browser.page.workbench("#workbench")
        return workbench.write(source) if source else workbench

    return open_playground
