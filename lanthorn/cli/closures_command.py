import json

import click

from lanthorn.analysis.program import Program
from lanthorn.cli.loading import file_argument, loaded
from lanthorn.diagnostic import LanthornError
from lanthorn.runtime.errors import Failed
from lanthorn.runtime.tracing.heap import Heap, live_roots, outermost_roots
from lanthorn.runtime.tracing.limited import MANY_STEPS, run_within
from lanthorn.transform.desugar.strategies import STRATEGIES
from lanthorn.transform.steps import plain
from lanthorn.views.evaluation.graph import graph_of
from lanthorn.views.evaluation.graph_text import caption, dot, outline
from lanthorn.views.evaluation.stepper import Stepper


@click.command("closures")
@file_argument
@click.option(
    "--strategy", type=click.Choice(list(STRATEGIES)), help="Run the program as this strategy desugars it."
)
@click.option(
    "--step",
    type=click.IntRange(min=0),
    metavar="N",
    help="Show all that are alive after N steps of the trace.",
)
@click.option(
    "--format", "form", type=click.Choice(["text", "dot", "json"]), default="text", show_default=True
)
@click.option(
    "--max-steps",
    type=click.IntRange(min=1),
    default=MANY_STEPS,
    show_default=True,
    metavar="N",
    help="Without --step, give up if the outermost names are not bound by then.",
)
def command(file: str, strategy: str | None, step: int | None, form: str, max_steps: int) -> None:
    """Show which closures hold which, with cycles marked.

    It starts from those that the outermost `let`s and `letrec`s bind.
    """
    with loaded(file) as program:
        heap = _heap(program, strategy, step, max_steps)
    graph = graph_of(heap, folds=form != "json")
    if form == "json":
        nodes = [{"id": box.id, "label": box.label, "values": box.values} for box in graph.boxes]
        edges = [{"from": arrow.source, "to": arrow.target, "name": arrow.name} for arrow in graph.arrows]
        print(json.dumps({"nodes": nodes, "edges": edges}, ensure_ascii=False, indent=2))
        return
    about = plain(caption(heap, graph, strategy is not None))
    if form == "dot":
        print(dot(graph, about), end="")
    else:
        print(f"{outline(graph).text}\n{about}" if graph.boxes else about)


def _heap(program: Program, strategy: str | None, step: int | None, max_steps: int) -> Heap:
    stepper = Stepper(program, strategy)
    code = stepper.loaded
    if step is not None:
        return Heap(live_roots(code, stepper.at(step)))
    try:
        return Heap(outermost_roots(code, run_within(stepper.timeline.first, max_steps, until=(code.core,))))
    except Failed as failed:
        raise LanthornError(failed.diagnostic(program.starts)) from None
