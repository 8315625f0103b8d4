"""Single words and marks of other languages: `return`, `elif`, `end`, `rec`, `;` and the like."""

from lanthorn.syntax.lexer import KEYWORDS
from lanthorn.syntax.recovery.context import RecoveryContext
from lanthorn.syntax.recovery.habits.conditionals import goes_on
from lanthorn.syntax.recovery.habits.correction import Correction, Habit, supplied_for
from lanthorn.syntax.recovery.habits.extents import (
    ELIFS,
    ENDS,
    is_argument,
    is_operator,
    starts_expression,
)
from lanthorn.syntax.recovery.habits.functions import recent_starts
from lanthorn.syntax.recovery.habits.heads import ARROWS, binding_head
from lanthorn.syntax.recovery.splice import Splice


def _replaced(context: RecoveryContext, at: int, text: str, message: str, end: int | None = None) -> Habit:
    correction = Correction(context)
    correction.replace(at, text, end)
    correction.report(at, (end or at + 1) - 1, message)
    return correction.habit()


def _removed(context: RecoveryContext, at: int, message: str, hint: str, is_sure: bool) -> Habit:
    correction = Correction(context)
    correction.remove(at)
    correction.report(at, at, message, hint)
    if not is_sure:
        correction.withhold_fix()
    return correction.habit(f"Remove `{context[at].word}`")


def let_rec(context: RecoveryContext, at: int) -> Habit | None:
    if (context[at - 2].kind, context[at - 1].word, context[at].kind) != ("LET", "rec", "NAME"):
        return None
    return _replaced(context, at - 2, "letrec", "`letrec` is one word", at)


def capital_keyword(context: RecoveryContext, at: int) -> Habit | None:
    for index in sorted({*range(max(at - 4, 0), at), *recent_starts(context, at)}):
        word = context[index].word
        if (
            context[index].kind != "NAME"
            or word.lower() not in KEYWORDS
            or not context.is_foreign_word(index, word)
        ):
            continue
        if context.reach(Splice(index, index + 1, supplied_for(word.lower(), 0)), at + 1) > at:
            return _replaced(context, index, word.lower(), "keywords are written in lower case")
    return None


def other_equals(context: RecoveryContext, at: int) -> Habit | None:
    if context[at].word not in ("==", ":=", "←") or not context.fits(at, "EQUALS"):
        return None
    return _replaced(context, at, "=", f"a binding takes `=`, not `{context[at].word}`")


def separator(context: RecoveryContext, at: int) -> Habit | None:
    at = context.first_suspect(at)
    word = context[at].word
    if word not in (",", ";", "and") or not at:
        return None
    head = binding_head(context, at + 1)
    if context.fits(at, "REUSED") and (head or (context[at + 1].kind == "IN" and word != "and")):
        correction = Correction(context)
        correction.remove(at)
        if not context.opens_line(at) and head:
            # A wider gap keeps `g` in `a = f x  g y = …` from being read as an argument.
            correction.space(at + 1, "  " if head.end > at + 2 else " ")
            correction.set_gap(at, "")
        hint = "White space alone parts them, and all the functions of a `letrec` see each other."
        correction.report(at, at, f"no `{word}` goes between bindings", hint)
        return correction.habit(f"Remove `{word}`")
    if word != ";":
        return None
    # `f; x` must not become `f x`, and in Scheme the rest of the line is a comment.
    after = context[at + 1]
    is_last = after.kind in ("$END", "ELSE", "IN") or after.word in ("}", ";")
    is_sure = is_last or context.is_foreign_word(at + 1, "return")
    return _removed(context, at, "Lanthorn has no `;`", "A program is a single expression.", is_sure)


def elif_(context: RecoveryContext, at: int) -> Habit | None:
    if not context.fits(at, "ELSE") or not context.is_foreign_word(at, *ELIFS):
        return None
    return _replaced(context, at, "else if", f"Lanthorn has no `{context[at].word}`")


def closing_end(context: RecoveryContext, at: int) -> Habit | None:
    at = context.first_suspect(at)
    if context[at].word not in ENDS or context.operand_before(at) is None:
        return None
    if context[at - 1].kind == "NAME" and not context.is_foreign_word(at, *ENDS):
        return None
    hint = "An `if`, a `let` or a `fun` ends where its last expression does."
    return _removed(
        context, at, f"Lanthorn has no closing `{context[at].word}`", hint, not goes_on(context, at + 1)
    )


def return_(context: RecoveryContext, at: int) -> Habit | None:
    message = "Lanthorn has no `return`"
    for index in recent_starts(context, at):
        if not context.is_foreign_word(index, "return") or not starts_expression(context, index + 1):
            continue
        if context.fits(index, "HOLE"):
            if not _is_whole_call(context, index, at):
                correction = Correction(context)
                correction.replace(index, "")
                correction.space(index + 1, "")
                correction.report(
                    index,
                    index,
                    message,
                    "The body of a function is an expression, and its value is the result.",
                )
                if context.opens_line(index + 1):
                    correction.withhold_fix("Alone on its line, a `return` gives no value.")
                return correction.habit("Remove `return`")
        elif context.fits(index, "IN") and context.imbalance.lets > 0 and not context.opens_line(index + 1):
            return _replaced(context, index, "in", message)
    return None


def _is_whole_call(context: RecoveryContext, index: int, at: int) -> bool:
    """`return(e)` parses, and is reported as a name that is not in scope."""
    if (
        context[index + 1].kind != "LPAR"
        or context[at - 1].kind != "RPAR"
        or context.operand_before(at) != index
    ):
        return False
    return not (is_operator(context, at) or is_argument(context, at, index) or context[at].word in ARROWS)
