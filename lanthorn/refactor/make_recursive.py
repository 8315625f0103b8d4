"""Change `let` to `letrec`, for a function that uses itself or a later one.

let f = fun(n) -> f(n) in 1           →   letrec f = fun(n) -> f(n) in 1
let f = fun(n) -> f(n) a = f in a     →   letrec f = fun(n) -> f(n) in let a = f in a
"""

from collections.abc import Callable, Sequence

from lanthorn.analysis.program import Program
from lanthorn.analysis.scopes import is_function
from lanthorn.analysis.site import Site
from lanthorn.analysis.summary import summarize
from lanthorn.analysis.unbound import hiding_group
from lanthorn.diagnostic import Edit
from lanthorn.refactor.support.offer import edits_for, replace
from lanthorn.syntax.rewriting import kept, made_for
from lanthorn.syntax.tree import Binding, Expr, Let


def make_recursive(program: Program, use: Site, width: int) -> Callable[[], list[Edit]] | None:
    hidden = hiding_group(use)
    if not hidden or hidden[0].recursive or not is_function(hidden[0].bindings[hidden[1]]):
        return None
    let, first, last = hidden
    group = next(site for site in use.outward() if site.node is let)
    if _can_be_one_letrec(let.bindings) and program.text.startswith("let", group.start):
        return lambda: [Edit(group.start, group.start + len("let"), "letrec")]
    if program.parsed.errors or not _can_be_one_letrec(let.bindings[first : last + 1]):
        return None

    def part(recursive: bool, start: int, end: int, body: Expr) -> Expr:
        origin = made_for(let) if start else kept(let)
        return Let(recursive, let.bindings[start:end], body, origin) if start < end else body

    split = part(
        False, 0, first, part(True, first, last + 1, part(False, last + 1, len(let.bindings), let.body))
    )
    return lambda: edits_for(program, replace(group, split), width)


def _can_be_one_letrec(bindings: Sequence[Binding]) -> bool:
    """In a `letrec` no value may use a function, and no function may bind one of the group's names."""
    names = {binding.name for binding in bindings}
    functions = {binding.name for binding in bindings if is_function(binding)}
    return all(
        names.isdisjoint(summarize(binding).bound)
        if is_function(binding)
        else functions.isdisjoint(summarize(binding).free)
        for binding in bindings
    )
