"""Evaluates one reduction at a time. It is written for plainness, and shares no code with the compiler."""

import operator
from collections import Counter
from collections.abc import Iterator, Sequence

from lanthorn.analysis.scopes import BUILTIN_BINDERS, Resolution, is_function, stages
from lanthorn.diagnostic import shortened
from lanthorn.runtime import errors
from lanthorn.runtime.errors import MAX_CALL_DEPTH, Failed, Fault
from lanthorn.runtime.tracing.state import Closure, Frame, Reduction, Scope, Value
from lanthorn.runtime.values import integer
from lanthorn.syntax.tree import Binder, Call, Expr, Fun, If, Let, Num, Var

_ARITHMETIC = {"add": operator.add, "sub": operator.sub, "mul": operator.mul}
_BOOLEANS = {"true": True, "false": False}


class Machine:
    def __init__(self, root: Expr, resolution: Resolution) -> None:
        self.binder_of = resolution.binder_of
        self.value: Value = 0  # The program's, once the reductions have run out.
        self._root = root
        self._frames: list[Frame] = []
        self._calls: list[tuple[int, Call]] = []  # Each unfinished call, and how many frames wait for it.
        self._binders = Counter([binder.name for binder in resolution.uses])
        self._functions: Counter[str] = Counter()

    def reductions(self) -> Iterator[Reduction]:
        """A step that fails is given too, before Failed is raised."""
        frames = self._frames
        builtins = {binder: _BOOLEANS.get(name, name) for name, binder in BUILTIN_BINDERS.items()}
        self._start(self._root, Scope({**builtins}, None))
        while frames:
            frame = frames[-1]
            if part := _next_part(frame):
                self._start(part, frame.scope)
            elif isinstance(frame.node, Let):
                yield from self._bind(frame, frame.node)
            elif isinstance(frame.node, If):
                yield from self._choose(frame, frame.node)
            else:
                yield from self._apply(frame, frame.node)

    def _failure(self, fault: Fault) -> Failed:
        return Failed(fault, Counter([call for _, call in reversed(self._calls)]))

    def _start(self, node: Expr, scope: Scope) -> None:
        if isinstance(node, Var):
            self._give(self._lookup(node, scope))
        elif isinstance(node, Num):
            self._give(integer(node.digits))
        elif isinstance(node, Fun):
            self._give(Closure(node, scope))
        elif isinstance(node, Let):
            in_order, together = stages(node)
            self._frames.append(Frame(node, scope, [*in_order, *together]))
        else:
            assert isinstance(node, (Call, If))
            self._frames.append(Frame(node, scope))

    def _lookup(self, name: Var, scope: Scope) -> Value:
        value = scope.find(self.binder_of[name])
        assert value is not None
        return value

    def _give(self, value: Value) -> None:
        if self._calls and self._calls[-1][0] == len(self._frames):
            self._calls.pop()
        if self._frames:
            self._frames[-1].done.append(value)
        else:
            self.value = value

    def _bind(self, frame: Frame, let: Let) -> Iterator[Reduction]:
        """Binds the value just found. A `fun` takes no work, so those that follow one join its step."""
        bindings, done, scope = frame.bindings, frame.done, frame.scope
        first = max(len(done) - 1, 0)
        if bindings and is_function(bindings[first]):
            while len(done) < len(bindings) and isinstance(fun := bindings[len(done)].value, Fun):
                done.append(Closure(fun, scope))
        values = {bindings[index].binder: done[index] for index in range(first, len(done))}
        scope.values.update(values)
        named = self._name_functions(values, is_bound_once=scope.outer is None)
        yield Reduction(let.keyword, self._frames, len(values), named)
        if len(done) == len(bindings):
            self._frames.pop()
            self._start(let.body, scope)

    def _choose(self, frame: Frame, node: If) -> Iterator[Reduction]:
        yield Reduction("if", self._frames)
        (test,) = frame.done
        if not isinstance(test, bool):
            raise self._failure(errors.not_a_boolean(node.test, test))
        self._frames.pop()
        self._start(node.then if test else node.otherwise, frame.scope)

    def _apply(self, frame: Frame, call: Call) -> Iterator[Reduction]:
        callee, args = self._lookup(call.callee, frame.scope), frame.done
        if isinstance(callee, str):
            yield Reduction(callee, self._frames)
            value = self._builtin(callee, call, args)
            self._frames.pop()
            self._give(value)
        elif isinstance(callee, Closure) and len(callee.fun.params) == len(args):
            values = dict(zip(callee.fun.params, args, strict=True))
            yield Reduction("call", self._frames, named=self._name_functions(values))
            self._frames.pop()
            self._enter(call)
            self._start(callee.fun.body, Scope(values, callee.scope))
        else:
            yield Reduction("call", self._frames)
            if isinstance(callee, Closure):
                raise self._failure(errors.wrong_count(call, len(callee.fun.params)))
            raise self._failure(errors.not_a_function(call, callee))

    def _builtin(self, name: str, call: Call, args: Sequence[Value]) -> Value:
        if len(args) != 2:
            raise self._failure(errors.wrong_count(call, 2))
        left, right = args
        if name == "eq":
            return isinstance(left, int) and type(left) is type(right) and left == right
        for operand, value in zip(call.args, args, strict=True):
            if type(value) is not int:
                raise self._failure(errors.not_a_number(operand, value))
        number: int = _ARITHMETIC[name](left, right)
        return number

    def _enter(self, call: Call) -> None:
        if self._calls and self._calls[-1][0] == len(self._frames):
            self._calls.pop()  # A tail call takes its caller's place.
        if len(self._calls) >= MAX_CALL_DEPTH:
            raise self._failure(errors.too_deep(call))
        self._calls.append((len(self._frames), call))

    def _name_functions(self, values: dict[Binder, Value], is_bound_once: bool = False) -> list[Closure]:
        """Names those that have no name yet, with a number unless nothing else can ever have that name."""
        named = []
        for binder, value in values.items():
            if isinstance(value, Closure) and not value.name:
                value.name = shortened(binder.name)
                if not is_bound_once or self._binders[binder.name] > 1:
                    self._functions[value.name] += 1
                    value.name += f"#{self._functions[value.name]}"
                named.append(value)
        return named


def _next_part(frame: Frame) -> Expr | None:
    """What must be evaluated before the frame can be reduced."""
    node, done = frame.node, len(frame.done)
    if isinstance(node, Call):
        return node.args[done] if done < len(node.args) else None
    if isinstance(node, If):
        return None if done else node.test
    is_bound = not done or frame.bindings[done - 1].binder in frame.scope.values
    return frame.bindings[done].value if is_bound and done < len(frame.bindings) else None
