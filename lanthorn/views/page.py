"""One text of a view, with what an editor needs to show it beside its source."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from typing import Any, NamedTuple

from lanthorn.diagnostic import Span
from lanthorn.printing.kept_text import kept_with_spans
from lanthorn.printing.original_layout import pretty_with_spans
from lanthorn.syntax.parser import Parsed
from lanthorn.syntax.rewriting import source_of
from lanthorn.syntax.tree import Binder, Binding, Expr, Let, Node, Var

# Wraps a long loop, so that a server can pause or abandon it.
Pace = Callable[[Iterable[Any]], Iterable[Any]]

# A larger text has no notes, and links less, as the full map would be slow to send after each keystroke.
MOST_NODES_IN_FULL = 20_000
MOST_CHARACTERS_IN_FULL = 100_000  # With a width, where counting the nodes would be much of the work.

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

    def __init__(self, tree: Expr, parsed: Parsed, width: int | None) -> None:
        self.tree = tree
        self.spans: Mapping[Node, Span]
        if width is None:
            text, self.spans = pretty_with_spans(tree)
            self.is_small = len(self.spans) <= MOST_NODES_IN_FULL
        else:
            text, self.spans = kept_with_spans(parsed, tree, width)
            self.is_small = len(text) <= MOST_CHARACTERS_IN_FULL
        self.text = text + "\n"

    def own_text(self, nodes: Set[Node]) -> list[Span]:
        """The text of these nodes, less that of any other node inside them."""
        children = {child for node in nodes for child in node.children()}
        # The text is in or out of the set by turns, wherever a node differs from its parent.
        edges = sorted([edge for node in children ^ nodes for edge in self.spans[node]])
        return [Span(*pair) for pair in zip(edges[::2], edges[1::2], strict=True)]

    def page(self, starts: Mapping[Node, int], links_expressions: bool, pace: Pace = iter) -> Page:
        """`starts` places the source's nodes. Bindings and groups are linked whatever the size."""
        is_small = self.is_small
        links, notes = [], []
        generated = set()
        # Each node, with the source of the nearest link around it.
        pending: list[tuple[Node, Span | None]] = [(self.tree, None)]
        for node, around in pace(pending):
            origin = node.origin
            source = source_of(node)
            if is_new := is_generated(node):
                generated.add(node)
            if origin and origin.note and is_small and isinstance(node, (Var, Binder)):
                notes.append(Note(self.spans[node], origin.note))
            is_wanted = is_small or (links_expressions and not is_new) or isinstance(node, (Binding, Let))
            if (is_wanted or not around) and source in starts:
                span = Span(starts[source], starts[source] + source.width)
                adds_nothing = is_new and around and span.start <= around.start and around.end <= span.end
                if not adds_nothing:
                    links.append(Link(span, self.spans[node]))
                    around = span
            if origin or is_small or links_expressions or node.height > 1:
                pending += [(child, around) for child in node.children()]
        links += _links_of_vanished_groups(starts, links)
        return Page(self.text, links, joined(self.text, self.own_text(generated)), notes, is_small)


def joined(text: str, spans: Iterable[Span]) -> list[Span]:
    """In order, without white space at their ends, and as one where only that and commas part them."""
    found: list[list[int]] = []
    for start, end in sorted(spans):
        if found and (start <= found[-1][1] or _SEPARATORS.fullmatch(text, found[-1][1], start)):
            found[-1][1] = max(found[-1][1], end)
        else:
            found.append([start, end])
    trimmed = []
    for start, end in found:
        piece = text[start:end].rstrip()
        if length := len(piece.lstrip()):
            trimmed.append(Span(start + len(piece) - length, start + len(piece)))
    return trimmed


def is_generated(node: Node) -> bool:
    return node.origin is not None and node.origin.generated


def _links_of_vanished_groups(starts: Mapping[Node, int], links: Sequence[Link]) -> list[Link]:
    """A group whose bindings have all moved away has become what its body has."""
    targets = dict(links[::-1])
    found = []
    for node, start in reversed(list(starts.items())):
        if isinstance(node, Let):
            span = Span(start, start + node.width)
            if span not in targets and (target := targets.get(Span(starts[node.body], span.end))):
                targets[span] = target
                found.append(Link(span, target))
    return found
