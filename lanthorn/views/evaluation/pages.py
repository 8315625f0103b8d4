"""What is shown for a step of a run: the term, the part to be reduced, and the rule in words."""

from collections.abc import Mapping, Sequence

from lanthorn.diagnostic import Span, counted
from lanthorn.printing.fitted_layout import DEFAULT_WIDTH, Style
from lanthorn.printing.spans import RecordingLayout
from lanthorn.runtime.tracing.code import BIND, FUN, IF, Code
from lanthorn.runtime.tracing.costs import compared_with_source
from lanthorn.runtime.tracing.machine import fault_of, run
from lanthorn.runtime.tracing.printer import ValuePrinter
from lanthorn.runtime.tracing.state import END, Closure, State
from lanthorn.runtime.tracing.steps import Reduction
from lanthorn.runtime.tracing.terms import VALUE_LENGTH, Term, term_of
from lanthorn.runtime.values import show
from lanthorn.syntax.rewriting import is_generated, source_of
from lanthorn.syntax.tree import Node
from lanthorn.transform.steps import listed
from lanthorn.views.evaluation.stepper import Stepper
from lanthorn.views.page import Link, Note, Page, Printed, joined
from lanthorn.views.shown import Shown

_MOST_CODES_AS_WRITTEN = 5_000
_MOST_TOLD = 3  # Of a call's arguments.
_LONGEST_TOLD = 40
_LONGEST_RESULT = 400


def shown_at(stepper: Stepper, state: State, width: int | None) -> Shown:
    shown, program = step_at(stepper, state), stepper.program
    if state.phase == END:
        result = state.values[0]
        value = show(result) if isinstance(result, int) else ValuePrinter(_LONGEST_RESULT).text(result)
        return shown._replace(page=Page(value + "\n", [Link(shown.source, Span(0, len(value)))], [], []))
    step = Reduction.at(state)
    reduced: Sequence[Node] = _parts_reduced(step.before.code)
    if state.steps == 0 and len(stepper.loaded.codes) <= _MOST_CODES_AS_WRITTEN:
        printed = Printed(stepper.root, program.parsed, width)
        page, spans = printed.page(program.starts, links_expressions=True), printed.spans
    else:
        term = term_of(step, stepper.loaded, ValuePrinter(VALUE_LENGTH), defines_callee=True)
        (page, spans), reduced = _page(term, width or DEFAULT_WIDTH, program.starts), term.reduced
    return shown._replace(page=page, changed=joined(page.text, [spans[node] for node in reduced]))


def step_at(stepper: Stepper, state: State) -> Shown:
    """All but the page: the step's number, its rule in words, and its place in the source."""
    program = stepper.program
    shown = Shown(Page("", [], [], []), number=state.steps, source=program.site.span)
    if state.phase == END:
        value = ValuePrinter(_LONGEST_TOLD).text(state.values[0])
        cost = compared_with_source(state.steps, program) if stepper.strategy else ""
        explanation = f"The program's value is `{value}`, after {counted(state.steps, 'step')}"
        explanation += f": {cost}." if cost else "."
        return shown._replace(rule="value", explanation=explanation, count=state.steps)
    step = Reduction.at(state)
    if step.fails:
        fault = fault_of(step.after)
        explanation = f"{fault.message[0].upper()}{fault.message[1:]}. {fault.hint}".strip()
        places = _in_source([fault.node], program.text, program.starts)
        return shown._replace(rule="error", explanation=explanation, count=state.steps, replaced=places)
    places = _in_source(_parts_reduced(step.before.code), program.text, program.starts)
    return shown._replace(rule=step.rule, explanation=_explanation(step, ValuePrinter()), replaced=places)


def _parts_reduced(code: Code) -> Sequence[Node]:
    return code.bindings if code.kind == BIND and code.bindings else [code.node]


def _in_source(nodes: Sequence[Node], text: str, starts: Mapping[Node, int]) -> list[Span]:
    """The user's own code among them, or if there is none, what they were made for."""
    sources = [source_of(node) for node in [node for node in nodes if not is_generated(node)] or nodes]
    return joined(text, [Span(starts[source], starts[source] + source.width) for source in sources])


def _explanation(step: Reduction, printer: ValuePrinter) -> str:
    state, operands = step.before, step.operands
    values = [printer.text(value, _LONGEST_TOLD) for value in operands[:_MOST_TOLD]]
    if state.code.kind == BIND:
        return _binding_explanation(step, values)
    if state.code.kind == IF:
        branch = "then" if operands[0] else "else"
        return f"The test is `{values[0]}`, so the `if` becomes its `{branch}` branch."
    callee = state.callee()
    if not isinstance(callee, Closure):
        result = run(state._replace(frames=None), 1).values[0]
        return f"`{callee}` is built in: `{callee}({', '.join(values)})` is `{printer.text(result)}`."
    routine = callee.routine
    pairs = [f"`{value}` for `{param.name}`" for param, value in zip(routine.params, values, strict=False)]
    pairs += ["so on"] * (len(operands) > _MOST_TOLD)
    given = " and ".join([", ".join(pairs[:-1]), pairs[-1]] if pairs[1:] else pairs)
    name = callee.label or printer.text(callee, _LONGEST_TOLD)
    sentence = f"The call becomes the body of `{name}`" + (f", with {given}." if given else ".")
    if routine.variable and routine.body.kind == FUN:
        sentence += " That is a `fun`, so the result is a closure, which is written as this call."
    return sentence


def _binding_explanation(step: Reduction, values: Sequence[str]) -> str:
    code = step.before.code
    if not code.variables:
        return f"This `{step.rule}` binds nothing, so it becomes its body."
    if not code.functions:
        return f"`{code.variables[0].name}` is bound, so `{values[0]}` takes its place wherever it is used."
    functions = listed([value.label for value in step.operands if isinstance(value, Closure)])
    if step.rule == "letrec":
        if len(code.functions) > 1:
            return f"The functions {functions} are bound together, so each can call the others."
        return f"The function {functions} is bound, and can call itself."
    if len(code.functions) > 1:
        return f"The functions {functions} are bound, each with the values that it uses."
    return f"The function {functions} is bound, with the values that it uses."


def _page(term: Term, width: int, starts: Mapping[Node, int]) -> tuple[Page, Mapping[Node, Span]]:
    layout = RecordingLayout(Style(width))
    term.write(layout)
    spans, text = layout.recorder.finish(), "".join(layout.pieces) + "\n"
    links, notes = [], []
    generated: list[tuple[int, int]] = []
    for node, span in spans.items():
        if origin := node.origin:
            start = starts[origin.node]
            links.append(Link(Span(start, start + origin.node.width), span))
            if origin.note and not node.children():
                notes.append(Note(span, origin.note))
            if origin.generated:
                edges = [span.start, *[edge for child in node.children() for edge in spans[child]], span.end]
                generated += zip(edges[::2], edges[1::2], strict=True)
    return Page(text, links[::-1], joined(text, generated), notes), spans
