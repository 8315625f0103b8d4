"""Lisp's forms: `(+ a b)`, `(if c a b)`, `(lambda (x) e)` and `(let ((x 1)) e)`."""

from collections.abc import Callable

from lanthorn.syntax.recovery.habits.draft import Draft
from lanthorn.syntax.recovery.habits.extents import ATOMS, COMPARISON, MINUS, OPERATORS, after_atom
from lanthorn.syntax.recovery.lexical import ONLY_OPERATIONS
from lanthorn.syntax.recovery.messages import FUN_HINT, IF_HINT, LET_HINT
from lanthorn.syntax.recovery.scene import Scene, Unreadable

_Read = Callable[[int], int]  # Reads the part that starts at an index, and gives the index after it.


def lisp_form(draft: Draft, at: int, read: _Read) -> int | None:
    """If such a form starts just inside a `(`, the index of its `)`."""
    scene = draft.scene
    token = scene[at]
    if token.kind != "NAME" and token.word in OPERATORS:
        # `(- a b)` subtracts, and `(- a)` and `(-f a)` negate.
        is_sign = token.word in MINUS and (not scene.gap(at + 1) or _count_parts(scene, at + 1) < 2)
        return None if is_sign else _operation(draft, at, read)
    if token.kind == "IF" and _count_parts(scene, at + 1) == 3:
        return _conditional(draft, at, read)
    is_binder = token.kind in ("LET", "LETREC") or scene.says(at, "lambda", "λ")
    if is_binder and scene[at + 1].kind == "LPAR" and _count_parts(scene, at + 1) == 2:
        return _function(draft, at, read) if token.kind == "NAME" else _let(draft, at, read)
    return None


def _count_parts(scene: Scene, at: int) -> int:
    """Up to the `)`; 0 if anything else comes first."""
    count = 0
    while scene[at].kind in ATOMS:
        at, count = after_atom(scene, at), count + 1
    return count if scene[at].kind == "RPAR" else 0


def _operation(draft: Draft, operator: int, read: _Read) -> int:
    scene = draft.scene
    word = scene[operator].word
    strength, form = OPERATORS[word]
    before, between, after = form or ("f(", ",", ")")
    draft.report(operator, operator, f"Lanthorn has no `{word}` operator", kind="operator")
    at, count = operator + 1, 0
    while scene[at].kind in ATOMS:
        if count:
            draft.after(at - 1, between)
        at = read(at)
        draft.after(at - 1, after if count else "")
        count += 1
    if count < 2:
        raise Unreadable
    if not form or (strength == COMPARISON and count > 2):
        draft.doubt(ONLY_OPERATIONS)
    draft.replace(operator, before * (count - 1))
    draft.space(operator + 1, "")
    return at


def _conditional(draft: Draft, at: int, read: _Read) -> int:
    draft.report(at, at, "an `if` takes `then` and `else`, not parentheses", IF_HINT, "lisp")
    at = read(at + 1)
    for word in ("then ", "else "):
        start, at = at, read(at)
        draft.before(start, word)
    return at


def _function(draft: Draft, at: int, read: _Read) -> int:
    scene = draft.scene
    body = after_atom(scene, at + 1)
    if any([token.kind != "NAME" for token in scene.look(at + 2, body - 1)]):
        raise Unreadable
    draft.report(at, at, f"a function starts with `fun`, not `{scene[at].word}`", FUN_HINT, "lisp")
    draft.replace(at, "fun")
    draft.space(at + 1, "")
    for name in range(at + 2, body - 2):
        draft.after(name, ",")
    draft.after(body - 1, " ->")
    return read(body)


def _let(draft: Draft, keyword: int, read: _Read) -> int:
    scene = draft.scene
    draft.report(keyword, keyword, "bindings take `=` and `in`, not parentheses", LET_HINT, "lisp")
    draft.replace(keyword + 1, "")
    at = keyword + 2
    while scene[at].kind == "LPAR":
        if scene[at + 1].kind != "NAME" or scene[at + 2].kind not in ATOMS:
            raise Unreadable
        draft.replace(at, "")
        draft.after(at + 1, " =")
        at = read(at + 2)
        if scene[at].kind != "RPAR":
            raise Unreadable
        draft.replace(at, "")
        at += 1
    if scene[at].kind != "RPAR":
        raise Unreadable
    draft.replace(at, " in")
    return read(at + 1)


def lisp_binders(scene: Scene, at: int) -> list[int]:
    """The indexes of the names that a `(lambda (…)` or a `(let (…)` binds, given that of its keyword."""
    if scene[at - 1].kind != "LPAR" or scene[at + 1].kind != "LPAR":
        return []
    if scene[at].word == "lambda":
        return list(range(at + 2, after_atom(scene, at + 1) - 1))
    names = []
    pair = at + 2
    while scene[at].kind in ("LET", "LETREC") and scene[pair].kind == "LPAR":
        names.append(pair + 1)
        pair = after_atom(scene, pair)
    return names
