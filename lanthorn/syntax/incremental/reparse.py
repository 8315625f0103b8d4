"""Parsing after an edit.

Long parts of the tree that the edit left alone go to the parser as single tokens, and only the text between
them is read again. The parser still sees the whole program, so an edit may move any boundary.

If those tokens parse, the tree is the right one, as the grammar allows only one. Recovery, though, cannot see
into them. Where it needs to, it raises `ReadAgain`, and that part is opened for another try.
"""

import re
from collections.abc import Callable, Sequence
from typing import TypeVar

from lanthorn.diagnostic import Span, changed_span
from lanthorn.syntax.incremental.reused import Reuser
from lanthorn.syntax.lexer import Token, lex, token_end
from lanthorn.syntax.limits import is_too_long
from lanthorn.syntax.parsed import Parsed, ReadAgain
from lanthorn.syntax.parser import parse, parse_tokens

T = TypeVar("T")

# After this many tries, OPENING and CLOSING tokens are left out: an error has probably changed the nesting,
# so that they no longer pair up.
_TRIES_WITH_PAIRS = 4
_TRIES = 8

# Tokens that are read again on each side of an edit or a repair. Recovery seldom asks for more.
_MARGIN_BEFORE = re.compile(r"(?:\s*+(?:[\w$]++|>-|\S)){0,24}+")
_MARGIN_AFTER = re.compile(r"(?:\s*+(?:[\w$]++|->|\S)){0,43}+")
_USUAL_MARGIN = 400  # In characters.


def reparse(old: Parsed, text: str) -> Parsed:
    if text == old.text:
        return old
    if is_too_long(text):
        return parse(text)
    return with_reuse(old, text, lambda tokens: parse_tokens(text, tokens))


def with_reuse(old: Parsed, text: str, read: Callable[[list[Token]], T]) -> T:
    """Have the tokens of a new text read, with as much of the old tree among them as the reader accepts."""
    edit = _Edit(old, text)
    for attempt in range(_TRIES if old.complete else 0):
        if not (tokens := edit.tokens(pairs=attempt < _TRIES_WITH_PAIRS)):
            break
        try:
            return read(tokens)
        except ReadAgain as again:
            # The first retry shrinks the span by a character, so as to keep the parts that only border on it.
            # Each later one opens twice as much text around it.
            edit.open(again.span, -1 if attempt == 0 else _USUAL_MARGIN << attempt)
    return read(list(lex(text)))


class _Edit:
    def __init__(self, old: Parsed, text: str) -> None:
        self._old = old
        self._text = text
        self._changed = changed_span(old.text, text)
        self._growth = len(text) - len(old.text)
        self._dirty = [_with_margin(old.text, span) for span in _merged([self._changed, *old.examined])]

    def tokens(self, pairs: bool) -> list[Token] | None:
        reuser = Reuser(_merged(self._dirty), pairs, expects_error=bool(self._old.errors))
        reuser.visit(self._old.root, self._old.start)
        text = self._text
        tokens: list[Token] = []
        position = 0
        for token in reuser.tokens:
            kind, word, start, end = token
            if start >= self._changed.end:
                token = Token(kind, word, start + self._growth, end + self._growth)
            if position < token.start and not text[position : token.start].isspace():
                between = list(lex(text, position, token.start))
                if any([_may_run_on(each, text, token.start) for each in between]):
                    return None
                tokens += between
            tokens.append(token)
            position = token.end
        return [*tokens, *lex(text, position)] if tokens else None

    def open(self, span: Span, more: int) -> None:
        """Have a span of the new text read again, with so many more characters on each side."""
        self._dirty.append(
            Span(*sorted([self._in_old_text(span.start - more), self._in_old_text(span.end + more)]))
        )

    def _in_old_text(self, offset: int) -> int:
        return offset if offset <= self._changed.start else max(offset - self._growth, self._changed.end)


def _with_margin(text: str, span: Span) -> Span:
    """The span with a few dozen tokens more on each side, for recovery to look at.

    The checker needs a margin too. What it found in a segment may depend on how the core starts, as on
    whether that is a bare name. With the margin, an edit there touches the segment, which is then not reused.
    """
    reach = _USUAL_MARGIN
    while True:  # A pattern cannot run backwards, so it is given a reversed piece, of enough length.
        before = _MARGIN_BEFORE.match(text[max(span.start - reach, 0) : span.start][::-1])
        after = _MARGIN_AFTER.match(text, span.end)
        assert before and after
        if reach >= span.start or before.string[before.end() :].strip():
            return Span(span.start - before.end(), after.end())
        reach *= 8


def _merged(spans: Sequence[Span]) -> list[Span]:
    merged: list[Span] = []
    for span in sorted(spans):
        if merged and span.start <= merged[-1].end:
            merged[-1] = Span(merged[-1].start, max(merged[-1].end, span.end))
        else:
            merged.append(span)
    return merged


def _may_run_on(token: Token, text: str, limit: int) -> bool:
    """Whether a comment or a string, read from the full text, would reach past `limit`."""
    return token.kind in ("COMMENT", "SYMBOL") and token_end(text, token.start) > limit
