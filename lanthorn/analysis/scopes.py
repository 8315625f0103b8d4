"""The scope rules, and the resolver that ties each name to its binder."""

from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeGuard

from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.tree import Binder, Binding, Fun, Let, Node, Var

BUILTIN_BINDERS = {name: Binder(name) for name in BUILTINS}


def is_function(binding: Binding) -> bool:
    return isinstance(binding.value, Fun)


def is_letrec(node: Node) -> TypeGuard[Let]:
    return isinstance(node, Let) and node.recursive


def is_recursive_function(let: Let, binding: Binding) -> bool:
    """A `letrec` binds its functions together, after its values. Any other binding is bound in its turn."""
    return let.recursive and is_function(binding)


def stages(let: Let) -> tuple[Sequence[Binding], Sequence[Binding]]:
    """The bindings that are bound one after another, and the functions that are then bound together."""
    if not let.recursive:
        return let.bindings, ()
    functions = [binding for binding in let.bindings if is_recursive_function(let, binding)]
    return [binding for binding in let.bindings if not is_recursive_function(let, binding)], functions


class Pass(NamedTuple):
    """One walk along a group. A binding's value is read in the scope so far, and then its name is bound."""

    over: Literal["all", "values", "functions"]
    reads_values: bool
    binds_names: bool

    def covers(self, binding: Binding) -> bool:
        return self.over == "all" or isinstance(binding.value, Fun) == (self.over == "functions")


_LET = (Pass("all", reads_values=True, binds_names=True),)
_LETREC = (
    Pass("values", reads_values=True, binds_names=True),
    Pass("functions", reads_values=False, binds_names=True),
    Pass("functions", reads_values=True, binds_names=False),
)


def passes(let: Let) -> Sequence[Pass]:
    """How to walk a group so that each value is read in its own scope. The body comes after the last."""
    return _LETREC if let.recursive else _LET


def sees_all(let: Let, child: int) -> bool:
    """Whether the child with this index (the body comes last) sees every binding of the group."""
    return child == len(let.bindings) or is_recursive_function(let, let.bindings[child])


def sees(let: Let, child: int, binding: int) -> bool:
    if sees_all(let, child):
        return True
    return binding < child and not is_recursive_function(let, let.bindings[binding])


class Resolution:
    """The names of a whole tree, parsed or rewritten. For one name in a large text, `lookup` is quicker.

    `around` gives the binders in scope outside the tree, besides the built-ins.
    """

    def __init__(self, root: Node, around: Sequence[Binder] = ()) -> None:
        self.binder_of: dict[Var, Binder] = {}
        self._scope = {**BUILTIN_BINDERS, **{binder.name: binder for binder in around}}
        self.uses: dict[Binder, list[Var]] = {binder: [] for binder in self._scope.values()}
        self.owner: dict[Binder, Binding | Fun] = {}
        self.unbound: list[Var] = []
        self.shadowing: list[Binder] = []
        self._hidden: list[tuple[str, Binder | None]] = []
        self._visit(root)

    @property
    def well_scoped(self) -> bool:
        return not self.unbound and not self.shadowing

    def _visit(self, node: Node) -> None:
        if isinstance(node, Var):
            if binder := self._scope.get(node.name):
                self.binder_of[node] = binder
                self.uses[binder].append(node)
            else:
                self.unbound.append(node)
        elif isinstance(node, (Fun, Let)):
            mark = len(self._hidden)
            if isinstance(node, Fun):
                for param in node.params:
                    self._bind(param, node)
            else:
                self._visit_bindings(node)
            self._visit(node.body)
            self._unbind_to(mark)
        else:
            for child in node.children():
                self._visit(child)

    def _visit_bindings(self, let: Let) -> None:
        for each in passes(let):
            for binding in let.bindings:
                if each.covers(binding):
                    if each.reads_values:
                        self._visit(binding.value)
                    if each.binds_names:
                        self._bind(binding.binder, binding)

    def _bind(self, binder: Binder, owner: Binding | Fun) -> None:
        earlier = self._scope.get(binder.name)
        if earlier:
            self.shadowing.append(binder)
        self._hidden.append((binder.name, earlier))
        self._scope[binder.name] = binder
        self.uses[binder] = []
        self.owner[binder] = owner

    def _unbind_to(self, mark: int) -> None:
        while len(self._hidden) > mark:
            name, earlier = self._hidden.pop()
            if earlier:
                self._scope[name] = earlier
            else:
                del self._scope[name]
