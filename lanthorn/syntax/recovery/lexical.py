"""Tokens that are wrong wherever they stand: comments, strings, fractions and invisible characters."""

import re
import unicodedata
from functools import lru_cache

from lanthorn.diagnostic import Diagnostic, Edit, Fix
from lanthorn.syntax.builtins import OPERATIONS
from lanthorn.syntax.lexer import Token
from lanthorn.syntax.lines import LINE_BREAK, line_start

_QUOTED = [f"`{name}`" for name in OPERATIONS]
ONLY_OPERATIONS = f"The only operations are the functions {', '.join(_QUOTED[:-1])} and {_QUOTED[-1]}."

_STAND_INS = {"COMMENT": None, "INVISIBLE": None, "STRING": "HOLE", "FRACTION": "HOLE"}
_INVISIBLE_OPERATORS = "\u2061\u2062\u2063\u2064"  # Of mathematical text: apply, times, comma and plus.
_WORD_OPERATORS = "if|else|then|and|or|not|in|is|for|mod"
# A word, with no call or operator after it; and a second word, which no expression would have there.
_WORDS = re.compile(rf"[/\- ]* ([^\W\d]\w*+)(?!\s*\()(?: +(?!(?:{_WORD_OPERATORS})\b)([^\W\d]\w*))?")
_LINE_COMMENT = re.compile(r"(?:#|//|--).*")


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
        if _is_surely_a_comment(text, token):
            fix = Fix("Remove the comment", (_removal_of_comment(text, token),))
        else:
            mark = token.word[:2]
            message += f", and no `{mark}`" + " operator" * (mark in ("//", "--"))
            hint = f"If this is a comment, remove it. {ONLY_OPERATIONS}"
    else:
        name = unicodedata.name(token.word, "").lower()
        message = f"invisible character U+{ord(token.word):04X}" + (f" ({name})" if name else "")
        hint = "It may have come with pasted text. Remove it."
        if token.word not in _INVISIBLE_OPERATORS:
            fix = Fix("Remove the invisible character", (Edit(token.start, token.end, ""),))
    return Diagnostic("syntax", token.start, token.end, message, hint, fix=fix)


def _is_surely_a_comment(text: str, token: Token) -> bool:
    """It may be code: Python's `a // b`, JavaScript's `n --> 0`, or Scheme's `#t` and `(* 2 x*)`."""
    word: str = token.word
    if word[0] == "#":
        return not word.lstrip("#")[:1].strip()
    if word[:2] not in ("//", "--"):
        is_closed = len(word) > 3 and word[-2:] in ("*/", "*)", "-}")
        is_product = word[0] == "(" and (word.count("(") != word.count(")") or word[-3:-2].isalnum())
        return is_closed and not is_product
    before = text[max(token.start - 200, 0) : token.start].rstrip()
    if len(word) > 2 and not word.strip("/- "):
        return True
    if word[0] == "/" and not (before[-1:].isalnum() or before.endswith((")", "]", "_", "\\"))):
        return True  # There is nothing to divide.
    if not (words := _WORDS.match(word, 2)) or words[1] in ("True", "False", "not", "lambda"):
        return False
    if not words[2] and text[line_start(text, token.start) : token.start].strip():
        return False  # `total // cuont` may divide by a misspelt name.
    # In `a // f x`, each word is a variable that the code uses elsewhere.
    return not _words_of_code(text).issuperset(filter(None, words.groups()))


@lru_cache(maxsize=1)
def _words_of_code(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"\w+", _LINE_COMMENT.sub("", text)))


def _removal_of_comment(text: str, token: Token) -> Edit:
    start = line_start(text, token.start)
    before = text[start : token.start].rstrip()
    after = text[token.end : token.end + 2]
    line_break = 2 if after == "\r\n" else int(after[:1] in ("\r", "\n"))
    if after and not line_break:
        if before and token.word[0] == "/" and (inner_break := LINE_BREAK.search(token.word)):
            # It may end a statement, as after JavaScript's `return`.
            return Edit(start + len(before), token.end, inner_break[0])
        return Edit(token.start, token.end, "" if after[0].isspace() else " ")
    return Edit(start + len(before), token.end + (0 if before else line_break), "")
