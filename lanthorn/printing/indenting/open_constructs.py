"""The parser's stack part of the way through a text, which need not be a program."""

from bisect import bisect_right
from collections.abc import Iterator

from lanthorn.syntax.lexer import Token, lex
from lanthorn.syntax.parsed import Parsed
from lanthorn.syntax.stack import EMPTY, Stack, reduced, shifted
from lanthorn.syntax.table import ACTIONS
from lanthorn.syntax.tree import If, Let, Node

OPENERS = {"IN": "bindings", "THEN": "IF", "ELSE": "THEN", "RPAR": "LPAR"}

_FARTHEST_OPENER = 400  # In frames of the stack, so that a text of strays takes linear time.
_LONGEST_STRAY = 8


def after(top: Stack, token: Token, is_binder: bool) -> Stack:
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
    frame = top.down(2 if top.below.symbol == "LPAR" else 3) if top.symbol == "RPAR" else top
    for _ in range(_LONGEST_STRAY):
        if "expr" in ACTIONS[frame.state]:
            return shifted(shifted(frame, "NAME", start) if kind == "LPAR" else frame, kind, start) or top
        frame = frame.below
    return top


def _opener(top: Stack, closer: str) -> Stack | None:
    closed = 0
    for _ in range(_FARTHEST_OPENER):
        if top is EMPTY:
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
