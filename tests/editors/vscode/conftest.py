import shutil
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.editors.vscode.code_server import MODULES, PATIENCE, PROJECT, VSIX, CodeServer
from tests.editors.vscode.workbench import Workbench

FAILURES = PROJECT / ".cache" / "vscode-failures"
OFFLINE = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


@pytest.fixture(scope="session")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not (chromium and VSIX.exists() and MODULES.exists()):
        pytest.exit("These tests need Chromium on PATH, and are run by `make test-vscode`.", returncode=2)
    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=OFFLINE)


@pytest.fixture(scope="session")
def new_vscode(browser):
    """Starts a VS Code in which nothing is open yet; `load` then shows its workspace."""

    @contextmanager
    def start(settings=None, *, trusted=True, scale=1):
        # Not under pytest's own folder, whose long name leaves no room for the sockets made here.
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as temporary:
            home = Path(temporary).resolve() / "a home"
            home.mkdir()
            server = CodeServer(home, settings or {})
            window = {"viewport": {"width": 1500, "height": 900}, "device_scale_factor": scale}
            with server.running(temporary, trusted=trusted), browser.new_context(**window) as context:
                context.set_default_timeout(PATIENCE * 1000)
                yield Workbench(context.new_page(), server)

    return start


@pytest.fixture(scope="session")
def shared_vscode(new_vscode):
    with new_vscode() as vscode:
        vscode.server.install_python()
        # Modules that would take the server down, were they ever imported from the workspace.
        for name in ["json.py", "lanthorn_ls.py", "lanthorn.py", "lark.py", "sitecustomize.py"]:
            (vscode.server.workspace / name).write_text("import os; os._exit(1)")
        vscode.configure({})
        vscode.load()
        yield vscode


@pytest.fixture
def vscode(shared_vscode):
    yield shared_vscode
    shared_vscode.configure({})
    shared_vscode.tidy()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    try:
        return (yield)
    except Exception as failure:
        for value in item.funcargs.values():
            if isinstance(value, Workbench):
                picture = FAILURES / f"{item.name}.png"
                value.page.screenshot(path=picture)
                failure.add_note(
                    f"The screen is saved as {picture}. The editor shows:\n{value.source.text()}"
                )
                break
        raise
