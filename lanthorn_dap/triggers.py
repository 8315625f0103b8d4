"""What a breakpoint does where it has been placed: its condition, its hit count and its log message."""

import operator
import re
from array import array
from bisect import bisect_right
from collections.abc import Callable

from lanthorn.runtime.tracing.code import Code
from lanthorn.runtime.tracing.machine import SLICE, run
from lanthorn.runtime.tracing.printer import ValuePrinter
from lanthorn.runtime.tracing.state import ENTER, State
from lanthorn_dap.arguments import Refused
from lanthorn_dap.expressions import Expression
from lanthorn_dap.inspection import LONGEST_VALUE

_HIT_CONDITION = re.compile(r"(==?|[<>]=?|%)?\s*([0-9]{1,18})")
_COMPARISONS: dict[str, Callable[[int, int], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "%": lambda hits, period: hits % period == 0,
}
_INTERPOLATION = re.compile(r"\{\s*([^{}\s][^{}]*)\}")


class Condition:
    """The codes at which a breakpoint stands, and what must be true there."""

    def __init__(self, text: str, codes: list[Code]) -> None:
        self.text = text
        try:
            self.at = {code: Expression(text, code) if text else None for code in codes}
        except Refused as refusal:
            raise Refused(f"The condition has an error. {refusal}") from None

    def holds(self, state: State, warn: Callable[[str], None] | None = None) -> bool:
        """One that cannot be decided holds, so that the user sees why."""
        if state.phase != ENTER or state.code not in self.at:
            return False
        expression = self.at[state.code]
        try:
            value = expression.value(state.scope, state) if expression else True
            if not isinstance(value, bool):
                raise Refused(f"Expected boolean: {ValuePrinter().text(value)}")
        except Refused as refusal:
            if warn:
                warn(f"The condition `{self.text}` failed. {refusal}")
            return True
        return value


class HitCounter:
    """Counts from the start of the run, so a hit has the same number from whichever side it is reached."""

    def __init__(self, condition: Condition, first: State) -> None:
        self._condition = condition
        self._times = array("q")
        self._count(first)

    def _count(self, state: State) -> None:
        self._counted = state
        if self._condition.holds(state):
            self._times.append(state.time)

    def follow(self, before: State, after: State) -> None:
        """The run has gone from one state to the other, with no hit between them."""
        if before.time <= self._counted.time < after.time:
            self._count(after)

    def hits_up_to(self, state: State) -> int:
        while self._counted.time < state.time:  # Replays what ran before the breakpoint was set.
            moves = min(SLICE, state.time - self._counted.time)
            self._count(run(self._counted, moves, self._condition.at))
        return bisect_right(self._times, state.time)


def hit_test(text: str) -> Callable[[int], bool]:
    found = _HIT_CONDITION.fullmatch(text)
    if not found or (int(found[2]) == 0 and found[1] not in (">", ">=")):
        raise Refused(f"`{text}` is no hit count. Hits count from 1: write 5, >= 5, < 5 or % 5.")
    compare, number = _COMPARISONS.get(found[1], operator.eq), int(found[2])
    return lambda hits: compare(hits, number)


class LogMessage:
    """Text with expressions in braces."""

    def __init__(self, template: str, within: Code) -> None:
        pieces = _INTERPOLATION.split(template)
        self._texts = pieces[::2]
        try:
            self._expressions = [Expression(piece, within) for piece in pieces[1::2]]
        except Refused as refusal:
            raise Refused(f"The log message has an error. {refusal}") from None

    def at(self, state: State) -> str:
        message, printer = self._texts[0], ValuePrinter(LONGEST_VALUE)
        for expression, text in zip(self._expressions, self._texts[1:], strict=True):
            try:
                message += printer.text(expression.value(state.scope, state)) + text
            except Refused as refusal:
                message += f"<error: {refusal}>{text}"
        return message
