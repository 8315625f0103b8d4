"""Programs with one slip each, and whether recovery deals with it well."""

import itertools
import random
import re
from typing import NamedTuple

from lanthorn.analysis.program import Program
from lanthorn.syntax.lexer import lex
from tests.programs import program

KINDS = [")", ",", "then", "else", "in", "->", "stray token", "unfinished binding"]
_STRAYS = ["(", ")", ",", "=", "->", "let", "letrec", "in", "if", "then", "else", "fun", "zz", "7", "?"]


class Verdict(NamedTuple):
    one_error: bool
    in_place: bool  # Within one token of the slip.
    nothing_invented: bool


def slipped(kind, seed):
    """A broken text and the span of its slip; None if this program has no such place, or survives it."""
    chance = random.Random(seed)
    text = program(seed)
    tokens = list(lex(text))
    if kind == "stray token":
        start = end = chance.choice(tokens).start
        added = f" {chance.choice(_STRAYS)} "
    elif kind == "unfinished binding":
        heads = [token.start for token, after in itertools.pairwise(tokens) if after.word == "="]
        if not heads:
            return None
        start = end = chance.choice(heads)
        added = chance.choice(
            ["zz", "zz =", "zz = fun(", "zz = fun(q) ->", "zz = add(1,", "zz = if true then 1"]
        )
        before = text[:start].rpartition("\n")[2]
        added += "\n" + before if before.isspace() else " "
    else:
        places = [token for token in tokens if token.word == kind]
        if not places:
            return None
        _, _, start, end = chance.choice(places)
        added = " "
    broken = text[:start] + added + text[end:]
    return (broken, start, start + len(added)) if Program.of(broken).parsed.errors else None


def judge(text, start, end):
    errors = Program.of(text).errors
    syntax = [error for error in errors if error.code == "syntax"]
    first = syntax[0]
    # Which of several `)` in a row is the odd one cannot be told, as the text is the same.
    distance = len(list(lex(re.sub(r"\)+", ")", text[first.end : start] + text[end : first.start]))))
    return Verdict(len(syntax) == 1, distance <= 1, len(syntax) == len(errors))


def verdicts(kind, count):
    cases = (slipped(kind, seed) for seed in itertools.count())
    return [judge(*case) for case in itertools.islice(filter(None, cases), count)]
