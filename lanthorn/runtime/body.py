"""The Python for one function's body, in its own definition or in place of a call.

Whatever may fail or not finish is a statement, so it runs in order and its line names its expression.
What is left of an expression is Python text that cannot fail.
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from lanthorn.analysis.scopes import stages
from lanthorn.runtime.equality import equality
from lanthorn.runtime.flow import ANY, BOOLEAN, NUMBER, Function, Kind, Primitive
from lanthorn.runtime.plan import Plan
from lanthorn.runtime.primitives import OPERATION_OF
from lanthorn.runtime.tail_calls import Route
from lanthorn.runtime.variables import Variables
from lanthorn.runtime.writer import Writer
from lanthorn.syntax.tree import Binder, Binding, Call, Expr, If, Let, Node, Num, Var

RETURN = ""  # In place of the local that a value is put in.

_OPERATORS = {"add": "+", "sub": "-", "mul": "*"}  # For speed. Any other built-in is called.
_KINDS: dict[type, Kind] = {int: NUMBER, bool: BOOLEAN}
_LONGEST_EXPRESSION = 200  # This bounds how deep one nests.
_MOST_INLINED_JUMPS = 3


class Context(NamedTuple):
    """Where a body is written."""

    definition: Function
    calls: tuple[Call, ...] = ()  # The calls that it stands in place of, outermost first.
    jumps: int = 0  # How many jumps it stands in place of.


class Body:
    def __init__(
        self, plan: Plan, out: Writer, function: Function, closure: str, args: Sequence[str], context: Context
    ) -> None:
        self._plan = plan
        self._flow = plan.flow
        self._out = out
        self._context = context
        self._variables = Variables(plan.flow, plan.closures, function, closure, args)
        self._numbers: dict[Binder, None] = {}  # Names that this path has checked.

    def put(self, node: Expr, target: str) -> None:
        """Write a branch: statements that leave its value in a local, or return it."""
        live, checked = self._out.live, len(self._numbers)
        while isinstance(node, Let):
            self._bind_all(node)
            node = node.body
        if isinstance(node, If):
            self._conditional(node, target)
        elif isinstance(node, Call) and not self._flow.primitive_of(node):
            self._call(node, target)
        else:
            self._out.line(_giving(self._value(node), target))
        self._out.live = live
        while len(self._numbers) > checked:
            self._numbers.popitem()

    def _line(self, text: str, node: Node) -> None:
        self._out.line(text, (*self._context.calls, node))

    def _conditional(self, node: If, target: str) -> None:
        out, live = self._out, self._out.live
        test = self._checked(node.test, self._value(node.test), BOOLEAN)
        out.live = live
        if target:
            out.branch(test, lambda: self.put(node.then, target), lambda: self.put(node.otherwise, target))
        else:
            out.branch(test, lambda: self.put(node.then, RETURN))
            self.put(node.otherwise, RETURN)

    def _value(self, node: Expr) -> str:
        out, live = self._out, self._out.live
        if isinstance(node, Var):
            return self._variables.value(node)
        if isinstance(node, Num):
            return out.number(node.digits)
        if isinstance(node, Let):
            self._bind_all(node)
            return self._value(node.body)
        if isinstance(node, Call) and (primitive := self._flow.primitive_of(node)):
            value = self._operation(primitive, node.args[0], node.args[1])
            return value if len(value) < _LONGEST_EXPRESSION else out.keep(value, live)
        if isinstance(node, Call):
            self._call(node, f"v{live}")  # It is written last, so the parts may use it meanwhile.
            return out.local()
        if isinstance(node, If):
            self.put(node, target := out.local())
            return target
        return self._variables.function(self._flow.functions[node])

    def bind(self, binding: Binding) -> None:
        out, live = self._out, self._out.live
        value = self._value(binding.value)
        if name := self._plan.closures.globals.get(binding.binder):
            out.line(f"global {name}; {name} = {value}")
            out.live = live
        else:
            self._variables.locals[binding.binder] = out.keep(value, live)

    def _bind_all(self, let: Let) -> None:
        in_order, together = stages(let)
        for binding in in_order:
            self.bind(binding)
        closure = self._plan.closures.of[self._flow.functions[together[0].value]] if together else None
        if closure and not closure.is_empty:
            self._variables.locals[closure] = self._out.named(self._variables.new_closure(closure))

    def _operation(self, name: str, first: Expr, second: Expr) -> str:
        left, right = self._value(first), self._value(second)
        if name == "eq":
            return equality(self._out, left, self._kinds(first), right, self._kinds(second))
        operation = OPERATION_OF[name]
        if operation.left:
            left = self._checked(first, left, _KINDS[operation.left])
        if operation.right:
            right = self._checked(second, right, _KINDS[operation.right])
        if name in _OPERATORS:
            return f"({left} {_OPERATORS[name]} {right})"
        return f"{operation.python_name}[0](0, {left}, {right})"

    def _kinds(self, node: Expr) -> Collection[Kind]:
        is_checked = isinstance(node, Var) and self._flow.binder_of[node] in self._numbers
        return (NUMBER,) if is_checked else self._flow.kinds(node)

    def _checked(self, node: Expr, value: str, kind: Kind) -> str:
        kinds = self._kinds(node)
        if len(kinds) == (kind in kinds):
            return value
        value = self._out.named(value)
        python_type, failure = ("int", "NotNumber") if kind is NUMBER else ("bool", "NotBoolean")
        self._line(f"if type({value}) is not {python_type}: raise {failure}({value})", node)
        if kind is NUMBER and isinstance(node, Var):
            self._numbers[self._flow.binder_of[node]] = None
        return value

    def _call(self, call: Call, target: str) -> None:
        out, live = self._out, self._out.live
        site = self._flow.sites[call]
        args = [self._value(arg) for arg in call.args]
        if site.targets:
            callee = self._variables.callee(call.callee)
            if site.may_fail or len(site.targets) > 1:
                callee = out.named(callee)
            if site.may_fail:
                test = f"type({callee}) is not tuple or {callee}[1] != {len(args)}"
                self._line(f"if {test}: raise BadCallee({callee})", call)
            route = self._plan.calls.routes[site]
            self._write_jumps(route, callee, args)
            if route.others:
                self._call_out(call, route, callee, args, target)
        else:
            self._line(f"raise BadCallee({self._variables.value(call.callee)})", call)
            out.line(_giving("0", target))  # So that Python takes the target for a local.
        out.live = live

    def _write_jumps(self, route: Route, closure: str, args: list[str]) -> None:
        context = self._context
        for function in route.jumps:
            if function is not route.jumps[-1] or route.others:
                self._out.line(
                    f"if {closure}[0] is f{function.number}: {self._jump(function, closure, args)}"
                )
            elif (
                function is not context.definition
                and context.jumps < _MOST_INLINED_JUMPS
                and self._plan.spend_on_inlining(function)
            ):
                self._inline(function, closure, args, RETURN, context._replace(jumps=context.jumps + 1))
            else:
                self._out.line(self._jump(function, closure, args))

    def _jump(self, function: Function, closure: str, args: list[str]) -> str:
        moves = {f"p{index}": arg for index, arg in enumerate(args)}
        if not self._plan.closures.of[function].is_empty:
            moves["e"] = closure
        moves = {name: value for name, value in moves.items() if name != value}
        statements = [f"{', '.join(moves)} = {', '.join(moves.values())}"] if moves else []
        if function is not self._context.definition:
            statements.append(f"s = {self._plan.calls.loop_of[function].index(function)}")
        return "; ".join([*statements, "continue"])

    def _call_out(self, call: Call, route: Route, closure: str, args: list[str], target: str) -> None:
        known, context = route.known, self._context
        if isinstance(known, Function) and not route.bounces and self._should_inline(known):
            self._inline(known, closure, args, target, context._replace(calls=(*context.calls, call)))
            return
        function = f"f{known.number}" if isinstance(known, Function) else f"{closure}[0]"
        if not known or known in self._plan.calls.takes_closure:
            args = [closure, *args]
        invocation = f"{function}({', '.join(args)})"
        if route.bounces:
            if len(call.args) == 2 and any(
                [kind is ANY or isinstance(kind, Primitive) for kind in route.others]
            ):
                # A built-in is called here, so that an error in it can point at this call.
                self._line(f"if {function} in primitives: return {invocation}", call)
            self._out.line(f"return [{', '.join([function, *args])}]")
        elif widths := self._plan.calls.widths(route):
            result = target or self._out.local()
            self._line(f"{result} = {invocation}", call)
            if len(widths) == 1:
                self._line(f"while type({result}) is list: {result} = {bounced_call(result, *widths)}", call)
            else:
                self._plan.needs_resume = True
                self._line(f"if type({result}) is list: {result} = resume({result})", call)
            if not target:
                self._out.line(f"return {result}")
        else:
            self._line(_giving(invocation, target), call)

    def _should_inline(self, function: Function) -> bool:
        """Only a function that calls nothing is inlined within another, so a recursion is unrolled once."""
        return (
            self._context.definition is not self._flow.main
            and not (self._context.calls and function.calls)
            and not self._plan.calls.jumps_or_bounces(function)
            and self._plan.spend_on_inlining(function)
        )

    def _inline(
        self, function: Function, closure: str, args: list[str], target: str, context: Context
    ) -> None:
        out = self._out
        if target == f"v{out.live}":
            out.local()
        if not self._plan.closures.of[function].is_empty:
            closure = out.named(closure)
        args = [out.variable(arg) for arg in args]
        Body(self._plan, out, function, closure, args, context).put(function.body, target)


def bounced_call(bounce: str, width: int) -> str:
    return f"{bounce}[0]({', '.join([f'{bounce}[{index + 1}]' for index in range(width)])})"


def _giving(value: str, target: str) -> str:
    return f"{target} = {value}" if target else f"return {value}"
