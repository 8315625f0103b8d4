from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from tests.editors.web.hosting import PROJECT, chromium, hosting
from tests.editors.web.playground import PATIENCE, PHONE, Playground

FAILURES = PROJECT / ".cache" / "web-failures"
DESKTOP = {"width": 1440, "height": 850}
SAFARI = "Mozilla/5.0 (Macintosh) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/17.2 Safari/605.1.15"


@pytest.fixture(scope="session")
def browser():
    expect.set_options(timeout=PATIENCE * 1000)
    with chromium() as browser:
        yield browser


@contextmanager
def newcomer(browser, **options):
    options = {"viewport": DESKTOP, "permissions": ["clipboard-read", "clipboard-write"], **options}
    with hosting() as host, browser.new_context(**options) as context:
        context.set_default_timeout(PATIENCE * 1000)
        yield Playground(context.new_page(), host)


@pytest.fixture(scope="session")
def started(browser):
    with newcomer(browser) as playground:
        yield playground.visit().wait_for_python()


@pytest.fixture
def playground(started):
    """One page for most tests, as Python takes seconds to start."""
    yield started
    started.press("Escape", "Escape")
    started.page.set_viewport_size(DESKTOP)
    started.page.emulate_media(color_scheme="light")
    started.page.get_by_role("tab", name="Program").click()
    if started.second.is_visible():
        started.button("Compare").click()
    if not started.source.is_visible():
        started.button("Source").click()
    faults, started.faults[:] = started.faults[:], []
    assert faults == []


@pytest.fixture
def fresh(browser):
    """A browser that has never been to the site, and is not there yet."""
    with newcomer(browser) as playground:
        yield playground


@pytest.fixture
def phone(browser):
    with newcomer(browser, viewport=PHONE, has_touch=True, is_mobile=True) as playground:
        yield playground


@pytest.fixture
def as_safari(browser):
    """Chromium under Safari's name, for which Monaco turns on its own workarounds."""
    with newcomer(browser, user_agent=SAFARI) as playground:
        yield playground


@pytest.fixture
def waiting(fresh):
    """The same, with a host that holds Python back."""
    fresh.host.sends_python.clear()
    return fresh


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    try:
        return (yield)
    except Exception as failure:
        for value in item.funcargs.values():
            if isinstance(value, Playground):
                picture = FAILURES / f"{item.originalname}.png"
                value.page.screenshot(path=picture)
                failure.add_note(f"The screen is saved as {picture}. The page's errors: {value.faults}")
                break
        raise
