"""`passing`, but only where it is needed: within each set of functions that call one another.

letrec                         let
  f = fun(x) -> f(g(x))          g = fun(y) -> y
  g = fun(y) -> y                f$0 = fun(x, f$1) ->
in                                 let f = fun(x$1) -> f$1(x$1, f$1) in f(g(x))
  f(1)                           f = fun(x) -> f$0(x, f$0)
                               in
                                 f(1)
"""

from collections.abc import Sequence
from typing import NamedTuple

from lanthorn.syntax.rewriting import kept, made_for
from lanthorn.syntax.tree import Binding, Let
from lanthorn.transform.desugar.group import FINISHED, Group, Rule, Strategy
from lanthorn.transform.desugar.names import Names
from lanthorn.transform.desugar.outline import Outline, Size
from lanthorn.transform.desugar.passing import ADD_PARAMETERS, REBIND_INSIDE, Knot, knot_rules, knot_size
from lanthorn.transform.steps import listed

_SPLIT = 0

# The steps show a group as nested parts, unless that would push its text far to the right.
_MOST_NESTED_PARTS = 8
_DEEPEST_NESTED_GROUP = 50


class _Part(NamedTuple):
    """One cycle, or a series of bindings that need no `letrec`."""

    members: list[int]
    recursive: bool


def _parts(outline: Outline) -> list[_Part]:
    """The group's values go into the first, which may have no functions."""
    graph = outline.graph
    cycles = {cycle.members[0] for cycle in graph.cycles}
    has_values = len(outline.names) < len(outline.let.bindings)
    parts = [_Part([], False)] if has_values or not outline.names else []
    for members in graph.components:
        if members[0] in cycles or not parts or parts[-1].recursive:
            parts.append(_Part(list(members), members[0] in cycles))
        else:
            parts[-1].members.extend(members)
    return parts


def _is_shown_nested(outline: Outline, parts: Sequence[_Part]) -> bool:
    return 1 < len(parts) <= _MOST_NESTED_PARTS and outline.let.height <= _DEEPEST_NESTED_GROUP


def _bindings(group: Group, part: _Part, names: Names, stage: int) -> list[Binding]:
    functions = [group.functions[at] for at in part.members]
    if not part.recursive or stage < ADD_PARAMETERS:
        return [function.binding for function in functions]
    place = {member: index for index, member in enumerate(part.members)}
    uses = group.outline.graph.uses
    rebound = [[place[used] for used in uses[member] if used in place] for member in part.members]
    return Knot(group.let, functions, names).bindings(rebound, stage)


def _rewrite(group: Group, names: Names, stage: int) -> Let:
    parts = _parts(group.outline)
    layers = [
        (part.recursive and stage < REBIND_INSIDE, _bindings(group, part, names, stage)) for part in parts
    ]
    if stage == FINISHED or not _is_shown_nested(group.outline, parts):
        bindings = [binding for _, layer in layers for binding in layer]
        return group.rebuilt(bindings, any([recursive for recursive, _ in layers]))
    body = group.body
    for recursive, layer in reversed(layers[1:]):
        body = Let(recursive, layer, body, made_for(group.let))
    recursive, layer = layers[0]
    return Let(recursive, [*group.values, *layer], body, kept(group.let))


def _rules(outlines: Sequence[Outline], names: Names) -> list[Rule]:
    cycles: list[list[str]] = []
    plain: list[str] = []
    splits = nests = False
    for outline in outlines:
        parts = _parts(outline)
        for part in parts:
            members = [outline.names[at] for at in part.members]
            if part.recursive:
                cycles.append(members)
            else:
                plain += members
        ordered = [outline.functions[at] for part in parts for at in part.members]
        moves = ordered != list(outline.let.bindings[len(outline.let.bindings) - len(ordered) :])
        nests |= _is_shown_nested(outline, parts)
        splits |= nests or moves or not outline.graph.cycles

    rules = [Rule(_SPLIT, "split by dependency", _explain_split(cycles, plain))] if splits else []
    if cycles:
        recursive = [name for cycle in cycles for name in cycle]
        rules += knot_rules(
            recursive, names, "each function of the same cycle", "only the names that it uses"
        )
    if nests:
        everyone = listed([name for outline in outlines for name in outline.names])
        join = f"A `let` binds one name after another, so the parts that hold {everyone} can share one."
        rules.append(Rule(FINISHED, "join the parts", join))
    return rules


def _explain_split(cycles: Sequence[Sequence[str]], plain: Sequence[str]) -> str:
    clauses = [
        f"{listed(cycle)} {'call one another' if len(cycle) > 1 else 'calls itself'}" for cycle in cycles[:2]
    ]
    if len(cycles) > 2:
        clauses[-1] += f" (of {len(cycles):,} cycles in all)"
    if plain:
        clauses.append(f"{listed(plain)} {'are' if len(plain) > 1 else 'is'} not recursive, so `let` will do")
    return f"Put each function after those it uses: {'; '.join(clauses)}."


def _size(outline: Outline) -> Size:
    sizes = [knot_size(outline, *cycle) for cycle in outline.graph.cycles]
    return Size(sum([size.characters for size in sizes]), sum([size.lines for size in sizes]))


MINIMAL = Strategy(_rewrite, _rules, _size, extra_depth=lambda outline: 2)
