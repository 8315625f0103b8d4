"""Moves a missing or extra `)` to where it belongs.

The parser notices only at the end of the outermost call. Built-ins take two arguments, and that tells more.
"""

from collections.abc import Sequence
from itertools import pairwise

from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.lexer import Token
from lanthorn.syntax.recovery.splice import Splice, end_before, supplied

_REACH = 500  # In characters.


def better_places(tokens: Sequence[Token], splice: Splice) -> list[Splice]:
    """Like repairs further left that give more built-ins their two arguments, best first."""
    inserts = splice.start == splice.end and [token.kind for token in splice.tokens] == ["RPAR"]
    deletes = splice.end == splice.start + 1 and not splice.tokens and tokens[splice.start].kind == "RPAR"
    if not inserts and not deletes:
        return []
    first = splice.start
    while first and tokens[first - 1].start >= tokens[splice.start].start - _REACH:
        first -= 1

    def faults(other: Splice) -> int:
        after = tokens[other.end : splice.end]
        return _wrong_builtin_calls([*tokens[first : other.start], *other.tokens, *after])

    others = [
        Splice(at, at, [supplied("RPAR", end_before(tokens, at))]) if inserts else Splice(at, at + 1)
        for at in range(splice.start - 1, first, -1)
        if tokens[at].kind == ("COMMA" if inserts else "RPAR")
    ]
    worst = faults(splice)
    return sorted([other for other in others if faults(other) < worst], key=faults)


def _wrong_builtin_calls(tokens: Sequence[Token]) -> int:
    wrong = 0
    open_calls: list[tuple[bool, int]] = []  # Whether each is of a built-in, and its commas so far.
    for previous, token in pairwise(tokens):
        if token.kind == "LPAR":
            open_calls.append((previous.word in BUILTINS, 0))
        elif token.kind in ("COMMA", "RPAR") and open_calls:
            builtin, commas = open_calls.pop()
            if token.kind == "COMMA":
                open_calls.append((builtin, commas + 1))
            else:
                wrong += builtin and commas != 1
    return wrong
