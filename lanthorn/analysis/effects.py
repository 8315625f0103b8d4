"""What evaluating an expression may do besides giving a value. That decides where it may be moved."""

from __future__ import annotations

from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

from lanthorn.analysis.findings import BOOLEAN, NUMBER, UNKNOWN
from lanthorn.analysis.lookup import binding_of, lookup
from lanthorn.analysis.scopes import stages
from lanthorn.analysis.site import Site
from lanthorn.syntax.builtins import BUILTINS, BuiltinSignature
from lanthorn.syntax.tree import Call, Fun, If, Let, Node, Num, Var

_STEPS = 2_500
_STEPS_PER_LOOKUP = 50


class Risk(IntEnum):
    """The worst that is not ruled out."""

    NONE = 0
    FAILURE = 1  # But it surely finishes.
    ANY = 2

    def can_swap_with(self, other: Risk) -> bool:
        """Either order gives the same value, or fails, or does not finish."""
        return Risk.NONE in (self, other) or self is other is Risk.FAILURE


class _Scope(NamedTuple):
    values: dict[str, _AbstractValue]
    outer: _Scope | Site


class _Closure(NamedTuple):
    fun: Fun
    scope: _Scope | Site


_AbstractValue = str | BuiltinSignature | _Closure


def is_total(site: Site) -> bool:
    """Whether evaluating this cannot fail or loop. False means only that it is not proved."""
    return EffectAnalyzer().risk(site) is Risk.NONE


class EffectAnalyzer:
    """Runs code on the types of values, not the values themselves, following calls of known functions.

    It has a fixed number of steps for all that it is asked, and after those assumes the worst.
    """

    def __init__(self) -> None:
        self._steps_left = _STEPS
        self._risk = Risk.NONE
        self._running: set[Fun] = set()
        self._looked_up: dict[tuple[Node, str], _AbstractValue] = {}

    def risk(self, site: Site) -> Risk:
        return self.risk_of_all([site.node], site)

    def risk_of_all(self, nodes: Iterable[Node], place: Site) -> Risk:
        """The names that the nodes use must be in scope at `place`."""
        self._risk = Risk.NONE
        for node in nodes:
            if not isinstance(node, (Var, Num, Fun)):
                self._abstract_value(node, place)
                if self._risk > Risk.FAILURE:
                    break
        return self._risk

    def _abstract_value(self, node: Node, scope: _Scope | Site) -> _AbstractValue:
        self._steps_left -= 1 + (len(node.bindings) if isinstance(node, Let) else 0)
        if isinstance(node, Var):
            return BUILTINS[node.name].type if node.name in BUILTINS else self._variable(node.name, scope)
        if isinstance(node, Num):
            return NUMBER
        if isinstance(node, Fun):
            return _Closure(node, scope)
        if self._steps_left > 0 and self._risk is not Risk.ANY:
            if isinstance(node, Call):
                return self._call(node, scope)
            if isinstance(node, If):
                self._may_fail_unless(self._abstract_value(node.test, scope) == BOOLEAN)
                then = self._abstract_value(node.then, scope)
                return then if self._abstract_value(node.otherwise, scope) is then else UNKNOWN
            if isinstance(node, Let):
                inner = _Scope({}, scope)
                in_order, together = stages(node)
                for binding in [*in_order, *together]:
                    inner.values[binding.name] = self._abstract_value(binding.value, inner)
                return self._abstract_value(node.body, inner)
        self._risk = Risk.ANY
        return UNKNOWN

    def _call(self, call: Call, scope: _Scope | Site) -> _AbstractValue:
        callee = self._abstract_value(call.callee, scope)
        args = [self._abstract_value(arg, scope) for arg in call.args]
        if isinstance(callee, BuiltinSignature):
            fits = [wanted in (None, arg) for wanted, arg in zip(callee.takes, args, strict=False)]
            self._may_fail_unless(len(args) == len(callee.takes) and all(fits))
            return callee.gives
        if callee is UNKNOWN or (isinstance(callee, _Closure) and callee.fun in self._running):
            self._risk = Risk.ANY
        elif isinstance(callee, _Closure) and len(callee.fun.params) == len(args):
            given = {param.name: arg for param, arg in zip(callee.fun.params, args, strict=True)}
            self._running.add(callee.fun)
            result = self._abstract_value(callee.fun.body, _Scope(given, callee.scope))
            self._running.remove(callee.fun)
            return result
        self._may_fail_unless(False)
        return UNKNOWN

    def _variable(self, name: str, scope: _Scope | Site) -> _AbstractValue:
        while isinstance(scope, _Scope):
            if name in scope.values:
                return scope.values[name]
            scope = scope.outer
        key = scope.node, name
        if key not in self._looked_up:
            self._steps_left -= _STEPS_PER_LOOKUP
            binder = lookup(scope, name) if self._steps_left > 0 else None
            binding = binder and binding_of(binder)
            self._looked_up[key] = self._already_evaluated(binding.child(1)) if binding else UNKNOWN
        return self._looked_up[key]

    def _already_evaluated(self, value: Site) -> _AbstractValue:
        risk, self._risk = self._risk, Risk.NONE
        abstract = self._abstract_value(value.node, value)
        self._risk = risk
        return abstract

    def _may_fail_unless(self, proved: bool) -> None:
        if not proved:
            self._risk = max(self._risk, Risk.FAILURE)
