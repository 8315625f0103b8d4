"""Text to tokens. Nothing is refused here: what the language lacks gets a kind that the grammar lacks."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import accumulate, repeat
from typing import Any, NamedTuple

from lanthorn.syntax.table import SPELLINGS

KEYWORDS = frozenset(spelling for spelling in SPELLINGS if spelling.isalpha())
# No text spells these kinds: each stands for a part of an earlier tree. See incremental/reused.py.
REUSED_KINDS = frozenset(["REUSED", "ARGUMENTS", "WHOLE", "PREFIX", "OPENING", "CLOSING"])
_BLOCK_COMMENTS = {"/*": "*/", "(*": "*)", "{-": "-}"}
# Without its closer a comment ends with the line. But `(* 2 3)` is Lisp, and `{-x}` is a block.
_UNCLOSED = {"/*": r"[^\r\n]*", "(*": r"[^)\r\n]*+(?!\))", "{-": r"[^}\r\n]*+(?!\})"}

_BLOCK_COMMENT = "|".join(
    rf"{re.escape(opener)}(?:(?:(?!{re.escape(opener)})[\s\S])*?{re.escape(closer)}|{_UNCLOSED[opener]})"
    for opener, closer in _BLOCK_COMMENTS.items()
)
_WORD_REST = r"[^\x00-\x23\x25-\x2f\x3a-\x40\x5b-\x5e\x60\x7b-\x7f\s]*"
_DIGITS = re.compile("[0-9]+")
_TOKEN = re.compile(
    rf"""([A-Za-z$]{_WORD_REST}
    | [),] | ->
    | [0-9]+(?:\.[0-9]+)?
    | {_BLOCK_COMMENT} | (?:\#|//|--)[^\r\n]*
    | "[^"\r\n]*" | (?<![\w$'\x80-\U0010ffff])'[^'\r\n]*' | “[^“”\r\n]*”
    | => | [=!<>:]= | && | \|\|
    | [^\x00-\x7f\s]{_WORD_REST}
    | [\S\x1c-\x1f])""",
    re.VERBOSE,
)


class Token(NamedTuple):
    kind: str
    word: Any  # Its text; empty if recovery supplied it. One of `REUSED_KINDS` also holds its `part`.
    start: int
    end: int


def is_name(word: str) -> bool:
    """Whether a program may bind this word."""
    return bool(word) and word not in KEYWORDS and "$" not in word and _name_length(word, 0) == len(word)


def continues_name(character: str) -> bool:
    category = unicodedata.category(character)
    return character in "_$" or category[0] in "LM" or category == "Nd"


def lex(text: str, start: int = 0, end: int | None = None) -> Iterator[Token]:
    if start == 0 and text.startswith("\ufeff"):
        start = 1
    # Each step runs inside C, which makes this several times faster than a loop over matches.
    pieces = _TOKEN.split(text[start:end])
    words = pieces[1::2]
    bounds = list(accumulate(map(len, pieces), initial=start))
    kinds = {word: _kind(word) for word in set(words)}
    fields = zip(map(kinds.__getitem__, words), words, bounds[1::2], bounds[2::2], strict=False)
    tokens: Iterator[Token] = map(tuple.__new__, repeat(Token), fields)
    return _split_mixed(tokens) if "MIXED" in kinds.values() else tokens


def token_end(text: str, start: int) -> int:
    match = _TOKEN.match(text, start)
    return match.end() if match else start


def _kind(word: str) -> str:
    if word in SPELLINGS:
        return SPELLINGS[word]
    first = word[0]
    if first in "0123456789":
        return "FRACTION" if "." in word else "NUMBER"
    if first.isalpha() or first == "$":
        return "NAME" if word.isascii() or _name_length(word, 0) == len(word) else "MIXED"
    if word.startswith(("#", "//", "--", *_BLOCK_COMMENTS)):
        return "COMMENT"
    if len(word) == 1:
        return "INVISIBLE" if unicodedata.category(first) in ("Cc", "Cf", "Cs") else "SYMBOL"
    if first in "\"'" or (first == "“" and word.endswith("”")):
        return "STRING"
    return "SYMBOL" if first.isascii() else "MIXED"


def _name_length(word: str, start: int) -> int:
    if not (word[start].isalpha() or word[start] == "$"):
        return 0
    end = start + 1
    while end < len(word) and continues_name(word[end]):
        end += 1
    return end - start


def _split_mixed(tokens: Iterator[Token]) -> Iterator[Token]:
    """The pattern takes all non-ASCII characters for letters; this parts those that are not."""
    for token in tokens:
        if token.kind != "MIXED":
            yield token
            continue
        at = 0
        while at < len(token.word):
            digits = _DIGITS.match(token.word, at)
            word = digits[0] if digits else token.word[at : at + (_name_length(token.word, at) or 1)]
            yield Token(_kind(word), word, token.start + at, token.start + at + len(word))
            at += len(word)
