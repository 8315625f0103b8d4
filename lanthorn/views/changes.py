"""What a step changed, told by walking the trees before and after it side by side.

The user's code is known by its source, and generated code by its source, kind and name. Groups that stand one
inside the other are compared as one, so regrouping makes no binding new.
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from lanthorn.analysis.scopes import is_function, is_letrec
from lanthorn.diagnostic import Span
from lanthorn.syntax.rewriting import is_generated, source_of
from lanthorn.syntax.tree import Binder, Binding, Call, Expr, Fun, Let, Node, Var
from lanthorn.transform.function_forms import reads_alike
from lanthorn.views.page import Pace, Printed, is_all_generated, joined


class Changes:
    def __init__(self, before: Expr, after: Expr, in_outline: bool = False, pace: Pace = iter) -> None:
        """`in_outline` marks a generated binding, or copied code, whole if any of it has changed."""
        self._in_outline = in_outline
        self._whole: list[Node] = []  # All of their text is new, or in a new place.
        self._altered: list[Node] = []  # Their own text is new, whatever is true of their children.
        self._sources: set[Node] = set()  # The nodes of the source that were rewritten.
        self._regrouped: list[Binding] = []  # Each is in another group than it was, and has its name marked.
        self._bared: list[Node] = []  # Each has lost a group around it.
        self._pace = pace
        self._compare(before, after)

    def spans(self, printed: Printed) -> list[Span]:
        """In the text of the tree after the step."""
        starts = [(printed.spans[binding].start, len(binding.name)) for binding in self._regrouped]
        changed = printed.covering(self._whole, self._altered)
        if starts:
            changed = joined(printed.text, [*changed, *[(start, start + length) for start, length in starts]])
        return changed or printed.covering(self._bared, ())

    def replaced(self, text: str, starts: Mapping[Node, int]) -> list[Span]:
        """In the source: the heads of what was rewritten, and all of what moved."""
        moved = [source_of(node) for node in self._whole if not is_generated(node)]
        whole = [Span(starts[node], starts[node] + node.width) for node in moved if node in starts]
        heads = [head_of(node, text, starts[node]) for node in self._sources if node in starts]
        return joined(text, [*whole, *heads])

    def _compare(self, old: Node | None, new: Node) -> None:
        if old is new:
            return
        if isinstance(new, Let) or isinstance(old, Let):
            self._compare_groups(old, new)
        elif not old or _key(old) != _key(new) or (self._in_outline and not new.origin):
            self._add(old, new)
        elif isinstance(new, (Var, Binder)):
            if not isinstance(old, (Var, Binder)) or old.name != new.name:
                self._alter(new)
        else:
            self._compare_children(old.children(), new)

    def _compare_children(self, olds: Sequence[Node], parent: Node) -> None:
        news = parent.children()
        spare = len(news) - len(olds)  # How many more are yet to be inserted than removed.
        if spare < 0:
            self._alter(parent)
        elif spare:
            self._sources.add(source_of(parent))
        at = 0
        for index, new in enumerate(news):
            while spare < 0 and _key(olds[at]) != _key(new):
                at, spare = at + 1, spare + 1
            is_body = isinstance(parent, Fun) and index == len(news) - 1
            is_only_body_left = isinstance(parent, Fun) and at == len(olds) - 1 and not is_body
            if spare > 0 and (at == len(olds) or is_only_body_left or _is_inserted(olds[at], new)):
                spare -= 1
                self._add(None, new)
            else:
                self._compare(olds[at], new)
                at += 1

    def _compare_groups(self, old: Node | None, new: Node) -> None:
        earlier: dict[object, tuple[int, Binding, Let]] = {}
        groups: dict[object, Let] = {}
        while isinstance(old, Let):
            groups[_key(old)] = old
            for binding in old.bindings:
                earlier[_key(binding)] = len(earlier), binding, old
            old = old.body
        ranked = []
        placings = []
        while isinstance(new, Let):
            was = groups.pop(_key(new), None)
            if not was or was.recursive != new.recursive:
                self._alter(new)
            for binding in self._pace(new.bindings):
                if not (found := earlier.get(_key(binding))):
                    self._add(old, binding, is_part=not was)
                    continue
                placings.append(_Placing(binding, found[2], was, new))
                if found[2] is not was:
                    self._blame(found[2])
                if not is_generated(binding):
                    ranked.append((found[0], binding))
                self._compare_bindings(found[1], binding)
            new = new.body
        self._regrouped += _regrouped(placings)
        for vanished in groups.values():
            self._blame(vanished)
            self._bared.append(new)
        self._compare(old, new)
        self._find_overtakers(ranked)

    def _compare_bindings(self, old: Binding, new: Binding) -> None:
        if not (self._in_outline and is_generated(new) and is_generated(new.value)):
            self._compare(old, new)
        elif old is not new and not reads_alike(old, new):
            self._whole.append(new)
            self._blame(new)

    def _find_overtakers(self, ranked: list[tuple[int, Binding]]) -> None:
        """The user's bindings that have come to stand before one that they used to follow."""
        if any([one[0] > other[0] for one, other in pairwise(ranked)]):
            least_after = ranked[-1][0]
            for rank, binding in reversed(ranked):
                if least_after < rank:
                    self._whole.append(binding)
                least_after = min(rank, least_after)

    def _add(self, old: Node | None, new: Node, is_part: bool = False) -> None:
        """Code that was not here. If it is generated, it may have been put around what was."""
        if is_generated(new) and not is_part:
            self._blame(new)
        if not is_generated(new) or is_all_generated(new):
            self._whole.append(new)
        else:
            self._altered.append(new)
            for child in new.children():
                self._compare(old, child)

    def _alter(self, node: Node) -> None:
        self._altered.append(node)
        self._blame(node)

    def _blame(self, node: Node) -> None:
        """A group of helpers is made for the whole program, but replaces none of it."""
        source = source_of(node)
        if not is_generated(node) or isinstance(source, (Binding, Binder, Fun, Var)) or is_letrec(source):
            self._sources.add(source)


class _Placing(NamedTuple):
    binding: Binding
    before: Let  # The group that it was in.
    match: Let | None  # What its present group was, unless that is new.
    group: Let


def _regrouped(placings: Sequence[_Placing]) -> list[Binding]:
    """The bindings that a step about groups is about."""
    arrivals = [each for each in placings if each.before is not each.match]
    # Where a `letrec` is split, all the user's functions are sorted, also those that keep the old keyword.
    split = {each.before for each in arrivals if not each.match and not is_generated(each.binding)}
    # Where a `letrec` and a `let` become one `let`, it is the former's bindings that have changed.
    merged = {
        each.group for each in arrivals if each.match and each.match.recursive and not each.group.recursive
    }
    found = []
    for binding, before, match, group in placings if arrivals else ():
        if group in merged:
            is_marked = before.recursive
        elif before is match:
            is_marked = before in split and before.recursive and is_function(binding)
        else:  # Generated bindings in a new group have only been left behind.
            is_marked = match is not None or not is_generated(binding)
        if is_marked:
            found.append(binding)
    return found


def head_of(node: Node, text: str, start: int) -> Span:
    """The part of a parsed node that names it: a keyword, a name, or `fun` with its parameters."""
    if isinstance(node, Let):
        return Span(start, start + len(node.keyword))
    if isinstance(node, Fun):
        return Span(start, text.find(")", start) + 1)
    return Span(start, start + (node.children()[0] if isinstance(node, (Binding, Call)) else node).width)


def _is_inserted(old: Node, new: Node) -> bool:
    return is_generated(new) and isinstance(new, (Var, Binder)) and _key(old) != _key(new)


def _key(node: Node) -> object:
    """The same for a node in each tree that has it."""
    origin = node.origin
    if not origin or not origin.generated:
        return origin.node if origin else node
    name = ""
    if isinstance(node, Call):
        name = node.callee.name
    elif isinstance(node, Let):
        name = node.bindings[-1].name if node.bindings else ""
    elif isinstance(node, Binding):
        name = node.name
    return origin.node, type(node), name
