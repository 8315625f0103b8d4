"""Who uses a name, found lazily so that a question about the first few uses is quick.

The code must be free of scope errors: then nothing shadows, and a spelling means one thing wherever it is in
scope.
"""

import re
from collections.abc import Container, Iterator

from lanthorn.analysis.callgraph import components
from lanthorn.analysis.scopes import is_function, is_letrec
from lanthorn.analysis.site import Site
from lanthorn.analysis.summary import indexes_of, summarize, summarize_run
from lanthorn.syntax.tree import Binding, Call, Fun, Let, Node, Var

_LONGEST_SEARCH = 32  # In functions, for one that leads back.


def uses_of(binder: Site, backwards: bool = False, skipped: Container[Node] = ()) -> Iterator[Site]:
    """In the order of the text, less those in the skipped bindings."""
    owner = parent_of(binder)
    name = binder.name
    pending = [iter([parent_of(owner) if isinstance(owner.node, Binding) else owner])]
    while pending:
        site = next(pending[-1], None)
        if not site:
            pending.pop()
        elif isinstance(site.node, Var):
            if site.node.name == name:
                yield site
        elif isinstance(site.node, Let):
            pending.append(map(site.child, _users(site.node, name, backwards)))
        elif site.node.offsets and site.node not in skipped:
            pending.append(iter(site.children()[:: -1 if backwards else 1]))


def _users(let: Let, name: str, backwards: bool) -> Iterator[int]:
    """The indexes of the bindings that use a name, and that of the body."""
    step = -1 if backwards else 1
    if backwards:
        yield len(let.bindings)
    edge = len(let.bindings) - 1 if backwards else 0
    for run in let.runs[::step]:
        if name in summarize_run(run).values.used:
            for count, binding in enumerate(run.bindings[::step]):
                summary = summarize(binding)
                if name in summary.used and name not in summary.bound:
                    yield edge + step * count
        edge += step * len(run.bindings)
    if not backwards:
        yield len(let.bindings)


def mentions(text: str, name: str) -> int:
    """No fewer than the uses of a name, and far quicker to count."""
    return len(re.findall(rf"(?<![^\W\d]){re.escape(name)}(?!\w)", text))


def parent_of(site: Site) -> Site:
    assert site.parent
    return site.parent


def values_of(let: Let) -> list[Binding]:
    """The bindings that are not functions."""
    return [binding for binding in let.bindings if type(binding.value) is not Fun]


def call_of(use: Site) -> Site | None:
    """The call in which a name is the one called."""
    return use.parent if use.parent and isinstance(use.parent.node, Call) and use.index == 0 else None


def argument_count(call: Site) -> int:
    return len(call.node.offsets) - 1


def is_recursive(binding: Site) -> bool:
    """Whether its value uses its own name."""
    summary, name = summarize(binding.node), binding.child(0).name
    return name in summary.used and name not in summary.bound


def cycle_of(binding: Site) -> list[Site]:
    """A binding and the functions mutually recursive with it; or it alone, if those are very many."""
    group = parent_of(binding)
    let = group.node
    if not is_letrec(let) or not is_function(let.bindings[binding.index]):
        return [binding]
    edges: dict[int, list[int]] = {}
    reached = [binding.index]
    for index in reached:
        if index not in edges:
            summary = summarize(let.bindings[index])
            if len(edges) == _LONGEST_SEARCH or len(summary.used) > 4 * _LONGEST_SEARCH:
                return [binding]
            used = [at for name in summary.free for at in indexes_of(let, name)]
            edges[index] = [at for at in used if is_function(let.bindings[at])]
            reached += edges[index]
    return [group.child(index) for index in sorted(components(edges)[-1])]
