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

from lanthorn.syntax.caches import Memo, Summary
from lanthorn.syntax.tree import RUN_LENGTH, Binding, Call, Expr, Fun, If, Let, Node, Postponed, Run, Segment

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
    offsets: Sequence[int]
    child_width: int  # Of the child that `offsets` were taken with.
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


class _Segment:
    """See `tree.Segment`."""

    def __init__(self, levels: Sequence[_Level]) -> None:
        self._levels = levels  # Outermost first.
        self.places: Sequence[int] = [len(level.before) for level in levels]
        self.lead = sum([level.offsets[len(level.before)] for level in levels])
        self.own_width = sum([level.own_width for level in levels])
        self.kinds = {level.kind for level in levels}
        self.is_prefix = Call not in self.kinds and not any([level.after for level in levels])
        self.has_letrec = any([level.recursive for level in levels])
        self._split = _split(levels)
        self.summary: Summary | None = None
        self.memos: Sequence[Memo] = ()

    def sides(self) -> list[Node]:
        return [side for level in self._levels for side in level.before + level.after]

    def spine(self, head: Node) -> list[Node]:
        nodes = [head]
        for place in self.places[:-1]:
            nodes.append(nodes[-1].children()[place])
        return nodes

    def around(self, core: Expr) -> Expr:
        """Only the head is built now. The levels below it are built if someone asks for its child."""
        top, rest, width, depth, height = self._split
        below = core
        if rest:
            height = max(height, depth + core.height)
            below = Postponed(partial(_built, rest, core), width + core.width, height)
        head = _built(top, below)
        head.segment = self, core  # type: ignore[misc]
        return head


def _split(levels: Sequence[_Level]) -> tuple[Sequence[_Level], Sequence[_Level], int, int, int]:
    """The levels to build at once, and those to postpone, with the width, depth and least height of those."""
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
        # A core is never a binding or the `fun` of one. A `letrec` reads those before it checks any body, so
        # an edit there would change what the segment binds.
        must_go_on = type(node) is Binding or (type(node) is Fun and levels and levels[-1].kind is Binding)
        if levels and not must_go_on and not _has_room(node, room - len(levels), head.width - node.width):
            break
        level, node = _level(node, place)
        levels.append(level)
        # A segment with text after its core is read again after an edit near either of its ends, and after a
        # syntax error in the core. That is often, so such a segment is kept short.
        if level.after or level.kind is Call:
            room = min(len(levels) + _LONGEST_ENCLOSED_CHAIN, _MOST_LEVELS // 2)
    made = (_Segment(levels), node) if levels else None
    if made and not head.segment:  # Another thread may have been quicker.
        head.segment = made  # type: ignore[misc]
    return head.segment


def _has_room(node: Node, levels: int, own_width: int) -> bool:
    """Whether a segment that is so wide, and may have so many more levels, can go on into a node."""
    # An older segment that starts here is absorbed whole or left alone. Cutting into it would move the
    # boundaries of all the segments below, and lose their memos.
    if node.segment:
        levels -= len(node.segment[0].places) - 1
        own_width += node.segment[0].own_width
    return node.width >= WIDE and levels > 0 and own_width < _MOST_CHARACTERS


def is_most_of(let: Let, binding: Binding) -> bool:
    """Such a binding lies on the spine, so its segment caches it."""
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
