"""Text to term."""

import contextlib
import re
import unicodedata
from collections.abc import Collection
from importlib.resources import files
from typing import Any
from weakref import WeakSet

from lark import Lark, Token, Transformer, UnexpectedCharacters, UnexpectedToken

from lanthorn.calculus.keywords import ENDS_OF_TERMS, with_keywords
from lanthorn.calculus.letters import MARKS, split_into_letters
from lanthorn.calculus.limits import MAX_TEXT, allow_depth
from lanthorn.calculus.terms import App, Equation, Let, Num, Term, Var, abstracted, applied
from lanthorn.calculus.tex_input import from_tex, is_tex, may_be_tex
from lanthorn.diagnostic import Diagnostic, LanthornError, shortened
from lanthorn.syntax.lexer import continues_name

_WORDS = {
    "NAME": "a name",
    "_COMMA": "`,`",
    "_COLON": "`:`",
    "_DOT": "`.`",
    "_EQUALS": "`=`",
    "_AND": "`and`",
    "_IN": "`in`",
    "_THEN": "`then`",
    "_ELSE": "`else`",
    "_RPAR": "`)`",
    "$END": "the end of the term",
}
_NOTATION = "Write terms like `λx,y.f (x y) 1` or `let f x = x and g = f in g`; `\\` may stand for `λ`."
_ARITHMETIC = "Terms have no operators: write `add k 2`, `sub k 2`, `mul k 2` or `eq k 2`."
_COMMENT = re.compile(r"--[^\r\n]*")

_Written = tuple[list[Token], Term]  # An equation: its name and parameters, and its body.

_without_rec: WeakSet[Term] = WeakSet()  # So that a chain of `let rec` is read once.


def parse_term(text: str, letters: bool = False) -> Term:
    """With `letters`, each name is one letter. Raises LanthornError at the first fault."""
    if len(text) > MAX_TEXT:
        message = f"the term is past the limit of {MAX_TEXT:,} characters"
        raise LanthornError(Diagnostic("limit", 0, 0, message))
    allow_depth(len(text))
    text = without_comments(text)
    if not is_tex(text):
        try:
            return _parse(text, letters)
        except LanthornError:
            # `f\ x` may be TeX's space, but it may also start an abstraction.
            if may_be_tex(text):
                with contextlib.suppress(LanthornError):
                    return _parse(from_tex(text).text, letters)
            raise
    plain = from_tex(text)
    try:
        return _parse(plain.text, letters)
    except LanthornError as error:
        raise LanthornError(plain.in_tex(error.diagnostics[0])) from None


def without_comments(text: str) -> str:
    """Each becomes spaces, so that all else keeps its place."""
    return _COMMENT.sub(lambda comment: " " * len(comment[0]), text)


def _parse(text: str, letters: bool) -> Term:
    tokens, stray = _tokens(text)
    tokens = with_keywords(tokens)
    parser = _LARK.parse_interactive()
    before = None
    try:
        for token in split_into_letters(tokens) if letters else tokens:
            if token.type == "NUMBER" and before:
                _refuse_subtraction(before, token)
            parser.feed_token(before := token)
        if stray:
            raise LanthornError(stray)
        term: Term = parser.feed_eof()  # type: ignore[no-untyped-call]
    except UnexpectedToken as error:
        # Once a whole term has been read, lark lists nothing.
        kinds = parser.accepts() or {"$END"}  # type: ignore[no-untyped-call]
        raise _misplaced(text, error.token, kinds) from None
    return term


def _tokens(text: str) -> tuple[list[Token], Diagnostic | None]:
    """Those before the first stray character. Its error waits, as there may be an earlier one."""
    tokens: list[Token] = []
    try:
        for token in _LARK.lex(text):
            if token.type == "NAME" and (index := _stray_in(token)) is not None:
                return tokens, _stray(text, (token.start_pos or 0) + index)
            tokens.append(token)
    except UnexpectedCharacters as error:
        return tokens, _stray(text, error.pos_in_stream or 0)
    return tokens, None


def _refuse_subtraction(before: Token, number: Token) -> None:
    """`k-2` would otherwise apply `k` to a negative number."""
    start = number.start_pos or 0
    if number[0] == "-" and before.type in ENDS_OF_TERMS and (before.start_pos or 0) + len(before) == start:
        digits = shortened(number[1:])
        left = "(…)" if before.type == "_RPAR" else shortened(before)
        hint = f"Write `sub {left} {digits}` to subtract, or `{left} (-{digits})` to pass a negative number."
        raise LanthornError(Diagnostic("syntax", start, start + 1, "`-` does not subtract in a term", hint))


class _Builder(Transformer[Token, Term]):
    def items(self, children: list[Any]) -> list[Any]:
        return children

    def variable(self, children: list[Token]) -> Term:
        return Var(str(children[0]))

    def number(self, children: list[Token]) -> Term:
        digits = children[0].lstrip("-0")
        return Num("-" * children[0].startswith("-") + digits if digits else "0")

    def apply(self, children: list[Term]) -> Term:
        return App(children[0], children[1])

    def abstraction(self, children: list[Any]) -> Term:
        names, body = children
        return abstracted([str(name) for name in names], body)

    def conditional(self, children: list[Term]) -> Term:
        return applied(Var("if"), children)

    def equation(self, children: list[Any]) -> _Written:
        return children[:-1], children[-1]

    def let(self, children: list[Any]) -> Term:
        listed, written, body = children
        if not listed and _opens_with_rec(written, body):
            del written[0][0][0]
        defined = [names[0] for names, _ in written]
        _require_once(defined, "has two equations in this `let`")
        if listed:
            _require_once(listed, "is listed twice")
            _require_among(listed, set(defined), "is listed, but has no equation")
            _require_among(defined, set(listed), "has an equation, but is not listed before the `:`")
        return Let([_equation(each) for each in written], body)


def _equation(written: _Written) -> Equation:
    (name, *params), body = written
    return Equation(str(name), [str(param) for param in params], body)


def _opens_with_rec(written: list[_Written], body: Term) -> bool:
    """`let rec f = …` defines `f`, unless a function named `rec` is used."""
    names = written[0][0]
    if len(names) < 2 or names[0] != "rec":
        return False
    return not any([_uses_rec(part) for part in [*[_equation(each) for each in written], body]])


def _uses_rec(term: Term) -> bool:
    if isinstance(term, Var):
        return term.name == "rec"
    if "rec" in term.bound or (isinstance(term, Let) and term in _without_rec):
        return False
    if any([_uses_rec(part) for part in term.parts]):
        return True
    if isinstance(term, Let):
        _without_rec.add(term)
    return False


# Built on import: lark imports more as it reads a grammar, and the server's jobs must import nothing.
_LARK = Lark(
    files(__package__).joinpath("grammar.lark").read_text(encoding="utf-8"),
    start="term",
    parser="lalr",
    lexer="basic",
    transformer=_Builder(),
)


def _stray_in(name: str) -> int | None:
    """The index of the first character that no name may hold there."""
    if not name.isascii():
        for index, character in enumerate(name):
            if not (
                character.isalpha()
                or character in "_'"
                or (index and (continues_name(character) or character in MARKS))
            ):
                return index
    return None


def _require_once(names: list[Token], fault: str) -> None:
    seen = set()
    for name in names:
        if name in seen:
            raise _error_at(name, f"`{shortened(name)}` {fault}")
        seen.add(name)


def _require_among(names: list[Token], others: Collection[Token], fault: str) -> None:
    for name in names:
        if name not in others:
            raise _error_at(name, f"`{shortened(name)}` {fault}")


def _misplaced(text: str, token: Token, kinds: set[str]) -> LanthornError:
    closers = [word for kind, word in _WORDS.items() if kind in kinds and kind != "NAME"]
    names = [_WORDS["NAME"]] if "NAME" in kinds else []
    wanted = (closers or ["a term"]) if "NUMBER" in kinds else names + closers
    expected = "expected " + " or ".join(filter(None, [", ".join(wanted[:-1]), wanted[-1]]))
    if token.type != "$END":
        return _error_at(token, f"{expected}, but found `{shortened(token)}`", _NOTATION)
    end = len(text.rstrip())
    message = f"{expected}, but the text {'ends' if end else 'is empty'}"
    return LanthornError(Diagnostic("syntax", end, end, message, _NOTATION))


def _stray(text: str, offset: int) -> Diagnostic:
    character = text[offset]
    code = f"U+{ord(character):04X} {unicodedata.name(character, '')}".rstrip()
    shown = f"`{character}`" if character.isprintable() else f"character {code}"
    hint = _ARITHMETIC if character in "+-*−×" else _NOTATION
    return Diagnostic("syntax", offset, offset + 1, f"unexpected {shown}", hint)


def _error_at(token: Token, message: str, hint: str = "") -> LanthornError:
    start = token.start_pos or 0
    return LanthornError(Diagnostic("syntax", start, start + len(token), message, hint))
