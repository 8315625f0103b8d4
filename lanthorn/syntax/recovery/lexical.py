"""Tokens that are wrong wherever they stand: comments, strings, fractions and invisible characters."""

import re
import unicodedata

from lanthorn.diagnostic import Diagnostic, Edit, Fix
from lanthorn.syntax.builtins import OPERATIONS
from lanthorn.syntax.lexer import Token
from lanthorn.syntax.lines import line_start

_QUOTED = [f"`{name}`" for name in OPERATIONS]
ONLY_OPERATIONS = f"The only operations are the functions {', '.join(_QUOTED[:-1])} and {_QUOTED[-1]}."

_STAND_INS = {"COMMENT": None, "INVISIBLE": None, "STRING": "HOLE", "FRACTION": "HOLE"}
# `n // 2` may be Python's division, and `n--1` a subtraction.
_MAY_BE_ARITHMETIC = re.compile(r"(?<=[\w)])(?: ?// ?(?:[\d(]|\w\b(?! \w))|(?://|--)[\w(])")


def without_foreign_tokens(tokens: list[Token]) -> tuple[list[Token], list[Token]]:
    """The tokens to parse, and the foreign ones that were left out or replaced."""
    foreign = [token for token in tokens if token.kind in _STAND_INS]
    if not foreign:
        return tokens, []
    kept: list[Token] = []
    glued_at = -1  # An invisible character in a name must not part it in two.
    for token in tokens:
        if token.kind == "INVISIBLE" and kept and kept[-1].kind == "NAME":
            glued_at = token.end if token.start in (kept[-1].end, glued_at) else -1
        elif token.start == glued_at and token.kind in ("NAME", "NUMBER"):
            kept[-1] = kept[-1]._replace(word=kept[-1].word + token.word, end=token.end)
        elif kind := _STAND_INS.get(token.kind, token.kind):
            kept.append(token if kind == token.kind else token._replace(kind=kind))
    return kept, foreign


def explain_foreign(text: str, token: Token) -> Diagnostic:
    fix = None
    if token.kind == "STRING":
        message, hint = "Lanthorn has no strings", "Its values are integers, booleans and functions."
    elif token.kind == "FRACTION":
        message, hint = "Lanthorn has no fractions", "Its numbers are whole, and of any size."
    elif token.kind == "COMMENT":
        message, hint = "Lanthorn has no comments", "Remove it, or let a well-chosen name say it."
        if _MAY_BE_ARITHMETIC.match(text, token.start - text.endswith(" ", 0, token.start)):
            message, hint = f"Lanthorn has no comments, and no `{token.word[:2]}` operator", ONLY_OPERATIONS
        else:
            fix = Fix("Remove the comment", (_removal_of_comment(text, token),))
    else:
        name = unicodedata.name(token.word, "").lower()
        message = f"invisible character U+{ord(token.word):04X}" + (f" ({name})" if name else "")
        hint = "It may have come with pasted text. Remove it."
        fix = Fix("Remove the invisible character", (Edit(token.start, token.end, ""),))
    return Diagnostic("syntax", token.start, token.end, message, hint, fix=fix)


def _removal_of_comment(text: str, token: Token) -> Edit:
    start = line_start(text, token.start)
    before = text[start : token.start].rstrip()
    after = text[token.end : token.end + 2]
    line_break = 2 if after == "\r\n" else int(after[:1] in ("\r", "\n"))
    if after and not line_break:
        return Edit(token.start, token.end, "" if after[0].isspace() else " ")
    return Edit(start + len(before), token.end + (0 if before else line_break), "")
