"""Python's blocks: `def`s and assignments, and then an expression."""

from lanthorn.syntax.lines import LINE_BREAK, line_ending
from lanthorn.syntax.recovery.context import RecoveryContext, Unreadable
from lanthorn.syntax.recovery.habits.correction import Correction, Habit
from lanthorn.syntax.recovery.habits.extents import (
    Definition,
    after_separator,
    starts_expression,
    statements,
)
from lanthorn.syntax.recovery.habits.functions import write_definition
from lanthorn.syntax.recovery.habits.grouping import keywords_for, member_of
from lanthorn.syntax.recovery.habits.heads import body_start, definition_head
from lanthorn.syntax.recovery.messages import LET_HINT


def block(context: RecoveryContext, at: int) -> Habit | None:
    start = next((index for index in (at - 2, at - 1, at) if _starts_block(context, index, at)), None)
    if start is None:
        return None
    try:
        run = statements(context, start)
    except Unreadable:
        return _unfinished_definition(context, start)
    if not run:
        return None
    body = after_separator(context, run[-1].end)
    has_in = context[body].kind == "IN" and context.imbalance.lets < 0
    if not has_in and not starts_expression(context, body):
        return _unfinished_definition(context, start)
    correction = Correction(context)
    for definition in run:
        if definition.name > definition.start:
            write_definition(correction, definition.start, definition.head)
        else:
            correction.report(
                definition.start, definition.head.end, "a binding needs `let` and `in`", LET_HINT, "let"
            )
        if after_separator(context, definition.end) > definition.end:
            correction.remove(definition.end)
    starts = [definition.start for definition in run] + [body] * (not has_in)
    columns = {context.column(index) for index in starts if context.opens_line(index)}
    if not (columns <= {context.column(start)} or columns == {len(context.indent(start))}):
        correction.withhold_fix("Its result must follow its bindings, at the same indentation.")
    is_python = any([context[each.start].word == "def" for each in run])
    if (
        context[body].kind == "LPAR"
        and body == run[-1].end
        and run[-1].name == run[-1].start
        and not is_python
    ):
        correction.withhold_fix("A line that starts with `(` may call the line above, as in JavaScript.")
    _write_groups(correction, run, body, has_in)
    return correction.habit("Write it with `let` or `letrec`", (start, body_start(context, run[0].head)))


def _starts_block(context: RecoveryContext, index: int, at: int) -> bool:
    if not context.fits(index, "HOLE"):
        return False
    if definition_head(context, index):
        return True
    return (
        index == at - 1
        and context[at].word == "="
        and context.imbalance.lets >= 0
        and not context.fits(at, "THEN")
    )


def _unfinished_definition(context: RecoveryContext, start: int) -> Habit | None:
    if not (head := definition_head(context, start)):
        return None
    correction = Correction(context)
    correction.withhold_fix("Write `letrec f = fun(x) -> body in …`.")
    correction.before(start, "letrec")
    write_definition(correction, start, head)
    return correction.habit()


def _write_groups(correction: Correction, run: list[Definition], body: int, has_in: bool) -> None:
    context = correction.context
    is_tall = context.opens_line(run[0].start) and bool(
        LINE_BREAK.search(context.text, context[run[0].start].start, context[body].start)
    )
    new_line = line_ending(context.text) + context.indent(run[0].start) + "  " if is_tall else " "
    keywords = keywords_for([member_of(context, definition) for definition in run])
    openers = {definition.start for definition, keyword in zip(run, keywords, strict=True) if keyword}
    for index in range(run[0].start, run[-1].end) if is_tall else ():
        if context.opens_line(index) and index not in openers:
            correction.indent(index)
    for definition, keyword in zip(run, keywords, strict=True):
        if keyword:
            correction.before(definition.start, f"{'' if definition is run[0] else 'in '}{keyword}{new_line}")
        elif not context.opens_line(definition.start):
            correction.set_gap(definition.start, "  ")
    if not has_in:
        correction.before(body, "in ")
