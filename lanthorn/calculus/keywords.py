"""Decides which words are keywords, by where they stand.

`lambda`, `letrec`, `and`, `then` and `else` are good names too, as in `λthen.λelse.then`. So the lexer leaves
them open, and their tokens get their types here. Other ways to write a term become the grammar's own.
"""

from collections.abc import Collection, Sequence
from typing import Literal

from lark import Token

ENDS_OF_TERMS = ("NAME", "NUMBER", "_RPAR")
_WORDS = ("NAME", "_AND")


def with_keywords(tokens: Sequence[Token]) -> list[Token]:
    """Changes the types of the tokens in place, and may add or leave out some."""
    reader = _BinderReader(tokens)
    reader.read()
    if "and" not in reader.bound:
        for token in reader.tokens:
            if token == "and":
                token.type = "_AND"
    _mark_conditionals(reader.uses, reader.bound)
    return reader.tokens


class _BinderReader:
    """Finds where each abstraction and equation starts, and so which words are bound and which are used."""

    def __init__(self, tokens: Sequence[Token]) -> None:
        self.tokens: list[Token] = []
        self.uses: list[Token] = []  # All but the names that are being bound.
        self.bound: set[str] = set()
        self._given = [*tokens, Token("$END", "")]
        self._place: Literal["term", "parameters", "equation"] = "term"
        self._lambda = ""  # How the last abstraction was opened.
        # For each token, the index of the next one that is no word or comma, and of the last `and` before it.
        self._stops = list(range(len(self._given)))
        self._last_ands = [-1] * len(self._given)
        for at in reversed(range(len(tokens))):
            if tokens[at].type in (*_WORDS, "_COMMA"):
                self._stops[at] = self._stops[at + 1]
                self._last_ands[at] = max(self._last_ands[at + 1], at if tokens[at] == "and" else -1)

    def read(self) -> None:
        if self._starts_equation(0) and ";" in self._given:
            self._add(Token("_LET", "", 0))
        for at, token in enumerate(self._given[:-1]):
            if token == ";" and self._given[at + 1].type in ("_IN", "_RPAR", "$END"):
                continue
            if self._place == "term":
                token.type = self._type_in_term(at)
            elif token == "and" and self._may_bind_and(at):
                token.type = "NAME"
            elif self._place == "parameters" and self._is_next_lambda(at):
                token.type = "_COMMA"
            self._add(token)

    def _add(self, token: Token) -> None:
        self.tokens.append(token)
        if self._place != "term" and token.type in ("NAME", "_COMMA", "_COLON"):
            self.bound.add(str(token))
            return
        self.uses.append(token)
        if token.type == "_LAMBDA":
            self._place, self._lambda = "parameters", token
        else:
            self._place = "equation" if token.type in ("_LET", "_AND", "_WEDGE") else "term"

    def _type_in_term(self, at: int) -> str:
        token = self._given[at]
        if token == "lambda" and self._words_then(at + 1) == "_DOT":
            return "_LAMBDA"
        if self._is_letrec(at):
            return "_LET"
        if token == ";":
            return "_WEDGE" if self._starts_equation(at + 1) else "_IN"
        if token == "and":
            # In `f = g and x and h y = …`, the last `and` joins. In `f = g and and p q = …`, the first does.
            joins = self._words_then(at + 1) == "_EQUALS" and self._last_ands[at] <= at + 1
            return "_AND" if joins and self.tokens and self.tokens[-1].type in ENDS_OF_TERMS else "NAME"
        return token.type

    def _may_bind_and(self, at: int) -> bool:
        """It cannot be an equation's parameter, or `let f and g = …` would pass for one equation."""
        if self._place == "parameters" or self._given[self._stops[at]].type == "_COLON":
            return True
        before = self.tokens[-1]
        return before.type != "NAME" or (before == "rec" and self.tokens[-2].type == "_LET")

    def _is_next_lambda(self, at: int) -> bool:
        r"""The second `\` of `\f\x.f x`. In `f\ a λx.x` the two differ, as the first is TeX's space."""
        return self._given[at] == self._lambda and self.tokens[-1].type == "NAME"

    def _is_letrec(self, at: int) -> bool:
        return self._given[at] == "letrec" and self._words_then(at + 1) in ("_EQUALS", "_COLON")

    def _starts_equation(self, at: int) -> bool:
        return self._words_then(at) == "_EQUALS" and not self._is_letrec(at)

    def _words_then(self, at: int) -> str | None:
        """If a word stands here, the type of the token that ends the run of words."""
        return self._given[self._stops[at]].type if self._given[at].type in _WORDS else None


def _mark_conditionals(tokens: Sequence[Token], bound: Collection[str]) -> None:
    """`if` stays a constant that takes three arguments, unless `then` or `else` goes with it."""
    # For each open parenthesis or equation, its unfinished conditionals: the indexes of `if` and of `then`.
    levels: list[list[list[int]]] = [[]]
    for at, token in enumerate(tokens):
        if token.type in ("_RPAR", "_IN", "_AND", "_WEDGE") and len(levels) > 1:
            levels.pop()
        if token.type in ("_LPAR", "_LET", "_AND", "_WEDGE"):
            levels.append([])
        unfinished = levels[-1]
        if token == "if":
            unfinished.append([at])
        elif token == "then" and unfinished and len(unfinished[-1]) == 1:
            if "else" in tokens[at + 1 : at + 2]:
                unfinished.pop()  # In `if c then else`, they are the two branches.
                continue
            unfinished[-1].append(at)
            if "then" not in bound:
                _mark(tokens, unfinished[-1])
        elif token == "else" and unfinished:
            words = unfinished.pop()
            while len(words) == 1 and unfinished:
                words = unfinished.pop()
            if len(words) == 2 or "else" not in bound:
                _mark(tokens, [*words, at])
    # In `if if a b c then …`, the inner one is the constant.
    for at in reversed(range(1, len(tokens))):
        if tokens[at].type == "_IF" and tokens[at - 1] == "if" and tokens[at - 1].type == "NAME":
            tokens[at - 1].type, tokens[at].type = "_IF", "NAME"


def _mark(tokens: Sequence[Token], indexes: Sequence[int]) -> None:
    for at in indexes:
        tokens[at].type = f"_{tokens[at].upper()}"
