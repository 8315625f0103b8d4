"""Habits from other languages.

`and`, `rec`, `LET` and `λ` are legal names, so each pattern is looked for only around a syntax error.
"""

import re
from collections.abc import Callable, Sequence

from lanthorn.diagnostic import Diagnostic, Edit, Fix, shortened
from lanthorn.syntax.lexer import KEYWORDS, Token
from lanthorn.syntax.lines import has_line_break
from lanthorn.syntax.recovery.splice import Habit, Splice, is_binding_head, matching_paren, supplied
from lanthorn.syntax.table import SPELLINGS

Tokens = Sequence[Token]

_ARROWS = ("=>", "→", "⇒", "↦")
_OTHER_FUN_WORDS = ("\\", "lambda", "fn", "func", "function")
_LONGEST_HEAD = 16  # In tokens.


def _rewritten(splice: Splice, start: int, end: int, message: str, text: str) -> Habit:
    advice = f"Write `{shortened(' '.join(text.split()))}`"
    fix = Fix(advice, (Edit(start, end, text),))
    return Habit(splice, Diagnostic("syntax", start, end, message, f"{advice}.", fix=fix))


def _separator(text: str, tokens: Tokens, at: int) -> Habit | None:
    after_and = at > 0 and tokens[at - 1].word == "and" and tokens[at].kind == "NAME"
    at -= after_and
    token = tokens[at]
    if not at or token.word not in (",", ";", "and"):
        return None
    following = tokens[at + 1]
    if following.kind == "IN" or is_binding_head(tokens, at + 1) or after_and:
        message = f"no `{token.word}` goes between bindings"
        hint = "White space alone parts them, and all the functions of a `letrec` see each other."
    elif token.word == ";":
        message, hint = "Lanthorn has no `;`", "A program is a single expression."
    else:
        return None
    start = tokens[at - 1].end
    if has_line_break(text, start, token.start):
        removal = Edit(token.start, following.start, "")
    else:
        removal = Edit(start, token.end, " " if following.start == token.end < len(text) else "")
    fix = Fix(f"Remove `{token.word}`", (removal,))
    return Habit(Splice(at, at + 1), Diagnostic("syntax", token.start, token.end, message, hint, fix=fix))


def _let_rec(text: str, tokens: Tokens, at: int) -> Habit | None:
    if at < 2 or (tokens[at - 2].kind, tokens[at - 1].word, tokens[at].kind) != ("LET", "rec", "NAME"):
        return None
    joined = Token("LETREC", "letrec", tokens[at - 2].start, tokens[at - 1].end)
    return _rewritten(
        Splice(at - 2, at, [joined]), joined.start, joined.end, "`letrec` is one word", "letrec"
    )


def _capital_keyword(text: str, tokens: Tokens, at: int) -> Habit | None:
    earliest = at - 4
    if tokens[at].kind == "ARROW" and at and tokens[at - 1].kind == "RPAR":
        earliest = min(earliest, (matching_paren(tokens, at - 1) or at) - 1)
    for index in range(max(earliest, 0), at + 1):
        token = tokens[index]
        if token.kind == "NAME" and (keyword := token.word.lower()) in KEYWORDS:
            splice = Splice(index, index + 1, [token._replace(kind=SPELLINGS[keyword], word=keyword)])
            return _rewritten(splice, token.start, token.end, "keywords are written in lower case", keyword)
    return None


def _parameters(tokens: Tokens, at: int) -> tuple[list[Token], int]:
    """The names from `at` on, with or without parentheses and commas, and the index after them."""
    end = at + (tokens[at].kind == "LPAR")
    while tokens[end].kind in ("NAME", "COMMA") and end < at + _LONGEST_HEAD:
        end += 1
    names = [token for token in tokens[at:end] if token.kind == "NAME"]
    if tokens[at].kind == "LPAR":
        return (names, end + 1) if tokens[end].kind == "RPAR" else ([], at)
    return names, end


def _function_head(start: int, names: list[Token], arrow: Token) -> tuple[list[Token], str]:
    tokens = [supplied("FUN", start), supplied("LPAR", start)]
    for index, name in enumerate(names):
        tokens += [supplied("COMMA", name.start), name] if index else [name]
    tokens += [supplied("RPAR", arrow.start), arrow._replace(kind="ARROW")]
    return tokens, f"fun({', '.join(name.word for name in names)}) ->"


def _spaced(written: str, text: str, end: int) -> str:
    return written if text[end : end + 1].isspace() else written + " "


def _parameters_on_the_left(text: str, tokens: Tokens, at: int) -> Habit | None:
    if not at or tokens[at].kind != "LPAR" or tokens[at - 1].kind != "NAME":
        return None
    names, end = _parameters(tokens, at)
    if tokens[end].kind != "EQUALS":
        return None
    name, equals = tokens[at - 1], tokens[end]
    head, written = _function_head(tokens[at].start, names, equals)
    splice = Splice(at, end + 1, [supplied("EQUALS", name.end), *head])
    written = _spaced(f"{name.word} = {written}", text, equals.end)
    return _rewritten(splice, name.start, equals.end, "a binding has no parameters of its own", written)


def _other_function(text: str, tokens: Tokens, at: int) -> Habit | None:
    for index in range(at, max(at - _LONGEST_HEAD, -1), -1):
        token = tokens[index]
        is_lambda = token.kind == "NAME" and token.word.startswith("λ")
        bare = token.kind == "LPAR" and not (index and tokens[index - 1].kind in ("NAME", "FUN"))
        unbracketed = token.kind == "FUN" and tokens[index + 1].kind == "NAME"
        if not (is_lambda or bare or unbracketed or token.word in _OTHER_FUN_WORDS):
            continue
        names, end = _parameters(tokens, index if bare else index + 1)
        if is_lambda and len(token.word) > 1:
            names.insert(0, token._replace(word=token.word[1:], start=token.start + 1))
        if end >= at and tokens[end].word in ("->", ".", ":", *_ARROWS):
            head, written = _function_head(token.start, names, tokens[end])
            opener = "λ" if is_lambda else token.word
            message = f"a function starts with `fun`, not `{opener}`"
            if bare or unbracketed:
                message = "a function starts with `fun`, and its parameters stand in parentheses"
            written = _spaced(written, text, tokens[end].end)
            return _rewritten(Splice(index, end + 1, head), token.start, tokens[end].end, message, written)
    return None


def _misspelt_fun(text: str, tokens: Tokens, at: int) -> Habit | None:
    if not at or tokens[at].kind != "ARROW" or tokens[at - 1].kind != "RPAR":
        return None
    opening = matching_paren(tokens, at - 1)
    if not opening or (word := tokens[opening - 1]).kind != "NAME" or not word.word:
        return None
    splice = Splice(opening - 1, opening, [word._replace(kind="FUN")])
    return _rewritten(splice, word.start, word.end, f"expected `fun`, found `{shortened(word.word)}`", "fun")


def _other_arrow(text: str, tokens: Tokens, at: int) -> Habit | None:
    token = tokens[at]
    if token.word not in _ARROWS or not at:
        return None
    if tokens[at - 1].kind == "NAME":
        name = tokens[at - 1]
        head, written = _function_head(name.start, [name], token)
        message = f"a function starts with `fun`, and its arrow is `->`, not `{token.word}`"
        return _rewritten(Splice(at - 1, at + 1, head), name.start, token.end, message, written)
    splice = Splice(at, at + 1, [token._replace(kind="ARROW")])
    return _rewritten(splice, token.start, token.end, f"the arrow is `->`, not `{token.word}`", "->")


def _other_equals(text: str, tokens: Tokens, at: int) -> Habit | None:
    token = tokens[at]
    if token.word not in ("==", ":=", "←"):
        return None
    splice = Splice(at, at + 1, [token._replace(kind="EQUALS")])
    return _rewritten(splice, token.start, token.end, f"a binding takes `=`, not `{token.word}`", "=")


def _call_of_a_call(text: str, tokens: Tokens, at: int) -> Habit | None:
    if not at or tokens[at].kind != "LPAR" or tokens[at - 1].kind != "RPAR":
        return None
    opening, closing = matching_paren(tokens, at - 1), matching_paren(tokens, at)
    if not opening or closing is None or tokens[opening - 1].kind != "NAME":
        return None
    name = "g"
    while re.search(rf"\b{name}\b", text):
        name = f"g{int(name[1:] or 1) * 2}"
    start, middle, end = tokens[opening - 1].start, tokens[at].start, tokens[closing].end
    written = f"let {name} = {text[start:middle].rstrip()} in {name}{text[middle:end]}"
    # Read on as if it were one call with all the arguments.
    both_have_arguments = opening < at - 2 and at < closing - 1
    splice = Splice(at - 1, at + 1, [supplied("COMMA", middle)] if both_have_arguments else [])
    hint = f"Name the first result: `{shortened(' '.join(written.split()))}`."
    fix = Fix("Name the first result", (Edit(start, end, written),))
    return Habit(splice, Diagnostic("syntax", middle, middle + 1, "only a name can be called", hint, fix=fix))


HABITS: tuple[Callable[[str, Tokens, int], Habit | None], ...] = (
    _let_rec,
    _capital_keyword,
    _separator,
    _parameters_on_the_left,
    _other_function,
    _misspelt_fun,
    _other_arrow,
    _other_equals,
    _call_of_a_call,
)
