"""Small questions about calls, recursion and the uses of a name, in code that has no scope errors."""

import re

from lanthorn.analysis.callgraph import components
from lanthorn.analysis.scopes import is_function, is_letrec
from lanthorn.analysis.site import Site
from lanthorn.analysis.summary import indexes_of, summarize
from lanthorn.syntax.tree import Binding, Call, Fun, Let

_LONGEST_SEARCH = 32  # How many functions `cycle_of` visits before it gives up.


def mentions(text: str, name: str) -> int:
    """How often the word occurs: an upper bound on the uses of the name, and far quicker to count."""
    return len(re.findall(rf"(?<![^\W\d]){re.escape(name)}(?!\w)", text))


def parent_of(site: Site) -> Site:
    assert site.parent
    return site.parent


def values_of(let: Let) -> list[Binding]:
    """The bindings that are not functions."""
    return [binding for binding in let.bindings if type(binding.value) is not Fun]


def is_letrec_function(site: Site) -> bool:
    """Whether it is the `fun` of one of a `letrec`'s bindings."""
    if not isinstance(site.node, Fun) or not site.parent or not isinstance(site.parent.node, Binding):
        return False
    return is_letrec(parent_of(site.parent).node)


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
