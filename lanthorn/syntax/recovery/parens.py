"""Moves a missing or extra `)` to where it belongs.

The parser notices only at the end of the outermost call. How many arguments each function takes tells more.
"""

from collections.abc import Sequence
from itertools import pairwise

from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.lexer import Token
from lanthorn.syntax.recovery.splice import Splice, end_before, supplied

_REACH = 500  # In characters.


def better_places(text: str, tokens: Sequence[Token], splice: Splice) -> list[Splice]:
    """Like repairs further left that give more calls the right number of arguments, best first."""
    inserts = splice.start == splice.end and [token.kind for token in splice.tokens] == ["RPAR"]
    deletes = splice.end == splice.start + 1 and not splice.tokens and tokens[splice.start].kind == "RPAR"
    if not inserts and not deletes:
        return []
    first = splice.start
    while first and tokens[first - 1].start >= tokens[splice.start].start - _REACH:
        first -= 1

    window = tokens[first : splice.end]
    callees = {name.word for name, after in pairwise(window) if name.kind == "NAME" and after.kind == "LPAR"}
    commas = {name: _commas_wanted(text, name, tokens[splice.start].start) for name in callees}

    def faults(other: Splice) -> int:
        after = tokens[other.end : splice.end]
        return _wrong_calls([*tokens[first : other.start], *other.tokens, *after], commas)

    others = [
        Splice(at, at, [supplied("RPAR", end_before(tokens, at))]) if inserts else Splice(at, at + 1)
        for at in range(splice.start - 1, first, -1)
        if tokens[at].kind == ("COMMA" if inserts else "RPAR")
    ]
    worst = faults(splice)
    return sorted([other for other in others if faults(other) < worst], key=faults)


def _commas_wanted(text: str, name: str, offset: int) -> int | None:
    """Nothing is resolved yet, so this goes by the nearest text that looks like the name's definition."""
    if name in BUILTINS:
        return 1
    head = f" {name} = fun("
    at = text.rfind(head, 0, offset)
    at = text.find(head, offset) if at < 0 else at
    return None if at < 0 else text.count(",", at, text.find(")", at))


def _wrong_calls(tokens: Sequence[Token], commas: dict[str, int | None]) -> int:
    wrong = 0
    awaited: list[int | None] = []  # For each open call, how many more commas it should have.
    for previous, token in pairwise(tokens):
        if token.kind == "LPAR":
            awaited.append(commas.get(previous.word))
        elif token.kind == "RPAR" and awaited:
            wrong += bool(awaited.pop())
        elif token.kind == "COMMA" and awaited and awaited[-1] is not None:
            awaited[-1] -= 1
    return wrong
