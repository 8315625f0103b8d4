"""Typing as in VS Code: Enter keeps the indentation, brackets close themselves, answers get dropped."""

import re

from lanthorn.diagnostic import Edit
from lanthorn.printing.fitted_layout import Style
from lanthorn.printing.indenting.on_type import TRIGGERS, OnTypeIndenter
from lanthorn.syntax.incremental.reparse import reparse
from lanthorn.syntax.lines import Lines, indent_at
from lanthorn.syntax.parser import parse


def keys_of(text):
    return re.sub(r"\r?\n[ \t]*", "\n", text)


class Keyboard:
    """`|` marks the cursor. Without `remembers`, the indenter is told nothing of the changes."""

    def __init__(self, marked="|", style=Style(), closes_brackets=False, remembers=True):  # noqa: B008
        self.lines = Lines(marked.replace("|", ""))
        self.cursor = marked.index("|")
        self.style = style
        self.closes_brackets = closes_brackets
        self.remembers = remembers
        self.indenter = OnTypeIndenter()
        self._parsed = None
        self._closed = 0  # How many `)` after the cursor can be typed over.

    @property
    def text(self):
        return self.lines.text

    @property
    def marked(self):
        return f"{self.text[: self.cursor]}|{self.text[self.cursor :]}"

    def place(self, offset):
        line, column = self.lines.locate(offset)
        return line - 1, column - 1

    def tell(self, start, end, text):
        if self.remembers:
            self.indenter.note_change(self.lines, Edit(start, end, text))

    def ask(self, key):
        return self.indenter.edits(self.lines, self.cursor, key, self.style, self._tree)

    def _tree(self):
        """With reuse, as in the server."""
        self._parsed = reparse(self._parsed, self.text) if self._parsed else parse(self.text)
        return self._parsed

    def replace(self, start, end, text):
        self.tell(start, end, text)
        self.lines = self.lines.edited(start, end, text)
        if end <= self.cursor:
            self.cursor += len(text) - (end - start)

    def insert(self, text, after=""):
        self.replace(self.cursor, self.cursor, text + after)
        self.cursor -= len(after)

    def go_after(self, text):
        self.cursor = self.text.index(text) + len(text)
        self._closed = 0
        return self

    def type(self, keys, is_dropped=lambda: False):
        """The last answer always arrives, as no key follows it."""
        for count, key in enumerate(keys, 1):
            self._press(key)
            if key in TRIGGERS:
                edits = self.ask(key)
                if count == len(keys) or not is_dropped():
                    for edit in reversed(edits):
                        self.replace(*edit)
        return self

    def _press(self, key):
        if key == "\n":
            opening = self.style.newline + indent_at(self.text, self.cursor)
            if self.closes_brackets and self.text.startswith("()", self.cursor - 1):
                self.insert(opening + self.style.indent, opening)
            else:
                self.insert(opening)
            self._closed = 0
        elif key == "\b":
            self.replace(self.cursor - 1, self.cursor, "")
        elif key == "(" and self.closes_brackets:
            self.insert("(", ")")
            self._closed += 1
        elif key == ")" and self._closed:
            self.cursor += 1
            self.replace(self.cursor - 1, self.cursor, ")")
            self._closed -= 1
        elif key == ")" and self.closes_brackets:
            self._close_under_bracket()
        else:
            self.insert(key)

    def _close_under_bracket(self):
        """A `)` that opens a line takes the indentation of its `(`, in the same change."""
        start = self.lines.starts[self.lines.line_of(self.cursor)]
        unclosed = []
        for bracket in re.finditer(r"[()]", self.text[: self.cursor]):
            unclosed = [*unclosed, bracket.start()] if bracket[0] == "(" else unclosed[:-1]
        if unclosed and not self.text[start : self.cursor].strip():
            self.replace(start, self.cursor, indent_at(self.text, unclosed[-1]) + ")")
        else:
            self.insert(")")
