"""Formats a source text."""

import re
from itertools import pairwise

from lanthorn.diagnostic import Edit
from lanthorn.printing.fitted_layout import Layout, Style
from lanthorn.syntax.lexer import Token, lex
from lanthorn.syntax.lines import LINE_BREAK
from lanthorn.syntax.parsed import Parsed
from lanthorn.syntax.tree import Binding, Let, starts

_SPACE = re.compile(r"[ \t\r\n]*")


def formatted(parsed: Parsed, style: Style) -> str:
    """The text must have no syntax errors."""
    return Layout(style, _spaced_bindings(parsed)).text_of(parsed.root) + style.newline


def formatting_edits(parsed: Parsed, style: Style) -> list[Edit]:
    """Formatting as changes between tokens, so that cursors and marks keep their places."""
    old, new = parsed.text, formatted(parsed, style)
    edits = []
    old_end, new_end = int(old.startswith("\ufeff")), 0
    # The new text has the same tokens, and need not be lexed: that of a deep tree is nearly all spaces.
    for token in lex(old):
        space = _SPACE.match(new, new_end)
        start = space.end() if space else new_end
        word = word_of(token)
        if word != token.word:
            edits.append(Edit(old_end, token.end, new[new_end:start] + word))
        elif old[old_end : token.start] != new[new_end:start]:
            edits.append(Edit(old_end, token.start, new[new_end:start]))
        old_end, new_end = token.end, start + len(word)
    if old[old_end:] != new[new_end:]:
        edits.append(Edit(old_end, len(old), new[new_end:]))
    return edits


def word_of(token: Token) -> str:
    """As the formatter writes it."""
    return (token.word.lstrip("0") or "0") if token.kind == "NUMBER" else token.word


def _spaced_bindings(parsed: Parsed) -> frozenset[Binding]:
    placed = starts(parsed.root, parsed.start)
    return frozenset(
        binding
        for node in placed
        if isinstance(node, Let)
        for previous, binding in pairwise(node.bindings)
        if len(LINE_BREAK.findall(parsed.text, placed[previous] + previous.width, placed[binding])) > 1
    )
