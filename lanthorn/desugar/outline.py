"""What a strategy must know of a group to plan and size its work: the names, and who uses whom."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from lanthorn.analysis.callgraph import components
from lanthorn.analysis.summary import summarize
from lanthorn.syntax.tree import Fun, Let


class Size(NamedTuple):
    """Of generated code, nearly. Indentation is not among the characters."""

    characters: int
    lines: int


class Cycle(NamedTuple):
    members: list[int]
    rebound: list[int]  # Each member, once for every member that uses it.


class Graph(NamedTuple):
    """Functions are known by their place among the group's functions."""

    uses: dict[int, list[int]]
    components: list[list[int]]  # Each after those it uses.
    cycles: list[Cycle]
    used_characters: int  # The names in `uses`, written out as lists.


class Outline:
    def __init__(self, let: Let) -> None:
        self.let = let
        self.functions = [binding for binding in let.bindings if isinstance(binding.value, Fun)]
        self.names = tuple([binding.binder.name for binding in self.functions])

    @cached_property
    def parameter_characters(self) -> list[int]:
        """The width of each function's parameters, each with a suffix and a comma."""
        widths = []
        for binding in self.let.bindings:
            if isinstance(binding.value, Fun):
                width = 0
                for param in binding.value.params:
                    width += len(param.name) + len("$1, ")
                widths.append(width)
        return widths

    @cached_property
    def graph(self) -> Graph:
        """Right only if nothing shadows."""
        used = [(binding.summary or summarize(binding)).used for binding in self.functions]
        return _graph(self.names, tuple(used))


# Most keystrokes leave a group's graph as it was, and editors ask for the sizes after each.
@lru_cache(maxsize=2)
def _graph(names: Sequence[str], used: Sequence[frozenset[str]]) -> Graph:
    place = dict(zip(names, range(len(names)), strict=True))
    uses = {}
    used_characters = 0
    for user, mentioned in enumerate(used):
        found = []
        for name in mentioned:
            if name in place:
                found.append(place[name])
                used_characters += len(name) + len(", ")
        found.sort()
        uses[user] = found
    parts = components(uses)
    cycles = []
    for members in parts:
        if len(members) > 1 or members[0] in uses[members[0]]:
            inside = set(members)
            cycles.append(Cycle(members, [at for user in members for at in uses[user] if at in inside]))
    return Graph(uses, parts, cycles, used_characters)
