"""One change to the tokens."""

from collections.abc import Sequence
from typing import NamedTuple

from lanthorn.syntax.lexer import Token


class Splice(NamedTuple):
    """Put `tokens` in place of those from index `start` up to `end`."""

    start: int
    end: int
    tokens: Sequence[Token] = ()


class Imbalance(NamedTuple):
    """How many more of each there are than of the `in`, `)` or `else` that closes it."""

    lets: int
    parens: int
    ifs: int

    @classmethod
    def of(cls, tokens: Sequence[Token]) -> "Imbalance":
        count = [token.kind for token in tokens].count
        lets = count("LET") + count("LETREC") - count("IN")
        return cls(lets, count("LPAR") - count("RPAR"), count("IF") - count("ELSE"))


def supplied(kind: str, offset: int) -> Token:
    return Token(kind, "", offset, offset)
