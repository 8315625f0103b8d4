"""The bindings that persist between entries.

To define a name again hides the old binding, as an inner scope would: what was defined with it keeps it.
An expression is run as a program of its own, inside just the bindings that it needs.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count, groupby

from lanthorn.analysis.fresh import FreshNames
from lanthorn.analysis.scopes import Resolution
from lanthorn.analysis.summary import summarize
from lanthorn.runtime.values import show
from lanthorn.syntax.rewriting import kept, substitute
from lanthorn.syntax.tree import Binder, Binding, Call, Expr, Let, Node, Num, Var


class _Group:
    """One binding of a `let`, or the functions of a `letrec`."""

    _orders = count()

    def __init__(self, let: Let, needs: list[_Group]) -> None:
        self.let = let
        self.needs = needs
        self.order = next(self._orders)


class Definitions:
    def __init__(self, earlier: Definitions | None = None) -> None:
        self.groups: dict[str, _Group] = dict(earlier.groups) if earlier else {}

    def add(self, bindings: Sequence[Binding], recursive: bool = False) -> None:
        let = Let(recursive, bindings, Num("0"))
        self.groups.update(dict.fromkeys([each.name for each in bindings], _Group(let, self._needs(let))))

    def add_value(self, binding: Binding, value: object) -> None:
        """A number or a boolean is kept as such, so that it is never worked out again."""
        if isinstance(value, int):
            binding = Binding(binding.binder, _literal(value))
        self.add([binding])

    def around(self, body: Expr) -> Expr:
        """A well-scoped program, if the body lacks only names that are defined here."""
        needed = set(self._needs(body))
        pending = list(needed)
        while pending:
            pending += (new := set(pending.pop().needs) - needed)
            needed |= new
        groups = sorted(needed, key=lambda group: group.order)
        # Neighbouring plain bindings share one `let`.
        lets = [list(run) for _, run in groupby(groups, key=lambda group: group.let.recursive and group)]
        root = body
        for run in reversed(lets):
            root = Let(run[0].let.recursive, [each for group in run for each in group.let.bindings], root)
        return _without_shadowing(root, [each for group in groups for each in group.let.bindings], body)

    def is_current(self, binder: Binder) -> bool:
        """Whether its name means it at the prompt."""
        group = self.groups.get(binder.name)
        return group is not None and any([binding.binder is binder for binding in group.let.bindings])

    def _needs(self, node: Node) -> list[_Group]:
        return [self.groups[use.name] for use in Resolution(node).unbound]


def _literal(value: int) -> Expr:
    if isinstance(value, bool):
        return Var(show(value))
    return Num(show(value)) if value >= 0 else Call(Var("sub"), [Num("0"), Num(show(-value))])


def _without_shadowing(root: Expr, bindings: Sequence[Binding], body: Expr) -> Expr:
    """Renames each definition whose name is bound again further in."""
    resolution = Resolution(root)
    if resolution.well_scoped:
        return root
    names = FreshNames.below(root)
    renamed: dict[Node, Node] = {}
    bound_later = set(summarize(body).bound)
    for binding in reversed(bindings):
        binder = binding.binder
        if binder.name in bound_later:
            name = names.fresh(binder.name)
            renamed[binder] = Binder(name, kept(binder))
            renamed.update({use: Var(name, kept(use)) for use in resolution.uses[binder]})
        bound_later |= {binder.name, *summarize(binding).bound}
    return substitute(root, renamed)
