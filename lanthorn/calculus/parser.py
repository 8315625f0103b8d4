"""Text to term."""

import contextlib
import unicodedata
from collections.abc import Collection
from functools import cache
from importlib.resources import files
from typing import Any
from weakref import WeakSet

from lark import Lark, Token, Transformer, UnexpectedCharacters, UnexpectedToken

from lanthorn.calculus.letters import MARKS, split_into_letters
from lanthorn.calculus.limits import MAX_TEXT, allow_depth
from lanthorn.calculus.terms import App, Equation, Let, Num, Term, Var, abstracted
from lanthorn.calculus.tex_input import from_tex, is_tex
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
    "_RPAR": "`)`",
    "$END": "the end of the term",
}
_NOTATION = "Write terms like `λx,y.f (x y) 1` or `let f x = x and g = f in g`; `\\` may stand for `λ`."

_Written = tuple[list[Token], Term]  # An equation: its name and parameters, and its body.

_without_rec: WeakSet[Term] = WeakSet()  # So that a chain of `let rec` is read once.


def parse_term(text: str, letters: bool = False) -> Term:
    """With `letters`, each name is one letter. Raises LanthornError at the first fault."""
    if len(text) > MAX_TEXT:
        message = f"the term is past the limit of {MAX_TEXT:,} characters"
        raise LanthornError(Diagnostic("limit", 0, 0, message))
    allow_depth(len(text))
    if not is_tex(text):
        try:
            return _parse(text, letters)
        except LanthornError:
            # `f\ x` may be TeX's space, but it may also start an abstraction.
            with contextlib.suppress(LanthornError):
                return _parse(from_tex(text).text, letters)
            raise
    plain = from_tex(text)
    try:
        return _parse(plain.text, letters)
    except LanthornError as error:
        raise LanthornError(plain.in_tex(error.diagnostics[0])) from None


def _parse(text: str, letters: bool) -> Term:
    parser = _lark().parse_interactive()
    try:
        tokens = _lark().lex(text)
        for token in split_into_letters(list(tokens)) if letters else tokens:
            parser.feed_token(token)
        term: Term = parser.feed_eof()  # type: ignore[no-untyped-call]
    except UnexpectedCharacters as error:
        offset = error.pos_in_stream or 0
        raise _stray(text[offset], offset) from None
    except UnexpectedToken as error:
        raise _misplaced(text, error.token, _acceptable(parser.parser_state)) from None
    return term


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


@cache
def _lark() -> Lark:
    return Lark(
        files(__package__).joinpath("grammar.lark").read_text(encoding="utf-8"),
        start="term",
        parser="lalr",
        lexer="basic",
        transformer=_Builder(),
        lexer_callbacks={"NAME": _checked_name},
    )


def _checked_name(name: Token) -> Token:
    if not name.isascii():
        for index, character in enumerate(name):
            if not (
                character.isalpha()
                or character in "_'"
                or (index and (continues_name(character) or character in MARKS))
            ):
                raise _stray(character, (name.start_pos or 0) + index)
    return name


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


def _acceptable(state: Any) -> set[str]:
    """The kinds of token that could come next. A row of an LALR table lists too many, so each is tried."""
    table = state.parse_conf.states
    kinds = set()
    for kind in (*_WORDS, "NUMBER"):
        stack = list(state.state_stack)
        while kind in table[stack[-1]]:
            _, target = table[stack[-1]][kind]
            if isinstance(target, int):
                kinds.add(kind)
                break
            del stack[len(stack) - len(target.expansion) :]
            stack.append(table[stack[-1]][target.origin.name][1])
        if kind == "$END" and stack[-1] == state.parse_conf.end_state:
            kinds.add(kind)
    return kinds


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


def _stray(character: str, offset: int) -> LanthornError:
    code = f"U+{ord(character):04X} {unicodedata.name(character, '')}".rstrip()
    shown = f"`{character}`" if character.isprintable() else f"character {code}"
    return LanthornError(Diagnostic("syntax", offset, offset + 1, f"unexpected {shown}", _NOTATION))


def _error_at(token: Token, message: str, hint: str = "") -> LanthornError:
    start = token.start_pos or 0
    return LanthornError(Diagnostic("syntax", start, start + len(token), message, hint))
