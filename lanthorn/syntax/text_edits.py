"""From a rewritten tree to the smallest changes of text that give it."""

from bisect import bisect_left
from collections.abc import Mapping
from itertools import accumulate
from typing import NamedTuple

from lanthorn.diagnostic import Edit
from lanthorn.syntax.layout import Style
from lanthorn.syntax.lines import indent_at
from lanthorn.syntax.parser import Parsed
from lanthorn.syntax.relayout import Relayout
from lanthorn.syntax.tree import Expr, Node


class _Copied(NamedTuple):
    source: int
    target: int
    length: int


def text_edits(parsed: Parsed, starts: Mapping[Node, int], new_root: Expr, style: Style) -> list[Edit]:
    """`new_root` is made of the parsed tree's nodes and of nodes whose origins are among them."""
    source = parsed.text
    layout = Relayout(source, starts, style)
    layout.margin = indent_at(source, parsed.start)
    layout.column = layout.columns(layout.margin)
    target = layout.text_of(new_root)
    bounds = list(accumulate(map(len, layout.pieces), initial=0))
    copied = [
        _Copied(start, bounds[piece], len(layout.pieces[piece])) for piece, start in layout.copied.items()
    ]

    edits = []
    in_source, in_target = parsed.start, 0
    for stays in [*_longest_in_order(copied), _Copied(parsed.start + parsed.root.width, len(target), 0)]:
        if stays.source < in_source:
            continue
        old, new = source[in_source : stays.source], target[in_target : stays.target]
        if old != new:
            edits.append(_trimmed(in_source, old, new))
        in_source, in_target = stays.source + stays.length, stays.target + stays.length
    return edits


def _longest_in_order(copied: list[_Copied]) -> list[_Copied]:
    """The most pieces that can stay where they are; the others have moved."""
    ends: list[int] = []
    last_of_length: list[int] = []
    previous = []
    for index, piece in enumerate(copied):
        length = bisect_left(ends, piece.source)
        previous.append(last_of_length[length - 1] if length else -1)
        ends[length : length + 1] = [piece.source]
        last_of_length[length : length + 1] = [index]
    chain = []
    index = last_of_length[-1] if copied else -1
    while index >= 0:
        chain.append(copied[index])
        index = previous[index]
    return chain[::-1]


def _trimmed(start: int, old: str, new: str) -> Edit:
    # No edit may start or end inside a CRLF: editors have no position for that place.
    prefix = len(old[: _common_length(old, new)].removesuffix("\r"))
    old, new = old[prefix:], new[prefix:]
    suffix = _common_length(old[::-1], new[::-1])
    if suffix and old[-suffix] == "\n" and old[: len(old) - suffix].endswith("\r"):
        suffix -= 1
    return Edit(start + prefix, start + prefix + len(old) - suffix, new[: len(new) - suffix])


def _common_length(one: str, other: str) -> int:
    differences = (at for at, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(differences, min(len(one), len(other)))
