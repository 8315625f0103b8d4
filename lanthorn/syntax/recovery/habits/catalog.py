"""The habits, in the order in which they are tried.

Most of their words are legal names, so each is looked for only around a syntax error.
"""

from collections.abc import Callable

from lanthorn.syntax.recovery.context import RecoveryContext
from lanthorn.syntax.recovery.habits import blocks, calls, conditionals, functions, keywords, where
from lanthorn.syntax.recovery.habits.correction import Habit

_RECOGNISERS: tuple[Callable[[RecoveryContext, int], Habit | None], ...] = (
    keywords.let_rec,
    keywords.capital_keyword,
    keywords.return_,
    keywords.elif_,
    keywords.closing_end,
    keywords.separator,
    where.where_bindings,
    functions.named_function,
    blocks.block,
    functions.other_function,
    functions.misspelt_fun,
    functions.type_signature,
    conditionals.braces,
    calls.trailing_comma,
    calls.foreign_expression,
    functions.parameters_on_the_left,
    conditionals.colon,
    keywords.other_equals,
    calls.lone_operator,
)
_OF_STATEMENTS = (blocks.block, conditionals.braces, conditionals.colon, functions.named_function)


def find_habit(context: RecoveryContext, at: int) -> Habit | None:
    for recognise in _RECOGNISERS:
        with context.guessing():
            if habit := recognise(context, at):
                context.has_statements |= recognise in _OF_STATEMENTS
                return habit
    return None
