"""The machine's state as an expression, with values in place of the names that are bound.

A step may be of any size, so only so much is built, from the reduced part outward. The rest is `…`.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple, TypeVar

from lanthorn.diagnostic import shortened
from lanthorn.runtime.tracing.state import Closure, Frame, Reduction, Scope, Value
from lanthorn.runtime.values import abridged, show_briefly
from lanthorn.syntax.tree import Binder, Binding, Call, Expr, Fun, If, Let, Node, Num, Var

T = TypeVar("T")
N = TypeVar("N", bound=Node)

_MOST_NODES = 600
_FEWEST_ITEMS = 3  # Of a list, when the nodes have run out.
_MOST_LEVELS = 20
_MOST_FRAMES = 12
_LEFT_OUT = "…"


class Term(NamedTuple):
    root: Expr
    reduced: Sequence[Node]  # One expression, or neighbouring bindings.
    definitions: Sequence[Binding]  # Of the functions that the step gives names to.


def term_of(reduction: Reduction, binder_of: Mapping[Var, Binder]) -> Term:
    builder = _Builder(binder_of)
    *waiting, frame = reduction.frames[-_MOST_FRAMES:]
    if reduction.bound:
        bound = builder.bindings(
            range(-reduction.bound, 0), lambda at: builder.bound(frame, at, reduction.named)
        )
        root: Expr = builder.let_frame(frame, bound, len(frame.done))
        reduced: Sequence[Node] = bound
        definitions = []
    else:
        root = builder.frame(frame, None)
        reduced = [root]
        definitions = builder.bindings(reduction.named, builder.definition)
    for frame in reversed(waiting):
        root = builder.frame(frame, root)
    if len(reduction.frames) > _MOST_FRAMES:
        root = Call(Var(_LEFT_OUT), [root])
    return Term(root, reduced, definitions)


class _Builder:
    def __init__(self, binder_of: Mapping[Var, Binder]) -> None:
        self._binder_of = binder_of
        self._room = _MOST_NODES
        self._level = 0

    def frame(self, frame: Frame, inner: Expr | None) -> Expr:
        """`inner` is the part being evaluated, if the frame waits for one."""
        node, scope, done = frame.node, frame.scope, frame.done
        if isinstance(node, If):
            test = inner or self._value(done[0])
            return If(test, self._expression(node.then, scope), self._expression(node.otherwise, scope))
        following = len(done) + bool(inner)
        if isinstance(node, Call):
            args = self._expressions(done, self._value) + ([inner] if inner else [])
            args += self._expressions(node.args[following:], lambda arg: self._expression(arg, scope))
            return Call(self._callee(node, scope), args)
        current = [Binding(_binder(frame.bindings[len(done)].name), inner)] if inner else []
        return self.let_frame(frame, current, following)

    def let_frame(self, frame: Frame, current: list[Binding], following: int) -> Let:
        assert isinstance(frame.node, Let)
        rest = frame.bindings[following : following + _MOST_NODES + _FEWEST_ITEMS]
        return self._let(frame.node, current, rest, frame.scope)

    def definition(self, closure: Closure) -> Binding:
        return Binding(Binder(closure.name), self._expression(closure.fun, closure.scope))

    def bound(self, frame: Frame, from_end: int, named: Sequence[Closure]) -> Binding:
        binding, value = frame.bindings[len(frame.done) + from_end], frame.done[from_end]
        if isinstance(value, Closure) and value in named:
            return self.definition(value)
        return Binding(_binder(binding.name), self._value(value))

    def _let(self, let: Let, first: list[Binding], rest: Sequence[Binding], scope: Scope) -> Let:
        others = self.bindings(
            rest, lambda each: Binding(_binder(each.name), self._expression(each.value, scope))
        )
        return Let(let.recursive, first + others, self._expression(let.body, scope))

    def _expression(self, node: Expr, scope: Scope) -> Expr:
        self._room -= 1
        if isinstance(node, Var):
            value = scope.find(self._binder_of[node])
            return Var(shortened(node.name)) if value is None else self._value(value)
        if isinstance(node, Num):
            return Var(abridged(node.digits))
        if self._room < 0 or self._level >= _MOST_LEVELS:
            return Var(_LEFT_OUT)
        self._level += 1
        built = self._compound(node, scope)
        self._level -= 1
        return built

    def _compound(self, node: Expr, scope: Scope) -> Expr:
        if isinstance(node, Call):
            args = self._expressions(node.args, lambda arg: self._expression(arg, scope))
            return Call(self._callee(node, scope), args)
        if isinstance(node, If):
            test, then, otherwise = [
                self._expression(part, scope) for part in (node.test, node.then, node.otherwise)
            ]
            return If(test, then, otherwise)
        if isinstance(node, Let):
            return self._let(node, [], node.bindings, scope)
        assert isinstance(node, Fun)
        params = self._some(node.params, lambda param: _binder(param.name), Binder(_LEFT_OUT))
        return Fun(params, self._expression(node.body, scope))

    def _callee(self, call: Call, scope: Scope) -> Var:
        callee = self._expression(call.callee, scope)
        assert isinstance(callee, Var), "a function that is bound has a name"
        return callee

    def _value(self, value: Value) -> Expr:
        if isinstance(value, Closure):
            return Var(value.name) if value.name else self._expression(value.fun, value.scope)
        return Var(value if isinstance(value, str) else show_briefly(value))

    def bindings(self, items: Iterable[T], build: Callable[[T], Binding]) -> list[Binding]:
        return self._some(items, build, Binding(Binder(_LEFT_OUT), Var(_LEFT_OUT)))

    def _expressions(self, items: Iterable[T], build: Callable[[T], Expr]) -> list[Expr]:
        return self._some(items, build, Var(_LEFT_OUT))

    def _some(self, items: Iterable[T], build: Callable[[T], N], rest: N) -> list[N]:
        built: list[N] = []
        for item in items:
            if self._room < 0 and len(built) >= _FEWEST_ITEMS:
                return [*built, rest]
            self._room -= 1
            built.append(build(item))
        return built


def _binder(name: str) -> Binder:
    return Binder(shortened(name))
