"""Finds the expression around an error, and tells `f a` from a missing `,`, `then`, `else` or `in`."""

from lanthorn.diagnostic import Diagnostic, shortened
from lanthorn.syntax.recovery.candidates import is_typo_of
from lanthorn.syntax.recovery.context import LOOK_AHEAD, RecoveryContext, Unreadable
from lanthorn.syntax.recovery.habits.applications import Piece, count_arguments
from lanthorn.syntax.recovery.habits.correction import Correction, Habit
from lanthorn.syntax.recovery.habits.expressions import ExpressionReader
from lanthorn.syntax.recovery.habits.extents import ATOMS, MINUS, OPERATORS, is_operator, starts_expression
from lanthorn.syntax.recovery.lexical import ONLY_OPERATIONS
from lanthorn.syntax.recovery.splice import Splice, supplied
from lanthorn.syntax.stack import Stack


def foreign_expression(context: RecoveryContext, at: int) -> Habit | None:
    pivot = context.first_suspect(at)
    token = context[pivot]
    if token.kind not in ATOMS and token.word not in OPERATORS:
        return None
    start = context.operand_before(pivot)
    if context.fits(pivot, "HOLE"):
        start = pivot if token.word in (*MINUS, "(") else None
    if start is None:
        return None
    outermost = start
    while (
        context[outermost - 1].word == "("
        and context[outermost - 2].kind == "NAME"
        and context.gap(outermost - 1)
    ):
        if context.is_foreign_word(outermost - 2, "return"):
            break
        outermost -= 2  # In `f (g x) y`, the parser has taken `f (` for the start of a call.
    for first in dict.fromkeys([outermost, start]):
        for compares in (True, False) if context.stack_before(first).symbol == "IF" else (False,):
            try:
                if habit := _read(context, first, pivot, compares):
                    return habit
            except Unreadable:
                continue
    return None


def lone_operator(context: RecoveryContext, at: int) -> Habit | None:
    """An operand is missing or broken."""
    token = context[at]
    if token.kind != "SYMBOL" or not is_operator(context, at) or (left := context.operand_before(at)) is None:
        return None
    end = at + 1
    while context[end].kind in ("SYMBOL", "EQUALS") and not context.gap(end) and end < at + 3:
        end += 1  # The lexer parts `**` and `===`.
    has_right = (
        starts_expression(context, end) and not context.is_binding_head(end) and not context.opens_line(end)
    )
    start, stop = token.start, context.end_before(end)
    hint = f"{ONLY_OPERATIONS} A call is written `add(a, b)`."
    error = Diagnostic("syntax", start, stop, f"Lanthorn has no `{context.text[start:stop]}` operator", hint)
    return Habit(Splice(left if has_right else at, end), [error], is_guess=True)


def trailing_comma(context: RecoveryContext, at: int) -> Habit | None:
    if context[at].kind != "RPAR" or context[at - 1].word != "," or context.imbalance.parens < 0:
        return None
    opening = _opening(context.stacks[at])
    if opening is not None and not context[opening - 1].word and not _follows_bracket(context, opening):
        return None  # `(a,)` is a tuple.
    if opening is not None and _lacks_arguments(context, opening):
        return None  # The next argument is yet to be typed.
    correction = Correction(context)
    correction.replace(at - 1, "")
    correction.space(at, "")
    correction.report(
        at - 1, at - 1, "Lanthorn allows no trailing comma", "A comma stands only between two items."
    )
    return correction.habit("Remove `,`")


def _follows_bracket(context: RecoveryContext, at: int) -> bool:
    return context.text.endswith(")", 0, context[at].start)


def _read(context: RecoveryContext, start: int, pivot: int, compares: bool) -> Habit | None:
    reader = ExpressionReader(context, compares)
    end = reader.chain(start)
    if end <= pivot or (compares and context[end].kind != "THEN" and context[end].word not in (":", "{")):
        return None
    if reader.may_assign and context[end].word == "{":
        reader.correction.withhold_fix("Here it may assign. To compare, write `eq(a, b)`.")
    if reader.is_only_parentheses and context.imbalance.parens:
        return None  # A stray parenthesis has paired with one of a call's.
    if (
        end == pivot + 1
        and context.is_binder(pivot)
        and context[end + 1].kind == "EQUALS"
        and context[end].kind != "NAME"
    ):
        return None  # It is a binding's name, with a stray token before the `=`.
    strays: list[int] = []
    opening = _opening(context.stack_before(start))
    if reader.may_be_negative and opening is not None and _lacks_arguments(context, opening):
        reader.correction.withhold_fix("For a negative argument, write a comma and `sub(0, n)`.")
    for callee, pieces in reader.bare_calls:
        first = pieces[0].start
        if context[first].kind == "LPAR":
            continue
        if first == pivot and (_lacks_keyword(context, first, end) or _is_new_binding(context, first, end)):
            return None
        if opening is not None:
            lacks_commas = _lacks_commas(context, opening, callee, pieces)
            if lacks_commas is not False and first == pivot:
                return None if lacks_commas else _comma_or_call(context, first)
            if lacks_commas is not False:
                reader.correction.withhold_fix(_either_way(context, first))
        if first == pivot and len(pieces) <= 2 and pieces[-1].end == end:
            strays = [context[callee].start, context[first].start]
    habit = reader.habit(start, end, opening is not None and context[start].kind == "LPAR")
    return habit and habit._replace(doubtful=strays)


def _is_new_binding(context: RecoveryContext, at: int, end: int) -> bool:
    """Whether `b` in `a = x b` is a name that has yet to get its `=`."""
    if end != at + 1 or not context.is_binder(at) or context[end].kind == "IN":
        return False
    return context[end].kind == "$END" or (
        context.signature(at).unbound and not context.signature(at - 1).unbound
    )


def _lacks_keyword(context: RecoveryContext, at: int, end: int) -> bool:
    if context.fits(at, "THEN"):
        is_typo = is_typo_of(context[at], "THEN") and context[end].word not in ("then", ":", "{")
        return is_typo or context[end].kind == "ELSE"
    kind, owed = (
        ("ELSE", context.imbalance.ifs) if context.fits(at, "ELSE") else ("IN", context.imbalance.lets)
    )
    limit = at + LOOK_AHEAD - 1
    if owed > 0 and is_typo_of(context[at], kind) and context.fits(at, kind) and context[end].kind != kind:
        return True
    return owed > 0 and context.reach(Splice(at, at, [supplied(kind, 0)]), limit) == limit


def _opening(stack: Stack) -> int | None:
    """The index of the `(`, if a `(` or a `,` was read last."""
    if stack.symbol == "COMMA":
        stack = stack.down(2)
    return stack.start if stack.symbol == "LPAR" else None


def _lacks_arguments(context: RecoveryContext, opening: int) -> bool:
    arities = context.signature(opening - 1).arities
    return bool(arities) and count_arguments(context, opening) < arities[0]


def _lacks_commas(context: RecoveryContext, opening: int, callee: int, pieces: list[Piece]) -> bool | None:
    """Whether `g(f a)` means `g(f, a)`. None if there is no telling."""
    if not context[opening].word or not context[opening - 1].word or context.gap(opening):
        return False  # These parentheses are not the user's, or they group: `g (f a)`.
    if arities := context.signature(opening - 1).arities:
        try:
            missing = arities[0] - count_arguments(context, opening)
        except Unreadable:
            return None
        if missing in (0, len(pieces)):
            return missing > 0
    elif context[opening - 1].word == context[callee].word:
        return False
    arities = context.signature(callee).arities
    if arities and len(pieces) > 1 and len(pieces) in (arities[0], sum(arities)):
        return False
    return True if arities and len(pieces) < arities[0] else None


def _comma_or_call(context: RecoveryContext, at: int) -> Habit:
    token = context[at]
    message = f"expected `,` or `(`, found `{shortened(token.word, 30)}`"
    error = Diagnostic("syntax", token.start, token.end, message, _either_way(context, at))
    comma = supplied("COMMA", context.end_before(at))
    return Habit(Splice(at, at, [comma]), [error], [context[at - 1].start, token.start], is_guess=True)


def _either_way(context: RecoveryContext, at: int) -> str:
    left, right = shortened(context[at - 1].word, 20), shortened(context[at].word, 20)
    return f"Write `{left}, {right}` for two arguments, or `{left}({right})` for a call."
