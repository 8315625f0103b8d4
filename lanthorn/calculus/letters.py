"""The textbook reading, in which each letter is a name: `λxy.xy` is `λx.λy.x y`."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

from lark import Token

from lanthorn.calculus.constants import CONSTANTS
from lanthorn.calculus.tex_input import SUBSCRIPTS

MARKS = SUBSCRIPTS + "′″’"  # What a name may hold besides letters, digits, `_` and `'`.

_PARTS_OF_A_LET = {"let", "in", "and"}


def letters_of(word: str) -> list[str]:
    """Each with its primes, digits and subscripts."""
    kinds = "".join(
        "L" if character.isalpha() and unicodedata.category(character) != "Lm" else character
        for character in word
    )
    return [word[found.start() : found.end()] for found in re.finditer(".(?:_L|[^L])*", kinds)]


def split_into_letters(tokens: Sequence[Token]) -> Iterator[Token]:
    """Keywords stay whole in a term that has a let, and so does a constant, unless its letters are bound."""
    has_let = any(token.type == "_EQUALS" for token in tokens)
    bound = {letter for token in _parameters(tokens) for letter in letters_of(token)}
    for index, token in enumerate(tokens):
        if token in _PARTS_OF_A_LET:
            is_whole = has_let or not bound.issuperset(token)
        elif token.type == "NAME":
            is_rec = token == "rec" and index > 0 and tokens[index - 1].type == "_LET"
            is_whole = is_rec or (token in CONSTANTS and not bound.issuperset(token))
        else:
            is_whole = True
        start = token.start_pos or 0
        for word in [token] if is_whole else letters_of(token):
            yield token if is_whole else Token("NAME", word, start)
            start += len(word)


def _parameters(tokens: Sequence[Token]) -> Iterator[Token]:
    is_binding = False
    for token in tokens:
        if token.type in ("_LAMBDA", "_DOT"):
            is_binding = token.type == "_LAMBDA"
        elif is_binding:
            yield token
