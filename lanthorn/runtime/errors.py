"""Run-time errors, in the words that the compiler and the tracer share."""

from collections.abc import Mapping
from typing import NamedTuple

from lanthorn.analysis.program import Program
from lanthorn.analysis.scopes import Resolution
from lanthorn.diagnostic import Code, Diagnostic, Related, Span, counted, shortened
from lanthorn.runtime.primitives import OPERATION_OF
from lanthorn.runtime.values import show_briefly
from lanthorn.syntax.rewriting import source_of
from lanthorn.syntax.tree import Call, Node

MAX_CALL_DEPTH = 1_250_000
MAX_TRACED_BITS = 1_000_000  # A few steps of squaring would otherwise take hours.
MORE_STEPS = "The program may never end. If it does, allow it more with `--max-steps`."

*_others, _last = [f"`{name}`" for name, each in OPERATION_OF.items() if int in (each.left, each.right)]
_TAKE_INTEGERS = f"{', '.join(_others)} and {_last} take integers."

_INNERMOST_CALLS = 8
_OUTERMOST_CALLS = 3


class Fault(NamedTuple):
    node: Node
    message: str
    hint: str
    code: Code = "runtime"


class Failed(Exception):
    """A run ended at a fault. `calls` counts the unfinished calls at each place, innermost first."""

    def __init__(self, fault: Fault, calls: Mapping[Node, int]) -> None:
        super().__init__(fault.message)
        self.fault = fault
        self.calls = calls

    def diagnostic(self, starts: Mapping[Node, int]) -> Diagnostic:
        chain = [(call, count) for call, count in self.calls.items() if isinstance(call, Call)]
        left_out = sum([count for _, count in chain[_INNERMOST_CALLS:-_OUTERMOST_CALLS]])
        del chain[_INNERMOST_CALLS:-_OUTERMOST_CALLS]
        related = []
        for index, (call, count) in enumerate(chain):
            message = f"in this call of `{_callee(call)}`" + (f", {count:,} times" if count > 1 else "")
            if left_out and index == _INNERMOST_CALLS - 1:
                message += f", within {counted(left_out, 'call')} not shown"
            related.append(Related(*_span(starts, call), message))
        node, message, hint, code = self.fault
        return Diagnostic(code, *_span(starts, node), message, hint, tuple(related))


def not_a_number(operand: Node, value: object) -> Fault:
    return Fault(operand, f"Expected number: {show_briefly(value)}", _TAKE_INTEGERS)


def bad_operand(operand: Node, value: object, wanted: type) -> Fault:
    return not_a_number(operand, value) if wanted is int else not_a_boolean(operand, value)


def not_a_boolean(test: Node, value: object) -> Fault:
    hint = "The test of an `if` must be `true` or `false`. `eq` gives one of the two."
    return Fault(test, f"Expected boolean: {show_briefly(value)}", hint)


def not_a_function(call: Call, value: object) -> Fault:
    hint = f"`{_callee(call)}` is called here, but its value is not a function."
    return Fault(call.callee, f"Expected function: {show_briefly(value)}", hint)


def wrong_count(call: Call, wanted: int) -> Fault:
    message = f"`{_callee(call)}` takes {counted(wanted, 'argument')}, but is given {len(call.args)}"
    return Fault(call, message, "A call passes exactly one argument for each parameter.")


def too_deep(node: Node) -> Fault:
    message = f"the recursion is deeper than the limit of {MAX_CALL_DEPTH:,} calls"
    hint = "It may never reach a base case. If it does, make it a tail call: those have no limit."
    return Fault(node, message, hint, "limit")


def too_many_steps(node: Node, steps: int, hint: str) -> Fault:
    return Fault(node, f"the run stopped here, at its limit of {counted(steps, 'step')}", hint, "limit")


def trace_too_long(node: Node, steps: int) -> Fault:
    hint = (
        f"Show more with `lanthorn trace --max-steps {steps * 10}`, and fewer with `--skip-dull`. "
        "`--summary` counts the steps, and `lanthorn eval` gives the value alone."
    )
    return Fault(node, f"the trace stopped here, at its limit of {counted(steps, 'step')}", hint, "limit")


def too_long_to_trace(node: Node) -> Fault:
    message = f"the run stopped here, at a number past its limit of {MAX_TRACED_BITS:,} bits"
    return Fault(
        node, message, "Only runs that count their steps have it: plain `lanthorn eval` does not.", "limit"
    )


def out_of_memory(node: Node) -> Fault:
    return Fault(node, "the program ran out of memory", "", "limit")


def runnable(program: Program, root: Node) -> Resolution:
    """The names of the program's tree, or of a rewrite of it. Raises the errors that bar it from running."""
    resolution = program.resolution if root is program.root else Resolution(root)
    if program.parsed.errors or not resolution.well_scoped:
        program.require_no_errors()
        raise ValueError("the rewritten program is not well scoped")
    return resolution


def _span(starts: Mapping[Node, int], node: Node) -> Span:
    source = source_of(node)
    start = starts.get(source, 0)
    return Span(start, start + source.width)


def _callee(call: Call) -> str:
    """The name as the user wrote it."""
    source = source_of(call)
    name = (source if isinstance(source, Call) else call).callee.name
    return shortened(name.partition("$")[0] or name)
