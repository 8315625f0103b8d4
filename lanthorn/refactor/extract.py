"""Gives the selected expression a name, in a `let` just before the code that holds it.

fun(n) -> add(1, mul(n, n))   →   fun(n) -> let value = mul(n, n) in add(1, value)

It never leaves its branch or function. If it may not run before an earlier argument, that gets a name too:

add(f(1), f(2))   →   let value = f(1) value2 = f(2) in add(value, value2)
"""

from functools import partial

from lanthorn.analysis.program import Program
from lanthorn.diagnostic import Span
from lanthorn.refactor.support.cursor import selected_expression
from lanthorn.refactor.support.new_binding import Slot, with_new_names
from lanthorn.refactor.support.offer import (
    Offer,
    Refusal,
    refused,
    refused_selection,
    require_movable,
    require_no_errors,
    require_room,
)

KIND, TITLE = "refactor.extract.binding", "Extract to a binding"


def offers(program: Program, span: Span) -> list[Offer]:
    site = selected_expression(program, span)
    if not site:
        return refused_selection(program, span, KIND, TITLE)
    try:
        require_no_errors(program, site)
        require_movable(site)
        require_room(program, levels=1)
    except Refusal as refusal:
        return [refused(KIND, TITLE, str(refusal))]
    slot = Slot(site, site)
    named = with_new_names(program, [*slot.work_ahead(), site])
    return [Offer(KIND, TITLE, partial(slot.filled, program, named), new_name=named[-1].name)]
