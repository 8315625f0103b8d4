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
from operator import itemgetter
from typing import NamedTuple

from lanthorn.syntax.tree import Binding, Let
from lanthorn.transform.desugar.group import (
    FINISHED,
    MOST_ROUNDS,
    SMALLEST_FOLDED,
    Group,
    Layer,
    Rule,
    Stage,
    Strategy,
    likewise,
    rounds,
)
from lanthorn.transform.desugar.names import Names
from lanthorn.transform.desugar.outline import Outline, Size
from lanthorn.transform.desugar.passing import SPLIT, TIED, Knot, knot_size, knot_steps
from lanthorn.transform.steps import Interest, Step, listed

_SORTED = 0  # The rule before those of `passing`.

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


def _layers(group: Group, parts: Sequence[_Part], names: Names, stage: Stage) -> list[Layer]:
    layers = []
    cycle = 0
    for members, recursive in parts:
        functions = [group.functions[at] for at in members]
        rule = TIED if cycle < stage.cycles.start else stage.rule if cycle in stage.cycles else _SORTED
        cycle += recursive
        if recursive and rule >= SPLIT:
            place = {member: index for index, member in enumerate(members)}
            uses = group.outline.graph.uses
            rebound = [[place[used] for used in uses[member] if used in place] for member in members]
            layers += Knot(group.let, functions, names).layers(rebound, rule)
        else:
            layers.append(Layer(recursive, [function.binding for function in functions]))
    return layers


def _rewrite(group: Group, names: Names, stage: Stage) -> Let:
    parts = _parts(group.outline)
    layers = _layers(group, parts, names, stage)
    if stage != FINISHED and _is_shown_nested(group.outline, parts):
        return group.rebuilt(*layers)
    # One `let` for all that comes before the first recursion, and one `letrec` for the rest.
    done = next((at for at, layer in enumerate(layers) if layer.recursive), len(layers))
    joined = [
        Layer(recursive, [binding for layer in some for binding in layer.bindings])
        for recursive, some in ((False, layers[:done]), (True, layers[done:]))
        if some
    ]
    return group.rebuilt(*joined)


def _rules(outlines: Sequence[Outline], names: Names, interest: Interest) -> list[Rule]:
    parts = {outline: _parts(outline) for outline in outlines}
    cycles = [
        _functions(outline, [part]) for outline in outlines for part in parts[outline] if part.recursive
    ]
    rules = []
    if split := [outline for outline in outlines if _is_sorted_first(outline, parts[outline])]:
        step = _split_step(split[0], parts[split[0]], interest)
        rules.append(Rule(Stage(_SORTED), likewise(step, len(split) - 1)))
    # Each cycle is a group of its own, unless several groups are taken together already.
    for turn in rounds(len(cycles), MOST_ROUNDS if len(outlines) == 1 else 1):
        functions = interest.first_of(interest.first(cycles[turn.start : turn.stop], list)[0])
        is_slow = len(turn) == 1 and len(functions) >= SMALLEST_FOLDED
        for rule, step in knot_steps(functions, names, False, is_slow):
            step = step._replace(opens_group=rule == SPLIT and turn.start > 0)
            rules.append(Rule(Stage(rule, turn), likewise(step, len(turn) - 1)))
    if nested := [outline for outline in outlines if _is_shown_nested(outline, parts[outline])]:
        later = interest.first_of(_functions(nested[0], parts[nested[0]][1:]))
        join = f"A `let` binds one name after another, so {_listed(later)} can join the `let` above."
        rules.append(Rule(FINISHED, likewise(Step("join the parts", join, topic=later[0]), len(nested) - 1)))
    return rules


def _is_sorted_first(outline: Outline, parts: Sequence[_Part]) -> bool:
    """Whether putting the group in parts changes its text."""
    if not parts[0].recursive or _is_shown_nested(outline, parts):
        return True
    return [at for part in parts for at in part.members] != list(range(len(outline.names)))


def _split_step(outline: Outline, parts: Sequence[_Part], interest: Interest) -> Step:
    cycles = [_functions(outline, [part]) for part in parts if part.recursive]
    plain = _functions(outline, [part for part in parts if not part.recursive])
    loops = [cycle[0] for cycle in cycles if len(cycle) == 1]
    rings = interest.first([cycle for cycle in cycles if len(cycle) > 1], list)
    clauses = []
    if rings:
        more = f" (one of {len(rings):,} such sets)" if len(rings) > 1 else ""
        clauses.append((rings[0], f"call one another{more}"))
    if loops:
        clauses.append((loops, "call themselves" if len(loops) > 1 else "calls itself"))
    if plain:
        clauses.append((plain, f"{'are' if len(plain) > 1 else 'is'} not recursive"))
    clauses = [
        (interest.first_of(functions), fact) for functions, fact in interest.first(clauses, itemgetter(0))
    ]
    facts = "; ".join([f"{_listed(functions)} {fact}" for functions, fact in clauses])
    return Step(
        "split by dependency", f"Put each function after those it uses: {facts}.", topic=clauses[0][0][0]
    )


def _functions(outline: Outline, parts: Sequence[_Part]) -> list[Binding]:
    return [outline.functions[at] for part in parts for at in part.members]


def _listed(functions: Sequence[Binding]) -> str:
    return listed([function.name for function in functions])


def _size(outline: Outline) -> Size:
    sizes = [knot_size(outline, *cycle) for cycle in outline.graph.cycles]
    return Size(sum([size.characters for size in sizes]), sum([size.lines for size in sizes]))


MINIMAL = Strategy(_rewrite, _rules, _size, extra_depth=lambda outline: 2)
