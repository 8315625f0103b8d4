"""Parsing after an edit.

Long stretches of bindings that the edit left alone go to the parser as REUSED tokens, and only the text
between them is read again. The parser still sees the whole program, so an edit may move any boundary.
"""

from bisect import bisect_left, bisect_right

from lanthorn.diagnostic import Span
from lanthorn.syntax.lexer import Token, lex, token_end
from lanthorn.syntax.limits import is_too_long
from lanthorn.syntax.parser import Parsed, parse, parse_tokens
from lanthorn.syntax.tree import Binding, Let, Node, Run

# A stretch must outlast recovery's look-ahead, so that recovery decides as it would on the full text.
SHORTEST_STRETCH = 600


def reparse(old: Parsed, text: str) -> Parsed:
    if text == old.text:
        return old
    tokens = reusing_tokens(old, text) if old.complete and not is_too_long(text) else None
    if not tokens:
        return parse(text)
    parsed = parse_tokens(text, tokens)
    # Recovery cannot see into a reused unit, so a repair that reaches one may be in the wrong place.
    unit_ends = {token.end for token in tokens if token.kind == "REUSED"}
    return (
        parsed if parsed.complete and unit_ends.isdisjoint(end for _, end in parsed.repaired) else parse(text)
    )


def reusing_tokens(old: Parsed, text: str) -> list[Token] | None:
    """The tokens of a new text, or None if nothing of the old tree can be reused."""
    changed = _changed_span(old.text, text)
    growth = len(text) - len(old.text)
    reused: list[Token] = []
    _collect(old.root, old.start, _clean_spans(old, changed), reused)

    tokens: list[Token] = []
    position = 0
    previous_end = -1
    for kind, unit, start, end in sorted(reused, key=lambda token: token.start):
        shift = growth if start >= changed.end else 0
        if start != previous_end:
            between = list(lex(text, position, start + shift))
            if not between or any(_may_run_on(token, text, start + shift) for token in between):
                return None
            tokens += between
        tokens.append(Token(kind, unit, start + shift, start + shift + _width(unit)))
        position = end + shift
        previous_end = end
    return [*tokens, *lex(text, position)] if reused else None


def _changed_span(old: str, new: str) -> Span:
    """The part of the old text outside the common prefix and suffix."""
    shorter = min(len(old), len(new))
    prefix = suffix = 0
    for step in (65536, 1024, 32, 1):
        while prefix + step <= shorter and old[prefix : prefix + step] == new[prefix : prefix + step]:
            prefix += step
    for step in (65536, 1024, 32, 1):
        while prefix + suffix + step <= shorter and old.endswith(
            new[len(new) - suffix - step : len(new) - suffix], 0, len(old) - suffix
        ):
            suffix += step
    return Span(prefix, len(old) - suffix)


def _clean_spans(old: Parsed, changed: Span) -> list[Span]:
    clean = []
    position = 0
    for start, end in sorted([*old.repaired, changed, Span(len(old.text), len(old.text))]):
        if start - position >= SHORTEST_STRETCH:
            clean.append(Span(position, start))
        position = max(position, end)
    return clean


def _collect(node: Node, start: int, clean: list[Span], reused: list[Token]) -> None:
    """Add a token for each reusable unit. Each ends where the next binding starts."""
    if node.width < SHORTEST_STRETCH:
        return
    children = node.children()
    index = 0
    if isinstance(node, Let):
        for first, last in _stretches(node, start, clean):
            for opened in range(index, first):
                _collect(children[opened], start + node.offsets[opened], clean, reused)
            reused += _units(node, start, first, last)
            index = last
    for opened in range(index, len(children)):
        _collect(children[opened], start + node.offsets[opened], clean, reused)


def _stretches(let: Let, start: int, clean: list[Span]) -> list[tuple[int, int]]:
    found = []
    count = len(let.bindings)
    for span in clean:
        # A clean binding on either side is read again: the edit may join it, or move its boundary.
        first = bisect_right(let.offsets, span.start - start, hi=count) + 1
        last = bisect_left(let.offsets, span.end - start) - 2
        if first < last and let.offsets[last] - let.offsets[first] >= SHORTEST_STRETCH:
            found.append((first, last))
    return found


def _units(let: Let, start: int, first: int, last: int) -> list[Token]:
    offsets = let.offsets
    units = []
    low = 0
    for run in let.runs:
        high = low + len(run.bindings)
        if first <= low and high <= last:
            units.append(Token("REUSED", run, start + offsets[low], start + offsets[high]))
        else:
            for index in range(max(first, low), min(last, high)):
                binding = let.bindings[index]
                units.append(Token("REUSED", binding, start + offsets[index], start + offsets[index + 1]))
        low = high
    return units


def _width(unit: Binding | Run) -> int:
    return unit.width if isinstance(unit, Binding) else unit.offsets[-1] + unit.bindings[-1].width


def _may_run_on(token: Token, text: str, limit: int) -> bool:
    """Whether a comment or a string, read from the full text, would reach past `limit`."""
    return token.kind in ("COMMENT", "SYMBOL") and token_end(text, token.start) > limit
