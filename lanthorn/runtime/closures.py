"""Where a function finds the names that are bound outside it.

Every `fun` becomes a Python function at the top level, which takes its closure as a first argument.
A closure is a tuple: the Python function, its number of parameters, then copies of the values it uses.
The functions of a letrec share one layout and pass the tuple on, so no closure ever refers to itself.
What is bound outside every function is bound only once, and is a Python global.
"""

from __future__ import annotations

from lanthorn.runtime.flow import Flow, Function
from lanthorn.syntax.tree import Binder, Let

# A name from further out is reached through a chain of closures, or deep nests would copy quadratically.
_FARTHEST_COPY = 8
# The functions of a group that uses more names keep them in a tuple of their own, which they all share.
_MOST_UNSHARED = 16


class Closure:
    """The layout of one function's closure, or a whole group's."""

    __slots__ = ("distant", "is_linked", "level", "members", "slots")

    def __init__(self, level: int) -> None:
        self.level = level  # How many functions deep its own functions are.
        self.members: list[Function] = []
        self.slots: dict[Captured, int] = {}
        self.is_linked = False  # Whether its third item is the closure of the function around it.
        self.distant: dict[Captured, Closure] = {}  # Which closure along the chain holds a name.

    @property
    def is_empty(self) -> bool:
        return not self.slots and not self.is_linked

    @property
    def is_shared(self) -> bool:
        return len(self.members) > 1 and len(self.slots) > _MOST_UNSHARED

    def index(self, captured: Captured) -> str:
        """The subscripts that pick a value out of the tuple."""
        first, slot = 2 + self.is_linked, self.slots[captured]
        return f"[{first}][{slot}]" if self.is_shared else f"[{first + slot}]"


# To use a function of a letrec is to use the group's closure.
Captured = Binder | Closure


class Closures:
    def __init__(self, flow: Flow) -> None:
        self.of: dict[Function, Closure] = {flow.main: Closure(0)}
        self.globals = {binding.binder: f"g{index}" for index, binding in enumerate(flow.outer_values)}
        self._flow = flow
        self._around: list[Closure] = []
        self._visit(flow.main)

    def _visit(self, function: Function) -> int:
        """Gives the level of the outermost closure that this function, or one inside it, links to."""
        closure = self.of[function]
        groups: dict[Let | Function, Closure] = {}
        for inner in function.inner:
            self.of[inner] = groups.setdefault(inner.group or inner, Closure(closure.level + 1))
            self.of[inner].members.append(inner)
        self._around.append(closure)
        outermost = closure.level
        for binder in function.uses:
            if (home := self._flow.home.get(binder, function)) is not function:
                outermost = min(outermost, self._capture(binder, self.of[home].level))
        for inner in function.inner:
            if inner.reached:
                outermost = min(outermost, self._visit(inner))
        self._around.pop()
        closure.is_linked |= outermost < closure.level
        return outermost

    def _capture(self, binder: Binder, level: int) -> int:
        user = self._around[-1]
        member = self._flow.members.get(binder)
        if level == 0:
            if not member:
                self.globals.setdefault(binder, f"g{len(self.globals)}")
            return user.level
        captured: Captured = self.of[member] if member else binder
        is_distant = user.level - level > _FARTHEST_COPY
        holders = [self._around[level + 1]] if is_distant else self._around[level + 1 :]
        for holder in holders:
            if holder is not captured:
                holder.slots.setdefault(captured, len(holder.slots))
        if is_distant:
            user.distant[captured] = holders[0]
        return holders[-1].level
