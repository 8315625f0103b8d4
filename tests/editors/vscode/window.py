"""Opens a VS Code in Chromium."""

import shutil
import tempfile
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from tests.editors.vscode.code_server import MODULES, PATIENCE, VSIX, CodeServer
from tests.editors.vscode.workbench import Workbench

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
IS_READY = CHROMIUM and VSIX.exists() and MODULES.exists()
OFFLINE = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


@contextmanager
def new_browser():
    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=OFFLINE)


@contextmanager
def new_window(browser, settings=None, *, trusted=True, size=(1500, 900), scale=1):
    """Starts a VS Code in which nothing is open yet; `load` then shows its workspace."""
    # Not under pytest's own folder, whose long name leaves no room for the sockets made here.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as temporary:
        home = Path(temporary).resolve() / "a home"
        home.mkdir()
        server = CodeServer(home, settings or {})
        window = {"viewport": {"width": size[0], "height": size[1]}, "device_scale_factor": scale}
        with server.running(temporary, trusted=trusted), browser.new_context(**window) as context:
            context.set_default_timeout(PATIENCE * 1000)
            yield Workbench(context.new_page(), server)
