"""The closures that are alive in a state, and which of them hold which."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from lanthorn.analysis.callgraph import components, is_cycle
from lanthorn.runtime.tracing.code import ACTIVE_CALL, Code, Loaded, Variable, in_scope
from lanthorn.runtime.tracing.state import END, Closure, Scope, State, Value, look_up


class Root(NamedTuple):
    closure: Closure
    variable: Variable | None = None  # The name in scope that is bound to it, if there is one.


class Heap:
    """The roots and all that they hold, nearest first. `most` bounds how many are looked at."""

    def __init__(self, roots: Sequence[Root], most: int | None = None) -> None:
        self.roots = roots
        self.distance = dict.fromkeys([root.closure for root in roots], 0)
        self.holds: dict[Closure, list[tuple[str, Closure]]] = {}
        self.is_whole = True
        order = list(self.distance)
        for closure in order:
            self.holds[closure] = []
            for variable, value in closure.captured():
                if not isinstance(value, Closure):
                    continue
                if value not in self.distance:
                    if most is not None and len(order) >= most:
                        self.is_whole = False
                        continue
                    self.distance[value] = self.distance[closure] + 1
                    order.append(value)
                self.holds[closure].append((variable.binder.name, value))
        edges = {closure: [value for _, value in held] for closure, held in self.holds.items()}
        self.cycles = [component for component in components(edges) if is_cycle(component, edges)]
        self.cycle_of = {closure: index for index, cycle in enumerate(self.cycles) for closure in cycle}


def outermost_roots(loaded: Loaded, state: State) -> list[Root]:
    """What the `let`s around the whole program have bound so far."""
    code, frame = state.code, state.frames
    while frame:
        code, _, _, frame = frame
    visible = in_scope((loaded.core if state.phase == END else code).visible)
    return _closures([(variable, state.top[variable.slot]) for variable in visible if variable.is_outermost])


def live_roots(loaded: Loaded, state: State, most_frames: int | None = None) -> list[Root]:
    """The outermost names, the operands, and the names of each unfinished call, innermost first."""
    found: list[tuple[Variable | None, Value | None]] = [(None, value) for value in state.values]
    if state.phase != END:
        found += _names_at(state.code, state.scope)
    for code, scope, operands, _ in islice(state.waiting(), most_frames):
        found += [(None, value) for _, value in _names_at(code, scope)]
        if code.kind != ACTIVE_CALL:
            found += [(None, value) for value in operands]
    return outermost_roots(loaded, state) + _closures(found)


def _names_at(code: Code, scope: Scope) -> Iterator[tuple[Variable, Value | None]]:
    own, variable = [], code.visible
    while variable and variable.routine is code.routine and not variable.is_outermost:
        own.append(variable)
        variable = variable.earlier
    for each in [*own[::-1], *code.routine.captured()]:
        if not each.is_outermost:
            yield each, look_up(each, code.routine, scope)


def _closures(found: Sequence[tuple[Variable | None, Value | None]]) -> list[Root]:
    return [Root(value, variable) for variable, value in found if isinstance(value, Closure)]
