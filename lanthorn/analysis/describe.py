"""Facts about a name or a function, for showing to people."""

from lanthorn.analysis.lookup import binder_starts, binding_of, function_of, lookup, scope_of
from lanthorn.analysis.scopes import is_letrec
from lanthorn.analysis.site import Site
from lanthorn.analysis.summary import staged_indexes_of, summarize
from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.tree import Binding, Fun, Let, Node, Var

_LONGEST_VALUE = 60

KnownParameters = dict[Node, tuple[str, ...] | None]  # By binder.


def function_head(fun: Fun) -> str:
    return f"fun({', '.join([param.name for param in fun.params])})"


def signature(text: str, binder: Site) -> str:
    """A binder in one line of Lanthorn."""
    binding = binding_of(binder)
    if not binding:
        return binder.name
    if fun := function_of(binder):
        return f"{binder.name} = {function_head(fun)} -> …"
    value = binding.child(1)
    written = " ".join(text[value.start : value.end].split()) if value.node.width <= _LONGEST_VALUE else ""
    return f"{binder.name} = {written if written and '`' not in written else '…'}"


def describe(binder: Site) -> str:
    """What it is and what binds it, as the start of a sentence."""
    scope = scope_of(binder)
    if isinstance(scope.node, Let):
        return f"A {'function' if function_of(binder) else 'value'}, bound by `{scope.node.keyword}`"
    assert isinstance(scope.node, Fun)
    holder = scope.parent and scope.parent.node
    name = holder.name if isinstance(holder, Binding) and holder.name else ""
    return f"A parameter of `{name + function_head(scope.node).removeprefix('fun' if name else '')}`, bound"


def parameter_names(use: Site, known: KnownParameters | None = None) -> tuple[str, ...] | None:
    """Those of the function that a name stands for, also through other names; None if that is not known.

    With one `known` for many calls, a long chain of names is followed only once.
    """
    known = {} if known is None else known
    passed, names = [], None
    # Each step leads to an earlier binding, so this ends.
    while binder := lookup(use, use.name):
        if binder.node in known:
            names = known[binder.node]
            break
        passed.append(binder.node)
        if fun := function_of(binder):
            names = tuple(param.name for param in fun.params)
            break
        binding = binding_of(binder)
        if not binding or not isinstance((use := binding.child(1)).node, Var):
            break
    else:
        names = BUILTINS[use.name].params if use.name in BUILTINS else None
    known.update(dict.fromkeys(passed, names))
    return names


def captures(fun: Site) -> list[str]:
    """The variables from outside that a `fun` uses. The functions of its own `letrec` are not captured."""
    binding = fun.parent if fun.parent and isinstance(fun.parent.node, Binding) else None
    group = binding and binding.parent
    free = summarize((binding or fun).node).free.difference(BUILTINS, [""])
    starts = binder_starts(fun, free)
    if group and is_letrec(let := group.node):
        for name in free:
            if name in starts and staged_indexes_of(let, name)[1]:
                del starts[name]
    return sorted(starts, key=starts.__getitem__)
