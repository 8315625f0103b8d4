"""The parser's stack without values. It is a linked list, so trying a repair copies nothing."""

from typing import Any

from lanthorn.syntax.table import ACTIONS, RULES

Stack = tuple[int, Any]

EMPTY: Stack = (0, None)

# Feeding the first of these that fits, again and again, finishes any construct in the fewest tokens.
_CLOSERS = ("THEN", "ELSE", "IN", "RPAR", "CLOSING", "HOLE", "ARROW", "EQUALS", "NAME", "LPAR")


def advance(stack: Stack, kind: str) -> Stack | None:
    """The stack after a token, or None if it cannot stand here."""
    while (action := ACTIONS[stack[0]].get(kind)) is not None:
        if action >= 0:
            return action, stack
        symbol, size, _ = RULES[~action]
        if symbol == "start":
            return stack
        for _ in range(size):
            stack = stack[1]
        stack = ACTIONS[stack[0]][symbol], stack
    return None


def closer(stack: Stack) -> tuple[str, Stack] | None:
    """The token that best finishes the innermost open construct, or None if all are finished."""
    if advance(stack, "$END"):
        return None
    return next((kind, after) for kind in _CLOSERS if (after := advance(stack, kind)))
