"""A tree made ready for the machine: each name has a slot, and each `let` is a chain of bindings."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

from lanthorn.analysis.program import Program
from lanthorn.analysis.scopes import BUILTIN_BINDERS, Resolution, is_function, stages
from lanthorn.diagnostic import shortened
from lanthorn.runtime.errors import runnable
from lanthorn.runtime.values import integer
from lanthorn.syntax.builtins import CONSTANTS
from lanthorn.syntax.tree import Binder, Binding, Call, Expr, Fun, If, Let, Node, Num, Var

# The kinds of code. The last two stand only in frames: see `Frame`.
CONSTANT, NAME, FUN, CALL, IF, BIND, ACTIVE_CALL, PROBE = range(8)
AT_TOP = -1  # In place of a number of hops, for a name that is bound outside every function.

BUILTIN_VALUES = {binder: CONSTANTS.get(name, name) for name, binder in BUILTIN_BINDERS.items()}


class Variable:
    """`earlier` is the one bound before it, so a variable also stands for all that are in scope with it."""

    __slots__ = ("binder", "earlier", "is_outermost", "is_unique", "name", "routine", "slot")

    def __init__(self, binder: Binder, routine: Routine, earlier: Variable | None, is_unique: bool) -> None:
        self.binder = binder
        self.name = shortened(binder.name)
        self.routine = routine
        self.earlier = earlier
        self.is_unique = is_unique  # Whether nothing else can ever be bound to this name.
        self.is_outermost = False  # Whether one of the `let`s around the whole program binds it.
        routine.size += 1
        self.slot = routine.size


class Routine:
    """A `fun`, or the program itself."""

    __slots__ = (
        *("_captured", "binding", "blanks", "body", "inner", "letrec", "level", "maker", "mentions", "node"),
        *("params", "size", "uses", "variable"),
    )
    body: Code

    def __init__(self, node: Expr, level: int, binding: Binding | None = None) -> None:
        self.node = node
        self.level = level  # How many functions deep its body is.
        self.binding = binding  # The one whose value it is.
        self.variable: Variable | None = None  # What that binds.
        self.letrec: Code | None = None  # The step that binds it, if that is recursive.
        self.maker: Routine | None = None  # The named function whose result it is, whenever it is made.
        self._captured: list[Variable] | None = None
        self.size = 0
        self.params: list[Variable] = []
        self.blanks: tuple[None, ...] = ()  # One for each name that its `let`s bind.
        self.uses: set[Variable] = set()  # Of the function directly around it.
        self.mentions: dict[Variable, None] = {}  # Those from outside that its own code names.
        self.inner: list[Routine] = []

    def captured(self) -> list[Variable]:
        """All from outside that it uses, or that a function inside it does."""
        if self._captured is None:
            routines = [self]
            for routine in routines:
                routines += routine.inner
            mentioned = {variable: None for routine in routines for variable in routine.mentions}
            self._captured = [variable for variable in mentioned if variable.routine.level < self.level]
        return self._captured


class Code:
    """An expression, or one step of a `let`. Which fields it has depends on its kind."""

    __slots__ = (
        *("active", "bindings", "callee", "end", "functions", "hops", "index", "kind", "node", "otherwise"),
        *("parts", "routine", "slot", "then", "unused", "value", "variables", "visible"),
    )
    value: Any  # CONSTANT
    hops: int  # NAME: how many scopes out it is.
    slot: int
    callee: Code  # CALL
    active: Code  # CALL: its ACTIVE_CALL.
    then: Code  # IF; and what follows a BIND.
    otherwise: Code
    bindings: Sequence[Binding]  # BIND: one value, or neighbouring functions, which take no work.
    variables: Sequence[Variable]
    functions: Sequence[Routine]  # BIND, FUN
    unused: Sequence[int]  # The slots of the parameters around those functions that they never use.

    def __init__(self, kind: int, node: Node, routine: Routine, visible: Variable | None, index: int) -> None:
        self.kind = kind
        self.node = node
        self.routine = routine
        self.visible = visible
        # One call of a routine enters its codes in order of index. Those inside this one come before `end`.
        self.index = index
        self.end = index + 1
        self.parts: Sequence[Code] = ()  # What is evaluated before it is reduced.


class Loaded:
    """A well-scoped tree's code. With `within`, it is an expression to be evaluated at a place in another."""

    def __init__(self, root: Expr, resolution: Resolution, within: Code | None = None) -> None:
        self.binder_of = resolution.binder_of
        self.codes: list[Code] = []
        self.code_of: dict[Node, Code] = {}  # Not for a callee, or a `fun` that a `let` binds.
        self.routines: list[Routine] = []
        self.main = Routine(root, within.routine.level + 1 if within else 0)
        self._visible = within.visible if within else None
        self.variables = {variable.binder: variable for variable in in_scope(self._visible)}
        self._names = Counter([binder.name for binder in resolution.uses])
        self._around = [self.main]
        self._finish(self.main, root)
        self.core = self.main.body  # What is left once the outermost `let`s have bound their names.
        while self.core.kind == BIND and not within:
            for variable in self.core.variables:
                variable.is_outermost = True
            self.core = self.core.then

    @classmethod
    def of(cls, program: Program, rewrite: Expr | None = None) -> Loaded:
        """A program's code, or that of a rewrite of it. Raises the errors that bar it from running."""
        root = rewrite or program.root
        return cls(root, runnable(program, root))

    def _finish(self, routine: Routine, body: Expr) -> None:
        routine.body = self._expression(body)
        routine.blanks = (None,) * (routine.size - len(routine.params))

    def _new(self, kind: int, node: Node) -> Code:
        code = Code(kind, node, self._around[-1], self._visible, len(self.codes))
        self.codes.append(code)
        self.code_of.setdefault(node, code)
        return code

    def _declare(self, binder: Binder) -> Variable:
        routine = self._around[-1]
        is_unique = routine.level == 0 and self._names[binder.name] == 1
        self._visible = self.variables[binder] = Variable(binder, routine, self._visible, is_unique)
        return self._visible

    def _expression(self, node: Expr) -> Code:
        if isinstance(node, Let):
            return self._let(node)
        if isinstance(node, Var):
            return self._locate(self._new(NAME, node), node)
        if isinstance(node, Num):
            code = self._new(CONSTANT, node)
            code.value = integer(node.digits)
        elif isinstance(node, Fun):
            code = self._new(FUN, node)
            self._give_functions(code, [self._function(node, None)])
        elif isinstance(node, If):
            code = self._new(IF, node)
            code.parts = (self._expression(node.test),)
            code.then, code.otherwise = self._expression(node.then), self._expression(node.otherwise)
        else:
            assert isinstance(node, Call)
            code = self._new(CALL, node)
            code.callee = self._locate(Code(NAME, node.callee, code.routine, None, code.index), node.callee)
            code.active = Code(ACTIVE_CALL, node, code.routine, code.visible, code.index)
            code.parts = [self._expression(arg) for arg in node.args]
        code.end = len(self.codes)
        return code

    def _locate(self, code: Code, name: Var) -> Code:
        binder = self.binder_of[name]
        if binder in BUILTIN_VALUES:
            code.kind, code.value = CONSTANT, BUILTIN_VALUES[binder]
            return code
        variable = self.variables[binder]
        level = variable.routine.level
        code.slot = variable.slot
        code.hops = code.routine.level - level if level else AT_TOP
        if variable.routine is not code.routine:
            code.routine.mentions[variable] = None
        if code.hops > 0 and level >= self.main.level:
            self._around[-code.hops].uses.add(variable)
        return code

    def _function(self, fun: Expr, binding: Binding | None) -> Routine:
        assert isinstance(fun, Fun)
        routine, visible = Routine(fun, self._around[-1].level + 1, binding), self._visible
        self.routines.append(routine)
        self._around[-1].inner.append(routine)
        self._around.append(routine)
        routine.params = [self._declare(param) for param in fun.params]
        self._finish(routine, fun.body)
        for result in _results(routine) if binding else ():
            result.maker = routine
        self._around.pop()
        self._visible = visible
        return routine

    def _give_functions(self, code: Code, functions: Sequence[Routine]) -> None:
        used = {variable for function in functions for variable in function.uses}
        code.functions = functions
        code.unused = [param.slot for param in code.routine.params if param not in used] if functions else ()

    def _let(self, let: Let) -> Code:
        visible = self._visible
        chain = [self._bind(let, bindings) for bindings in _series(let)]
        body = self._expression(let.body)
        for code, following in zip(chain, [*chain[1:], body], strict=True):
            code.then, code.end = following, len(self.codes)
        self._visible = visible
        return chain[0]

    def _bind(self, let: Let, bindings: Sequence[Binding]) -> Code:
        code = self._new(BIND, let)
        code.bindings = bindings
        functions = []
        if let.recursive and bindings and is_function(bindings[0]):
            code.variables = [self._declare(binding.binder) for binding in bindings]
            functions = [self._function(binding.value, binding) for binding in bindings]
        else:
            code.variables = variables = list[Variable]()
            for binding in bindings:
                if is_function(binding):
                    functions.append(self._function(binding.value, binding))
                else:
                    code.parts = (self._expression(binding.value),)
                variables.append(self._declare(binding.binder))
        for variable, function in zip(code.variables, functions, strict=False):
            function.variable, function.letrec = variable, code if let.recursive else None
        self._give_functions(code, functions)
        return code


def _results(routine: Routine) -> list[Routine]:
    """The `fun`s in a function's body that are its result if they are evaluated at all."""
    results: list[Routine] = []
    branches = [routine.body]
    for code in branches:
        bound: dict[int, Routine] = {}
        while code.kind == BIND:
            bound.update(zip([variable.slot for variable in code.variables], code.functions, strict=False))
            code = code.then
        if code.kind == IF:
            branches += code.then, code.otherwise
        elif code.kind == FUN:
            results += code.functions
        elif code.kind == NAME and code.hops == 0 and code.slot in bound:
            results.append(bound[code.slot])
    return results


def _series(let: Let) -> list[list[Binding]]:
    """What each step of a `let` binds. One that binds nothing still takes a step."""
    in_order, together = stages(let)
    series: list[list[Binding]] = []
    for binding in [*in_order, *together]:
        if series and is_function(binding) and is_function(series[-1][0]):
            series[-1].append(binding)
        else:
            series.append([binding])
    return series or [[]]


def in_scope(last: Variable | None) -> list[Variable]:
    """In the order in which they were bound."""
    variables = []
    while last:
        variables.append(last)
        last = last.earlier
    return variables[::-1]
