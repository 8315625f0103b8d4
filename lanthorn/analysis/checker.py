"""Finds scope errors, sure failures and unused bindings, in one walk of the tree.

To add a check, append a `Problem` to `findings`. A check may look at its own node and at `scope`, for the
names that the node mentions. Of a child it may use the `ValueKind` and whether it is a bare name, but not
what lies deeper. Then it stays right when incremental/ passes over the parts that an edit left alone.
"""

from collections.abc import Callable, Sequence
from itertools import compress, filterfalse
from operator import attrgetter
from typing import Any, NamedTuple

from lanthorn.analysis.findings import BOOLEAN, NUMBER, UNKNOWN, Findings, Problem, Unused, ValueKind
from lanthorn.analysis.scopes import Pass, passes
from lanthorn.syntax.builtins import BUILTINS, BuiltinSignature
from lanthorn.syntax.tree import Binder, Binding, Call, Expr, Fun, Hole, If, Let, Num, Var

_BUILTIN_NAMES = frozenset(BUILTINS)

_name = attrgetter("binder.name")


class Bound(NamedTuple):
    """What checking some of a group's bindings leaves for the end of the group."""

    binds: dict[str, ValueKind]
    hides: dict[str, ValueKind]  # What the names that shadow meant before.
    needs: dict[str, tuple[str, ...]]  # The names that each binding's live code uses.
    keeps_alive: list[str]  # The binders in error, which are not also called unused.


class Checker:
    """Each method is given a node and `at`, the offset where that node starts."""

    def __init__(self, wants_unused: bool) -> None:
        self.scope: dict[str, ValueKind] = {name: builtin.type for name, builtin in BUILTINS.items()}
        self.findings: Findings = []
        self.uses: set[str] = set()  # The names that the live code so far uses.
        self.traces_uses = wants_unused

    def expression(self, node: Expr, at: int) -> ValueKind:
        return RULES[type(node)](self, node, at)

    def _number(self, node: Num, at: int) -> ValueKind:
        return NUMBER

    def _hole(self, node: Hole, at: int) -> ValueKind:
        return UNKNOWN

    def _variable(self, var: Var, at: int) -> ValueKind:
        name = var.name
        self.uses.add(name)
        value_kind = self.scope.get(name)
        if "$" in name:
            self.findings.append((at, Problem("dollar-name", var.width, name)))
        elif name and value_kind is None:
            self.findings.append((at, Problem("unbound", var.width, name)))
        elif name and value_kind is not None:
            return value_kind
        return UNKNOWN

    def _conditional(self, node: If, at: int) -> ValueKind:
        self._expect(BOOLEAN, node.test, at + node.offsets[0])
        then = self.expression(node.then, at + node.offsets[1])
        return then if self.expression(node.otherwise, at + node.offsets[2]) == then else UNKNOWN

    def _expect(self, wanted: ValueKind | None, node: Expr, at: int) -> None:
        found = self.expression(node, at)
        if wanted and found not in (wanted, UNKNOWN):
            name = node.name if isinstance(node, Var) else ""
            self.findings.append((at, Problem("type", node.width, name, wanted, found)))

    def _call(self, call: Call, at: int) -> ValueKind:
        callee = self._variable(call.callee, at)
        name, args = call.callee.name, call.args
        signature = callee if type(callee) is BuiltinSignature else None
        arity = len(signature.takes) if signature else callee
        if callee in (NUMBER, BOOLEAN):
            self.findings.append((at, Problem("type", call.callee.width, name, "function", callee)))
        elif callee != UNKNOWN and arity != len(args):
            self.findings.append((at, Problem("arity", call.width, name, arity, len(args))))
        if signature and arity == len(args):
            for index, wanted in enumerate(signature.takes):
                self._expect(wanted, args[index], at + call.offsets[index + 1])
        else:
            self._arguments(call, at)
        return signature.gives if signature else UNKNOWN

    def _arguments(self, call: Call, at: int) -> None:
        for index, arg in enumerate(call.args, 1):
            self.expression(arg, at + call.offsets[index])

    def _function(self, fun: Fun, at: int) -> ValueKind:
        binds: dict[str, ValueKind] = {}
        hides: dict[str, ValueKind] = {}
        for param, offset in zip(fun.params, fun.offsets, strict=False):
            self._bind(param, UNKNOWN, at + offset, binds, hides)
        outer_uses, self.uses = self.uses, set()
        self.expression(fun.body, at + fun.offsets[-1])
        self.uses.difference_update(binds)
        self.uses.update(hides)  # One error is enough: what it hides is not also called unused.
        if outer_uses:
            self._add_uses(outer_uses)
        self._unbind(binds, hides)
        return len(fun.params)

    def _bind(
        self,
        binder: Binder,
        value_kind: ValueKind,
        at: int,
        binds: dict[str, ValueKind],
        hides: dict[str, ValueKind],
    ) -> bool:
        """True unless the binder is in error."""
        name = binder.name
        taken = name in self.scope
        if taken and name not in binds:
            hides[name] = self.scope[name]
        binds[name] = self.scope[name] = value_kind
        if "$" in name or (taken and name):
            self.findings.append(
                (at, Problem("dollar-name" if "$" in name else "shadowing", binder.width, name))
            )
        return not taken and "$" not in name

    def _unbind(self, binds: dict[str, ValueKind], hides: dict[str, ValueKind]) -> None:
        scope = self.scope
        for name in binds:
            del scope[name]
        scope.update(hides)

    def _add_uses(self, uses: set[str]) -> None:
        """The larger set takes in the smaller, or a name would be copied at each level that it passes."""
        if len(uses) > len(self.uses):
            self.uses, uses = uses, self.uses
        self.uses |= uses

    def _let(self, let: Let, at: int) -> ValueKind:
        parts = self._bindings(let, at)
        outer_uses, self.uses = self.uses, set()
        value_kind = self.expression(let.body, at + let.offsets[-1])
        if self.traces_uses:
            self._trace_uses(let, at, parts)
        hidden: list[str] = []
        for binds, hides, _, _ in reversed(parts):
            self._unbind(binds, hides)
            hidden += hides
        if hidden:  # One error is enough: what it hides is not also called unused.
            self.uses.update(filter(self.scope.__contains__, hidden))
        if outer_uses:
            self._add_uses(outer_uses)
        return value_kind

    def _trace_uses(self, let: Let, at: int, parts: list[Bound]) -> None:
        """Follow the body's names through the group: what they do not reach is unused."""
        needs: dict[str, tuple[str, ...]] = {}
        reached: list[str] = []
        for part in parts:
            if needs:
                for name in needs.keys() & part.needs.keys():  # Only a name bound twice is in both.
                    reached += needs[name]
            needs.update(part.needs)
            reached += part.keeps_alive
        direct = needs.keys() & self.uses
        reached += direct
        pending = needs.copy()
        for name in reached:
            if more := pending.pop(name, None):
                reached += more
        if pending:
            names = list(map(_name, let.bindings))
            placed = compress(zip(let.offsets, names, strict=False), map(pending.__contains__, names))
            self.findings.append((at, Unused(list(placed))))
        self.uses -= direct
        self.uses.update(filterfalse(needs.__contains__, reached))

    def _bindings(self, let: Let, at: int) -> list[Bound]:
        """Check a group's bindings, and leave their names in scope."""
        bound = Bound({}, {}, {}, [])
        for each in passes(let):
            self._pass(each, let, let.bindings, let.offsets, at, bound)
        return [bound]

    def _pass(
        self, this: Pass, let: Let, bindings: Sequence[Binding], offsets: Sequence[int], at: int, bound: Bound
    ) -> None:
        binds, hides, needs, keeps_alive = bound
        _, reads_values, binds_names = this
        for binding, offset in zip(bindings, offsets, strict=False):
            if not this.covers(binding):
                continue
            value, name = binding.value, binding.binder.name
            if reads_values:
                value_kind, uses = self._value(let, binding, at + offset)
                needs[name] = needs.get(name, ()) + uses
            else:
                value_kind = len(value.params) if isinstance(value, Fun) else UNKNOWN
            if binds_names and not self._bind(binding.binder, value_kind, at + offset, binds, hides):
                keeps_alive.append(name)

    def _value(self, let: Let, binding: Binding, at: int) -> tuple[ValueKind, tuple[str, ...]]:
        """The kind of a binding's value, and the names that its live code uses."""
        outer_uses, self.uses = self.uses, set()
        value_kind = self.expression(binding.value, at + binding.offsets[1])
        uses, self.uses = self.uses, outer_uses
        return value_kind, tuple(uses - _BUILTIN_NAMES)


RULES: dict[type[Expr], Callable[[Checker, Any, int], ValueKind]] = {
    Var: Checker._variable,
    Num: Checker._number,
    Hole: Checker._hole,
    Call: Checker._call,
    If: Checker._conditional,
    Fun: Checker._function,
    Let: Checker._let,
}
