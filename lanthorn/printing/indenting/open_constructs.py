"""The parser's stack part of the way through a text, which need not be a program."""

from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from lanthorn.syntax.lexer import Token, lex
from lanthorn.syntax.parsed import Parsed
from lanthorn.syntax.table import ACTIONS, RULES
from lanthorn.syntax.tree import If, Let, Node

OPENERS = {"IN": "bindings", "THEN": "IF", "ELSE": "THEN", "RPAR": "LPAR"}

_FARTHEST_OPENER = 400  # In entries of the stack, so that a text of strays takes linear time.
_LONGEST_STRAY = 8


class Entry(NamedTuple):
    """The top of a stack. A list of bindings or arguments starts where its last item does."""

    state: int
    symbol: str
    start: int
    below: "Entry | None"

    def down(self, steps: int = 1) -> "Entry":
        entry = self
        for _ in range(steps):
            entry = entry.below or entry
        return entry


EMPTY = Entry(0, "", -1, None)


def reduced(top: Entry, kind: str) -> Entry:
    """With everything finished that a token of this kind would finish."""
    while (action := ACTIONS[top.state].get(kind, 0)) < 0:
        symbol, size, alias = RULES[~action]
        start = top.down({"binding": 2, "next_item": 0}.get(alias, size - 1)).start if size else -1
        below = top.down(size)
        top = Entry(ACTIONS[below.state][symbol], symbol, start, below)
    return top


def shifted(top: Entry | None, kind: str, start: int) -> Entry | None:
    """None if the grammar has no place for the token."""
    top = top and reduced(top, kind)
    state = top and ACTIONS[top.state].get(kind)
    return Entry(state, kind, start, top) if state else None


def after(top: Entry, token: Token, is_binder: bool) -> Entry:
    """A token that is out of place ends what stands in its way, or else is passed over."""
    kind, start = token.kind, token.start
    top = reduced(top, kind)
    if is_binder and top.symbol != "bindings" and (group := _opener(top, "IN")):
        top = group
    if found := shifted(top, kind, start):
        return found
    if kind in OPENERS or kind == "COMMA":
        opener = _opener(top, "RPAR" if kind == "COMMA" else kind)
        filled = shifted(opener, "HOLE", start) or shifted(opener, "NAME", start)
        return shifted(opener, kind, start) or shifted(filled, kind, start) or top
    entry = top.down(2 if top.down().symbol == "LPAR" else 3) if top.symbol == "RPAR" else top
    for _ in range(_LONGEST_STRAY):
        if "expr" in ACTIONS[entry.state]:
            return shifted(shifted(entry, "NAME", start) if kind == "LPAR" else entry, kind, start) or top
        entry = entry.down()
    return top


def _opener(top: Entry, closer: str) -> Entry | None:
    closed = 0
    for _ in range(_FARTHEST_OPENER):
        if not top.below:
            break
        if top.symbol == OPENERS[closer] and not closed:
            return top
        closed += (top.symbol == closer) - (top.symbol == OPENERS[closer])
        top = top.below
    return None


def abridged_tokens(parsed: Parsed, exact_from: int, end: int) -> Iterator[Token]:
    """The tokens up to `end`. Of what the tree shows to be finished before `exact_from`, few are left."""
    position = 0
    for start, stop, is_expression in _finished(parsed, exact_from):
        if position < start:
            yield from lex(parsed.text, position, start)
        if is_expression:
            yield Token("HOLE", "", start, stop)
        position = stop
    yield from lex(parsed.text, position, end)


def _finished(parsed: Parsed, offset: int) -> Iterator[tuple[int, int, bool]]:
    """Stretches that no later line depends on, and whether an expression must stand in for each."""
    path: list[tuple[Node, int, int]] = []
    node: Node = parsed.root
    start = parsed.start
    while (index := bisect_right(node.offsets, offset - start) - 1) >= 0:
        path.append((node, start, index))
        node, start = node.children()[index], start + node.offsets[index]
    is_link = [isinstance(node, (Let, If)) and index == len(node.offsets) - 1 for node, _, index in path]
    for depth, (node, start, index) in enumerate(path):
        offsets = node.offsets
        if is_link[depth : depth + 3] == [True] * 3:  # Of a chain, only the last links matter.
            yield start, start + offsets[index], False
        elif isinstance(node, Let):
            yield start + offsets[0], start + offsets[max(min(index, len(offsets) - 2), 0)], False
        else:
            for child, at in zip(node.children()[:index], offsets, strict=False):
                if child.height > 2:
                    yield start + at, start + at + child.width, True
