"""What is shown for a step of a run: the term, the part to be reduced, and the rule in words."""

from collections.abc import Mapping, Sequence

from lanthorn.diagnostic import Span, counted, shortened
from lanthorn.printing.fitted_layout import DEFAULT_WIDTH, Layout, Style
from lanthorn.runtime.tracing.code import BIND, IF, Code
from lanthorn.runtime.tracing.machine import fault_of, run
from lanthorn.runtime.tracing.state import END, Closure, State
from lanthorn.runtime.tracing.steps import Reduction
from lanthorn.runtime.tracing.terms import brief, term_of
from lanthorn.runtime.values import show
from lanthorn.syntax.rewriting import is_generated, source_of
from lanthorn.syntax.tree import Node
from lanthorn.transform.steps import listed
from lanthorn.views.evaluation.stepper import Stepper
from lanthorn.views.page import Link, Note, Page, Printed, joined
from lanthorn.views.shown import Shown

_MOST_CODES_AS_WRITTEN = 5_000
_MOST_TOLD = 3  # Of a call's arguments.


def shown_at(stepper: Stepper, state: State, width: int | None) -> Shown:
    program = stepper.program
    whole, starts = program.site.span, program.starts
    if state.phase == END:
        value = show(state.values[0])
        page = Page(value + "\n", [Link(whole, Span(0, len(value)))], [], [])
        explanation = f"This is the program's value, after {counted(state.steps, 'step')}."
        return Shown(page, "value", explanation, state.steps, state.steps, whole)
    step = Reduction.at(state)
    code = step.before.code
    reduced: Sequence[Node] = _parts_reduced(code)
    if state.steps == 0 and len(stepper.loaded.codes) <= _MOST_CODES_AS_WRITTEN:
        printed = Printed(stepper.root, program.parsed, width)
        page, spans = printed.page(starts, links_expressions=True), printed.spans
    else:
        term = term_of(step, stepper.loaded, defines_callee=True)
        layout = _PlacingLayout(Style(width or DEFAULT_WIDTH))
        term.write(layout)
        page, spans, reduced = layout.page(starts), layout.spans, term.reduced
    changed = joined(page.text, [spans[node] for node in reduced])
    if step.fails:
        fault = fault_of(step.after)
        rule, places = "error", _in_source([fault.node], program.text, starts)
        explanation = f"{fault.message[0].upper()}{fault.message[1:]}. {fault.hint}".strip()
    else:
        rule, places = step.rule, _in_source(_parts_reduced(code), program.text, starts)
        explanation = _explanation(step)
    return Shown(
        page, rule, explanation, state.steps, state.steps if step.fails else None, whole, changed, places
    )


def _parts_reduced(code: Code) -> Sequence[Node]:
    return code.bindings if code.kind == BIND and code.bindings else [code.node]


def _in_source(nodes: Sequence[Node], text: str, starts: Mapping[Node, int]) -> list[Span]:
    """The user's own code among them, or if there is none, what they were made for."""
    sources = [source_of(node) for node in [node for node in nodes if not is_generated(node)] or nodes]
    return joined(text, [Span(starts[source], starts[source] + source.width) for source in sources])


def _explanation(step: Reduction) -> str:
    state, operands = step.before, step.operands
    values = [shortened(brief(value), 30) for value in operands[:_MOST_TOLD]]
    if state.code.kind == BIND:
        return _binding_explanation(step, values)
    if state.code.kind == IF:
        return (
            f"The test is {values[0]}, so the `if` becomes its `{'then' if operands[0] else 'else'}` branch."
        )
    callee = state.callee()
    if not isinstance(callee, Closure):
        result = run(state._replace(frames=None), 1).values[0]
        return f"`{callee}` is built in: {callee}({', '.join(values)}) is {brief(result)}."
    pairs = [
        f"{value} for `{param.name}`" for param, value in zip(callee.routine.params, values, strict=False)
    ]
    pairs += ["so on"] * (len(operands) > _MOST_TOLD)
    given = " and ".join([", ".join(pairs[:-1]), pairs[-1]] if pairs[1:] else pairs)
    return f"The call becomes the body of `{callee.label}`" + (f", with {given}." if given else ".")


def _binding_explanation(step: Reduction, values: Sequence[str]) -> str:
    names = [variable.name for variable in step.before.code.variables]
    if not names:
        return f"This `{step.rule}` binds nothing, so it becomes its body."
    if not step.named:
        return f"`{names[0]}` is bound, so {values[0]} takes its place wherever it is used."
    functions = listed([closure.label for closure in step.named])
    if step.rule == "letrec" and step.before.code.functions:
        if len(names) > 1:
            return f"The functions {functions} are bound together, so each can call the others."
        return f"The function {functions} is bound, and can call itself."
    if len(names) > 1:
        return f"The functions {functions} are bound, each with the values that it uses."
    return f"The function {functions} is bound, with the values that it uses."


class _PlacingLayout(Layout):
    def __init__(self, style: Style) -> None:
        super().__init__(style)
        self.spans: dict[Node, Span] = {}
        self._generated: list[Span] = []
        self._length = 0
        self._is_in_generated = False

    def put(self, text: str) -> None:
        if self._is_in_generated:
            self._generated.append(Span(self._length, self._length + len(text)))
        super().put(text)
        self._length += len(text)

    def new_line(self, margin: str) -> None:
        super().new_line(margin)
        self._length += len(self.pieces[-1])

    def write(self, node: Node, after: int = 0) -> None:
        start, was_in_generated = self._length, self._is_in_generated
        self._is_in_generated = is_generated(node)
        super().write(node, after)
        self._is_in_generated = was_in_generated
        self.spans[node] = Span(start, self._length)

    def page(self, starts: Mapping[Node, int]) -> Page:
        text = "".join(self.pieces) + "\n"
        links, notes = [], []
        for node, span in self.spans.items():
            if origin := node.origin:
                start = starts[origin.node]
                links.append(Link(Span(start, start + origin.node.width), span))
                if origin.note and not node.children():
                    notes.append(Note(span, origin.note))
        return Page(text, links[::-1], joined(text, self._generated), notes)
