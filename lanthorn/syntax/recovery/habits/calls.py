"""Finds the expression around an error, and tells `f a` from a missing `,`, `then`, `else` or `in`."""

from lanthorn.diagnostic import Diagnostic, shortened
from lanthorn.syntax.recovery.candidates import is_typo_of
from lanthorn.syntax.recovery.habits.applications import Piece, count_arguments
from lanthorn.syntax.recovery.habits.draft import Draft, Habit
from lanthorn.syntax.recovery.habits.expressions import Reader
from lanthorn.syntax.recovery.habits.extents import ATOMS, MINUS, OPERATORS, is_operator, starts_expression
from lanthorn.syntax.recovery.scene import LOOK_AHEAD, Scene, Unreadable
from lanthorn.syntax.recovery.splice import Splice, supplied
from lanthorn.syntax.recovery.stack import Stack, top


def foreign_expression(scene: Scene, at: int) -> Habit | None:
    pivot = at - 1 if scene.is_binder(at - 1) else at
    token = scene[pivot]
    if token.kind not in ATOMS and token.word not in OPERATORS:
        return None
    start = scene.operand_before(pivot)
    if scene.fits(pivot, "HOLE"):
        start = pivot if token.word in (*MINUS, "(") else None
    if start is None:
        return None
    outermost = start
    while (
        scene[outermost - 1].word == "(" and scene[outermost - 2].kind == "NAME" and scene.gap(outermost - 1)
    ):
        if scene.says(outermost - 2, "return"):
            break
        outermost -= 2  # In `f (g x) y`, the parser has taken `f (` for the start of a call.
    for first in dict.fromkeys([outermost, start]):
        for compares in (True, False) if top(scene.context(first)) == "IF" else (False,):
            try:
                if habit := _read(scene, first, pivot, compares):
                    return habit
            except Unreadable:
                continue
    return None


def lone_operator(scene: Scene, at: int) -> Habit | None:
    """An operand is missing or broken."""
    token = scene[at]
    if token.kind != "SYMBOL" or not is_operator(scene, at) or (left := scene.operand_before(at)) is None:
        return None
    has_right = (
        starts_expression(scene, at + 1)
        and not scene.is_binding_head(at + 1)
        and not scene.opens_line(at + 1)
    )
    hint = "Call `add`, `sub`, `mul` or `eq`, as in `add(a, b)`."
    error = Diagnostic("syntax", token.start, token.end, f"Lanthorn has no `{token.word}` operator", hint)
    return Habit(Splice(left if has_right else at, at + 1), [error])


def trailing_comma(scene: Scene, at: int) -> Habit | None:
    if scene[at].kind != "RPAR" or scene[at - 1].word != "," or scene.imbalance.parens < 0:
        return None
    opening = _opening(scene.stacks[at])
    arities = () if opening is None else scene.shape(opening - 1).arities
    if opening is not None and arities and count_arguments(scene, opening) < arities[0]:
        return None  # The next argument is yet to be typed.
    draft = Draft(scene)
    draft.replace(at - 1, "")
    draft.space(at, "")
    draft.report(
        at - 1, at - 1, "Lanthorn allows no trailing comma", "A comma stands only between two items."
    )
    return draft.habit("Remove `,`")


def _read(scene: Scene, start: int, pivot: int, compares: bool) -> Habit | None:
    reader = Reader(scene, compares)
    end = reader.chain(start)
    if end <= pivot or (compares and scene[end].kind != "THEN" and scene[end].word not in (":", "{")):
        return None
    if reader.is_only_parentheses and scene.imbalance.parens:
        return None  # A stray parenthesis has paired with one of a call's.
    if (
        end == pivot + 1
        and scene.is_binder(pivot)
        and scene[end + 1].kind == "EQUALS"
        and scene[end].kind != "NAME"
    ):
        return None  # It is a binding's name, with a stray token before the `=`.
    strays: list[int] = []
    opening = _opening(scene.context(start))
    for callee, pieces in reader.bare_calls:
        first = pieces[0].start
        if scene[first].kind == "LPAR":
            continue
        if first == pivot and (_lacks_keyword(scene, first, end) or _is_new_binding(scene, first, end)):
            return None
        if opening is not None:
            lacks_commas = _lacks_commas(scene, opening, callee, pieces)
            if lacks_commas is not False and first == pivot:
                return None if lacks_commas else _comma_or_call(scene, first)
            if lacks_commas is not False:
                reader.draft.doubt(_either_way(scene, first))
        if first == pivot and len(pieces) <= 2 and pieces[-1].end == end:
            strays = [scene[callee].start, scene[first].start]
    habit = reader.habit(start, end, opening is not None and scene[start].kind == "LPAR")
    return habit and habit._replace(doubtful=strays)


def _is_new_binding(scene: Scene, at: int, end: int) -> bool:
    """Whether `b` in `a = x b` is a name that has yet to get its `=`."""
    if end != at + 1 or not scene.is_binder(at) or scene[end].kind == "IN":
        return False
    return scene[end].kind == "$END" or (scene.shape(at).unbound and not scene.shape(at - 1).unbound)


def _lacks_keyword(scene: Scene, at: int, end: int) -> bool:
    if scene.fits(at, "THEN"):
        is_typo = is_typo_of(scene[at], "THEN") and scene[end].word not in ("then", ":", "{")
        return is_typo or scene[end].kind == "ELSE"
    kind, owed = ("ELSE", scene.imbalance.ifs) if scene.fits(at, "ELSE") else ("IN", scene.imbalance.lets)
    limit = at + LOOK_AHEAD - 1
    if owed > 0 and is_typo_of(scene[at], kind) and scene.fits(at, kind) and scene[end].kind != kind:
        return True
    return owed > 0 and scene.reach(Splice(at, at, [supplied(kind, 0)]), limit) == limit


def _opening(stack: Stack) -> int | None:
    """The index of the `(`, if a `(` or a `,` was read last."""
    if top(stack) == "COMMA":
        stack = stack[1][1]
    return stack[2] if top(stack) == "LPAR" else None


def _lacks_commas(scene: Scene, opening: int, callee: int, pieces: list[Piece]) -> bool | None:
    """Whether `g(f a)` means `g(f, a)`. None if there is no telling."""
    if not scene[opening].word or not scene[opening - 1].word or scene.gap(opening):
        return False  # These parentheses are not the user's, or they group: `g (f a)`.
    if arities := scene.shape(opening - 1).arities:
        try:
            missing = arities[0] - count_arguments(scene, opening)
        except Unreadable:
            return None
        if missing in (0, len(pieces)):
            return missing > 0
    elif scene[opening - 1].word == scene[callee].word:
        return False
    arities = scene.shape(callee).arities
    if arities and len(pieces) > 1 and len(pieces) in (arities[0], sum(arities)):
        return False
    return True if arities and len(pieces) < arities[0] else None


def _comma_or_call(scene: Scene, at: int) -> Habit:
    token = scene[at]
    message = f"expected `,` or `(`, found `{shortened(token.word, 30)}`"
    error = Diagnostic("syntax", token.start, token.end, message, _either_way(scene, at))
    comma = supplied("COMMA", scene.end_before(at))
    return Habit(Splice(at, at, [comma]), [error], [scene[at - 1].start, token.start])


def _either_way(scene: Scene, at: int) -> str:
    left, right = shortened(scene[at - 1].word, 20), shortened(scene[at].word, 20)
    return f"Write `{left}, {right}` for two arguments, or `{left}({right})` for a call."
