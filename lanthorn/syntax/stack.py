"""The LR parser's stack without values, for asking what may come next. Recovery and the indenter share it.

It is an immutable linked list, so trying a token on it copies nothing. After `if a then f(` it reads,
from the top down: LPAR, NAME, THEN, expr, IF.
"""

from __future__ import annotations

from lanthorn.syntax.table import ACTIONS, RULES

_SYMBOLS = {0: ""} | {state: symbol for row in ACTIONS for symbol, state in row.items() if state >= 0}
# For each rule: the symbol that it makes, its length, and how far down the frame is that gives its start.
_REDUCTIONS = [
    (symbol, size, 2 if alias == "binding" else 0 if alias in ("next_item", "reused") else size - 1)
    for symbol, size, alias in RULES
]
# The states in which an expression lacks only its last part, as after `if a then b else`, and how many
# frames it has by then.
_TAILS = {
    state: RULES[~ACTIONS[row["expr"]]["$END"]][1] - 1
    for state, row in enumerate(ACTIONS)
    if state and "expr" in row and "$END" in ACTIONS[row["expr"]]
}
# Feeding the first of these that fits, again and again, finishes any construct in the fewest tokens.
_CLOSERS = ("THEN", "ELSE", "IN", "RPAR", "HOLE", "ARROW", "EQUALS", "NAME", "LPAR")


class Stack:
    """The top frame, which leads to the rest.

    `start` is the place that was given with its first token: an index in recovery, an offset in the indenter.
    A list of bindings, parameters or arguments starts where its last item does, and at -1 while it is empty.
    """

    __slots__ = ("below", "start", "state")

    def __init__(self, state: int, below: Stack, start: int) -> None:
        self.state = state
        self.below = below
        self.start = start

    @property
    def symbol(self) -> str:
        """The kind of token, or the name of the rule, that was read last."""
        return _SYMBOLS[self.state]

    def down(self, steps: int) -> Stack:
        for _ in range(steps):
            self = self.below
        return self


EMPTY = Stack.__new__(Stack)
EMPTY.state, EMPTY.below, EMPTY.start = 0, EMPTY, -1  # It lies on itself, so looking too far down is safe.


class Hidden(Exception):
    """Whether a token fits depends on what is inside the reused token at this index."""

    def __init__(self, index: int) -> None:
        super().__init__(index)
        self.index = index


def reduced(stack: Stack, kind: str) -> Stack:
    """With everything finished that a token of this kind would finish."""
    while (action := ACTIONS[stack.state].get(kind, 0)) < 0:
        symbol, size, first = _REDUCTIONS[~action]
        if symbol == "start":
            break
        if size == 1:  # Most are, and this is recovery's inner loop.
            start, below = stack.start, stack.below
        else:
            start, below = stack.down(first).start if size else -1, stack.down(size)
        stack = Stack(ACTIONS[below.state][symbol], below, start)
    return stack


def shifted(stack: Stack | None, kind: str, start: int = -1) -> Stack | None:
    """The stack after a token, or None if the grammar has no place for it."""
    if stack is None:
        return None
    stack = reduced(stack, kind)
    state = ACTIONS[stack.state].get(kind, 0)
    return Stack(state, stack, start) if state > 0 else None


def advance(stack: Stack, kind: str, start: int = -1) -> Stack | None:
    """Like `shifted`, but it also takes `$END`, and raises `Hidden`.

    Of a chain of `else if` or `in let` it keeps only the first link, so that ending a long chain is quick.
    """
    action = ACTIONS[stack.state].get(kind)
    if action is not None and action < 0:
        stack = reduced(stack, kind)
        action = ACTIONS[stack.state].get(kind)
    if action is None:
        for frame in (stack, stack.below):
            if _SYMBOLS[frame.state] == "OPENING":
                raise Hidden(frame.start)
        return None
    if action in _TAILS and (outer := stack.down(_TAILS[action] - 1)).state in _TAILS:
        return outer
    return Stack(action, stack, start) if action >= 0 else stack


def enclosing(stack: Stack) -> Stack:
    """Where an expression is due: the stack without the `let … in`, `if … else` or `fun(…) ->` it ends."""
    return stack.down(_TAILS.get(stack.state, 0))


def closer(stack: Stack) -> tuple[str, Stack] | None:
    """The token that best finishes the innermost open construct, or None if all are finished."""
    if advance(stack, "$END"):
        return None
    return next((kind, after) for kind in _CLOSERS if (after := advance(stack, kind)))
