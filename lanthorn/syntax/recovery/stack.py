"""The parser's stack without values. It is a linked list, so trying a repair copies nothing."""

from typing import Any

from lanthorn.syntax.table import ACTIONS, RULES

Stack = tuple[int, Any, int]  # A state, the stack below it, and the index of the first token it stands for.

EMPTY: Stack = (0, None, -1)

# Feeding the first of these that fits, again and again, finishes any construct in the fewest tokens.
_CLOSERS = ("THEN", "ELSE", "IN", "RPAR", "HOLE", "ARROW", "EQUALS", "NAME", "LPAR")
_SYMBOLS = {0: ""} | {state: symbol for row in ACTIONS for symbol, state in row.items() if state >= 0}
# The states in which an expression lacks only its last part, and the length of what it has.
_TAILS = {
    state: RULES[~ACTIONS[row["expr"]]["$END"]][1] - 1
    for state, row in enumerate(ACTIONS)
    if state and "expr" in row and "$END" in ACTIONS[row["expr"]]
}


class Hidden(Exception):
    """Whether a token fits depends on what is inside the reused token at this index."""

    def __init__(self, index: int) -> None:
        super().__init__(index)
        self.index = index


def advance(stack: Stack, kind: str, index: int = -1) -> Stack | None:
    """The stack after a token, or None if it cannot stand here."""
    while (action := ACTIONS[stack[0]].get(kind)) is not None:
        if action in _TAILS:
            # In a chain of `else if` or `in let` only the first link is kept, so that ending it is quick.
            below = enclosing((action, stack, index))
            return below if below[0] in _TAILS else (action, stack, index)
        if action >= 0:
            return action, stack, index
        symbol, size, _ = RULES[~action]
        if symbol == "start":
            return stack
        first = index
        for _ in range(size):
            _, stack, first = stack
        stack = ACTIONS[stack[0]][symbol], stack, first
    for frame in (stack, stack[1] or stack):
        if _SYMBOLS[frame[0]] == "OPENING":
            raise Hidden(frame[2])
    return None


def top(stack: Stack) -> str:
    """The kind of token, or the name of the rule, that was read last."""
    return _SYMBOLS[stack[0]]


def enclosing(stack: Stack) -> Stack:
    """Where an expression is due: the stack without the `let … in`, `if … else` or `fun(…) ->` it ends."""
    for _ in range(_TAILS.get(stack[0], 0)):
        stack = stack[1]
    return stack


def closer(stack: Stack) -> tuple[str, Stack] | None:
    """The token that best finishes the innermost open construct, or None if all are finished."""
    if advance(stack, "$END"):
        return None
    return next((kind, after) for kind in _CLOSERS if (after := advance(stack, kind)))
