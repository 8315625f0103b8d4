"""Finds scope errors, sure failures and unused bindings, and redoes only what an edit can have changed.

What a binding yields depends only on what is known of the names it mentions. So each binding, each run of
bindings and each segment keeps its findings beside that knowledge, and is checked again only when it differs.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress, filterfalse
from operator import attrgetter
from typing import NamedTuple

from lanthorn.analysis.findings import (
    ARITHMETIC,
    BOOLEAN,
    EQUALITY,
    NUMBER,
    UNKNOWN,
    Findings,
    Problem,
    Unused,
    ValueKind,
)
from lanthorn.analysis.incremental.segment_checker import SegmentChecker
from lanthorn.analysis.scopes import is_function
from lanthorn.analysis.summary import summarize, summarize_arguments
from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.incremental.segments import WIDE, is_most_of, segment_from
from lanthorn.syntax.tree import (
    RUN_LENGTH,
    Arguments,
    Binder,
    Binding,
    Call,
    Expr,
    Fun,
    If,
    Let,
    Num,
    Run,
    Var,
)

_BUILTIN_KINDS: dict[str, ValueKind] = {
    **dict.fromkeys(["true", "false"], BOOLEAN),
    **dict.fromkeys(["add", "sub", "mul"], ARITHMETIC),
    "eq": EQUALITY,
}


# The stages in which a group is checked.
_LET = "each binding in turn"
_VALUES = "a letrec's values in turn"
_NAMES = "the names of a letrec's functions"
_BODIES = "the bodies of a letrec's functions"

_BUILTIN_NAMES = frozenset(BUILTINS)

_name = attrgetter("binder.name")
_width = attrgetter("width")


class _ValueMemo(NamedTuple):
    names: tuple[str, ...]
    known: tuple[ValueKind | None, ...]
    findings: Findings
    value_kind: ValueKind
    uses: tuple[str, ...]  # By live code only.


class _Part(NamedTuple):
    """What checking some of a group's bindings leaves for the end of the group."""

    binds: dict[str, ValueKind]
    hides: dict[str, ValueKind]
    needs: dict[str, tuple[str, ...]]
    keeps_alive: list[str]


class _RunMemo(NamedTuple):
    names: tuple[str, ...]
    known: tuple[ValueKind | None, ...]
    findings: Findings
    part: _Part


# The bindings of a smaller group are left to the memo of the segment that holds it.
_FEWEST_TO_KEEP = 5


def find_problems(root: Expr, wants_unused: bool = True) -> Findings:
    checker = _Checker(dict(_BUILTIN_KINDS), wants_unused)
    checker.expression(root, 0)
    return checker.findings


class _Checker(SegmentChecker):
    def expression(self, node: Expr, at: int) -> ValueKind:
        if node is self._core:
            return self._at_core()
        if isinstance(node, Var):
            self.uses.add(node.name)
            value_kind = self.scope.get(node.name)
            if "$" in node.name:
                self.findings.append((at, Problem("dollar-name", node.width, node.name)))
            elif value_kind is None and node.name:
                self.findings.append((at, Problem("unbound", node.width, node.name)))
            return UNKNOWN if value_kind is None or "$" in node.name or not node.name else value_kind
        if isinstance(node, Num):
            return NUMBER
        if node.width >= WIDE and node not in self._spine and segment_from(node):
            return self._segments(node, at)
        if isinstance(node, Call):
            return self._call(node, at)
        if isinstance(node, If):
            self._expect(BOOLEAN, node.test, at + node.offsets[0])
            then = self.expression(node.then, at + node.offsets[1])
            return then if self.expression(node.otherwise, at + node.offsets[2]) == then else UNKNOWN
        if isinstance(node, Fun):
            return self._function(node, at)
        return self._let(node, at) if isinstance(node, Let) else UNKNOWN

    def _expect(self, wanted: ValueKind, node: Expr, at: int) -> None:
        found = self.expression(node, at)
        if found not in (wanted, UNKNOWN):
            name = node.name if isinstance(node, Var) else ""
            self.findings.append((at, Problem("type", node.width, name, wanted, found)))

    def _call(self, call: Call, at: int) -> ValueKind:
        callee = self.expression(call.callee, at)
        name, args = call.callee.name, call.args
        arity = 2 if callee in (ARITHMETIC, EQUALITY) else callee
        if callee in (NUMBER, BOOLEAN):
            self.findings.append((at, Problem("type", call.callee.width, name, "function", callee)))
        elif callee != UNKNOWN and arity != len(args):
            self.findings.append((at, Problem("arity", call.width, name, arity, len(args))))
        if call.runs and len(args) != 2:
            first = 1
            for run in call.runs:
                self._arguments(run, at + call.offsets[first])
                first += len(run.args)
            args = ()
        for index, arg in enumerate(args, 1):
            if callee == ARITHMETIC and len(args) == arity:
                self._expect(NUMBER, arg, at + call.offsets[index])
            else:
                self.expression(arg, at + call.offsets[index])
        return NUMBER if callee == ARITHMETIC else BOOLEAN if callee == EQUALITY else UNKNOWN

    def _arguments(self, run: Arguments, at: int) -> None:
        memo: _ValueMemo | None = run.memo
        names = memo.names if memo else summarize_arguments(run).names
        known = tuple(map(self.scope.get, names))
        if not memo or memo.known != known:
            outer = self.findings, self.uses, self.traces_uses
            self.findings, self.uses, self.traces_uses = [], set(), True
            for arg, offset in zip(run.args, run.offsets, strict=True):
                self.expression(arg, offset)
            run.memo = memo = _ValueMemo(names, known, self.findings, UNKNOWN, tuple(self.uses))
            self.findings, self.uses, self.traces_uses = outer
        if memo.findings:
            self.findings.append((at, memo.findings))
        self.uses.update(memo.uses)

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

    def _let(self, let: Let, at: int) -> ValueKind:
        stages = (_VALUES, _NAMES, _BODIES) if let.recursive else (_LET,)
        if len(let.bindings) <= RUN_LENGTH:
            parts = [_Part({}, {}, {}, [])]
            for stage in stages:
                self._stage(let, let.bindings, let.offsets, at, stage, parts[0])
        else:
            parts = []
            for stage in stages:
                first = 0
                for run in let.runs:
                    parts.append(self._run(let, run, at + let.offsets[first], stage))
                    first += len(run.bindings)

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

    def _trace_uses(self, let: Let, at: int, parts: list[_Part]) -> None:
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

    def _run(self, let: Let, run: Run, at: int, stage: str) -> _Part:
        """Check one stage of a run, and leave what it binds in scope."""
        memo: _RunMemo | None = run.memo and run.memo.get(stage)
        if memo and memo.known == tuple(map(self.scope.get, memo.names)):
            self.scope.update(memo.part.binds)
        else:
            is_kept = not is_most_of(let, max(run.bindings, key=_width))
            mentioned = set()
            for binding in run.bindings if is_kept else []:
                if stage is not _LET and is_function(binding) == (stage is _VALUES):
                    continue
                mentioned.add(binding.binder.name)
                if stage is not _NAMES:
                    summary = summarize(binding)
                    mentioned.update(summary.used, summary.bound)
            names = tuple(mentioned)
            memo = _RunMemo(names, tuple(map(self.scope.get, names)), [], _Part({}, {}, {}, []))
            outer_findings, self.findings = self.findings, memo.findings
            self._stage(let, run.bindings, run.offsets, 0, stage, memo.part)
            self.findings = outer_findings
            if is_kept:
                run.memo = {**(run.memo or {}), stage: memo}
        if memo.findings:
            self.findings.append((at, memo.findings))
        return memo.part

    def _stage(
        self, let: Let, bindings: Sequence[Binding], offsets: Sequence[int], at: int, stage: str, part: _Part
    ) -> None:
        binds, hides, needs, keeps_alive = part
        may_keep = len(let.bindings) >= _FEWEST_TO_KEEP
        for binding, offset in zip(bindings, offsets, strict=False):
            value, name = binding.value, binding.binder.name
            if stage is not _LET and is_function(binding) == (stage is _VALUES):
                continue
            value_kind: ValueKind = len(value.params) if isinstance(value, Fun) else UNKNOWN
            if stage is not _NAMES:
                # Memos of bindings that are each most of their group would each list nearly all names.
                if may_keep and not is_most_of(let, binding) and binding not in self._spine:
                    value_kind, uses = self._kept_value(binding, at + offset)
                else:
                    value_kind, uses = self._value(binding, at + offset)
                needs[name] = needs.get(name, ()) + uses
            if stage is not _BODIES and not self._bind(binding.binder, value_kind, at + offset, binds, hides):
                keeps_alive.append(name)

    def _value(self, binding: Binding, at: int) -> tuple[ValueKind, tuple[str, ...]]:
        """Its shape, and the names that its live code uses."""
        outer_uses, self.uses = self.uses, set()
        value_kind = self.expression(binding.value, at + binding.offsets[1])
        uses, self.uses = self.uses, outer_uses
        return value_kind, tuple(uses - _BUILTIN_NAMES)

    def _kept_value(self, binding: Binding, at: int) -> tuple[ValueKind, tuple[str, ...]]:
        memo: _ValueMemo | None = binding.memo
        names = memo.names if memo else summarize(binding).names
        known = tuple(map(self.scope.get, names))
        if not memo or memo.known != known:
            outer = self.findings, self.traces_uses
            self.findings, self.traces_uses = [], True
            value_kind, uses = self._value(binding, 0)
            binding.memo = memo = _ValueMemo(names, known, self.findings, value_kind, uses)
            self.findings, self.traces_uses = outer
        if memo.findings:
            self.findings.append((at, memo.findings))
        return memo.value_kind, memo.uses
