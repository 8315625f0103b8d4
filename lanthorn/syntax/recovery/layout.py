"""Finds the `let` that lacks its `in`, by indentation.

The grammar cannot: an unclosed inner `let` takes the outer group's later bindings and its `in` for its own.
Layout is consulted only when the program has more `let`s than `in`s, so it never affects a correct one.
"""

from collections.abc import Sequence
from typing import Any

from lanthorn.syntax.lexer import Token
from lanthorn.syntax.recovery.splice import end_before, is_binding_head

# The groups that still await their `in`, innermost first: the column of their bindings, and the rest.
Groups = tuple[int | None, Any]

NO_GROUPS: Groups = (None, None)

_WIDEST_INDENT = 400


def binding_columns(text: str, tokens: Sequence[Token]) -> dict[int, int]:
    """By offset, the column of each binding that opens a line or a group."""
    columns = {}
    for index, token in enumerate(tokens):
        if index and (token.kind == "REUSED" or is_binding_head(tokens, index)):
            earliest = max(token.start - _WIDEST_INDENT, 0)
            line_break = max(text.rfind(mark, earliest, token.start) for mark in "\r\n")
            opens_group = tokens[index - 1].kind in ("LET", "LETREC")
            if line_break >= end_before(tokens, index) or opens_group:
                columns[token.start] = token.start - line_break - 1
    return columns


def follow(groups: Groups, token: Token, columns: dict[int, int], unclosed: int) -> Groups | None:
    """The open groups after a token, or None if it starts a binding that lines up with an outer group."""
    if token.kind in ("LET", "LETREC"):
        return None, groups
    if token.kind == "IN":
        return groups[1] or NO_GROUPS
    column = columns.get(token.start) if token.kind in ("NAME", "REUSED") and token.word else None
    own, outer = groups
    if column is None or column == own:
        return groups
    for _ in range(unclosed):
        if outer is None:
            break
        if outer[0] == column and (column or own is not None):
            return None
        outer = outer[1]
    return column, groups[1]
