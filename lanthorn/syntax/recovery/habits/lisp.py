"""Lisp's forms: `(+ a b)`, `(if c a b)`, `(lambda (x) e)` and `(let ((x 1)) e)`."""

from collections.abc import Callable

from lanthorn.syntax.recovery.context import RecoveryContext, Unreadable
from lanthorn.syntax.recovery.habits.correction import Correction
from lanthorn.syntax.recovery.habits.extents import ATOMS, COMPARISON, MINUS, OPERATORS, after_atom
from lanthorn.syntax.recovery.lexical import ONLY_OPERATIONS
from lanthorn.syntax.recovery.messages import FUN_HINT, IF_HINT, LET_HINT

_Read = Callable[[int], int]  # Reads the part that starts at an index, and gives the index after it.


def lisp_form(correction: Correction, at: int, read: _Read) -> int | None:
    """If such a form starts just inside a `(`, the index of its `)`."""
    context = correction.context
    token = context[at]
    if token.kind != "NAME" and token.word in OPERATORS:
        # `(- a b)` subtracts, and `(- a)` and `(- f a)` negate.
        is_sign = token.word in MINUS and (
            not context.gap(at + 1) or count_parts(context, at + 1) < 2 or context.signature(at + 1).arities
        )
        return None if is_sign else _operation(correction, at, read)
    if token.kind == "IF" and count_parts(context, at + 1) == 3:
        return _conditional(correction, at, read)
    is_binder = token.kind in ("LET", "LETREC") or context.is_foreign_word(at, "lambda", "λ")
    if is_binder and context[at + 1].kind == "LPAR" and count_parts(context, at + 1) == 2:
        return _function(correction, at, read) if token.kind == "NAME" else _let(correction, at, read)
    return None


def count_parts(context: RecoveryContext, at: int) -> int:
    """Up to the `)`; 0 if anything else comes first."""
    count = 0
    while context[at].kind in ATOMS:
        at, count = after_atom(context, at), count + 1
    return count if context[at].kind == "RPAR" else 0


def is_signed(context: RecoveryContext, at: int) -> bool:
    """Whether a minus is spaced as in `a -4`, which Lisp reads as two things and others as one."""
    return (
        context[at].word in MINUS
        and bool(context.gap(at))
        and not context.gap(at + 1)
        and context[at + 1].kind in ATOMS
    )


def _operation(correction: Correction, operator: int, read: _Read) -> int:
    context = correction.context
    word = context[operator].word
    strength, form = OPERATORS[word]
    before, between, after = form or ("f(", ",", ")")
    correction.report(operator, operator, f"Lanthorn has no `{word}` operator", kind="operator")
    at, count = operator + 1, 0
    while context[at].kind in ATOMS or is_signed(context, at):
        if count:
            correction.after(at - 1, between)
        at = read(at)
        correction.after(at - 1, after if count else "")
        count += 1
    if count < 2:
        raise Unreadable
    if not form or (strength == COMPARISON and count > 2):
        correction.withhold_fix(ONLY_OPERATIONS, is_guess=False)
    correction.replace(operator, before * (count - 1))
    correction.space(operator + 1, "")
    return at


def _conditional(correction: Correction, at: int, read: _Read) -> int:
    correction.report(at, at, "an `if` takes `then` and `else`, not parentheses", IF_HINT, "lisp")
    at = read(at + 1)
    for word in ("then ", "else "):
        start, at = at, read(at)
        correction.before(start, word)
    return at


def _function(correction: Correction, at: int, read: _Read) -> int:
    context = correction.context
    body = after_atom(context, at + 1)
    if any([token.kind != "NAME" for token in context.look(at + 2, body - 1)]):
        raise Unreadable
    correction.report(at, at, f"a function starts with `fun`, not `{context[at].word}`", FUN_HINT, "lisp")
    correction.replace(at, "fun")
    correction.space(at + 1, "")
    for name in range(at + 2, body - 2):
        correction.after(name, ",")
    correction.after(body - 1, " ->")
    return read(body)


def _let(correction: Correction, keyword: int, read: _Read) -> int:
    context = correction.context
    correction.report(keyword, keyword, "bindings take `=` and `in`, not parentheses", LET_HINT, "lisp")
    correction.replace(keyword + 1, "")
    at = keyword + 2
    while context[at].kind == "LPAR":
        if context[at + 1].kind != "NAME" or context[at + 2].kind not in ATOMS:
            raise Unreadable
        correction.replace(at, "")
        correction.after(at + 1, " =")
        at = read(at + 2)
        if context[at].kind != "RPAR":
            raise Unreadable
        correction.replace(at, "")
        at += 1
    if context[at].kind != "RPAR":
        raise Unreadable
    correction.replace(at, " in")
    return read(at + 1)


def lisp_binders(context: RecoveryContext, at: int) -> list[int]:
    """The indexes of the names that a `(lambda (…)` or a `(let (…)` binds, given that of its keyword."""
    if context[at - 1].kind != "LPAR" or context[at + 1].kind != "LPAR":
        return []
    if context[at].word == "lambda":
        return list(range(at + 2, after_atom(context, at + 1) - 1))
    names = []
    pair = at + 2
    while context[at].kind in ("LET", "LETREC") and context[pair].kind == "LPAR":
        names.append(pair + 1)
        pair = after_atom(context, pair)
    return names
