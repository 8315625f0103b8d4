"""What a client sees of one state: its stack, scopes and variables."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from lanthorn.diagnostic import counted, shortened
from lanthorn.printing.original_layout import pretty
from lanthorn.runtime.tracing.code import Code, Routine, Variable, in_scope
from lanthorn.runtime.tracing.machine import fault_of
from lanthorn.runtime.tracing.printer import Place, ValuePrinter
from lanthorn.runtime.tracing.state import FAILED, Closure, Scope, State, Value, look_up
from lanthorn.runtime.tracing.steps import is_generated
from lanthorn.runtime.values import show
from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.lexer import KEYWORDS
from lanthorn.syntax.tree import Call
from lanthorn_dap.arguments import Refused
from lanthorn_dap.expressions import Expression
from lanthorn_dap.target import Target
from lanthorn_dap.wire import Json

MOST_FRAMES = 5_000  # In one answer.
LONGEST_VALUE = 400  # Characters, where a value has a line of its own.


class _Activation(NamedTuple):
    """One unfinished call, or the program."""

    code: Code
    scope: Scope
    tail_calls: int  # How many led to it, each taking the place of the one before.


class _Shown(NamedTuple):
    name: str
    value: Value
    is_in_scope: bool = False


class Inspection:
    def __init__(self, target: Target, state: State) -> None:
        self._target = target
        self._state = state
        self._printer = ValuePrinter()
        self._unfoldable: list[Closure | list[_Shown]] = []

    def _activations(self) -> Iterator[_Activation]:
        code, scope = self._state.code, self._state.scope
        for site, caller, tail, _ in self._state.calls():
            yield _Activation(code, scope, tail[0] if tail else 0)
            code, scope = site, caller
        yield _Activation(code, scope, 0)

    def _activation(self, frame_id: int | None) -> _Activation:
        """With no frame, the program's own."""
        frame_id = self._state.depth + 1 if frame_id is None else frame_id
        if not 1 <= frame_id <= self._state.depth + 1:
            raise Refused(f"There is no frame {frame_id}.")
        return next(islice(self._activations(), frame_id - 1, None))

    def stack(self, first: int, count: int) -> Json:
        total = self._state.depth + 1
        first = min(first, total)
        wanted = islice(self._activations(), first, first + min(count or MOST_FRAMES, MOST_FRAMES))
        frames = [self._frame(number, activation) for number, activation in enumerate(wanted, first + 1)]
        return {"stackFrames": frames, "totalFrames": total}

    def _frame(self, number: int, activation: _Activation) -> Json:
        code, _, tail_calls = activation
        name = shortened(self._target.name_of(code.routine))
        if tail_calls:
            name += " (tail call)" if tail_calls == 1 else f" (after {counted(tail_calls, 'tail call')})"
        node, hint = code.node, "normal"
        if is_generated(code):
            # The source shows only what this code was made for.
            name += f" [generated: {shortened(pretty(node))}]" if isinstance(node, Call) else " [generated]"
            hint = "subtle"
        if number == 1 and self._state.phase == FAILED:
            node = fault_of(self._state).node
        place = self._target.place(node)
        return {"id": number, "name": name, "source": self._target.source, "presentationHint": hint, **place}

    def scopes(self, frame_id: int) -> list[Json]:
        code, scope, _ = self._activation(frame_id)
        own = [variable for variable in in_scope(code.visible) if variable.routine is code.routine]
        shown = _values(own, code.routine, scope, is_in_scope=True)
        if frame_id == 1 and self._state.returned:
            site, value = self._state.returned
            assert isinstance(site.node, Call)
            shown.insert(0, _Shown(f"(return value of {shortened(site.node.callee.name)})", value))
        scopes = [self._scope("Locals", shown) | {"presentationHint": "locals"}]
        if captured := code.routine.captured():
            scopes.append(self._scope("Captured", _values(captured, code.routine, scope, is_in_scope=True)))
        return scopes

    def _scope(self, name: str, shown: list[_Shown]) -> Json:
        return {"name": name, "variablesReference": self._reference(shown), "expensive": False}

    def _reference(self, unfoldable: Closure | list[_Shown]) -> int:
        self._unfoldable.append(unfoldable)
        return len(self._unfoldable)

    def variables(self, reference: int, first: int, count: int) -> list[Json]:
        if not 1 <= reference <= len(self._unfoldable):
            raise Refused(f"There are no variables with the reference {reference}.")
        shown = self._unfoldable[reference - 1]
        if isinstance(shown, Closure):
            shown = _values(shown.routine.captured(), shown.routine, [shown.scope], is_in_scope=False)
        return [
            {"name": name, "value": _text(self._printer, name, value), **self._about(value)}
            | ({"evaluateName": name} if is_in_scope else {})
            for name, value, is_in_scope in shown[first : first + count if count else None]
        ]

    def evaluate(self, text: str, frame_id: int | None, in_full: bool) -> Json:
        code, scope, _ = self._activation(frame_id)
        value = Expression(text, code).value(scope, self._state)
        # What is copied can be pasted into this frame's console.
        printer = ValuePrinter(LONGEST_VALUE, Place(code, scope)) if in_full else self._printer
        result = show(value) if in_full and isinstance(value, int) else _text(printer, text.strip(), value)
        return {"result": result, **self._about(value)}

    def words(self, frame_id: int | None) -> dict[str, str]:
        """What an expression can use in a frame, nearest first, each with its kind of completion."""
        code, scope, _ = self._activation(frame_id)
        visible = _values(in_scope(code.visible)[::-1], code.routine, scope, is_in_scope=True)
        return (
            {name: "variable" if isinstance(value, int) else "function" for name, value, _ in visible}
            | {name: "function" if builtin.params else "value" for name, builtin in BUILTINS.items()}
            | dict.fromkeys(sorted(KEYWORDS), "keyword")
        )

    def _about(self, value: Value) -> Json:
        kind = "boolean" if isinstance(value, bool) else "integer" if isinstance(value, int) else "function"
        reference = self._reference(value) if isinstance(value, Closure) and value.routine.captured() else 0
        return {"type": kind, "variablesReference": reference}


def _values(variables: list[Variable], routine: Routine, scope: Scope, is_in_scope: bool) -> list[_Shown]:
    found = [(variable.binder.name, look_up(variable, routine, scope)) for variable in variables]
    return [_Shown(name, value, is_in_scope) for name, value in found if value is not None]


def _text(printer: ValuePrinter, name: str, value: Value) -> str:
    """`sort = sort` would say nothing, so under its own name a function is spelled out."""
    text = printer.text(value)
    return printer.spelled_out(value) if text == name and isinstance(value, Closure) else text
