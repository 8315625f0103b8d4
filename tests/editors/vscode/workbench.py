"""Works VS Code as a person does: by keys and clicks, reading what is on the screen."""

import json
import re
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote, urlencode

from playwright.sync_api import TimeoutError as BrowserTimeout
from playwright.sync_api import expect

from tests.editors.vscode.code_server import TIDY_KEY, eventually
from tests.editors.vscode.stepper import Stepper

FOCUSED = re.compile(r"\bfocused\b")


class Pane:
    """One text editor on the screen."""

    def __init__(self, page, selector):
        self.page = page
        self.root = page.locator(selector)
        self.errors = self.root.locator(".squiggly-error")

    def _read(self, what, *arguments):
        script = "([editor], [what, ...rest]) => editor && readEditor[what](editor, ...rest)"
        return self.root.evaluate_all(script, [what, *arguments])

    def pieces(self):
        return [piece for line in self._read("pieces") or [] for piece in line]

    def text(self):
        return "\n".join("".join(piece["text"] for piece in line) for line in self._read("pieces") or [])

    def shows(self, text):
        """Wait for `text`, in any layout."""
        eventually(lambda: "".join(text.split()) in "".join(self.text().split()))

    def style(self, word):
        return next((piece for piece in self.pieces() if piece["text"].strip(" ,") == word), {})

    def marked(self, kind):
        """The runs of text that a preview has marked: `linked`, `replaced` or `reduced`."""
        return self._read("marked", f"lanthorn.{kind}Background")

    def click(self, marked):
        self.page.mouse.click(*self.point(marked))

    def point(self, marked):
        """Where on screen the `|` in `marked` is."""
        found = eventually(lambda: self._read("point", marked.replace("|", ""), max(marked.find("|"), 0)))
        return found["x"], found["y"]

    def hover(self, marked, wanted):
        def rest_mouse():
            self.page.mouse.move(0, 0)
            self.page.mouse.move(*self.point(marked), steps=3)

        hovers = self.page.locator(".monaco-hover:visible")
        eventually(lambda: wanted in " ".join(" ".join(hovers.all_inner_texts()).split()), retry=rest_mouse)
        self.page.mouse.move(0, 0)

    def lens(self, title):
        return self.root.locator(".codelens-decoration a:visible", has_text=re.compile(title))

    def inlay_hints(self):
        return "".join(self.root.locator("[class*=dyn-rule]").all_inner_texts()).replace("\xa0", " ")

    def inline_values(self):
        return "".join(self.root.locator(".debug-inline-value").all_inner_texts()).replace("\xa0", " ")


class Workbench:
    def __init__(self, page, server):
        self.page = page
        self.server = server
        self.keys = page.keyboard
        self.source = Pane(page, ".editor-instance > .monaco-editor")
        self.file = None
        self._files_made = 0

    def load(self):
        self.page.add_init_script(path=Path(__file__).with_name("screen.js"))
        query = urlencode({"folder": self.server.workspace}, quote_via=quote)
        self.page.goto(f"http://127.0.0.1:{self.server.port}/?{query}")
        expect(self.page.locator(".explorer-folders-view")).to_be_attached()

    def _pick(self, typed, label):
        box = self.page.locator(".quick-input-box input")
        row = self.page.locator(
            ".quick-input-list .label-name:visible", has_text=re.compile(f"^{label}")
        ).first

        def ask():
            # A box that is already open keeps the commands it opened with. One that is fading has
            # lost the focus, so its Escape would go to the editor.
            if self.page.locator(".quick-input-widget:focus-within").is_visible():
                self.keys.press("Escape")
            self.keys.press("F1")
            # Whatever takes the focus late closes the box.
            with suppress(BrowserTimeout):
                box.fill(typed, timeout=5000)

        eventually(row.is_visible, retry=ask)
        row.click()
        self.page.mouse.move(0, 0)

    def command(self, title):
        self._pick(f">{title}", re.escape(title) + "$")

    def choose(self, label):
        """Answer the list that a command has put up."""
        self.page.locator(".quick-input-list .label-name:visible", has_text=re.compile(f"^{label}$")).click()

    def open(self, text, name=None):
        """Save `text` as a new file, and open it."""
        self._files_made += 1
        self.file = self.server.workspace / (name or f"program {self._files_made}.lanthorn")
        self.file.write_bytes(text.encode())
        self._pick(str(self.file), re.escape(self.file.name) + "$")
        expect(self.page.locator(".tab.active", has_text=self.file.name)).to_be_visible()
        self.source.shows(text.partition("\n")[0])
        expect(self.source.root).to_have_class(FOCUSED)

    def stepper(self, number=0):
        """A preview, counted in the order in which they were opened."""
        return Stepper(self.page, self.page.locator("iframe.webview").nth(number))

    def preview(self, text, name=None):
        """Open `text` with its preview to the side."""
        self.open(text, name)
        self.page.get_by_role("button", name="Preview Desugaring to the Side").click()
        stepper = self.stepper()
        expect(stepper.rule).not_to_be_empty()
        return stepper

    def go_to(self, line, column):
        self._pick(f":{line}:{column}", rf".*line {line}\b.*\b{column}\b")
        expect(self.page.locator("[id='status.editor.selection']")).to_contain_text(
            f"Ln {line}, Col {column}"
        )

    def saved_text(self):
        # The server may yet indent a line after the first save.
        eventually(
            lambda: self.page.locator(".tab.dirty").count() == 0, retry=lambda: self.keys.press("Control+s")
        )
        return self.file.read_bytes().decode()

    def code_action(self, title):
        """Choose a code action. Returns the titles in the menu."""
        row = self.page.locator(".action-widget .monaco-list-row.action", has_text=re.compile(title)).first

        def ask():
            if self.page.locator(".action-widget").first.is_visible():
                self.keys.press("Escape")
            self.keys.press("Control+.")

        eventually(row.is_visible, retry=ask)
        titles = self.page.locator(".action-widget .monaco-list-row.action .title").all_inner_texts()
        # The menu ignores clicks until the mouse has moved over it.
        box = row.bounding_box()
        self.page.mouse.move(box["x"] + 40, box["y"] + box["height"] / 2, steps=3)
        row.click()
        return titles

    def notification(self, text):
        """Wait for a notification. A toast may fade before it is seen, so this looks in the full list."""
        centre = self.page.locator(".notifications-center.visible")
        if not centre.is_visible():
            self.command("Notifications: Show Notifications")
        found = centre.locator(".notification-list-item", has_text=text).first
        expect(found).to_be_visible()
        return found

    def break_at(self, line, column):
        self.go_to(line, column)
        self.keys.press("F9")
        expect(self.source.root.locator(".codicon-debug-breakpoint").first).to_be_visible()

    def use_theme(self, name):
        self.configure({"workbench.colorTheme": name})
        kind = {"Dark Modern": "vs-dark", "Light Modern": "vs", "Default High Contrast": "hc-black"}[name]
        expect(self.page.locator(f".monaco-workbench.{kind}")).to_be_attached()

    def configure(self, settings):
        """Replace the workspace's settings."""
        folder = self.server.workspace / ".vscode"
        folder.mkdir(exist_ok=True)
        (folder / "settings.json").write_text(json.dumps(settings))

    def tidy(self):
        self.page.mouse.move(0, 0)
        # In a preview, Escape shows the source. That could come late, and reopen it in the next test.
        if not self.page.evaluate("() => document.activeElement instanceof HTMLIFrameElement"):
            self.keys.press("Escape")
        tabs = self.page.locator(".tab")
        eventually(lambda: tabs.count() == 0, retry=lambda: self.keys.press(TIDY_KEY))
