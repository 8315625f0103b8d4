"""The heads of functions and bindings, as other languages write them."""

import re
from typing import NamedTuple

from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.lines import has_line_break
from lanthorn.syntax.recovery.context import RecoveryContext

ARROWS = ("->", "=>", "→", "⇒", "↦")
_FUN_WORDS = ("lambda", "fn", "func", "function")
_TYPE_WORDS = ("int", "bool", "nat", "float", "number", "boolean")
_MOST_BARE_NAMES = 4
_LONGEST_HEAD = 120  # In tokens.
_WIDEST_HEAD = 400  # In characters.
_EQUALS = re.compile("[=←]")
_OPENERS, _CLOSERS = ("(", "[", "<"), (")", "]", ">")


class Head(NamedTuple):
    names: list[int]  # The indexes of the parameters.
    end: int  # The index after them and any type, where the arrow or the `=` stands.
    typed: int | None = None  # The index of the first `:` or `->` that leads to a type.


def function_head(context: RecoveryContext, at: int) -> Head | None:
    """`fun(x) ->`, or a likeness of it, that starts at an index."""
    token = context[at]
    if token.kind == "NAME" and context[at + 1].word in ARROWS[1:]:
        return None if context[at - 1].kind == "IF" else Head([at], at + 1)  # `if a => b` may mean `>=`.
    if token.kind == "LPAR":
        head = _parameters(context, at, bare=False)
        return head if head and context[head.end].word in ARROWS else None
    is_lambda = token.word == "\\" or (token.kind == "NAME" and token.word.startswith("λ"))
    if not (is_lambda or token.kind == "FUN" or token.word in _FUN_WORDS):
        return _bare_head(context, at)
    if not (head := _parameters(context, at + 1, commas=True)):
        return None
    if is_lambda and len(token.word) > 1:
        head.names.insert(0, at)
    if token.word == "λ" and not head.names:
        return None
    if token.word != "lambda":
        head = _with_result_type(context, head, (".", "{", *ARROWS))
    word = context[head.end].word
    if word in (":", "{"):  # `if fn(x): …` may call a function of the program's own.
        return head if token.kind != "NAME" or context.is_foreign_word(at, token.word) else None
    is_arrow = word in (".", *ARROWS) or context[head.end].kind == "ARROW"
    return head if is_arrow or (token.kind == "FUN" and head.typed is not None) else None


def _bare_head(context: RecoveryContext, at: int) -> Head | None:
    """`x ->` or `x y ->`."""
    token, end = context[at], at
    while context[end].kind == "NAME" and context[end].word and end - at < _MOST_BARE_NAMES:
        end += 1
    if (
        end == at
        or context[end].word not in ARROWS
        or has_line_break(context.text, token.end, context[end].start)
    ):
        return None
    # After a test or a name in scope, an arrow is likelier a slip for `then`, or a stray.
    if context[at - 1].kind == "IF":
        return None
    for name in context.look(at, end):
        bound_at = context.signature_at(name.word, context[at - 1].start).bound_at
        if name.word in BUILTINS or (bound_at is not None and bound_at < context[at - 2].start):
            return None
    return Head(list(range(at, end)), end)


def definition_head(context: RecoveryContext, at: int) -> Head | None:
    """`def f(x):`. Its name is at `at + 1`."""
    token = context[at]
    if (
        token.word not in ("def", "fun", *_FUN_WORDS[1:])
        or context[at + 1].kind != "NAME"
        or context.opens_line(at + 1)
    ):
        return None
    if token.word != "def" and (context[at + 2].kind != "LPAR" or context.gap(at + 2)):
        return None
    if not (head := _parameters(context, at + 2, bare=token.word == "def")):
        return None
    head = _with_result_type(context, head, ("=", "{"))
    if context[head.end].word not in (":", "=", "{", *ARROWS) and not context.opens_line(head.end):
        return None
    return head if token.kind == "FUN" or context.is_foreign_word(at, token.word) else None


def binding_head(context: RecoveryContext, at: int) -> Head | None:
    """`f =`, `f x y =`, `f(x, y) =` or `x: int =`."""
    token = context[at]
    may_bind = context[at + 1].kind == "EQUALS" or _EQUALS.search(
        context.text, token.end, token.end + _WIDEST_HEAD
    )
    if token.kind != "NAME" or not may_bind or not (head := _parameters(context, at + 1)):
        return None
    head = _with_result_type(context, head, ("=",))
    return head if context[head.end].kind == "EQUALS" or context[head.end].word in (":=", "←") else None


def body_start(context: RecoveryContext, head: Head) -> int:
    token = context[head.end]
    return head.end + (token.kind in ("ARROW", "EQUALS") or token.word in (":", ".", ":=", "←", *ARROWS))


def type_end(context: RecoveryContext, at: int, arrows: bool = True) -> int:
    """The index after a type such as `int`, `List[int]` or `(int, int) -> int`; `at` if there is none."""
    depth, end, wants_more = 0, at, True
    for index in range(at, at + _LONGEST_HEAD // 3):
        token = context[index]
        if token.word in _OPENERS:
            depth += 1
        elif token.word in _CLOSERS and depth:
            depth -= 1
        elif token.word in ("*", "|") or (token.word in ARROWS and (arrows or depth)):
            wants_more = True
            continue
        elif token.kind == "NAME":
            if not (wants_more or depth or token.word in ("list", "option")):
                break
        elif not depth or token.word not in (",", "."):
            break
        wants_more = False
        end = end if depth else index + 1
    return end


def _parameters(context: RecoveryContext, at: int, bare: bool = True, commas: bool = False) -> Head | None:
    """Names, alone on one line or in lists in parentheses."""
    names: list[int] = []
    typed = None
    is_open = False
    for _ in range(_LONGEST_HEAD):
        token = context[at]
        if not is_open and bare and context.opens_line(at):
            return Head(names, at, typed)
        if token.kind == "NAME" and (is_open or bare):
            names.append(at)
            if is_open and context[at + 1].word == ":":
                typed = at + 1 if typed is None else typed
                at = type_end(context, at + 2) - 1
            at += context[at + 1].kind == "COMMA" and (is_open or commas)
        elif token.kind == ("RPAR" if is_open else "LPAR"):
            is_open = not is_open
            if not is_open and not bare:
                return Head(names, at + 1, typed)
        else:
            return None if is_open else Head(names, at, typed)
        at += 1
    return None


def _is_type_word(context: RecoveryContext, at: int) -> bool:
    return context[at].word.lower() in _TYPE_WORDS and context.is_foreign_word(at, context[at].word)


def _with_result_type(context: RecoveryContext, head: Head, followers: tuple[str, ...]) -> Head:
    word = context[head.end].word
    if word not in (":", "->") or context.opens_line(head.end + 1):
        return head
    if word == "->" and "->" in followers and head.typed is not None and _is_type_word(context, head.end + 1):
        followers = ("{", ":", "->")
    elif word == "->":
        followers = ("{", ":") if "=" in followers else ("{",) if "{" in followers else ()
    end = type_end(context, head.end + 1, arrows="->" not in followers)
    if end == head.end + 1 or context[end].word not in followers:
        return head
    return Head(head.names, end, head.end if head.typed is None else head.typed)
