"""A heap as boxes and arrows. docs/closures.md describes their fields."""

from collections.abc import Sequence
from typing import NamedTuple

from lanthorn.diagnostic import shortened
from lanthorn.runtime.tracing.heap import Heap
from lanthorn.runtime.tracing.printer import ValuePrinter
from lanthorn.runtime.tracing.state import Closure

MOST_UNFOLDED = 40
_LABEL_LENGTH = 40
_FURTHEST_KEPT = 2  # In arrows from a root, once there is folding.
_MOST_OUTERMOST = 120
_FEWEST_OTHERS = 10
_MOST_FOLDS = 20


class Box(NamedTuple):
    id: str
    label: str
    values: dict[str, str]
    names: list[str]
    closure: Closure  # The first, if it stands for several.
    is_root: bool
    cycle: bool
    folded: int


class Arrow(NamedTuple):
    source: str
    target: str
    name: str
    cycle: bool


class Graph(NamedTuple):
    boxes: list[Box]  # Oldest first.
    arrows: list[Arrow]

    @property
    def folded(self) -> int:
        return sum([box.folded for box in self.boxes])


def graph_of(heap: Heap, folds: bool = True) -> Graph:
    printer = ValuePrinter(_LABEL_LENGTH)
    groups = _groups(heap) if folds else [[closure] for closure in heap.holds]
    groups.sort(key=lambda group: _age(group[0]))
    ids = {closure: "c{}_{}".format(*_age(group[0])) for group in groups for closure in group}
    names: dict[Closure, list[str]] = {}
    for closure, variable in heap.roots:
        names.setdefault(closure, []).extend([variable.name] if variable else [])
    boxes = []
    for group in groups:
        first, is_cycle = group[0], any([closure in heap.cycle_of for closure in group])
        count = f"{len(group):,} more: " if len(group) > 1 else ""
        text = count + label_of(first, printer, _LABEL_LENGTH - len(count))
        if count:
            boxes.append(Box(ids[first], text, {}, [], first, first in names, is_cycle, len(group)))
        else:
            held = [
                (variable, value) for variable, value in first.captured() if not isinstance(value, Closure)
            ]
            values = {variable.binder.name: printer.text(value) for variable, value in held}
            others = [name for name in names.get(first, []) if name != text.partition("#")[0]]
            boxes.append(Box(ids[first], text, values, others, first, first in names, is_cycle, 0))
    arrows = {
        Arrow(ids[closure], ids[held], name, heap.cycle_of.get(closure, -1) == heap.cycle_of.get(held)): None
        for group in groups
        for closure in group
        for name, held in heap.holds[closure]
        if len(group) == 1 or ids[held] != ids[closure]
    }
    return Graph(boxes, list(arrows))


def label_of(closure: Closure, printer: ValuePrinter, length: int = _LABEL_LENGTH) -> str:
    """What it captured has its own rows and arrows, so a `fun` is shown without that."""
    if printer.has_name_or_call(closure):
        return printer.text(closure, length)
    return shortened(closure.label, length) or printer.source(closure, length)


def _age(closure: Closure) -> tuple[int, int]:
    return closure.born, closure.routine.body.index


def _groups(heap: Heap) -> list[list[Closure]]:
    """Those near the roots stand alone. Each of the rest joins the first of them that leads to it."""
    if len(heap.holds) <= MOST_UNFOLDED:
        return [[closure] for closure in heap.holds]
    outermost = [closure for closure, variable in heap.roots if variable and variable.is_outermost]
    alone = dict.fromkeys(outermost[:_MOST_OUTERMOST])
    near = [
        each for each, distance in heap.distance.items() if distance <= _FURTHEST_KEPT and each not in alone
    ]
    alone |= dict.fromkeys(near[: max(MOST_UNFOLDED - len(alone), _FEWEST_OTHERS)])
    placed = set(alone)
    folds = [_reached(closure, heap, placed) for closure in heap.holds if closure not in placed]
    if len(folds) > _MOST_FOLDS:
        folds[_MOST_FOLDS - 1 :] = [_joined(folds[_MOST_FOLDS - 1 :])]
    return [*[[closure] for closure in alone], *folds]


def _reached(start: Closure, heap: Heap, placed: set[Closure]) -> list[Closure]:
    """Adds them to `placed`."""
    group = [start]
    placed.add(start)
    for closure in group:
        for _, held in heap.holds[closure]:
            if held not in placed:
                placed.add(held)
                group.append(held)
    return group


def _joined(groups: Sequence[Sequence[Closure]]) -> list[Closure]:
    return [closure for group in groups for closure in group]
