"""A function's body in place of one call. An argument replaces its parameter, or else a `let` names it.

With f = fun(a, b) -> add(a, mul(b, b)):

f(g(1), g(2))   →   let a = g(1) b = g(2) in add(a, mul(b, b))
f(g(1), 2)      →   add(g(1), mul(2, 2))
"""

from typing import cast

from lanthorn.analysis.effects import EffectAnalyzer, Risk
from lanthorn.analysis.lookup import uses
from lanthorn.analysis.site import Site
from lanthorn.analysis.summary import summarize
from lanthorn.refactor.support.motion import DelayedWork, path_down
from lanthorn.refactor.support.names import in_scope_among, other_spellings, substituted
from lanthorn.refactor.support.queries import call_of
from lanthorn.syntax.rewriting import copy, made_for
from lanthorn.syntax.tree import Binder, Binding, Call, Expr, Fun, Let, Num, Var

_TALLEST_SUBSTITUTED = 6  # A taller argument reads better with a name, and nested calls cannot pile up.
LEVELS_PER_CALL = _TALLEST_SUBSTITUTED + 2


class Callee:
    def __init__(self, site: Site, is_only_copy: bool) -> None:
        self._fun = cast(Fun, site.node)
        self._is_only_copy = is_only_copy
        self._body = site.child(-1)
        self._uses = [list(uses(param)) for param in site.children()[:-1]]
        self._bound = summarize(self._fun).bound

    def applied(self, site: Site, call: Call) -> Expr:
        """`call` is the one at `site`, with any calls in its arguments already inlined."""
        meanings, named = self._passing(site, call)
        # Nothing may shadow, so a name that an argument binds must not be in scope where it lands. One that
        # replaces its parameter lands inside the body; one in the new `let` sees the parameters before it.
        # Only the names that would clash so are changed, or each of many nested calls would need new ones.
        taken = {name for arg in meanings.values() if isinstance(arg, Expr) for name in summarize(arg).bound}
        clashing = taken & self._bound
        later: set[str] = set()
        for index, (name, arg) in enumerate(named):
            if name in later:
                clashing.add(name)
            if index + 1 < len(named):
                later |= summarize(arg).bound
        rebound = self._bound.difference(meanings)
        clashing = (clashing & rebound) | in_scope_among(site, rebound)
        spellings = other_spellings(clashing, self._fun, site, taken | later)
        body = self._fun.body if self._is_only_copy else copy(self._fun.body)
        body = substituted(body, {**meanings, **spellings})
        origin = made_for(call)
        bindings = [
            Binding(Binder(spellings.get(name, name), origin), arg, origin) for name, arg in named[::-1]
        ]
        if not bindings:
            return body
        if isinstance(body, Let) and not body.recursive:
            return Let(False, [*bindings, *body.bindings], body.body, origin)
        return Let(False, bindings, body, origin)

    def _passing(self, site: Site, call: Call) -> tuple[dict[str, str | Expr], list[tuple[str, Expr]]]:
        """The parameters that their arguments replace, and the others with their arguments, last first."""
        meanings: dict[str, str | Expr] = {}
        named = []
        analyzer = EffectAnalyzer()
        later = Risk.NONE
        for index, arg in reversed(list(enumerate(call.args))):
            name = self._fun.params[index].name
            if isinstance(arg, Var):
                meanings[name] = arg.name
            elif arg.height > _TALLEST_SUBSTITUTED:
                named.append((name, arg))
                later = Risk.ANY  # Assumed, as analysing nested calls at each level would be quadratic.
            else:
                work = DelayedWork(Site(arg, site.start, site, index + 1), analyzer)
                if work.risk.can_swap_with(later) and self._can_replace(self._uses[index], arg, work):
                    meanings[name] = arg
                else:
                    named.append((name, arg))
                later = max(later, work.risk)
        return meanings, named

    def _can_replace(self, param_uses: list[Site], arg: Expr, work: DelayedWork) -> bool:
        if any(map(call_of, param_uses)):
            return False
        if not param_uses or isinstance(arg, Num):
            return work.risk is Risk.NONE
        return len(param_uses) == 1 and not work.first_obstacle(path_down(self._body, param_uses[0]))
