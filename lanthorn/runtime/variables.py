"""The Python text for each name, as one function's body sees it."""

from collections.abc import Sequence

from lanthorn.analysis.scopes import BUILTIN_BINDERS
from lanthorn.runtime.closures import Captured, Closure, Closures
from lanthorn.runtime.flow import Flow, Function
from lanthorn.runtime.primitives import OPERATION_OF
from lanthorn.syntax.builtins import CONSTANTS
from lanthorn.syntax.tree import Var

_BUILTINS: dict[Captured, str] = {
    binder: OPERATION_OF[name].python_name if name in OPERATION_OF else repr(CONSTANTS[name])
    for name, binder in BUILTIN_BINDERS.items()
}
_UNUSED = "0"  # For a part of a closure that nothing reads.


class Variables:
    """`closure` and `args` name the locals that hold the function's closure and its arguments."""

    def __init__(
        self, flow: Flow, closures: Closures, function: Function, closure: str, args: Sequence[str]
    ) -> None:
        self._flow = flow
        self._closures = closures
        self._own = closures.of[function]
        self._own_name = closure
        self.locals: dict[Captured, str] = dict(zip(function.params, args, strict=True))

    def value(self, node: Var) -> str:
        binder = self._flow.binder_of[node]
        function = self._flow.members.get(binder)
        if not function:
            return self._closures.globals.get(binder) or self._find(binder)
        if constant := self._constant(function):
            return constant
        closure = self._closures.of[function]
        if len(closure.members) == 1:
            return self._find(closure)
        return f"(f{function.number}, {len(function.params)}, *{self._find(closure)}[2:])"

    def callee(self, node: Var) -> str:
        """The closure to call a function with. For one of a letrec, the group's will do."""
        function = self._flow.members.get(self._flow.binder_of[node])
        return self._find(self._closures.of[function]) if function else self.value(node)

    def function(self, function: Function) -> str:
        return self._constant(function) or self.new_closure(self._closures.of[function])

    def new_closure(self, closure: Closure) -> str:
        first = closure.members[0]
        items = [f"f{first.number}", str(len(first.params))] if len(closure.members) == 1 else [_UNUSED] * 2
        if closure.is_linked:
            items.append(self._find(self._own))
        values = [self._find(captured) for captured in closure.slots]
        items += [f"({', '.join(values)})"] if closure.is_shared else values
        return f"({', '.join(items)})"

    def _constant(self, function: Function) -> str:
        if not function.reached:
            return f"({_UNUSED}, {len(function.params)})"
        return f"c{function.number}" if self._closures.of[function].is_empty else ""

    def _find(self, captured: Captured) -> str:
        own = self._own
        if name := self.locals.get(captured):
            return name
        if isinstance(captured, Closure) and captured.is_empty:
            return _UNUSED
        if captured is own:
            return self._own_name
        if captured in own.slots:
            return self._own_name + own.index(captured)
        if holder := own.distant.get(captured):
            found = f"outer({self._own_name}, {own.level - holder.level})"
            return found if holder is captured else found + holder.index(captured)
        return _BUILTINS[captured]
