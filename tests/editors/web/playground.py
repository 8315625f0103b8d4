"""The playground as its user meets it."""

import base64
import re
import time
import zlib
from pathlib import Path

from playwright.sync_api import expect

from tests.editors.web.hosting import PROJECT

PATIENCE = 90
PHONE = {"width": 390, "height": 664}
EXAMPLES = {path.stem: path.read_text() for path in sorted((PROJECT / "examples").glob("*.lanthorn"))}


def code_of(data):
    packer = zlib.compressobj(wbits=-15)
    return base64.urlsafe_b64encode(packer.compress(data) + packer.flush()).decode().rstrip("=")


def link_to(text, rest=""):
    return f"#v=1&code={code_of(text.encode())}{rest}"


class Playground:
    def __init__(self, page, host):
        self.page = page
        self.host = host
        self.faults = []
        page.on("pageerror", lambda error: self.faults.append(error.stack or error.message))
        self.lines = page.locator("#editor .view-lines").first
        self.notice = page.locator(".notice")
        self.result = page.locator("#result")
        self.source = page.locator("#source")
        self.stepper = page.locator("#first-view")
        self.second = page.locator("#second-view")

    def visit(self, rest=""):
        """Returns once the editor shows, whatever Python is doing."""
        self.page.goto(self.host.url + rest)
        expect(self.lines).to_be_visible()
        return self

    def reload(self):
        self.page.reload()
        expect(self.lines).to_be_visible()

    def wait_for_python(self):
        expect(self.page.locator("#status")).to_contain_text("Ready")
        return self

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True).first

    def choose(self, name):
        self.page.get_by_label("Examples and drafts").select_option(label=name)

    def menu(self):
        return self.page.locator("#programs option").all_text_contents()

    def paste(self, text):
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.press("Control+v")

    def write(self, marked):
        """Starts a new program, pasted in, with the cursor at `|` or else at the end."""
        self.choose("New program")
        if not marked:
            return
        before, _, after = marked.partition("|")
        self.paste(before + after)
        self.expect_text(before + after)
        self.press(*["ArrowLeft"] * len(after))

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def type(self, text, delay=30):
        self.page.keyboard.type(text, delay=delay)

    def append(self, text):
        self.lines.click(position={"x": 0, "y": 0})
        self.press("Control+End")
        self.type(text, delay=0)

    def download(self, button):
        with self.page.expect_download() as download:
            button.click()
        return download.value.suggested_filename, Path(download.value.path())

    def saved(self):
        name, path = self.download(self.button("Save"))
        return name, path.read_text(encoding="utf-8")

    def lines_in_sight(self, pane):
        """How many lines of code the source or a stepper has room for on the screen."""
        count = """(code) => {
            const { top, bottom } = code.getBoundingClientRect();
            const line = getComputedStyle(code.querySelector(".view-line, .row")).lineHeight;
            return (Math.min(bottom, innerHeight) - Math.max(top, 0)) / parseFloat(line);
        }"""
        expect(pane.locator(".view-line, .row").first).to_be_visible()
        return pane.locator("#editor, .listing").evaluate(count)

    def another_tab(self):
        return Playground(self.page.context.new_page(), self.host).visit()

    def text(self):
        """That of the draft on show, read from storage, which leaves the focus where it is."""
        read = """() => {
            const key = `lanthorn/draft/${sessionStorage.getItem("lanthorn/last")}`;
            return JSON.parse(localStorage.getItem(key))?.text;
        }"""
        return self.page.evaluate(read)

    def expect_text(self, wanted):
        deadline = time.monotonic() + PATIENCE / 3
        while self.text() != wanted and time.monotonic() < deadline:
            self.page.wait_for_timeout(50)
        assert self.text() == wanted

    def expect_shown(self, text):
        expect(self.lines).to_contain_text(re.compile(r"\s*".join(map(re.escape, text.split()))))

    def expect_value(self, label):
        self.expect_shown(f"⇒ {label}")

    def act(self, title):
        """Takes an entry of the Refactor menu, by keyboard."""
        self.press("Control+.")
        expect(self.page.locator(".action-widget").first).to_contain_text(title)
        focused = self.page.locator(".action-widget .monaco-list-row.focused")
        for _ in range(20):
            if title in focused.inner_text():
                return self.press("Enter")
            self.press("ArrowDown")
        raise AssertionError(f"{title} cannot be chosen")

    def share(self):
        self.button("Share").click()
        expect(self.notice).to_contain_text("Link copied")
        return self.page.evaluate("navigator.clipboard.readText()")
