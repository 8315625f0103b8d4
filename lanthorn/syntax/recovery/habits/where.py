"""Haskell's `e where f = …`.

It has no quick fix: Haskell works out such a binding only if it is needed, and a `let` always does.
"""

from contextlib import suppress

from lanthorn.diagnostic import Diagnostic, shortened
from lanthorn.syntax.recovery.context import RecoveryContext, Unreadable
from lanthorn.syntax.recovery.habits.correction import Habit
from lanthorn.syntax.recovery.habits.extents import after_separator, expression_end
from lanthorn.syntax.recovery.habits.heads import binding_head, body_start
from lanthorn.syntax.recovery.splice import Splice


def where_bindings(context: RecoveryContext, at: int) -> Habit | None:
    """The clause is left out of the tree, and uses of its names are not reported as out of scope."""
    at = context.first_suspect(at)
    if not context.is_foreign_word(at, "where") or (last := context.operand_before(at)) is None:
        return None
    outer = context.stack_before(last)
    margin = context.column(outer.below.start) if outer.symbol == "EQUALS" else -1
    names, end = [], at + 1
    with suppress(Unreadable):
        while head := binding_head(context, start := end + context.is_foreign_word(end, "where")):
            if context.opens_line(start) and context.column(start) <= margin:
                break  # It is the next binding of the group around.
            names.append(context[start].word)
            end = after_separator(context, expression_end(context, body_start(context, head)))
    where, name = context[at], shortened(names[0]) if names else "f"
    hint = (
        f"Bind it before the expression that uses it: `let {name} = … in …`, or `letrec` if it is recursive."
    )
    error = Diagnostic("syntax", where.start, where.end, "Lanthorn has no `where`", hint)
    uses = [offset for name in names for offset in context.mentions(name, context[outer.start].end)]
    return Habit(Splice(at, end), [error], uses, is_guess=True)
