"""What the view `closures` shows for a step of a run."""

from collections.abc import Mapping

from lanthorn.diagnostic import Span
from lanthorn.runtime.tracing.heap import Heap, live_roots
from lanthorn.runtime.tracing.state import Closure, State
from lanthorn.syntax.rewriting import is_generated, source_of
from lanthorn.views.evaluation.graph import Box, graph_of
from lanthorn.views.evaluation.graph_text import caption, cycle_in_caption, outline
from lanthorn.views.evaluation.pages import step_at
from lanthorn.views.evaluation.stepper import Stepper
from lanthorn.views.focus import Focus
from lanthorn.views.page import Link, Page
from lanthorn.views.shown import Shown

_MOST_CLOSURES = 5_000
_MOST_FRAMES = 2_000


def closures_at(stepper: Stepper, state: State, width: int | None) -> Shown:
    """The graph is in `extra`, where each node's `source` is still a span."""
    heap = Heap(live_roots(stepper.loaded, state, _MOST_FRAMES), _MOST_CLOSURES)
    graph, starts = graph_of(heap), stepper.program.starts

    def place(box: Box) -> Span:
        fun = source_of(box.closure.routine.node)
        return Span(starts[fun], starts[fun] + fun.width)

    def is_new(box: Box) -> bool:
        return box.closure.born == state.steps

    text, labels, generated, entries = outline(graph)
    nodes = [
        {
            **{"id": box.id, "label": box.label, "values": box.values, "names": box.names},
            **{"source": place(box), "generated": is_generated(box.closure.routine.node)},
            **{"cycle": box.cycle, "new": is_new(box), "folded": box.folded},
        }
        for box in graph.boxes
    ]
    edges = [
        {"from": source, "to": target, "name": name, "cycle": cycle}
        for source, target, name, cycle in graph.arrows
    ]
    shown = step_at(stepper, state)
    about = caption(heap, graph, stepper.strategy is not None)
    return shown._replace(
        page=Page(text, [Link(place(box), span) for box, span in labels], generated, []),
        explanation=f"{about} {shown.explanation}" if shown.count is not None else about,
        changed=[span for box, span in labels if is_new(box)],
        focus=Focus(_to_reveal(heap, entries, state.steps), [Span(0, len(text) - 1)]),
        extra={"graph": {"nodes": nodes, "edges": edges, "folded": graph.folded}},
    )


def _to_reveal(heap: Heap, entries: Mapping[Closure, Span], step: int) -> Span:
    """What the last step made. The caption's cycle comes before closures that the outermost `let`s bind."""
    outermost = {closure for closure, variable in heap.roots if variable and variable.is_outermost}
    new = [closure for closure in entries if closure.born == step]
    for closures in ([each for each in new if each not in outermost], cycle_in_caption(heap), new):
        if spans := [entries[closure] for closure in closures if closure in entries]:
            return Span(min(spans).start, max(spans).end)
    return Span(0, 0)
