"""A vertex dominates another when every path from the root to that other passes through it."""

from collections.abc import Hashable, Mapping, Sequence
from typing import TypeVar

T = TypeVar("T", bound=Hashable)


def immediate_dominators(edges: Mapping[T, Sequence[T]], root: T) -> dict[T, T]:
    """The nearest dominator of each vertex that the root leads to. A vertex comes after its dominators.

    This is Lengauer and Tarjan's algorithm, on the numbers that a depth-first search gives the vertices.
    """
    number: dict[T, int] = {}
    parent: list[int] = []
    sources: list[list[int]] = []
    pending = [(root, 0)]
    while pending:
        vertex, source = pending.pop()
        if vertex not in number:
            number[vertex] = len(parent)
            pending += [(target, len(parent)) for target in edges.get(vertex, ())]
            parent.append(source)
            sources.append([])
        sources[number[vertex]].append(source)

    forest = _Forest(parent)
    semi = forest.semidominator
    dominator = [0] * len(parent)
    waiting: list[list[int]] = [[] for _ in parent]
    for at in range(len(parent) - 1, 0, -1):
        semi[at] = min([semi[forest.least_above(source, at + 1)] for source in sources[at]])
        waiting[semi[at]].append(at)
        while waiting[parent[at]]:
            below = waiting[parent[at]].pop()
            least = forest.least_above(below, at)
            dominator[below] = least if semi[least] < semi[below] else parent[at]
    for at in range(1, len(parent)):
        if dominator[at] != semi[at]:
            dominator[at] = dominator[dominator[at]]
    vertices = list(number)
    return {vertices[at]: vertices[dominator[at]] for at in range(1, len(parent))}


class _Forest:
    """The search tree, with its paths shortened as they are followed."""

    def __init__(self, parent: Sequence[int]) -> None:
        self.semidominator = list(range(len(parent)))
        self._ancestor = list(parent)
        self._least = list(range(len(parent)))

    def least_above(self, vertex: int, linked: int) -> int:
        """Of a vertex and its ancestors numbered `linked` or more, the one with the least semidominator."""
        ancestor, least, semi = self._ancestor, self._least, self.semidominator
        path = [vertex]
        while ancestor[path[-1]] >= linked:
            path.append(ancestor[path[-1]])
        for below in reversed(path[:-1]):
            above = ancestor[below]
            if semi[least[above]] < semi[least[below]]:
                least[below] = least[above]
            ancestor[below] = ancestor[above]
        return least[vertex]
