"""Gives the selected expression a name, in a `let` just before the code that holds it.

fun(n) -> add(1, mul(n, n))   →   fun(n) -> let value = mul(n, n) in add(1, value)

It never leaves its branch or function. If it may not run before an earlier argument, that gets a name too:

add(f(1), f(2))   →   let value = f(1) value2 = f(2) in add(value, value2)
"""

from functools import partial
from typing import cast

from lanthorn.analysis.effects import EffectAnalyzer, Risk
from lanthorn.analysis.fresh import FreshNames
from lanthorn.analysis.program import Program
from lanthorn.analysis.scopes import is_letrec
from lanthorn.analysis.site import Site
from lanthorn.diagnostic import Span
from lanthorn.refactor.support.motion import is_guarded, path_down
from lanthorn.refactor.support.offer import Offer, Refusal, Rewrite, offer, refused, require_room
from lanthorn.refactor.support.tree_editor import TreeEditor
from lanthorn.refactor.support.uses import parent_of
from lanthorn.syntax.rewriting import made_for
from lanthorn.syntax.tree import Binder, Binding, Call, Expr, Fun, Let, Var

KIND, TITLE = "refactor.extract.binding", "Extract to a binding"


def offers(program: Program, span: Span) -> list[Offer]:
    selected = program.text[span.start : span.end]
    start, end = span.end - len(selected.lstrip()), span.start + len(selected.rstrip())
    if start >= end:
        return []
    for site in program.site.at(start).outward():
        if site.span == (start, end) and isinstance(site.node, Expr):
            named: list[tuple[Site, str]] = []
            [found] = offer(program, site, KIND, TITLE, partial(_plan, program, site, named))
            return [found._replace(new_name=named[-1][1]) if named else found]
    return [refused(KIND, TITLE, "Select one whole expression.")]


def _plan(program: Program, site: Site, named: list[tuple[Site, str]]) -> Rewrite:
    """Fills `named` with the parts that get a name. The selection is the last."""
    binding = site.parent if site.parent and isinstance(site.parent.node, Binding) else None
    if binding and isinstance(site.node, Fun) and is_letrec(parent_of(binding).node):
        raise Refusal("A function of a `letrec` must stand directly after its name.")
    require_room(program, levels=1)
    block = next(outer for outer in site.outward() if _is_block(outer))
    names = FreshNames.below(program.root)
    for part in [*_work_to_keep_ahead(block, site), site]:
        named.append((part, names.fresh("function" if isinstance(part.node, Fun) else "value")))
    return partial(_extract, program, block, named)


def _extract(program: Program, block: Site, named: list[tuple[Site, str]]) -> Expr:
    editor = TreeEditor()
    bindings = []
    for part, name in named:
        origin = made_for(part.node)
        editor.put(part, Var(name, origin))
        bindings.append(Binding(Binder(name, origin), cast(Expr, part.node), origin))
    if neighbour := _neighbour(block, is_function=isinstance(bindings[-1].value, Fun)):
        editor.insert(neighbour, bindings)
    else:
        editor.wrap(block, bindings)
    return editor.finished(program.root)


def _is_block(site: Site) -> bool:
    """Whether it is all of a program, a binding's value, a body or a branch."""
    return not site.parent or isinstance(site.parent.node, (Binding, Let)) or is_guarded(site)


def _work_to_keep_ahead(block: Site, site: Site) -> list[Site]:
    """The arguments that run between the start of the block and the site, if the order matters."""
    earlier = [
        argument
        for step in path_down(block, site)
        if isinstance(parent_of(step).node, Call)
        for argument in parent_of(step).children()[1 : step.index]
    ]
    own = EffectAnalyzer().risk(site)
    analyzer = EffectAnalyzer()
    risks = [analyzer.risk(argument) for argument in earlier]
    if all(map(own.can_swap_with, risks)):
        return []
    return [argument for argument, risk in zip(earlier, risks, strict=True) if risk is not Risk.NONE]


def _neighbour(block: Site, is_function: bool) -> Site | None:
    """The binding or body before which new bindings can join the group that is there."""
    child = block.parent if block.parent and isinstance(block.parent.node, Binding) else block
    group = child.parent and child.parent.node
    if not isinstance(group, Let):
        return None
    return child if not group.recursive or (child is not block and not is_function) else None
