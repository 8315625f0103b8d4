import pytest

from lanthorn.diagnostic import Edit
from lanthorn.printing.fitted_layout import Style
from tests.command import ROOT
from tests.printing.keyboard import Keyboard, keys_of


class Connected(Keyboard):
    def __init__(self, client, style):
        super().__init__("|", style, closes_brackets=True)
        self.client = client
        client.open("")

    def tell(self, start, end, text):
        self.client.send(self.client.change_message(self.place(start), self.place(end), text))

    def ask(self, key):
        options = {"tabSize": 2, "insertSpaces": self.style.indent != "\t"}
        edits = self.client.ask("onTypeFormatting", self.place(self.cursor), ch=key, options=options)
        return [
            Edit(*[self.offset(edit["range"][end]) for end in ("start", "end")], edit["newText"])
            for edit in edits
        ]

    def offset(self, position):
        return self.lines.starts[position["line"]] + position["character"]


class Batching(Connected):
    """Sends its changes together, just before it asks, as Eglot does."""

    def __init__(self, client, style):
        super().__init__(client, style)
        self._unsent = []

    def tell(self, start, end, text):
        self._unsent.append(self.client.change_message(self.place(start), self.place(end), text))

    def ask(self, key):
        changes = [change for message in self._unsent for change in message["params"]["contentChanges"]]
        self._unsent[-1]["params"]["contentChanges"] = changes
        self.client.send(self._unsent[-1])
        self._unsent.clear()
        return super().ask(key)


def test_changes_that_come_together_are_each_followed(capable_client):
    text = "fun() ->\n  let\n    input = 1\n  in\n    input"
    assert Batching(capable_client, Style()).type(keys_of(text)).text == text


@pytest.mark.parametrize(("style", "is_fast"), [(Style(), False), (Style(80, "\t", "\r\n"), True)])
def test_typing_an_example(capable_client, style, is_fast):
    text = (ROOT / "examples" / "lists.lanthorn").read_text(encoding="utf-8")
    text = text.replace("  ", style.indent).replace("\n", style.newline)
    assert capable_client.capabilities["documentOnTypeFormattingProvider"]["firstTriggerCharacter"] == "\n"
    assert Connected(capable_client, style).type(keys_of(text), lambda: is_fast).text == text


@pytest.mark.parametrize("at", [(0, 0), (0, 99), (99, 0)])
def test_any_place_gets_an_answer(capable_client, at):
    capable_client.open(")) else in")
    options = {"tabSize": 0, "insertSpaces": True}
    assert capable_client.ask("onTypeFormatting", at, ch="\n", options=options) == []
