"""Which bindings depend on which."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TypeVar

from lanthorn.analysis.summary import summarize
from lanthorn.syntax.tree import Binding

T = TypeVar("T", bound=Hashable)


def dependencies(bindings: Sequence[Binding]) -> dict[Binding, list[Binding]]:
    """For each binding of one group, those of the group that it uses, in their order."""
    index_of = {binding.name: index for index, binding in enumerate(bindings)}
    return {
        binding: [
            bindings[at]
            for at in sorted(index_of[name] for name in summarize(binding).free if name in index_of)
        ]
        for binding in bindings
    }


def components(edges: Mapping[T, Iterable[T]]) -> list[list[T]]:
    """Strongly connected components, each after those it depends on, and otherwise in the order of `edges`.

    This is Tarjan's algorithm with its own stack, as a chain of calls may be any length.
    """
    position = {vertex: index for index, vertex in enumerate(edges)}
    lowest: dict[T, int] = {}
    finished = len(position)
    stack: list[T] = []
    found = []
    for root in edges:
        if root in lowest:
            continue
        lowest[root] = len(stack)
        path = [(root, len(stack), iter(edges[root]))]
        stack.append(root)
        while path:
            vertex, depth, successors = path[-1]
            for successor in successors:
                if successor not in lowest:
                    lowest[successor] = len(stack)
                    path.append((successor, len(stack), iter(edges[successor])))
                    stack.append(successor)
                    break
                lowest[vertex] = min(lowest[vertex], lowest[successor])
            else:
                path.pop()
                if lowest[vertex] == depth:
                    found.append(sorted(stack[depth:], key=position.__getitem__))
                    lowest.update(dict.fromkeys(stack[depth:], finished))
                    del stack[depth:]
                elif path:
                    lowest[path[-1][0]] = min(lowest[path[-1][0]], lowest[vertex])
    return found


def is_cycle(component: Sequence[T], edges: Mapping[T, Iterable[T]]) -> bool:
    return len(component) > 1 or component[0] in edges[component[0]]
