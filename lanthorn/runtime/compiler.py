"""Lanthorn to Python.

Whatever may fail or not finish is a statement, so it runs in order and its line names its expression.
What is left of an expression is Python text that cannot fail. None of the user's text is in it: parameters
are p0, p1, …, other locals v0, …, globals g0, …, functions f0, …, their closures, when empty, c0, …, long
numbers k0, …, the running function's closure is `e`, and `s` says which function of a loop is next.
"""

from collections.abc import Sequence

from lanthorn.analysis.scopes import BUILTIN_BINDERS, Resolution, stages
from lanthorn.runtime.closures import Captured, Closure, Closures
from lanthorn.runtime.flow import ANY, BOOLEAN, NUMBER, PRIMITIVES, Flow, Function, Kind, Primitive
from lanthorn.runtime.tail_calls import Route, TailCalls
from lanthorn.runtime.values import integer
from lanthorn.runtime.writer import Writer
from lanthorn.syntax.tree import Call, Expr, If, Let, Num, Var

_OPERATORS = {"add": "+", "sub": "-", "mul": "*"}
_BUILTINS: dict[Captured, str] = {
    binder: name if binder in PRIMITIVES else name.title() for name, binder in BUILTIN_BINDERS.items()
}
_LONGEST_LITERAL = 18
_LONGEST_EXPRESSION = 200  # This bounds how deep one nests.
_RETURN = ""  # In place of the local that a value is put in.


class Compiler:
    """Once built, `out.modules` define the program as `f0`, given the `constants`."""

    def __init__(self, root: Expr, resolution: Resolution) -> None:
        self.out = Writer()
        self.constants: dict[str, int] = {}
        self.flow = Flow(root, resolution)
        self.needs_resume = False
        self._closures = Closures(self.flow)
        self._calls = TailCalls(self.flow, self._closures)
        self._function = self.flow.main
        self._locals: dict[Captured, str] = {}
        self._checked: dict[Captured, None] = {}  # Names that this path has found to be numbers.
        for loop in self._calls.loops:
            self._define(loop)
        if self.needs_resume:
            self._define_resume()
        self.out.end_definition(is_last=True)

    def _define(self, loop: list[Function]) -> None:
        out = self.out
        params = ["e"] * (loop[0] in self._calls.takes_closure)
        params += [f"p{index}" for index in range(max([len(member.params) for member in loop]))]
        is_shared = len(loop) > 1
        out.line(
            f"def {'loop' if is_shared else f'f{loop[0].number}'}({', '.join(params + ['s'] * is_shared)}):"
        )
        out.indent = 1
        if is_shared or [site for site in loop[0].calls if self._calls.routes[site].jumps]:
            out.line("while True:")
            out.indent = 2
        self._write_bodies(loop, 0, len(loop))
        out.indent = 0
        for index, member in enumerate(loop):
            if is_shared:
                out.line(f"f{member.number} = entry(loop, {index})")
            if self._closures.of[member].is_empty:
                out.line(f"c{member.number} = f{member.number}, {len(member.params)}")
        out.end_definition()

    def _write_bodies(self, loop: list[Function], first: int, end: int) -> None:
        while end - first > 1:
            middle = (first + end) // 2
            self.out.line(f"if s < {middle}:")
            self.out.indent += 1
            self._write_bodies(loop, first, middle)
            self.out.indent -= 1
            first = middle
        self._function = loop[first]
        self._locals = {param: f"p{index}" for index, param in enumerate(self._function.params)}
        self.out.live = 0
        self._put(self._function.body, _RETURN)

    def _define_resume(self) -> None:
        """A call with `*` would recurse through C, so each number of arguments is spelled out."""
        self.out.line("def resume(b):")
        self.out.line(" while type(b) is list:")
        for width in sorted(self._calls.all_widths):
            self.out.line(f"  if len(b) == {width + 1}: b = {_bounced('b', width)}; continue")
        self.out.line(" return b")

    def _put(self, node: Expr, target: str) -> None:
        """Write a branch: statements that leave its value in a local, or return it."""
        live, checked = self.out.live, len(self._checked)
        while isinstance(node, Let):
            self._bind(node)
            node = node.body
        if isinstance(node, If):
            self._conditional(node, target)
        elif isinstance(node, Call) and not self._primitive_of(node):
            self._call(node, target)
        else:
            value = self._value(node)
            self.out.line(f"{target} = {value}" if target else f"return {value}")
        self.out.live = live
        while len(self._checked) > checked:
            self._checked.popitem()

    def _conditional(self, node: If, target: str) -> None:
        live = self.out.live
        test = self._value(node.test)
        if not self._is_only(node.test, BOOLEAN):
            test = self.out.named(test)
            self.out.line(f"if type({test}) is not bool: raise NotBoolean({test})", node.test)
        self.out.live = live
        if target:
            self.out.branch(
                test, lambda: self._put(node.then, target), lambda: self._put(node.otherwise, target)
            )
        else:
            self.out.branch(test, lambda: self._put(node.then, _RETURN))
            self._put(node.otherwise, _RETURN)

    def _value(self, node: Expr) -> str:
        if isinstance(node, Var):
            return self._variable(node)
        if isinstance(node, Num):
            if len(node.digits) <= _LONGEST_LITERAL:
                return node.digits
            name = f"k{len(self.constants)}"
            self.constants[name] = integer(node.digits)
            return name
        if isinstance(node, Let):
            self._bind(node)
            return self._value(node.body)
        if isinstance(node, Call) and (primitive := self._primitive_of(node)):
            live = self.out.live
            value = (
                self._equality(*node.args) if primitive == "eq" else self._arithmetic(primitive, node.args)
            )
            return value if len(value) < _LONGEST_EXPRESSION else self._keep(value, live)
        if isinstance(node, (Call, If)):
            target = f"v{self.out.live}"  # It is written last, so the parts may use it meanwhile.
            if isinstance(node, Call):
                self._call(node, target)
                return self.out.local()
            self._put(node, self.out.local())
            return target
        function = self.flow.functions[node]
        return self._constant(function) or self._new_closure(self._closures.of[function])

    def _keep(self, value: str, live: int) -> str:
        """Put a value in a local, and free those above `live` that it was made from."""
        if not value.isalnum():
            self.out.live = live
        return self.out.named(value)

    def _bind(self, let: Let) -> None:
        in_order, together = stages(let)
        for binding in in_order:
            live = self.out.live
            value = self._value(binding.value)
            if name := self._closures.globals.get(binding.binder):
                self.out.line(f"global {name}; {name} = {value}")
                self.out.live = live
            else:
                self._locals[binding.binder] = self._keep(value, live)
        if together and not (closure := self._closures.of[self.flow.functions[together[0].value]]).is_empty:
            self._locals[closure] = self.out.named(self._new_closure(closure))

    def _variable(self, node: Var) -> str:
        binder = self.flow.binder_of[node]
        function = self.flow.members.get(binder)
        if not function:
            return self._locals.get(binder) or self._closures.globals.get(binder) or self._find(binder)
        closure = self._closures.of[function]
        if constant := self._constant(function):
            return constant
        if len(closure.members) == 1:
            return self._find(closure)
        return f"(f{function.number}, {len(function.params)}, *{self._find(closure)}[2:])"

    def _constant(self, function: Function) -> str:
        if not function.reached:
            return f"(0, {len(function.params)})"
        return f"c{function.number}" if self._closures.of[function].is_empty else ""

    def _find(self, captured: Captured) -> str:
        own = self._closures.of[self._function]
        if isinstance(captured, Closure) and captured.is_empty:
            return "0"
        if captured is own:
            return "e"
        if captured in own.slots:
            return "e" + own.index(captured)
        if holder := own.distant.get(captured):
            found = f"outer(e, {own.level - holder.level})"
            return found if holder is captured else found + holder.index(captured)
        return self._locals.get(captured) or _BUILTINS[captured]

    def _new_closure(self, closure: Closure) -> str:
        first = closure.members[0]
        items = [f"f{first.number}", str(len(first.params))] if len(closure.members) == 1 else ["0", "0"]
        if closure.is_linked:
            items.append(self._find(self._closures.of[self._function]))
        values = [self._find(captured) for captured in closure.slots]
        items += [f"({', '.join(values)})"] if closure.is_shared else values
        return f"({', '.join(items)})"

    def _is_only(self, node: Expr, kind: Kind) -> bool:
        if kind is NUMBER and isinstance(node, Var) and self.flow.binder_of[node] in self._checked:
            return True
        kinds = self.flow.kinds(node)
        return len(kinds) == (kind in kinds)

    def _primitive_of(self, call: Call) -> str:
        """The name of the built-in that a call is sure to apply."""
        site = self.flow.sites.get(call)
        if not site:
            return call.callee.name
        is_sure = len(site.targets) == 1 and not site.may_fail
        return site.targets[0].name if is_sure and isinstance(site.targets[0], Primitive) else ""

    def _arithmetic(self, name: str, args: Sequence[Expr]) -> str:
        values = [self._value(arg) for arg in args]
        for index, arg in enumerate(args):
            if not self._is_only(arg, NUMBER):
                value = values[index] = self.out.named(values[index])
                self.out.line(f"if type({value}) is not int: raise NotNumber({value})", arg)
                if isinstance(arg, Var):
                    self._checked[self.flow.binder_of[arg]] = None
        return f"({values[0]} {_OPERATORS[name]} {values[1]})"

    def _equality(self, *args: Expr) -> str:
        """In Python `True == 1`, and closures compare by their items."""
        left, right = [self._value(arg) for arg in args]
        one, other = [self.flow.kinds(arg) for arg in args]
        if not (NUMBER in one and NUMBER in other):
            if not (BOOLEAN in one and BOOLEAN in other):
                return "False"
            if len(one) == 1 or len(other) == 1:
                return f"({left} is {right})"
        elif self._is_only(args[0], NUMBER) or self._is_only(args[1], NUMBER):
            if BOOLEAN not in one and BOOLEAN not in other:
                return f"({left} == {right})"
            left, right = self.out.named(left), self.out.named(right)
            return f"({left} == {right} and type({left}) is type({right}))"
        left, right = self.out.named(left), self.out.named(right)
        return f"(type({left}) is type({right}) is not tuple and {left} == {right})"

    def _call(self, call: Call, target: str) -> None:
        out = self.out
        live = out.live
        site = self.flow.sites[call]
        route = self._calls.routes[site]
        args = [self._value(arg) for arg in call.args]
        if not site.targets:
            out.line(f"raise BadCallee({self._variable(call.callee)})", call)
            if target:
                out.line(f"{target} = 0")  # So that Python takes it for a local.
        else:
            member = self.flow.members.get(self.flow.binder_of[call.callee])
            callee = self._find(self._closures.of[member]) if member else self._variable(call.callee)
            if site.may_fail or len(site.targets) > 1:
                callee = out.named(callee)
            if site.may_fail:
                test = f"type({callee}) is not tuple or {callee}[1] != {len(args)}"
                out.line(f"if {test}: raise BadCallee({callee})", call)
            for function in route.jumps:
                jump = self._jump(function, callee, args)
                is_last = function is route.jumps[-1] and not route.others
                out.line(jump if is_last else f"if {callee}[0] is f{function.number}: {jump}")
            if route.others:
                self._call_out(call, route, callee, args, target)
        out.live = live

    def _jump(self, function: Function, closure: str, args: list[str]) -> str:
        moves = {f"p{index}": arg for index, arg in enumerate(args)}
        if not self._closures.of[function].is_empty:
            moves["e"] = closure
        moves = {name: value for name, value in moves.items() if name != value}
        statements = [f"{', '.join(moves)} = {', '.join(moves.values())}"] if moves else []
        if function is not self._function:
            statements.append(f"s = {self._calls.loop_of[function].index(function)}")
        return "; ".join([*statements, "continue"])

    def _call_out(self, call: Call, route: Route, closure: str, args: list[str], target: str) -> None:
        out = self.out
        function = f"{closure}[0]"
        if isinstance(route.known, Function):
            function = f"f{route.known.number}"
        if not route.known or route.known in self._calls.takes_closure:
            args = [closure, *args]
        invocation = f"{function}({', '.join(args)})"
        if route.bounces:
            if len(call.args) == 2 and [
                kind for kind in route.others if kind is ANY or isinstance(kind, Primitive)
            ]:
                # A built-in is called here, so that an error in it can point at this call.
                out.line(f"if {function} in primitives: return {invocation}", call)
            out.line(f"return [{', '.join([function, *args])}]")
        elif widths := self._calls.widths(route):
            result = target or out.local()
            out.line(f"{result} = {invocation}", call)
            if len(widths) == 1:
                out.line(f"while type({result}) is list: {result} = {_bounced(result, *widths)}", call)
            else:
                self.needs_resume = True
                out.line(f"if type({result}) is list: {result} = resume({result})", call)
            if not target:
                out.line(f"return {result}")
        else:
            out.line(f"{target} = {invocation}" if target else f"return {invocation}", call)


def _bounced(bounce: str, width: int) -> str:
    return f"{bounce}[0]({', '.join([f'{bounce}[{index + 1}]' for index in range(width)])})"
