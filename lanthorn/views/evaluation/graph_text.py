"""A graph of closures in words, as indented text, and in Graphviz's DOT."""

import textwrap
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from lanthorn.diagnostic import Span, counted
from lanthorn.runtime.tracing.heap import Heap
from lanthorn.runtime.tracing.printer import ValuePrinter
from lanthorn.runtime.tracing.state import Closure
from lanthorn.syntax.rewriting import is_generated
from lanthorn.transform.steps import listed
from lanthorn.views.evaluation.graph import Arrow, Box, Graph, label_of

_CYCLE = "  ↺ cycle"
_CYCLE_COLOUR = "#c2410c"


def caption(heap: Heap, graph: Graph, is_desugared: bool) -> str:
    """With code between backticks."""
    if not graph.boxes:
        return "No closure is alive here."
    if heap.cycles:
        sentences = [_about_cycles(heap)]
    elif is_desugared:
        sentences = [
            "There is no cycle: a closure holds only older ones, so no cell ever has to be filled in later."
        ]
    else:
        sentences = ["There is no cycle here."]
    if graph.folded:
        total = ("" if heap.is_whole else "over ") + counted(len(heap.holds), "closure")
        sentences.append(f"There are {total}, so chains are folded: {graph.folded:,} of them share boxes.")
    return " ".join(sentences)


def cycle_in_caption(heap: Heap) -> Sequence[Closure]:
    return max(heap.cycles, key=len, default=())


def _about_cycles(heap: Heap) -> str:
    printer, cycle = ValuePrinter(), cycle_in_caption(heap)
    names = listed([label_of(closure, printer) for closure in cycle])
    held = f"{names} hold each other in a cycle" if cycle[1:] else f"{names} holds itself, which is a cycle"
    others = f" (there are {len(heap.cycles):,} in all)" if heap.cycles[1:] else ""
    return f"{held}{others}. To tie such a knot, `letrec` must leave a cell empty and fill it in later."


class Outline(NamedTuple):
    text: str
    labels: list[tuple[Box, Span]]  # Each mention of a box.
    generated: list[Span]
    entries: dict[Closure, Span]  # The line that unfolds each box, with the numbers under it.


def outline(graph: Graph) -> Outline:
    """A closure is unfolded once: at the margin if it has a name in scope, and else where it is first met."""
    boxes = {box.id: box for box in graph.boxes}
    arrows: dict[str, list[Arrow]] = {box.id: [] for box in graph.boxes}
    for arrow in graph.arrows:
        arrows[arrow.source].append(arrow)
    at_margin = _at_margin(graph, arrows)
    unfolded = {box.id for box in at_margin}
    lines: list[str] = []
    labels, entries, length = [], {}, 0
    pending: list[tuple[int, Box, Arrow | None]] = [(0, box, None) for box in reversed(at_margin)]
    while pending:
        depth, box, by = pending.pop()
        head = "".join([f"{name} = " for name in box.names])
        if by:
            head = "  " * depth + ("→ " if by.name == box.label else f"{by.name} → ")
        labels.append((box, Span(length + len(head), length + len(head) + len(box.label))))
        rows = [head + box.label + _CYCLE * (by.cycle if by else box.cycle)]
        if not by or box.id not in unfolded:
            unfolded.add(box.id)
            rows += [f"{'  ' * (depth + 1)}{name} = {text}" for name, text in box.values.items()]
            pending += [(depth + 1, boxes[arrow.target], arrow) for arrow in reversed(arrows[box.id])]
            entries[box.closure] = Span(length, length + len("\n".join(rows)))
        lines += rows
        length += sum(map(len, rows)) + len(rows)
    generated = [span for box, span in labels if is_generated(box.closure.routine.node)]
    return Outline("\n".join(lines or ["(no closures)"]) + "\n", labels, generated, entries)


def _at_margin(graph: Graph, arrows: Mapping[str, Sequence[Arrow]]) -> list[Box]:
    """Those with names, and then enough other roots to lead to all the rest, newest first."""
    named = [box for box in graph.boxes if box.names or (box.is_root and box.closure.name and not box.folded)]
    chosen, reached = {box.id for box in named}, set[str]()
    for box in [*named, *graph.boxes[::-1]]:
        if box.id not in reached:
            chosen.add(box.id)
            pending = [box.id]
            while pending:
                reached.add(source := pending.pop())
                pending += [arrow.target for arrow in arrows[source] if arrow.target not in reached]
    return [box for box in graph.boxes if box.id in chosen]


def dot(graph: Graph, title: str) -> str:
    lines = [
        "digraph closures {",
        f"  label={_quoted(textwrap.wrap(title, 60))};",
        "  node [shape=box, fontname=monospace];",
    ]
    lines.append("  edge [fontname=monospace];")
    in_cycle = f', color="{_CYCLE_COLOUR}", penwidth=2'
    for box in graph.boxes:
        rows = [
            " = ".join([*box.names, box.label]),
            *[f"{name} = {text}" for name, text in box.values.items()],
        ]
        style = in_cycle * box.cycle + ", style=dashed" * bool(box.folded)
        lines.append(f"  {box.id} [label={_quoted(rows)}{style}];")
    for arrow in graph.arrows:
        lines.append(
            f"  {arrow.source} -> {arrow.target} [label={_quoted([arrow.name])}{in_cycle * arrow.cycle}];"
        )
    return "\n".join([*lines, "}"]) + "\n"


def _quoted(rows: Sequence[str]) -> str:
    """Names and values hold no quotation mark or backslash."""
    return '"' + "\\n".join(rows) + '"'
