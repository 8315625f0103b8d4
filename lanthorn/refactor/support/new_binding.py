"""Where a binding goes that is to name part of an expression, and what must be named along with it."""

from collections.abc import Sequence
from typing import NamedTuple, cast

from lanthorn.analysis.effects import EffectAnalyzer, Risk
from lanthorn.analysis.fresh import FreshNames
from lanthorn.analysis.program import Program
from lanthorn.analysis.site import Site
from lanthorn.diagnostic import Span
from lanthorn.refactor.support.motion import is_guarded, path_down
from lanthorn.refactor.support.queries import parent_of
from lanthorn.refactor.support.tree_editor import TreeEditor
from lanthorn.syntax.rewriting import made_for
from lanthorn.syntax.tree import Binder, Binding, Call, Expr, Fun, Let, Var


class Named(NamedTuple):
    name: str
    value: Site
    copies: Sequence[Site] = ()  # Other places that the name replaces.


class Slot:
    """The nearest place before a site for a binding of `value`. It is in the same branch or function."""

    def __init__(self, site: Site, value: Site) -> None:
        self._site = site
        self._value = value
        self.block = next(outer for outer in site.outward() if _is_block(outer))
        self._neighbour = _neighbour(self.block, isinstance(value.node, Fun))

    @property
    def scope(self) -> Span:
        """The code from here on that would see the binding."""
        if self._neighbour:
            return Span(self._neighbour.start, parent_of(self._neighbour).end)
        return self.block.span

    def work_ahead(self) -> list[Site]:
        """The arguments that run between the slot and the site, if the value may not run before them."""
        earlier = [
            argument
            for step in path_down(self.block, self._site)
            if isinstance(parent_of(step).node, Call)
            for argument in parent_of(step).children()[1 : step.index]
        ]
        own = EffectAnalyzer().risk(self._value)
        analyzer = EffectAnalyzer()
        risks = [analyzer.risk(argument) for argument in earlier]
        if all(map(own.can_swap_with, risks)):
            return []
        return [argument for argument, risk in zip(earlier, risks, strict=True) if risk is not Risk.NONE]

    def filled(self, program: Program, named: Sequence[Named]) -> Expr:
        """The whole program, with these bindings in the slot and their names in place of their values."""
        editor = TreeEditor()
        bindings = []
        for name, value, copies in named:
            for site in [value, *copies]:
                editor.put(site, Var(name, made_for(site.node)))
            origin = made_for(value.node)
            bindings.append(Binding(Binder(name, origin), cast(Expr, value.node), origin))
        if self._neighbour:
            editor.insert(self._neighbour, bindings)
        else:
            editor.wrap(self.block, bindings)
        return editor.finished(program.root)


def with_new_names(program: Program, values: Sequence[Site]) -> list[Named]:
    names = FreshNames.below(program.root)
    return [
        Named(names.fresh("function" if isinstance(each.node, Fun) else "value"), each) for each in values
    ]


def _is_block(site: Site) -> bool:
    """Whether it is all of a program, a binding's value, a body or a branch."""
    return not site.parent or isinstance(site.parent.node, (Binding, Let)) or is_guarded(site)


def _neighbour(block: Site, is_function: bool) -> Site | None:
    """The binding or body before which new bindings can join the group that is there."""
    child = block.parent if block.parent and isinstance(block.parent.node, Binding) else block
    group = child.parent and child.parent.node
    if not isinstance(group, Let):
        return None
    return child if not group.recursive or (child is not block and not is_function) else None
