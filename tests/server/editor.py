"""Marked text in, plain answers out. `|` is the cursor, and the text has no astral characters."""

from lanthorn.diagnostic import Edit, apply_edits
from lanthorn.syntax.lines import Lines
from tests.stdio_client import URI


class Editor:
    def __init__(self, client, marked):
        self.client = client
        self.text = marked.replace("|", "")
        self.lines = Lines(self.text)
        line, column = self.lines.locate(max(marked.find("|"), 0))
        self.cursor = (line - 1, column - 1)
        self.diagnostics = client.open(self.text)

    def ask(self, feature, **params):
        return self.client.ask(feature, self.cursor, **params)

    def offset(self, position):
        return self.lines.starts[position["line"]] + position["character"]

    def covered(self, lsp_range):
        return self.text[self.offset(lsp_range["start"]) : self.offset(lsp_range["end"])]

    def applied(self, edits):
        """The text after a list of text edits, or a workspace edit."""
        if isinstance(edits, dict):
            edits = edits["changes"][URI] if "changes" in edits else edits["documentChanges"][0]["edits"]
        spans = [(self.offset(edit["range"]["start"]), self.offset(edit["range"]["end"])) for edit in edits]
        return apply_edits(
            self.text, [Edit(*span, edit["newText"]) for span, edit in zip(spans, edits, strict=True)]
        )

    def marked(self, ranges):
        """The text with brackets around each range."""
        return self.applied([{"range": each, "newText": f"[{self.covered(each)}]"} for each in ranges])

    def after_action(self, title):
        """The text after the first action whose title starts so."""
        action = next(each for each in self.client.actions(self.cursor) if each["title"].startswith(title))
        return self.applied(action.get("edit") or self.client.request("codeAction/resolve", action)["edit"])
