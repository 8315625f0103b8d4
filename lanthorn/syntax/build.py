"""Runs the LALR table over tokens, and builds the tree as it goes."""

from collections.abc import Callable, Iterable
from sys import intern
from typing import Any

from lanthorn.syntax.lexer import Token
from lanthorn.syntax.table import ACTIONS, RULES
from lanthorn.syntax.tree import (
    RUN_LENGTH,
    Arguments,
    Binder,
    Binding,
    Call,
    Expr,
    Fun,
    Hole,
    If,
    Let,
    Node,
    Num,
    Run,
    Var,
)

# A builder gets the values of a rule's symbols, where each starts, and where the last one ends.
Values = list[Any]
Builder = Callable[[Values, list[int], int], Any]
Placed = list[tuple[int, Any]]


def build(tokens: Iterable[Token]) -> tuple[Expr, int] | None:
    """The tree and where it starts, or None if the tokens, which end in $END, are not a program."""
    rows = [ACTIONS[0]]
    values: Values = []
    starts: list[int] = []
    last_end = 0
    for kind, word, start, end in tokens:
        while (action := rows[-1].get(kind)) is not None and action < 0:
            symbol, size, builder = _REDUCTIONS[~action]
            if builder is None:
                return values[0], starts[0]
            base = len(values) - size
            values[base:] = [builder(values[base:], starts[base:], last_end)]
            starts[base:] = [starts[base] if size else last_end]
            rows[base + 1 :] = [ACTIONS[rows[base][symbol]]]
        if action is None:
            return None
        rows.append(ACTIONS[action])
        values.append(word)
        starts.append(start)
        last_end = end
    return None


def _variable(values: Values, starts: list[int], end: int) -> Var:
    return Var(intern(values[0]), None, end - starts[0])


def _number(values: Values, starts: list[int], end: int) -> Num:
    return Num(values[0], None, end - starts[0])


def _hole(values: Values, starts: list[int], end: int) -> Hole:
    return Hole(None, end - starts[0])


def _whole(values: Values, starts: list[int], end: int) -> Any:
    return values[0].part


def _segment(values: Values, starts: list[int], end: int) -> Any:
    return values[0].part.around(values[1])


def _binder(name: str) -> Binder:
    return Binder(intern(name), None, len(name))


def _call(values: Values, starts: list[int], end: int) -> Call:
    start = starts[0]
    args: Placed = values[2] if len(values) == 4 else []
    callee = Var(intern(values[0]), None, len(values[0]))
    parts = [arg for _, arg in args]
    if len(parts) <= RUN_LENGTH and Arguments not in map(type, parts):
        return Call(callee, parts, None, end - start, (0, *[at - start for at, _ in args]))
    runs = _in_runs(args, Arguments)
    parts, offsets = [], [0]
    for at, run in runs:
        parts += run.args
        offsets += map((at - start).__add__, run.offsets)
    return Call(callee, parts, None, end - start, offsets, [run for _, run in runs])


def _conditional(values: Values, starts: list[int], end: int) -> If:
    start = starts[0]
    offsets = (starts[1] - start, starts[3] - start, starts[5] - start)
    return If(values[1], values[3], values[5], None, end - start, offsets)


def _function(values: Values, starts: list[int], end: int) -> Fun:
    start = starts[0]
    params: Placed = values[2] if len(values) == 6 else []
    offsets = (*[at - start for at, _ in params], starts[-1] - start)
    return Fun([_binder(name) for _, name in params], values[-1], None, end - start, offsets)


def _let(values: Values, starts: list[int], end: int) -> Let:
    start = starts[0]
    bindings: list[Binding] = []
    offsets: list[int] = []
    runs = []
    for at, run in _in_runs(values[1], Run):
        runs.append(run)
        bindings += run.bindings
        offsets += map((at - start).__add__, run.offsets)
    offsets.append(starts[3] - start)
    return Let(
        values[0] == "letrec", bindings, values[3], None, end - start, offsets, starts[2] - start, runs
    )


def _in_runs(items: Placed, kind: type[Run | Arguments]) -> Placed:
    """Keep reused runs, and share the single items between them evenly among new ones."""
    runs: Placed = []
    loose: Placed = []
    for item in [*items, (0, None)]:
        if isinstance(item[1], Node):
            loose.append(item)
            continue
        count = -(-len(loose) // RUN_LENGTH)
        for index in range(count):
            part = loose[index * len(loose) // count : (index + 1) * len(loose) // count]
            first = part[0][0]
            runs.append((first, kind([node for _, node in part], [at - first for at, _ in part])))
        loose = []
        runs.append(item)
    return runs[:-1]


def _no_bindings(values: Values, starts: list[int], end: int) -> Placed:
    return []


def _binding(values: Values, starts: list[int], end: int) -> Any:
    start = starts[1]
    binding = Binding(_binder(values[1]), values[3], None, end - start, (0, starts[3] - start))
    values[0].append((start, binding))
    return values[0]


def _reused(values: Values, starts: list[int], end: int) -> Any:
    values[0].append((starts[-1], values[-1].part))
    return values[0]


def _first_reused(values: Values, starts: list[int], end: int) -> Placed:
    return [(starts[0], values[0].part)]


def _first_item(values: Values, starts: list[int], end: int) -> Placed:
    return [(starts[0], values[0])]


def _next_item(values: Values, starts: list[int], end: int) -> Any:
    values[0].append((starts[-1], values[-1]))
    return values[0]


_BUILDERS: dict[str, Builder | None] = {
    "": None,
    "variable": _variable,
    "number": _number,
    "hole": _hole,
    "call": _call,
    "conditional": _conditional,
    "function": _function,
    "let": _let,
    "no_bindings": _no_bindings,
    "binding": _binding,
    "reused": _reused,
    "first_reused": _first_reused,
    "whole": _whole,
    "segment": _segment,
    "first_item": _first_item,
    "next_item": _next_item,
}
_REDUCTIONS = [(symbol, size, _BUILDERS[alias]) for symbol, size, alias in RULES]
