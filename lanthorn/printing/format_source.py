"""Formats a source text."""

from itertools import pairwise

from lanthorn.diagnostic import Edit
from lanthorn.printing.fitted_layout import Layout, Style
from lanthorn.syntax.lexer import lex
from lanthorn.syntax.lines import LINE_BREAK
from lanthorn.syntax.parser import Parsed
from lanthorn.syntax.tree import Binding, Let, starts


def formatted(parsed: Parsed, style: Style) -> str:
    """The text must have no syntax errors."""
    return Layout(style, _spaced_bindings(parsed)).text_of(parsed.root) + style.newline


def formatting_edits(parsed: Parsed, style: Style) -> list[Edit]:
    """Formatting as changes between tokens, so that cursors and marks keep their places."""
    old, new = parsed.text, formatted(parsed, style)
    edits = []
    old_end, new_end = int(old.startswith("\ufeff")), 0
    for before, after in zip(lex(old), lex(new), strict=True):
        if old[old_end : before.end] != new[new_end : after.end]:
            same_word = before.word == after.word
            end, stop = (before.start, after.start) if same_word else (before.end, after.end)
            edits.append(Edit(old_end, end, new[new_end:stop]))
        old_end, new_end = before.end, after.end
    if old[old_end:] != new[new_end:]:
        edits.append(Edit(old_end, len(old), new[new_end:]))
    return edits


def _spaced_bindings(parsed: Parsed) -> frozenset[Binding]:
    placed = starts(parsed.root, parsed.start)
    return frozenset(
        binding
        for node in placed
        if isinstance(node, Let)
        for previous, binding in pairwise(node.bindings)
        if len(LINE_BREAK.findall(parsed.text, placed[previous] + previous.width, placed[binding])) > 1
    )
