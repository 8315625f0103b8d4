"""One text of a view, with what an editor needs to show it beside its source."""

import re
from collections import deque
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from itertools import chain, repeat
from typing import Any, NamedTuple, TypeVar

from lanthorn.diagnostic import Span
from lanthorn.printing.kept_text import kept_with_spans
from lanthorn.printing.original_layout import pretty_with_spans
from lanthorn.syntax.parsed import Parsed
from lanthorn.syntax.tree import Binder, Binding, Expr, Fun, Let, Node, Var

T = TypeVar("T")

# Wraps a long loop, so that a server can pause or abandon it.
Pace = Callable[[Iterable[Any]], Iterable[Any]]

# A larger text has no notes, and links less, as the full map would be slow to send after each keystroke.
MOST_NODES_IN_FULL = 20_000
MOST_CHARACTERS_IN_FULL = 100_000  # With a width, where counting the nodes would be much of the work.

MOST_CHARACTERS_ALL_OPENED = (
    15_000  # Past this, a generated binding has a note and a link for its name alone.
)

_NAMES = (Var, Binder)
_GROUPING = (Binding, Let)
_SEPARATORS = re.compile(r"[\s,]*")


class Link(NamedTuple):
    source: Span
    target: Span


class Note(NamedTuple):
    span: Span
    text: str


class Page(NamedTuple):
    text: str
    links: Sequence[Link]  # They nest: the narrowest that holds a place is the one that counts.
    generated: Sequence[Span]
    notes: Sequence[Note]
    is_detailed: bool = True  # Every node is linked.


class Printed:
    """A tree's text, with the final newline: in `pretty`'s layout, or in the user's own within a width."""

    def __init__(self, tree: Expr, parsed: Parsed, width: int | None, in_outline: bool = False) -> None:
        self.tree = tree
        self.spans: Mapping[Node, Span]
        if width is None:
            text, self.spans = pretty_with_spans(tree)
            self.is_small = len(self.spans) <= MOST_NODES_IN_FULL
        else:
            text, self.spans = kept_with_spans(parsed, tree, width, in_outline)
            self.is_small = not in_outline and len(text) <= MOST_CHARACTERS_IN_FULL
        self.text = text + "\n"
        self._opens_all = width is None or len(text) <= MOST_CHARACTERS_ALL_OPENED

    def covering(self, whole: Iterable[Node], own: Iterable[Node]) -> list[Span]:
        """All the text of some nodes, and the text of others less that of their children."""
        return joined(self.text, chain(map(self.spans.__getitem__, whole), self._own_text(own)))

    def _own_text(self, nodes: Iterable[Node]) -> Iterator[tuple[int, int]]:
        for node in nodes:
            start, end = self.spans[node]
            for child_start, child_end in map(self.spans.__getitem__, node.children()):
                yield start, child_start
                start = child_end
            yield start, end

    def page(self, starts: Mapping[Node, int], links_expressions: bool, pace: Pace = iter) -> Page:
        """`starts` places the source's nodes. The user's bindings and groups are linked whatever the size."""
        is_small, spans = self.is_small, self.spans
        links, notes = [], []
        linked: dict[Node, Span] = {}
        whole: list[Node] = []  # The generated nodes that hold none of the user's.
        own: list[Node] = []  # Those that hold some.
        # Siblings, with the source of the nearest link around them, and whether they are inside a whole.
        pending: deque[tuple[Sequence[Node], Span | None, bool]] = deque([([self.tree], None, False)])
        for siblings, outer, is_inside in pace(_emptied(pending)):
            for node in siblings:
                source, is_new, note, _ = node.origin or (node, False, "", "")
                is_whole, around, is_name = is_inside, outer, type(node) in _NAMES
                if is_new and not is_inside:
                    is_whole = is_name or is_all_generated(node)
                    (whole if is_whole else own).append(node)
                if note and is_name and is_small:
                    notes.append(Note(spans[node], note))
                is_wanted = is_small or not outer
                if not is_wanted:
                    is_wanted = links_expressions and not is_new
                    is_wanted |= type(node) in _GROUPING and (links_expressions or not is_new)
                if is_wanted and source in starts:
                    if not (span := linked.get(source)):
                        span = linked[source] = Span(starts[source], starts[source] + source.width)
                    # Generated code adds no link that says less than the one around it.
                    if not (is_new and outer and span[0] <= outer[0] and outer[1] <= span[1]):
                        links.append(Link(around := span, spans[node]))
                if is_name:
                    continue
                if is_whole and not (is_small and self._opens_all):
                    if is_small and isinstance(node, (Let, Binding)):
                        pending.append((node.children()[:-1], around, True))
                elif is_small or links_expressions or node.origin or node.height > 1:
                    pending.append((node.children(), around, is_whole))
        links += _links_of_vanished_groups(starts, linked, links)
        return Page(self.text, links, self.covering(whole, own), notes, is_small)


def landmarks(root: Node, start: int) -> dict[Node, int]:
    """Where a parsed tree's groups, bindings and functions stand: all that a large page needs of `starts`."""
    found = {root: start}
    pending = [(root, start)]
    while pending:
        node, base = pending.pop()
        if isinstance(node, Binding):
            found[node.binder] = base
        for child, offset in zip(node.children(), node.offsets, strict=True):
            if isinstance(child, (Binding, Let, Fun)):
                found[child] = base + offset
            if child.height > 1 or isinstance(child, Binding):
                pending.append((child, base + offset))
    return found


def _emptied(queue: deque[T]) -> Iterator[T]:
    while queue:
        yield queue.popleft()


def joined(text: str, spans: Iterable[tuple[int, int]]) -> list[Span]:
    """In order, without white space at their ends, and as one where only that and commas part them."""
    size = len(text) + 1
    edges: list[int] = []
    # One number for each span takes a third of the memory of a pair.
    for start, end in map(divmod, sorted([start * size + end for start, end in spans]), repeat(size)):
        if edges and (start <= edges[-1] or _SEPARATORS.fullmatch(text, edges[-1], start)):
            edges[-1] = max(edges[-1], end)
        else:
            edges += start, end
    trimmed = []
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        piece = text[start:end].rstrip()
        if length := len(piece.lstrip()):
            trimmed.append(Span(start + len(piece) - length, start + len(piece)))
    return trimmed


def is_all_generated(node: Node) -> bool:
    pending = [node]
    while pending:
        origin = (node := pending.pop()).origin
        if not origin or not origin.generated:
            return False
        pending += node.children()  # The last comes first, and is where the user's code mostly is.
    return True


def _links_of_vanished_groups(
    starts: Mapping[Node, int], linked: Container[Node], links: Sequence[Link]
) -> list[Link]:
    """A group whose bindings have all moved away has become what its body has."""
    vanished = [node for node in starts if isinstance(node, Let) and node not in linked]
    ends = {starts[node] + node.width for node in vanished}
    targets = {source: target for source, target in reversed(links) if source.end in ends} if ends else {}
    found = []
    for node in reversed(vanished):
        span = Span(starts[node], starts[node] + node.width)
        if span not in targets and (target := targets.get(Span(span.start + node.offsets[-1], span.end))):
            targets[span] = target
            found.append(Link(span, target))
    return found
