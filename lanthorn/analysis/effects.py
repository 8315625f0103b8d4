"""Which expressions surely give a value. Only those may be dropped, or moved into a branch."""

from lanthorn.analysis.lookup import binding_of, lookup
from lanthorn.analysis.site import Site
from lanthorn.syntax.tree import Binding, Call, Fun, Hole, If, Let, Num, Var

_RESULTS = {"add": "number", "sub": "number", "mul": "number", "eq": "boolean"}


def is_total(site: Site) -> bool:
    """Whether evaluating this cannot fail or loop. False means only that it is not proved."""
    node = site.node
    if isinstance(node, Call):
        callee, *args = site.children()
        if callee.name not in _RESULTS or len(args) != 2 or lookup(callee, callee.name):
            return False
        return all([is_total(arg) and (callee.name == "eq" or _kind(arg) == "number") for arg in args])
    if isinstance(node, If) and _kind(site.child(0)) != "boolean":
        return False
    if isinstance(node, (If, Let, Binding)):
        return all([is_total(child) for child in site.children()])
    return not isinstance(node, Hole)


def _kind(site: Site) -> str | None:
    """What an expression gives, if it gives anything."""
    while isinstance(site.node, (Var, Let)):
        if isinstance(site.node, Let):
            site = site.child(-1)
        elif not (binder := lookup(site, site.name)):
            return "boolean" if site.name in ("true", "false") else None
        elif binding := binding_of(binder):
            site = binding.child(1)
        else:
            return None
    node = site.node
    if isinstance(node, Call):
        return None if lookup(site, node.callee.name) else _RESULTS.get(node.callee.name)
    return "number" if isinstance(node, Num) else "function" if isinstance(node, Fun) else None
