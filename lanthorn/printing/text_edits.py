"""From a rewritten tree to the smallest changes of text that give it."""

from bisect import bisect_left
from itertools import accumulate
from typing import NamedTuple

from lanthorn.diagnostic import Edit
from lanthorn.printing.fitted_layout import Style
from lanthorn.printing.kept_layout import KeptLayout
from lanthorn.printing.shifts import LINE_OPENING, Shift
from lanthorn.printing.source_layout import SourceLayout
from lanthorn.syntax.lines import indent_at
from lanthorn.syntax.parsed import Parsed
from lanthorn.syntax.rewriting import source_of
from lanthorn.syntax.tree import Expr, Node

_MOST_LINE_EDITS = 1_000
_MOST_LINES_MOVED = 20  # A longer group that becomes several is not indented further.
_SLACK = 10  # Characters that may be added to a line already past the width, before it is broken.


class _Copied(NamedTuple):
    """A piece of text that is the same before and after: where it stood, and where it stands."""

    source: int
    target: int
    length: int


class _EditLayout(KeptLayout):
    def __init__(self, source: SourceLayout, style: Style) -> None:
        super().__init__(source, style, _MOST_LINES_MOVED)
        self.copied: dict[int, int] = {}  # For each piece that is the source's, unchanged: where it stood.
        self._outgrown: set[int] = set()  # Long lines that are broken after all.

    def may_stay_long(self, node: Node) -> bool:
        """Whoever wrote a line past the width does not want it broken, unless we add much to it."""
        old = source_of(node)
        length = self.source.line_length(old)
        if not self.style.width < length < 2 * self.style.width:
            return length > self.style.width
        if node is not old and self.source.is_one_line(old) and self.flat_width(node) > old.width + _SLACK:
            self._outgrown.add(self.source.line(old))
        return self.source.line(old) not in self._outgrown

    def widest(self, lengths: list[int]) -> int:
        return max(filter(self.style.width.__ge__, lengths), default=0)

    def copy(self, node: Node, shift: Shift) -> None:
        position = self.source.start(node)
        text = self.source.text[position : position + node.width]
        moved = shift.applied(text)
        if moved == text:
            self._put_copied(text, position)
        elif moved.count("\n") > _MOST_LINE_EDITS:
            self.put_lines(moved)
        else:
            # Line by line, so that the edits touch only the indentation.
            done = 0
            for opening in LINE_OPENING.finditer(text):
                self._put_copied(text[done : opening.start()], position + done)
                self.put_lines(shift.applied(opening[0]))
                done = opening.end()
            self._put_copied(text[done:], position + done)

    def _put_copied(self, text: str, start: int) -> None:
        if text:
            self.put_lines(text)
            self.copied[len(self.pieces) - 1] = start


def text_edits(parsed: Parsed, new_root: Expr, style: Style) -> list[Edit]:
    """`new_root` is made of the parsed tree's nodes and of nodes whose origins are among them."""
    source = parsed.text
    layout = _EditLayout(SourceLayout(parsed, new_root, style), style)
    layout.margin = indent_at(source, parsed.start)
    layout.column = layout.columns(layout.margin)
    target = layout.text_of(new_root)
    bounds = list(accumulate(map(len, layout.pieces), initial=0))
    copied = [
        _Copied(start, bounds[piece], len(layout.pieces[piece])) for piece, start in layout.copied.items()
    ]

    edits = []
    in_source, in_target = parsed.start, 0
    for stays in [*_most_in_order(copied), _Copied(parsed.start + parsed.root.width, len(target), 0)]:
        if stays.source < in_source:
            continue
        old, new = source[in_source : stays.source], target[in_target : stays.target]
        if old != new:
            edits.append(_trimmed(in_source, old, new))
        in_source, in_target = stays.source + stays.length, stays.target + stays.length
    return edits


class _Subsequence(NamedTuple):
    """Copied pieces that are in the same order before and after, as a linked list from the last."""

    characters: int
    last: _Copied
    earlier: int  # An index among all the subsequences, or -1.


def _most_in_order(copied: list[_Copied]) -> list[_Copied]:
    """The pieces that no edit need touch: the heaviest increasing subsequence, weighed in characters."""
    found: list[_Subsequence] = []
    # Those worth extending: each ends later in the source than the one before, and holds more.
    ends: list[int] = []
    best: list[int] = []
    for piece in copied:
        place = beaten = bisect_left(ends, piece.source)
        earlier = best[place - 1] if place else -1
        characters = piece.length + (found[earlier].characters if place else 0)
        while beaten < len(best) and found[best[beaten]].characters <= characters:
            beaten += 1
        ends[place:beaten], best[place:beaten] = [piece.source], [len(found)]
        found.append(_Subsequence(characters, piece, earlier))
    staying = []
    index = best[-1] if best else -1
    while index >= 0:
        _, piece, index = found[index]
        staying.append(piece)
    return staying[::-1]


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
