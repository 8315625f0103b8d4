"""What a strategy must know of a group to plan and size its work: the names, and who uses whom."""

from functools import cached_property
from typing import NamedTuple

from lanthorn.analysis.callgraph import components, is_cycle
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


class Outline:
    def __init__(self, let: Let) -> None:
        self.let = let
        self.functions = [binding for binding in let.bindings if isinstance(binding.value, Fun)]
        self.names = tuple([binding.binder.name for binding in self.functions])

    @cached_property
    def parameter_characters(self) -> list[int]:
        """The width of each function's parameters, each with a suffix and a comma."""
        funs = [binding.value for binding in self.functions if isinstance(binding.value, Fun)]
        return [sum([len(param.name) + len("$1, ") for param in fun.params]) for fun in funs]

    @cached_property
    def graph(self) -> Graph:
        """Right only if nothing shadows."""
        place = {name: at for at, name in enumerate(self.names)}
        uses = {
            user: sorted([place[name] for name in summarize(binding).used if name in place])
            for user, binding in enumerate(self.functions)
        }
        parts = components(uses)
        cycles = []
        for members in parts:
            if is_cycle(members, uses):
                inside = set(members)
                cycles.append(Cycle(members, [at for user in members for at in uses[user] if at in inside]))
        return Graph(uses, parts, cycles)
