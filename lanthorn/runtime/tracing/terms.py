"""A step as an expression, with values in place of the names that are bound.

A step may be of any size, so only so much is built, from the reduced part outward. The rest is `…`.
Each node of a term has the origin of the code that it shows.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from typing import NamedTuple, TypeVar

from lanthorn.diagnostic import shortened
from lanthorn.printing.fitted_layout import Layout
from lanthorn.runtime.tracing.code import ACTIVE_CALL, BIND, BUILTIN_VALUES, Code, Loaded, Routine
from lanthorn.runtime.tracing.printer import ValuePrinter
from lanthorn.runtime.tracing.state import Closure, Scope, Value, look_up
from lanthorn.runtime.tracing.steps import Reduction
from lanthorn.runtime.values import abridged
from lanthorn.syntax.rewriting import kept
from lanthorn.syntax.tree import Binder, Binding, Call, Expr, Fun, If, Let, Node, Num, Origin, Var

T = TypeVar("T")
N = TypeVar("N", bound=Node)

_MOST_NODES = 600
_CHARACTERS_A_NODE = 8  # A long value counts as several.
_FEWEST_ITEMS = 3  # Of a list, when the nodes have run out.
_MOST_LEVELS = 20
_MOST_FRAMES = 12
_LEFT_OUT = "…"
_WHERE = "where "

VALUE_LENGTH = 64


class Term(NamedTuple):
    root: Expr
    reduced: Sequence[Node]  # One expression, or neighbouring bindings.
    definitions: Sequence[Binding]  # Of the function that the step calls.

    def write(self, layout: Layout) -> None:
        layout.write(self.root)
        for index, definition in enumerate(self.definitions):
            layout.new_line(" " * len(_WHERE) if index else "")
            layout.put("" if index else _WHERE)
            layout.margin = " " * len(_WHERE)
            layout.write(definition)


def term_of(step: Reduction, loaded: Loaded, printer: ValuePrinter, defines_callee: bool = False) -> Term:
    builder, state = _Builder(loaded, printer), step.before
    code = state.code
    definitions = []
    if code.kind == BIND and code.bindings:
        place = _Place(code.routine, state.scope, set())
        bound = builder.bindings(
            zip(code.bindings, step.operands, strict=True),
            lambda pair: builder.bound(pair[0], pair[1], place),
        )
        root: Expr = builder.let_frame(code, place, bound, is_bound=True)
        reduced: Sequence[Node] = bound
    else:
        root = builder.frame(code, state.scope, step.operands, None)
        reduced = [root]
        if defines_callee and step.rule == "call" and isinstance(callee := state.callee(), Closure):
            definitions = builder.definitions(callee, code.node)
    waiting = (frame for frame in state.waiting() if frame[0].kind != ACTIVE_CALL)
    for code, scope, done, _ in islice(waiting, _MOST_FRAMES - 1):
        root = builder.frame(code, scope, done, root)
    if next(waiting, None):
        root = Call(Var(_LEFT_OUT), [root])
    return Term(root, reduced, definitions)


class _Place(NamedTuple):
    routine: Routine
    scope: Scope
    unbound: set[Binder]  # The names that the term itself binds. Their slots may hold values from the future.


class _Builder:
    def __init__(self, loaded: Loaded, printer: ValuePrinter) -> None:
        self._printer = printer
        self._loaded = loaded
        self._room = _MOST_NODES
        self._level = 0

    def frame(self, code: Code, scope: Scope, done: Sequence[Value], inner: Expr | None) -> Expr:
        """`inner` is the part being evaluated, if the frame waits for one."""
        node, place = code.node, _Place(code.routine, scope, set())
        if isinstance(node, If):
            test = inner or self._operand(done[0], node.test, place)
            then, otherwise = self._expression(node.then, place), self._expression(node.otherwise, place)
            return If(test, then, otherwise, kept(node))
        if isinstance(node, Call):
            args = self._expressions(
                range(len(done)), lambda at: self._operand(done[at], node.args[at], place)
            )
            args += [inner] if inner else []
            rest = node.args[len(done) + bool(inner) :]
            args += self._expressions(rest, lambda arg: self._expression(arg, place))
            return Call(self._callee(node, place), args, kept(node))
        current = [_binding(code.bindings[0], inner)] if inner else []
        return self.let_frame(code, place, current, is_bound=False)

    def let_frame(self, code: Code, place: _Place, current: list[Binding], is_bound: bool) -> Let:
        let = code.node
        assert isinstance(let, Let)
        if not is_bound:
            place.unbound.update([binding.binder for binding in code.bindings])
        rest: list[Binding] = []
        while code.then.node is let:
            code = code.then
            rest += code.bindings
        return self._let(let, current, rest, place)

    def definitions(self, callee: Closure, call: Node) -> list[Binding]:
        """None if the call itself spells the function out."""
        assert isinstance(call, Call)
        name = self._callee_name(self._loaded.binder_of[call.callee], callee)
        if not name:
            return []
        binding = callee.routine.binding
        binder = Binder(name, kept(binding.binder) if binding else None)
        return [Binding(binder, self._fun(callee), kept(binding or callee.routine.node))]

    def bound(self, binding: Binding, value: Value, place: _Place) -> Binding:
        if isinstance(value, Closure) and value.routine.binding is binding:
            return Binding(Binder(value.label, kept(binding.binder)), self._fun(value), kept(binding))
        return _binding(binding, self._operand(value, binding.value, place))

    def _let(self, let: Let, first: list[Binding], rest: Sequence[Binding], place: _Place) -> Let:
        place.unbound.update([binding.binder for binding in rest])
        others = self.bindings(rest, lambda each: _binding(each, self._expression(each.value, place)))
        return Let(let.recursive, first + others, self._expression(let.body, place), kept(let))

    def _expression(self, node: Expr, place: _Place) -> Expr:
        self._room -= 1
        if isinstance(node, Var):
            binder = self._loaded.binder_of[node]
            if binder in place.unbound or binder in BUILTIN_VALUES:
                return Var(shortened(node.name), kept(node))
            return self._value(self._look_up(binder, place), node)
        if isinstance(node, Num):
            return Var(abridged(node.digits), kept(node))
        if self._room < 0 or self._level >= _MOST_LEVELS:
            return Var(_LEFT_OUT, kept(node))
        self._level += 1
        built = self._compound(node, place)
        self._level -= 1
        return built

    def _compound(self, node: Expr, place: _Place) -> Expr:
        if isinstance(node, Call):
            args = self._expressions(node.args, lambda arg: self._expression(arg, place))
            return Call(self._callee(node, place), args, kept(node))
        if isinstance(node, If):
            test, then, otherwise = [
                self._expression(part, place) for part in (node.test, node.then, node.otherwise)
            ]
            return If(test, then, otherwise, kept(node))
        if isinstance(node, Let):
            return self._let(node, [], node.bindings, place)
        assert isinstance(node, Fun)
        place.unbound.update(node.params)
        params = self._some(node.params, _binder, Binder(_LEFT_OUT))
        return Fun(params, self._expression(node.body, place), kept(node))

    def _look_up(self, binder: Binder, place: _Place) -> Value:
        value = look_up(self._loaded.variables[binder], place.routine, place.scope)
        assert value is not None, "a closure keeps what it uses"
        return value

    def _callee(self, call: Call, place: _Place) -> Var:
        binder = self._loaded.binder_of[call.callee]
        if binder in place.unbound or binder in BUILTIN_VALUES:
            return Var(shortened(binder.name), kept(call.callee))
        value = self._look_up(binder, place)
        if not isinstance(value, Closure):
            return self._value(value, call.callee)
        text = self._callee_name(binder, value) or f"({self._printer.text(value)})"
        self._room -= len(text) // _CHARACTERS_A_NODE
        return _in_place_of(call.callee, text)

    def _callee_name(self, binder: Binder, callee: Closure) -> str:
        """A function that a `let` has bound is called by that name, as an earlier step showed it."""
        variable = self._loaded.variables[binder]
        if variable is callee.routine.variable:
            return callee.label
        if variable.is_outermost:
            return variable.name
        return self._printer.text(callee) if self._printer.has_name_or_call(callee) else ""

    def _fun(self, closure: Closure) -> Expr:
        routine = closure.routine
        return self._expression(routine.node, _Place(routine, [closure.scope], set()))

    def _operand(self, value: Value, node: Expr, place: _Place) -> Expr:
        """A `fun` stays as it was before it was evaluated."""
        return self._expression(node, place) if isinstance(node, Fun) else self._value(value, node)

    def _value(self, value: Value, node: Node) -> Var:
        """`node` is the expression that had it."""
        text = self._printer.text(value)
        self._room -= len(text) // _CHARACTERS_A_NODE
        return _in_place_of(node, text)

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


def heading(routine: Routine) -> str:
    return f"fun({shortened(', '.join([param.name for param in routine.params]))})"


def _in_place_of(node: Node, text: str) -> Var:
    origin = kept(node)
    return Var(text, Origin(origin.node, origin.generated))  # A note would be about the name.


def _binder(binder: Binder) -> Binder:
    return Binder(shortened(binder.name), kept(binder))


def _binding(binding: Binding, value: Expr) -> Binding:
    return Binding(_binder(binding.binder), value, kept(binding))
