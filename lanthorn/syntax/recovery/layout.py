"""Finds the `let` that lacks its `in`, by indentation.

The grammar cannot: an unclosed inner `let` takes the outer group's later bindings and its `in` for its own.
Layout is consulted only at an error, and only in the last binding of a group that is still open there.
"""

import re

from lanthorn.syntax.lines import line_start
from lanthorn.syntax.recovery.context import RecoveryContext
from lanthorn.syntax.stack import EMPTY, Hidden, Stack

_MOST_GROUPS = 20
_DANGLING = re.compile(r"^([ \t]*+)let(?:rec)?\b.*(?:=|->)[ \t\r]*+\n(?!\1[ \t])\s*+", re.MULTILINE)


def first_taken(context: RecoveryContext, at: int) -> int | None:
    """The index of the first token that an unclosed group has taken from the one around it."""
    found = None
    for _ in range(_MOST_GROUPS):
        # The group that took this binding may in turn have lost its own `in` to one inside it.
        if (earlier := _lined_up(context, found or at)) is None:
            break
        found = earlier
    return found or _after_dangling_line(context, at)


def _after_dangling_line(context: RecoveryContext, at: int) -> int | None:
    """In a chain of `let … in`, a line `let a =` takes the lines below for its value, indented or not."""
    for head in _open_bindings(context.stacks[at], 1):
        if match := _DANGLING.search(
            context.text, line_start(context.text, context[head].start), context[at].start
        ):
            return context.index_at(match.end())
    return None


def _lined_up(context: RecoveryContext, at: int) -> int | None:
    for head in _open_bindings(context.stacks[at], context.imbalance.lets):
        context.work += 10
        if not context.opens_line(head) and context[head - 1].kind not in ("LET", "LETREC"):
            continue
        column = context.column(head)
        pattern = re.compile(rf"[\r\n][ \t]{{{column}}}(?=[^\W\d]\w*\s*=(?![=>]))")
        for match in pattern.finditer(context.text, context[head].end, context[at].start):
            index = context.index_at(match.end())
            if index is None or not context.is_binding_head(index):
                continue
            if not column and context[index - 1].kind in ("LET", "LETREC"):
                break  # Nothing is indented, so columns tell nothing.
            return index
    return None


def _open_bindings(stack: Stack, count: int) -> list[int]:
    """The indexes of the names of the innermost bindings that are being read."""
    heads: list[int] = []
    while stack is not EMPTY and len(heads) < min(count, _MOST_GROUPS):
        if stack.symbol == "OPENING":
            raise Hidden(stack.start)
        if stack.symbol == "EQUALS":
            heads.append(stack.below.start)
        stack = stack.below
    return heads
