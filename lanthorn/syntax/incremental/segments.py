"""Long expressions, cut into parts that outlive an edit.

The way from a node to its widest part, and on to that one's widest, is its spine: a chain of `let … in` or
`else if` is one. A segment is a few dozen levels of a spine with all that hangs from them, less the
expression that they lead to, its core. An edit in the core leaves the segment as it is.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from operator import attrgetter
from typing import Any, NamedTuple

from lanthorn.syntax.tree import RUN_LENGTH, Binding, Call, Expr, Fun, If, Let, Node, Postponed, Run

WIDE = 200  # In characters. A narrower expression is quicker to read again than to keep.
_MOST_LEVELS = 40
_LONGEST_ENCLOSED_CHAIN = 6
_MOST_CHARACTERS = 1_200

_width = attrgetter("width")
_height = attrgetter("height")


class _Level(NamedTuple):
    """A node of a spine without the child on it, which would keep an old version of the tree alive."""

    kind: type[Node]
    before: tuple[Any, ...]
    after: tuple[Any, ...]
    own_width: int
    offsets: Sequence[int]  # As they were with a child of this width:
    child_width: int
    recursive: bool = False
    in_offset: int = 0
    runs: Sequence[Run] = ()

    def around(self, child: Node) -> Any:
        kind, before, after, own_width, offsets, child_width, recursive, in_offset, runs = self
        parts: Any = (*before, child, *after)
        width = own_width + child.width
        if after:
            growth, moved = child.width - child_width, len(before) + 1
            offsets = [*offsets[:moved], *map(growth.__add__, offsets[moved:])]
            if kind is Let:
                in_offset += growth
                runs = [Run(parts[:-1], [at - offsets[0] for at in offsets[:-1]])]
        if kind is Let:
            return Let(recursive, parts[:-1], parts[-1], None, width, offsets, in_offset, runs)
        if kind is If:
            return If(parts[0], parts[1], parts[2], None, width, offsets)
        if kind is Fun:
            return Fun(before, parts[-1], None, width, offsets)
        if kind is Call:
            call = Call(parts[0], parts[1:], None, width, offsets)
            call.postpones = type(child) is Postponed
            return call
        return Binding(parts[0], parts[1], None, width, offsets)


class Segment:
    def __init__(self, levels: Sequence[_Level]) -> None:
        self._levels = levels  # Outermost first.
        self.places = [len(level.before) for level in levels]  # Which child the spine goes on to.
        self.lead = sum([level.offsets[len(level.before)] for level in levels])  # How far in the core starts.
        self.own_width = sum([level.own_width for level in levels])
        self.kinds = {level.kind for level in levels}
        self.is_prefix = Call not in self.kinds and not any([level.after for level in levels])
        self.has_letrec = any([level.recursive for level in levels])
        self._split = _split(levels)
        # Caches that belong to the analysis layer.
        self.summary: Any = None
        self.memos: Sequence[Any] = ()

    def sides(self) -> list[Node]:
        """All that hangs from the spine."""
        return [side for level in self._levels for side in level.before + level.after]

    def spine(self, head: Node) -> list[Node]:
        """The nodes from the head down, short of the core."""
        nodes = [head]
        for place in self.places[:-1]:
            nodes.append(nodes[-1].children()[place])
        return nodes

    def around(self, core: Expr) -> Expr:
        """A new head, for another core. The spine below it is postponed."""
        top, rest, width, depth, height = self._split
        below = core
        if rest:
            height = max(height, depth + core.height)
            below = Postponed(partial(_built, rest, core), width + core.width, height)
        head = _built(top, below)
        head.segment = self, core  # type: ignore[misc]
        return head


def _split(levels: Sequence[_Level]) -> tuple[Sequence[_Level], Sequence[_Level], int, int, int]:
    """The levels of the head, the rest, and the rest's width, depth and least height."""
    count = 0
    while count < len(levels) and levels[count].kind is Let and levels[count].after:
        count += 2  # Neither a binding nor its value can be postponed.
    count += 1
    rest = levels[count:]
    depth = height = 0
    for level in rest:
        if level.kind is not Binding:
            depth += 1
            height = max(height, depth + max([0, *map(_height, level.before + level.after)]))
    return levels[:count], rest, sum([level.own_width for level in rest]), depth, height


def _built(levels: Sequence[_Level], core: Expr) -> Expr:
    for level in reversed(levels):
        core = level.around(core)
    return core


def segment_from(head: Expr) -> tuple[Segment, Expr] | None:
    """The segment that starts at a parsed expression, and its core. It is cut when first asked for."""
    if head.segment:
        return head.segment
    levels: list[_Level] = []
    node: Any = head
    room = _MOST_LEVELS
    while (place := _way_on(node)) is not None:
        # What a group binds depends on its functions' heads, so a core is never one, nor a binding.
        is_due = type(node) is Binding or (type(node) is Fun and levels and levels[-1].kind is Binding)
        if levels and not is_due and not _has_room(node, room - len(levels), head.width - node.width):
            break
        level, node = _level(node, place)
        levels.append(level)
        # An enclosing level is opened by an edit near either end, or an error within: keep its segment short.
        if level.after or level.kind is Call:
            room = min(len(levels) + _LONGEST_ENCLOSED_CHAIN, _MOST_LEVELS // 2)
    made = (Segment(levels), node) if levels else None
    if made and not head.segment:  # Another thread may have been quicker.
        head.segment = made  # type: ignore[misc]
    return head.segment


def _has_room(node: Node, levels: int, own_width: int) -> bool:
    """Whether a segment that is so wide, and may have so many more levels, can go on into a node."""
    # A segment below is taken in whole or not at all, so that edits neither shift nor crumble them.
    if node.segment:
        levels -= len(node.segment[0].places) - 1
        own_width += node.segment[0].own_width
    return node.width >= WIDE and levels > 0 and own_width < _MOST_CHARACTERS


def is_most_of(let: Let, binding: Binding) -> bool:
    return 2 * binding.width > let.width


def _way_on(node: Node) -> int | None:
    """Which child a spine goes on to. It ends where there are many runs, as those are kept one by one."""
    if isinstance(node, Let):
        if len(node.bindings) > RUN_LENGTH:
            return None
        if 2 * node.body.width < node.width and node.bindings:
            widest = max(node.bindings, key=_width)
            if is_most_of(node, widest):
                return node.bindings.index(widest)
    elif isinstance(node, Call) and node.runs:
        return None
    elif isinstance(node, (If, Call)):
        first = int(isinstance(node, Call))
        widths = list(map(_width, node.children()[first:]))
        return first + len(widths) - 1 - widths[::-1].index(max(widths)) if widths else None
    return len(node.offsets) - 1 if node.offsets else None


def _level(node: Node, place: int) -> tuple[_Level, Node]:
    children = tuple(node.children())
    child, after = children[place], children[place + 1 :]
    fields = type(node), children[:place], after, node.width - child.width, node.offsets, child.width
    if isinstance(node, Let):
        return _Level(*fields, node.recursive, node.in_offset, () if after else node.runs), child
    return _Level(*fields), child
