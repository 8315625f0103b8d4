"""Which values can reach each expression, and so which functions each call can reach.

This is the analysis known as 0CFA. It stays linear because an expression keeps track of only a few
functions: any more escape into ANY, which stands for all that did, and those may be passed anything.
The body of a function that nothing calls is never looked at.
"""

from __future__ import annotations

from lanthorn.analysis.scopes import BUILTIN_BINDERS, Resolution, stages
from lanthorn.runtime.primitives import OPERATION_OF
from lanthorn.syntax.tree import Binder, Binding, Call, Expr, Fun, If, Let, Node, Num, Var

_MOST_VALUES = 12


class Kind:
    """Something that an expression may give."""

    __slots__ = ()


class Cell:
    """The kinds that reach one place, in the order found, and the places that they go on to."""

    __slots__ = ("callers", "kinds", "successors")

    def __init__(self, *kinds: Kind) -> None:
        self.kinds = dict.fromkeys(kinds)
        self.successors: tuple[()] | list[Cell] = () if kinds else []  # A cell that starts full never grows.
        self.callers: tuple[()] | list[CallSite] = () if kinds else []


class Primitive(Kind):
    __slots__ = ("name",)

    def __init__(self, name: str) -> None:
        self.name = name


class Function(Kind):
    """A `fun`, or the program itself."""

    __slots__ = ("body", "calls", "group", "inner", "number", "params", "reached", "result", "size", "uses")

    def __init__(self, number: int, params: tuple[Binder, ...], body: Expr, group: Let | None) -> None:
        self.number = number
        self.params = params
        self.body = body
        self.group = group  # The letrec that binds it.
        self.reached = False
        self.size = 0  # In expressions, those of inner functions aside.
        self.result = Cell()
        self.inner: list[Function] = []
        self.calls: list[CallSite] = []
        self.uses: dict[Binder, None] = {}


class CallSite:
    __slots__ = ("args", "is_tail", "may_fail", "result", "targets")

    def __init__(self, args: list[Cell], is_tail: bool) -> None:
        self.args = args
        self.is_tail = is_tail
        self.result = Cell()
        self.targets: list[Kind] = []
        self.may_fail = False  # The callee may be no function, or take another number of arguments.


NUMBER, BOOLEAN, ANY = Kind(), Kind(), Kind()
PRIMITIVES = {BUILTIN_BINDERS[name]: Primitive(name) for name in OPERATION_OF}

_NUMBERS, _BOOLEANS, _ANYTHING = Cell(NUMBER), Cell(BOOLEAN), Cell(NUMBER, BOOLEAN, ANY)


class Flow:
    def __init__(self, root: Expr, resolution: Resolution) -> None:
        self.binder_of = resolution.binder_of
        self.main = Function(0, (), root, None)
        self.outer_values, self.core = _outer_values(root)
        self.functions: dict[Node, Function] = {}  # By their `fun`.
        self.members: dict[Binder, Function] = {}  # The functions that a letrec binds.
        self.home: dict[Binder, Function] = {}  # Whose call binds each name.
        self.sites: dict[Call, CallSite] = {}  # Every call but those that name a built-in.
        self.reached: list[Function] = []
        self.escaped: dict[Function, None] = {}
        self.cells: dict[Node, Cell] = dict.fromkeys(BUILTIN_BINDERS.values(), _BOOLEANS)
        self.cells.update({binder: Cell(primitive) for binder, primitive in PRIMITIVES.items()})
        self._outside = Cell()  # What gets here escapes.
        self._arrivals: list[tuple[Cell, Kind]] = []
        self._current = self.main
        self._reach(self.main)
        for function in self.reached:
            self._current = function
            self._connect(self._visit(function.body, True), function.result)
            while self._arrivals:
                self._arrive(*self._arrivals.pop())

    def kinds(self, node: Expr) -> dict[Kind, None]:
        while isinstance(node, Let):
            node = node.body
        if isinstance(node, Num):
            return _NUMBERS.kinds
        return self.cells[self.binder_of[node] if isinstance(node, Var) else node].kinds

    def primitive_of(self, call: Call) -> str:
        """The name of the built-in that a call is sure to apply, if there is one."""
        site = self.sites.get(call)
        if not site:
            return call.callee.name
        is_sure = len(site.targets) == 1 and not site.may_fail
        return site.targets[0].name if is_sure and isinstance(site.targets[0], Primitive) else ""

    def _visit(self, node: Expr, is_tail: bool = False) -> Cell:
        self._current.size += 1
        if isinstance(node, Var):
            binder = self.binder_of[node]
            self._current.uses[binder] = None
            return self.cells[binder]
        if isinstance(node, Num):
            return _NUMBERS
        if isinstance(node, Let):
            self._bind(node)
            return self._visit(node.body, is_tail)
        if isinstance(node, Call):
            cell = self._call(node, is_tail)
        elif isinstance(node, If):
            self._visit(node.test)
            cell, other = self._visit(node.then, is_tail), self._visit(node.otherwise, is_tail)
            if cell is not other:
                one, cell = cell, Cell()
                self._connect(one, cell)
                self._connect(other, cell)
        else:
            cell = Cell(self._function(node, None))
        self.cells[node] = cell
        return cell

    def _function(self, fun: Expr, group: Let | None) -> Function:
        assert isinstance(fun, Fun)
        function = self.functions[fun] = Function(len(self.functions) + 1, fun.params, fun.body, group)
        self._current.inner.append(function)
        return function

    def _bind(self, let: Let) -> None:
        in_order, together = stages(let)
        for binding in let.bindings:
            self.home[binding.binder] = self._current
        for binding in in_order:
            self.cells[binding.binder] = self._visit(binding.value)
        for binding in together:
            function = self.members[binding.binder] = self._function(binding.value, let)
            self.cells[binding.binder] = Cell(function)

    def _call(self, call: Call, is_tail: bool) -> Cell:
        args = [self._visit(arg) for arg in call.args]
        if (primitive := PRIMITIVES.get(self.binder_of[call.callee])) and len(args) == 2:
            return _result_of(primitive)
        site = self.sites[call] = CallSite(args, is_tail)
        self._current.calls.append(site)
        callee = self._visit(call.callee)
        if isinstance(callee.callers, list):
            callee.callers.append(site)
        for kind in callee.kinds:
            self._apply(site, kind)
        return site.result

    def _apply(self, site: CallSite, callee: Kind) -> None:
        if isinstance(callee, Function) and len(callee.params) == len(site.args):
            self._reach(callee)
            for arg, param in zip(site.args, callee.params, strict=True):
                self._connect(arg, self.cells[param])
            self._connect(callee.result, site.result)
        elif isinstance(callee, Primitive) and len(site.args) == 2:
            self._connect(_result_of(callee), site.result)
        elif callee is ANY:
            site.may_fail = True
            for arg in site.args:
                self._connect(arg, self._outside)
            self._connect(_ANYTHING, site.result)
        else:
            site.may_fail = True
            return
        site.targets.append(callee)

    def _reach(self, function: Function) -> None:
        if not function.reached:
            function.reached = True
            self.reached.append(function)
            for param in function.params:
                self.cells[param] = Cell()
                self.home[param] = function

    def _connect(self, source: Cell, target: Cell) -> None:
        if isinstance(source.successors, list):
            source.successors.append(target)
        for kind in source.kinds:
            self._arrivals.append((target, kind))

    def _arrive(self, cell: Cell, kind: Kind) -> None:
        if kind in cell.kinds:
            return
        if cell is self._outside:
            self._escape(kind)
        elif len(cell.kinds) >= _MOST_VALUES and isinstance(kind, Function):
            self._escape(kind)
            self._arrive(cell, ANY)
        else:
            cell.kinds[kind] = None
            for successor in cell.successors:
                self._arrivals.append((successor, kind))
            for site in cell.callers:
                self._apply(site, kind)

    def _escape(self, function: Kind) -> None:
        if isinstance(function, Function) and function not in self.escaped:
            self.escaped[function] = None
            self._reach(function)
            for param in function.params:
                self._connect(_ANYTHING, self.cells[param])
            self._connect(function.result, self._outside)


def _outer_values(root: Expr) -> tuple[list[Binding], Expr]:
    """What the `let`s around a whole program bind one after another, and the expression inside them."""
    bindings: list[Binding] = []
    while isinstance(root, Let):
        bindings += stages(root)[0]
        root = root.body
    return bindings, root


def _result_of(primitive: Primitive) -> Cell:
    return _BOOLEANS if OPERATION_OF[primitive.name].gives is bool else _NUMBERS
