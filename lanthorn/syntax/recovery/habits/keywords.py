"""Single words and marks of other languages: `return`, `elif`, `end`, `rec`, `;` and the like."""

from lanthorn.syntax.lexer import KEYWORDS
from lanthorn.syntax.recovery.habits.conditionals import goes_on
from lanthorn.syntax.recovery.habits.draft import Draft, Habit, supplied_for
from lanthorn.syntax.recovery.habits.extents import (
    ELIFS,
    ENDS,
    is_argument,
    is_operator,
    starts_expression,
)
from lanthorn.syntax.recovery.habits.functions import recent_starts
from lanthorn.syntax.recovery.habits.heads import ARROWS, binding_head
from lanthorn.syntax.recovery.scene import Scene
from lanthorn.syntax.recovery.splice import Splice


def _replaced(scene: Scene, at: int, text: str, message: str, end: int | None = None) -> Habit:
    draft = Draft(scene)
    draft.replace(at, text, end)
    draft.report(at, (end or at + 1) - 1, message)
    return draft.habit()


def _removed(scene: Scene, at: int, message: str, hint: str) -> Habit:
    draft = Draft(scene)
    draft.remove(at)
    draft.report(at, at, message, hint)
    return draft.habit(f"Remove `{scene[at].word}`")


def _pivot(scene: Scene, at: int) -> int:
    """After a binding, the parser takes any word for the name of the next, and fails one token later."""
    return at - 1 if scene.is_binder(at - 1) else at


def let_rec(scene: Scene, at: int) -> Habit | None:
    if (scene[at - 2].kind, scene[at - 1].word, scene[at].kind) != ("LET", "rec", "NAME"):
        return None
    return _replaced(scene, at - 2, "letrec", "`letrec` is one word", at)


def capital_keyword(scene: Scene, at: int) -> Habit | None:
    for index in sorted({*range(max(at - 4, 0), at), *recent_starts(scene, at)}):
        word = scene[index].word
        if scene[index].kind != "NAME" or word.lower() not in KEYWORDS or not scene.says(index, word):
            continue
        if scene.reach(Splice(index, index + 1, supplied_for(word.lower(), 0)), at + 1) > at:
            return _replaced(scene, index, word.lower(), "keywords are written in lower case")
    return None


def other_equals(scene: Scene, at: int) -> Habit | None:
    if scene[at].word not in ("==", ":=", "←") or not scene.fits(at, "EQUALS"):
        return None
    return _replaced(scene, at, "=", f"a binding takes `=`, not `{scene[at].word}`")


def separator(scene: Scene, at: int) -> Habit | None:
    at = _pivot(scene, at)
    word = scene[at].word
    if word not in (",", ";", "and") or not at:
        return None
    head = binding_head(scene, at + 1)
    if scene.fits(at, "REUSED") and (head or (scene[at + 1].kind == "IN" and word != "and")):
        draft = Draft(scene)
        draft.remove(at)
        if not scene.opens_line(at) and head:
            # A wider gap keeps `g` in `a = f x  g y = …` from being read as an argument.
            draft.space(at + 1, "  " if head.end > at + 2 else " ")
            draft.set_gap(at, "")
        hint = "White space alone parts them, and all the functions of a `letrec` see each other."
        draft.report(at, at, f"no `{word}` goes between bindings", hint)
        return draft.habit(f"Remove `{word}`")
    if word != ";":
        return None
    habit = _removed(scene, at, "Lanthorn has no `;`", "A program is a single expression.")
    if starts_expression(scene, at + 1) and not scene.says(at + 1, "return"):
        return habit._replace(errors=[habit.errors[0]._replace(fix=None)])  # `f; x` must not become `f x`.
    return habit


def elif_(scene: Scene, at: int) -> Habit | None:
    if not scene.fits(at, "ELSE") or not scene.says(at, *ELIFS):
        return None
    return _replaced(scene, at, "else if", f"Lanthorn has no `{scene[at].word}`")


def closing_end(scene: Scene, at: int) -> Habit | None:
    at = _pivot(scene, at)
    if scene[at].word not in ENDS or scene.operand_before(at) is None:
        return None
    if scene[at - 1].kind == "NAME" and not scene.says(at, *ENDS):
        return None
    hint = "An `if`, a `let` or a `fun` ends where its last expression does."
    habit = _removed(scene, at, f"Lanthorn has no closing `{scene[at].word}`", hint)
    if goes_on(scene, at + 1):
        return habit._replace(errors=[habit.errors[0]._replace(fix=None)])
    return habit


def return_(scene: Scene, at: int) -> Habit | None:
    message = "Lanthorn has no `return`"
    for index in recent_starts(scene, at):
        if not scene.says(index, "return") or not starts_expression(scene, index + 1):
            continue
        if scene.fits(index, "HOLE"):
            if not _is_whole_call(scene, index, at):
                draft = Draft(scene)
                draft.replace(index, "")
                draft.space(index + 1, "")
                draft.report(
                    index,
                    index,
                    message,
                    "The body of a function is an expression, and its value is the result.",
                )
                return draft.habit("Remove `return`")
        elif scene.fits(index, "ELSE") or (scene.fits(index, "IN") and scene.imbalance.lets > 0):
            return _replaced(scene, index, "else" if scene.fits(index, "ELSE") else "in", message)
    return None


def _is_whole_call(scene: Scene, index: int, at: int) -> bool:
    """`return(e)` parses, and is reported as a name that is not in scope."""
    if scene[index + 1].kind != "LPAR" or scene[at - 1].kind != "RPAR" or scene.operand_before(at) != index:
        return False
    return not (is_operator(scene, at) or is_argument(scene, at, index) or scene[at].word in ARROWS)
