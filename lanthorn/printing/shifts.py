"""How the later lines of the user's code follow it to a new place."""

import re
from typing import NamedTuple

from lanthorn.printing.fitted_layout import Layout
from lanthorn.printing.source_layout import SourceLayout
from lanthorn.syntax.tree import Node

LINE_OPENING = re.compile(r"(\r\n?|\n)([^\S\r\n]*)(?![^\S\r\n]*[\r\n])")


class Shift(NamedTuple):
    """How much indentation the lines lose, and what they gain."""

    lost: int = 0
    gained: str = ""

    def applied(self, text: str) -> str:
        lost, gained = self
        if lost == len(gained):
            return text

        def shifted(opening: re.Match[str]) -> str:
            line_break, indent = opening.groups()
            return line_break + (
                gained + indent[lost:] if len(indent) >= lost else gained[: len(indent) - lost]
            )

        return LINE_OPENING.sub(shifted, text)


def shift_of(old: Node, source: SourceLayout, layout: Layout, follows_else: bool) -> Shift:
    """For a node of the source that is about to be written."""
    if source.is_one_line(old):
        return Shift()
    lost, is_own = source.anchor(old)
    margin, (column, was) = layout.margin, source.place(old)
    inset = layout.column - layout.columns(margin)
    if margin == was and inset == column - len(was):
        return Shift(lost, was.ljust(lost)) if is_own else Shift()
    if not inset or (follows_else and not source.follows_else(old)):
        # It opens a line or joins a chain, so its own `else` or `in` belongs at the margin.
        keyword = None if column == len(was) else source.keyword_indent(old)
        return Shift(lost if keyword is None else keyword, margin)
    if is_own:
        return Shift(lost, aligned_margin(layout) if column == len(was) else margin + " " * inset)
    return Shift(lost, margin)


def aligned_margin(layout: Layout) -> str:
    """The margin that reaches the column being written. Tabs cannot, and are not padded with spaces."""
    inset = layout.column - layout.columns(layout.margin)
    return layout.margin + ("\t" if inset and layout.style.indent == "\t" else " " * inset)
