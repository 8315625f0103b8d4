"""Reads and works a preview."""

import re

from playwright.sync_api import expect

from tests.editors.vscode.code_server import eventually

_MARKED_RUNS = """(rows, mark) => rows.flatMap((row) =>
  [...row.children].map((piece) => (piece.matches(mark) ? piece.textContent : "\\n")).join("").split("\\n"),
).filter(Boolean)"""

# A redraw may come between finding a part and measuring it.
_IN_SIGHT = """(part) => {
  if (!part.isConnected) return false;
  const [inner, outer] = [part, part.closest(".listing")].map((it) => it.getBoundingClientRect());
  return outer.top <= inner.top + 2 && inner.bottom - 2 <= outer.bottom;
}"""

_WRAPPED = """(rows) => rows
  .filter((row) => row.offsetHeight > 1.5 * parseFloat(getComputedStyle(row).lineHeight))
  .map((row) => row.textContent)"""


class Stepper:
    def __init__(self, page, frame=None):
        self.frame = frame
        holder = frame.content_frame.frame_locator("#active-frame") if frame else page
        self.root = holder.locator(".lanthorn-stepper")
        self.find = self.root.locator
        self.rows = self.find(".row")
        self.count = self.find(".count")
        self.rule = self.find(".rule")
        self.explanation = self.find(".explanation")
        self.value = self.find(".value")
        self.cost = self.find(".cost")
        self.problem = self.find(".problem")

    def button(self, name):
        return self.root.get_by_role("button", name=name, exact=True)

    def text(self):
        return "\n".join(self.rows.all_text_contents())

    def shows(self, text):
        """Wait for `text`, in any layout."""
        eventually(lambda: "".join(text.split()) in "".join(self.text().split()))

    def unfold(self):
        while self.find(".fold").count():
            self.find(".fold").first.click()

    def is_at(self, step):
        expect(self.count).to_have_text(re.compile(rf"^Step {step:,}\b"))

    def step(self):
        return int(self.count.inner_text().split()[1].replace(",", ""))

    def marked(self, kind):
        """The runs of text that are `changed`, `generated` or `linked`."""
        return self.rows.evaluate_all(_MARKED_RUNS, f".{kind}")

    def piece(self, word):
        return self.rows.get_by_text(word, exact=True).first

    def shows_a_change(self):
        return self.find(".row .changed").evaluate_all(f"(pieces) => pieces.some({_IN_SIGHT})")

    def rows_in_sight(self):
        script = f"(rows) => rows.filter({_IN_SIGHT}).map((row) => row.textContent.trim())"
        return self.rows.evaluate_all(script)

    def has_in_sight(self, start):
        """Wait for a row that starts so to be on the screen."""
        eventually(lambda: any(row.startswith(start) for row in self.rows_in_sight()))

    def settle(self):
        expect(self.root).to_have_attribute("aria-busy", "false")

    def box(self, label):
        return self.find(
            ".closure", has_text=re.compile(rf"^{re.escape(label)}(\n|{re.escape(label)})")
        ).first

    def wrapped_lines(self):
        return self.rows.evaluate_all(_WRAPPED)
