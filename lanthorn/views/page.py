"""One text of a view, with what an editor needs to show it beside its source."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from lanthorn.diagnostic import Span
from lanthorn.syntax.printer import pretty_with_spans
from lanthorn.syntax.tree import Binder, Binding, Expr, Let, Node, Var

# Wraps a long loop, so that a server can pause or abandon it.
Pace = Callable[[Iterable[Any]], Iterable[Any]]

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


class ShownStep(NamedTuple):
    rule: str
    explanation: str
    page: Page
    changed: Sequence[Span]


class Printed:
    """A tree in `pretty`'s layout, with the final newline."""

    def __init__(self, tree: Expr) -> None:
        self.tree = tree
        text, self.spans = pretty_with_spans(tree)
        self.text = text + "\n"

    def own_text(self, node: Node) -> list[Span]:
        """The parts of a node that are not its children: its keywords and punctuation, or all of a name."""
        start, end = self.spans[node]
        parts = []
        for child in node.children():
            inner = self.spans[child]
            parts.append(Span(start, inner.start))
            start = inner.end
        return [*parts, Span(start, end)]

    def joined(self, spans: Iterable[Span]) -> list[Span]:
        """In order, without white space at their ends, and as one where only that and commas part them."""
        text = self.text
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

    def page(self, starts: Mapping[Node, int], most_nodes: int, pace: Pace) -> Page:
        """`starts` places the source's nodes. Past `most_nodes`, only bindings and groups are linked."""
        in_detail = len(self.spans) <= most_nodes
        links, generated, notes = [], [], []
        # Each node, with the source of the nearest link around it.
        pending: list[tuple[Node, Span | None]] = [(self.tree, None)]
        for node, around in pace(pending):
            origin, target = node.origin, self.spans[node]
            is_generated = origin is not None and origin.generated
            source = origin.node if origin else node
            start = starts.get(source)
            if start is not None and (in_detail or not around or isinstance(node, (Binding, Let))):
                span = Span(start, start + source.width)
                adds_nothing = (
                    is_generated and around and span.start <= around.start and around.end <= span.end
                )
                if not adds_nothing:
                    links.append(Link(span, target))
                    around = span
            if isinstance(node, (Var, Binder)):
                if is_generated:
                    generated.append(target)
                if origin and origin.note and in_detail:
                    notes.append(Note(target, origin.note))
            elif origin or in_detail or node.height > 1:
                if is_generated:
                    generated += self.own_text(node)
                pending += [(child, around) for child in node.children()]
        return Page(self.text, links, self.joined(generated), notes)
