"""One change to the tokens, and helpers for proposing one."""

from collections.abc import Sequence
from typing import NamedTuple

from lanthorn.diagnostic import Diagnostic
from lanthorn.syntax.lexer import Token


class Splice(NamedTuple):
    """Put `tokens` in place of those from index `start` up to `end`."""

    start: int
    end: int
    tokens: Sequence[Token] = ()


class Habit(NamedTuple):
    """Syntax of another language: how to read on past it, and what to tell the user."""

    splice: Splice
    error: Diagnostic


def supplied(kind: str, offset: int) -> Token:
    return Token(kind, "", offset, offset)


def end_before(tokens: Sequence[Token], index: int) -> int:
    return tokens[index - 1].end if index else 0


def is_binding_head(tokens: Sequence[Token], index: int) -> bool:
    return tokens[index].kind == "NAME" and tokens[index + 1].kind == "EQUALS"


def matching_paren(tokens: Sequence[Token], index: int) -> int | None:
    step = 1 if tokens[index].kind == "LPAR" else -1
    depth = 0
    for at in range(index, len(tokens) if step == 1 else -1, step):
        depth += (tokens[at].kind == "LPAR") - (tokens[at].kind == "RPAR")
        if depth == 0:
            return at
    return None
