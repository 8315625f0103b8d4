"""Remove an unused binding, with the other unused ones that mention it.

let a = 1 b = a c = 2 in c   →   let c = 2 in c
"""

from functools import partial

from lanthorn.analysis.effects import is_total
from lanthorn.analysis.lookup import uses
from lanthorn.analysis.program import Program
from lanthorn.analysis.site import Site
from lanthorn.diagnostic import counted
from lanthorn.refactor.support.offer import Offer, refused
from lanthorn.refactor.support.tree_editor import TreeEditor
from lanthorn.syntax.tree import Binding, Expr

_KIND = "quickfix"
_MOST_AT_ONCE = 20


def remove_unused(program: Program, binder: Site) -> Offer:
    title = f"Remove unused `{binder.name}`"
    unused = {diagnostic.start for diagnostic in program.diagnostics if diagnostic.code == "unused"}
    assert binder.parent
    pending = [binder.parent]
    for binding in pending:
        if not is_total(binding.child(1)):
            name = binding.child(0).name
            return refused(
                _KIND, title, f"`{name}` is evaluated though unused, and that may fail or not finish."
            )
        for use in uses(binding.child(0)):
            if not any(each.start <= use.start < each.end for each in pending):
                holders = (site for site in use.outward() if isinstance(site.node, Binding))
                holder = next((site for site in holders if site.start in unused), None)
                if not holder or len(pending) == _MOST_AT_ONCE:
                    return refused(_KIND, title, "Other bindings mention it. Remove those first.")
                pending.append(holder)
    if len(pending) > 1:
        title += f" and {counted(len(pending) - 1, 'unused binding')} using it"
    return Offer(_KIND, title, partial(_remove, program, pending))


def _remove(program: Program, bindings: list[Site]) -> Expr:
    editor = TreeEditor()
    for binding in bindings:
        editor.remove(binding)
    return editor.finished(program.root)
