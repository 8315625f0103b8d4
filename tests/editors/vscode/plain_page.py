"""The panel in a plain page, over a real server: quicker than VS Code, and its answers can be held back."""

import subprocess
from contextlib import contextmanager

from tests.editors.vscode.code_server import PROJECT
from tests.editors.vscode.stepper import Stepper
from tests.stdio_client import URI, Client, Refused, position

BUNDLE = PROJECT / "build" / "plain-page"
# The previews of a VS Code at 1366 by 768.
BESIDE = {"width": 508, "height": 676}
BELOW = {"width": 1016, "height": 320}


class PlainPage(Stepper):
    def __init__(self, page):
        super().__init__(page)
        self.page = page
        self.keys = page.keyboard
        self.client = Client()
        page.expose_function("ask", self._ask)

    def _ask(self, method, params):
        try:
            return {"result": self.client.request(method, params)}
        except Refused as error:
            return {"error": {"message": str(error), "code": error.code, "data": error.data}}

    def open(self, text, *, cursor=(0, 0), size=BESIDE, **choice):
        self.page.goto("about:blank")
        self.page.set_viewport_size(size)
        self.client.open(text)
        self.page.add_style_tag(path=BUNDLE / "panel.css")
        self.page.add_script_tag(path=BUNDLE / "plain-page.js")
        views = self.client.capabilities["experimental"]["lanthorn"]["views"]
        self.page.evaluate("(given) => openPanel(...given)", [URI, views, position(cursor), choice])
        self.settle()

    def host(self, name, *arguments):
        return self.page.evaluate("([name, ...rest]) => host[name](...rest)", [name, *arguments])

    def write(self, text):
        self.client.change((0, 0), (1_000_000, 0), text)
        self.host("edited")

    def press(self, *keys):
        for key in keys:
            self.keys.press(key)
        self.settle()

    def choose(self, view):
        self.button(view).click()
        self.settle()

    def last_pick(self):
        """Where the source was last marked, as (line, character), and whether the cursor was sent there."""
        source, go = self.page.evaluate("host.picks.at(-1)")
        return (source["start"]["line"], source["start"]["character"]), go


@contextmanager
def new_plain_page(browser):
    esbuild = PROJECT / "editors" / "vscode" / "node_modules" / ".bin" / "esbuild"
    entries = [PROJECT / "editors" / "preview" / name for name in ("plain-page.ts", "panel.css")]
    subprocess.run([esbuild, *entries, "--bundle", f"--outdir={BUNDLE}", "--log-level=warning"], check=True)
    with browser.new_context() as context:
        panel = PlainPage(context.new_page())
        with panel.client:
            yield panel
