"""Remove an unused binding, with the other unused ones that mention it.

let a = 1 b = a c = 2 in c   →   let c = 2 in c
"""

from typing import cast

from lanthorn.analysis.effects import is_total
from lanthorn.analysis.lookup import uses
from lanthorn.analysis.program import Program
from lanthorn.analysis.site import Site
from lanthorn.diagnostic import counted
from lanthorn.refactor.support.offer import Offer, refused
from lanthorn.syntax.rewriting import map_children, rebuild
from lanthorn.syntax.tree import Binding, Expr, Let, Node

_KIND = "quickfix"
_MOST_AT_ONCE = 20


def remove_unused(program: Program, binder: Site) -> Offer:
    title = f"Remove unused `{binder.name}`"
    unused = {diagnostic.start for diagnostic in program.diagnostics if diagnostic.code == "unused"}
    assert binder.parent
    doomed = {binder.parent.node}
    pending = [binder.parent]
    for binding in pending:
        if not is_total(binding.child(1)):
            name = binding.child(0).name
            return refused(
                _KIND, title, f"`{name}` is evaluated though unused, and that may fail or not finish."
            )
        for use in uses(binding.child(0)):
            holders = [site for site in use.outward() if isinstance(site.node, Binding)]
            if doomed.isdisjoint(site.node for site in holders):
                holder = next((site for site in holders if site.start in unused), None)
                if not holder or len(pending) == _MOST_AT_ONCE:
                    return refused(_KIND, title, "Other bindings mention it. Remove those first.")
                doomed.add(holder.node)
                pending.append(holder)
    if len(pending) > 1:
        title += f" and {counted(len(pending) - 1, 'unused binding')} using it"

    def without(node: Node) -> Node:
        if not isinstance(node, Let):
            return map_children(node, without)
        staying = [without(child) for child in node.children() if child not in doomed]
        return staying[0] if node.bindings and len(staying) == 1 else rebuild(node, staying)

    return Offer(_KIND, title, lambda: cast(Expr, without(program.root)))
