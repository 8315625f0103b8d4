"""Joins directly nested groups into one.

let a = 1 in let b = 2 in add(a, b)          →   let a = 1 b = 2 in add(a, b)
let a = let b = 2 in add(b, b) in a          →   let b = 2 a = add(b, b) in a
let a = 1 in letrec f = fun() -> f() in f    →   letrec a = 1 f = fun() -> f() in f
"""

from collections.abc import Sequence
from functools import partial
from typing import TypeGuard, cast

from lanthorn.analysis.fresh import FreshNames
from lanthorn.analysis.program import Program
from lanthorn.analysis.scopes import is_function
from lanthorn.analysis.site import Site
from lanthorn.analysis.summary import summarize
from lanthorn.diagnostic import Span
from lanthorn.refactor.support.cursor import keyword_at, quoted
from lanthorn.refactor.support.names import substituted, without_clashes
from lanthorn.refactor.support.offer import Offer, Refusal, Rewrite, offer, replace
from lanthorn.refactor.support.queries import parent_of, values_of
from lanthorn.refactor.support.tree_editor import TreeEditor
from lanthorn.syntax.rewriting import kept
from lanthorn.syntax.tree import Binding, Expr, Let, Node

KIND = "refactor.rewrite.merge"


def offers(program: Program, span: Span) -> list[Offer]:
    site = keyword_at(program, span)
    if not site or not isinstance(site.node, Let):
        return []
    holder = site.parent
    if not isinstance(site.node.body, Let):
        if (
            holder
            and isinstance(holder.node, Binding)
            and _is_let(site.node)
            and _is_let(parent_of(holder).node)
        ):
            title = "Merge into the outer let"
            flatten = partial(_flatten, program, site)
            return offer(program, parent_of(holder), KIND, title, lambda: flatten)
        if not holder or not isinstance(holder.node, Let):
            return []
        site = holder
    groups = _nested_groups(cast(Let, site.node))
    title = "Merge into one letrec" if any(group.recursive for group in groups) else "Merge nested lets"
    return offer(program, site, KIND, title, partial(_plan, site, groups))


def _is_let(node: Node) -> TypeGuard[Let]:
    return isinstance(node, Let) and not node.recursive


def _nested_groups(outer: Let) -> list[Let]:
    """A whole series of plain `let`s, or else just two groups."""
    groups = [outer, cast(Let, outer.body)]
    if _is_let(outer):
        while _is_let(groups[-1]) and _is_let(inner := groups[-1].body):
            groups.append(inner)
    return groups


def _plan(site: Site, groups: Sequence[Let]) -> Rewrite:
    recursive = any(group.recursive for group in groups)
    if recursive:
        _require_values_need_no_function(groups)
    return partial(_merge, site, groups, recursive)


def _require_values_need_no_function(groups: Sequence[Let]) -> None:
    values = [value for group in groups for value in values_of(group)]
    used = frozenset().union(*[summarize(value).used for value in values])
    functions = {
        binding.name
        for group in groups
        for binding in group.bindings
        if binding.binder.name in used and is_function(binding)
    }
    for value in values if functions else ():
        if needed := functions & summarize(value).free:
            use = f"{quoted(value.name)} uses {quoted(min(needed))}"
            raise Refusal(f"{use}, and a `letrec`'s values cannot see its functions.")


def _merge(site: Site, groups: Sequence[Let], recursive: bool) -> Expr:
    bindings = [binding for group in groups for binding in group.bindings]
    if recursive:
        # A function now sees every name of the group, the later ones too.
        names = {binding.name for binding in bindings}
        bindings = [
            without_clashes(binding, site, names)
            if is_function(binding) and not names.isdisjoint(summarize(binding).bound)
            else binding
            for binding in bindings
        ]
    return replace(site, Let(recursive, bindings, groups[-1].body, kept(site.node)))


def _flatten(program: Program, site: Site) -> Expr:
    """The inner names come into scope for the rest of the outer `let`, which may use them for its own."""
    holder = parent_of(site)
    binding, outer, inner = (
        cast(Binding, holder.node),
        cast(Let, parent_of(holder).node),
        cast(Let, site.node),
    )
    rest = Let(False, outer.bindings[holder.index + 1 :], outer.body)
    taken = {binding.name, *summarize(rest).bound}
    fresh = FreshNames.below(program.root)
    inner = substituted(
        inner, {each.name: fresh.fresh(each.name) for each in inner.bindings if each.name in taken}
    )
    editor = TreeEditor()
    editor.insert(holder, inner.bindings)
    editor.put(site, inner.body)
    return editor.finished(program.root)
