"""Lambda-lifts one function: it moves to the top level, and what it captured becomes leading parameters.

let                                       let
  scale = fun(k, n) ->                      times = fun(k, x) -> mul(k, x)
    let times = fun(x) -> mul(k, x) in      scale = fun(k, n) ->
    times(n)                                  times(k, n)
in                                        in
  scale(2, 3)                               scale(2, 3)

The top level is the groups that open the program, each the body of the one before. Their functions stay in
reach, and are not passed. Functions that are mutually recursive move together.
"""

from collections.abc import Sequence
from functools import partial
from typing import cast

from lanthorn.analysis.fresh import FreshNames
from lanthorn.analysis.lookup import lookup, uses
from lanthorn.analysis.program import Program
from lanthorn.analysis.site import Site
from lanthorn.analysis.summary import summarize
from lanthorn.diagnostic import Span
from lanthorn.refactor.support.cursor import binding_at, keyword_at, names_of
from lanthorn.refactor.support.names import is_bound_from, new_spellings
from lanthorn.refactor.support.offer import Offer, Refusal, Rewrite, offer, require_room
from lanthorn.refactor.support.queries import call_of, cycle_of, is_recursive, mentions, parent_of
from lanthorn.refactor.support.top_level import TopLevel
from lanthorn.refactor.support.tree_editor import TreeEditor
from lanthorn.syntax.rewriting import kept, made_for, rebuild
from lanthorn.syntax.tree import Binder, Binding, Call, Expr, Fun, Node, Var
from lanthorn.transform.function_forms import forwarder, invented_name

KIND = "refactor.extract.lift"


def offers(program: Program, span: Span) -> list[Offer]:
    binding = binding_at(program, span)
    fun = binding.child(1) if binding else keyword_at(program, span)
    if not fun or not isinstance(fun.node, Fun):
        return []
    if not fun.parent or not isinstance(fun.parent.node, Binding):
        title = "Lift this function to the top level"
        holder = next((outer.node.name for outer in fun.outward() if isinstance(outer.node, Binding)), "")
        name = FreshNames.below(program.root).fresh(invented_name(holder))
        return offer(program, fun, KIND, title, partial(_plan_anonymous, program, fun, name), new_name=name)
    bindings = cycle_of(fun.parent)
    title = f"Lift {names_of(bindings)} to the top level"
    plan, added = partial(_plan_named, program, bindings), partial(_added, program, bindings)
    return offer(program, parent_of(fun.parent), KIND, title, plan, added)


def _added(program: Program, bindings: Sequence[Site]) -> int:
    captured = _destination(bindings, len(bindings) > 1 or is_recursive(bindings[0]))[1]
    params = max(len(binding.child(1).node.offsets) for binding in bindings)
    each = len(", ".join(captured)) + 2 * len("x, ") * params if captured else 0
    return each * sum(mentions(program.text, binding.child(0).name) for binding in bindings)


def _plan_anonymous(program: Program, site: Site, name: str) -> Rewrite:
    require_room(program, levels=3)
    return partial(_lift_anonymous, program, site, name)


def _plan_named(program: Program, bindings: Sequence[Site]) -> Rewrite:
    is_at_top = TopLevel(bindings[0]).binds(bindings[0].child(0))
    if is_at_top and not _destination(bindings, is_recursive(bindings[0]))[1]:
        raise Refusal("It is already at the top level.")
    require_room(program, levels=4)
    return partial(_lift_named, program, bindings)


def _lift_anonymous(program: Program, site: Site, name: str) -> Expr:
    fun, origin = cast(Fun, site.node), made_for(site.node)
    place, captured = _destination([site], recursive=False)
    editor = TreeEditor()
    editor.put(site, _as_value(name, captured, [param.name for param in fun.params], fun))
    TopLevel(site).add(editor, place, [Binding(Binder(name, origin), _taking(captured, fun), origin)], False)
    return editor.finished(program.root)


def _lift_named(program: Program, bindings: Sequence[Site]) -> Expr:
    recursive = len(bindings) > 1 or is_recursive(bindings[0])
    place, captured = _destination(bindings, recursive)
    fresh = FreshNames.below(program.root)
    binders = [binding.child(0) for binding in bindings]
    names = [
        fresh.fresh(each.name) if is_bound_from(program, place, each.name, but=each.node) else each.name
        for each in binders
    ]
    editor = TreeEditor()
    for binding, name in zip(bindings, names, strict=True):
        _redirect_uses(editor, binding.child(0), name, captured, set(names))
        editor.change(binding.child(1), partial(_taking, captured))
    lifted = [editor.result(binding.node) for binding in bindings]
    for binding in bindings:
        editor.remove(binding)
    TopLevel(bindings[0]).add(editor, place, lifted, recursive)
    return editor.finished(program.root)


def _destination(moving: Sequence[Site], recursive: bool) -> tuple[Site, list[str]]:
    """Where the functions go, and the names they use that are out of reach there, outermost first."""
    first = moving[0]
    names = {name for site in moving for name in summarize(site.node).free}
    names -= {site.node.name for site in moving if isinstance(site.node, Binding)}
    used = sorted(filter(None, [lookup(first, name) for name in names]), key=lambda binder: binder.start)
    place = TopLevel(first).place_for(used, recursive)
    return place, [binder.name for binder in used if not lookup(place, binder.name)]


def _redirect_uses(
    editor: TreeEditor, binder: Site, name: str, captured: Sequence[str], taken: set[str]
) -> None:
    if name != binder.name:
        editor.put(binder, Binder(name, kept(binder.node)))
    elif not captured:
        return
    fun = cast(Fun, parent_of(binder).child(1).node)
    params = [param.name for param in fun.params]
    for use in uses(binder):
        if call := call_of(use):
            editor.change(call, partial(_passing, name, captured))
        else:
            others = new_spellings(params, fun, use, taken) if captured else {}
            editor.put(use, _as_value(name, captured, [others.get(each, each) for each in params], use.node))


def _taking(captured: Sequence[str], fun: Fun) -> Fun:
    return rebuild(fun, [*[Binder(name, made_for(fun)) for name in captured], *fun.children()])


def _passing(name: str, captured: Sequence[str], call: Call) -> Call:
    callee = call.callee if call.callee.name == name else Var(name, kept(call.callee))
    return rebuild(call, [callee, *[Var(each, made_for(call)) for each in captured], *call.args])


def _as_value(name: str, captured: Sequence[str], params: Sequence[str], old: Node) -> Expr:
    """There is no partial application, so a closure must pass on what was captured."""
    origin = made_for(old)
    if not captured:
        return Var(name, origin)
    return forwarder(Var(name, origin), [Var(each, origin) for each in captured], params, origin)
