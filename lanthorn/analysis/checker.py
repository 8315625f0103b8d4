"""Finds scope errors, sure failures and unused bindings, and redoes only what an edit can have changed.

What a binding yields depends only on what is known of the names it mentions. So each binding, and each run
of bindings, keeps its findings beside that knowledge, and is checked again only when the knowledge differs.
"""

from __future__ import annotations

from enum import Enum
from itertools import filterfalse
from typing import NamedTuple

from lanthorn.analysis.findings import (
    ARITHMETIC,
    BOOLEAN,
    EQUALITY,
    NUMBER,
    UNKNOWN,
    Findings,
    Problem,
    Shape,
    Unused,
)
from lanthorn.analysis.scopes import is_function
from lanthorn.analysis.summary import summarize
from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.tree import Binder, Binding, Call, Expr, Fun, If, Let, Num, Run, Var

_BUILTIN_SHAPES: dict[str, Shape] = {
    **dict.fromkeys(["true", "false"], BOOLEAN),
    **dict.fromkeys(["add", "sub", "mul"], ARITHMETIC),
    "eq": EQUALITY,
}


class _Stage(Enum):
    LET = "each binding in turn"
    VALUES = "a letrec's values in turn"
    NAMES = "the names of a letrec's functions"
    BODIES = "the bodies of a letrec's functions"


class _BindingMemo(NamedTuple):
    names: tuple[str, ...]
    known: tuple[Shape | None, ...]
    findings: Findings
    shape: Shape
    uses: tuple[str, ...]  # By live code only.


class _RunMemo(NamedTuple):
    names: tuple[str, ...]
    known: tuple[Shape | None, ...]
    findings: Findings
    binds: dict[str, Shape]
    hides: dict[str, Shape]
    needs: dict[str, tuple[str, ...]]
    keeps_alive: list[str]


# Listing the names of a binding this wide costs as much as checking it, and a new one is likely under edit.
# So it gets a memo only when it is met a second time.
_WIDE = 20_000
_MET_ONCE = _BindingMemo((), (), [], UNKNOWN, ())


def _is_wide_and_new(binding: Binding) -> bool:
    return binding.memo is None and binding.width > _WIDE


def find_problems(root: Expr, wants_unused: bool = True) -> Findings:
    checker = _Checker(wants_unused)
    checker.expression(root, 0)
    return checker.findings


class _Checker:
    def __init__(self, wants_unused: bool) -> None:
        self.traces_uses = wants_unused  # Always true while a memo is made, as a later check may want them.
        self.scope = dict(_BUILTIN_SHAPES)
        self.findings: Findings = []
        self.uses: set[str] = set()

    def expression(self, node: Expr, at: int) -> Shape:
        if isinstance(node, Var):
            self.uses.add(node.name)
            shape = self.scope.get(node.name)
            if "$" in node.name:
                self.findings.append((at, Problem("dollar-name", node.width, node.name)))
            elif shape is None and node.name:
                self.findings.append((at, Problem("unbound", node.width, node.name)))
            return UNKNOWN if shape is None or "$" in node.name or not node.name else shape
        if isinstance(node, Num):
            return NUMBER
        if isinstance(node, Call):
            return self._call(node, at)
        if isinstance(node, If):
            self._expect(BOOLEAN, node.test, at + node.offsets[0])
            then = self.expression(node.then, at + node.offsets[1])
            return then if self.expression(node.otherwise, at + node.offsets[2]) == then else UNKNOWN
        if isinstance(node, Fun):
            return self._function(node, at)
        return self._let(node, at) if isinstance(node, Let) else UNKNOWN

    def _expect(self, wanted: Shape, node: Expr, at: int) -> None:
        found = self.expression(node, at)
        if found not in (wanted, UNKNOWN):
            name = node.name if isinstance(node, Var) else ""
            self.findings.append((at, Problem("type", node.width, name, wanted, found)))

    def _call(self, call: Call, at: int) -> Shape:
        callee = self.expression(call.callee, at)
        name = call.callee.name
        arity = 2 if callee in (ARITHMETIC, EQUALITY) else callee
        if callee in (NUMBER, BOOLEAN):
            self.findings.append((at, Problem("type", call.callee.width, name, "function", callee)))
        elif callee != UNKNOWN and arity != len(call.args):
            self.findings.append((at, Problem("arity", call.width, name, arity, len(call.args))))
        for index, arg in enumerate(call.args, 1):
            if callee == ARITHMETIC and len(call.args) == arity:
                self._expect(NUMBER, arg, at + call.offsets[index])
            else:
                self.expression(arg, at + call.offsets[index])
        return NUMBER if callee == ARITHMETIC else BOOLEAN if callee == EQUALITY else UNKNOWN

    def _function(self, fun: Fun, at: int) -> Shape:
        binds: dict[str, Shape] = {}
        hides: dict[str, Shape] = {}
        for param, offset in zip(fun.params, fun.offsets, strict=False):
            self._bind(param, UNKNOWN, at + offset, binds, hides)
        self.expression(fun.body, at + fun.offsets[-1])
        self.uses.difference_update(binds)
        self._unbind(binds, hides)
        return len(fun.params)

    def _bind(
        self, binder: Binder, shape: Shape, at: int, binds: dict[str, Shape], hides: dict[str, Shape]
    ) -> bool:
        """True unless the binder is in error."""
        name = binder.name
        taken = name in self.scope
        if taken and name not in binds:
            hides[name] = self.scope[name]
        binds[name] = self.scope[name] = shape
        if "$" in name or (taken and name):
            self.findings.append(
                (at, Problem("dollar-name" if "$" in name else "shadowing", binder.width, name))
            )
        return not taken and "$" not in name

    def _unbind(self, binds: dict[str, Shape], hides: dict[str, Shape]) -> None:
        scope = self.scope
        for name in binds:
            del scope[name]
        scope.update(hides)
        self.uses.update(hides)  # One error is enough: what it hides is not also called unused.

    def _let(self, let: Let, at: int) -> Shape:
        memos = []
        for stage in (_Stage.VALUES, _Stage.NAMES, _Stage.BODIES) if let.recursive else (_Stage.LET,):
            first = 0
            for run in let.runs:
                memo = self._run(run, stage)
                if memo.findings:
                    self.findings.append((at + let.offsets[first], memo.findings))
                memos.append(memo)
                first += len(run.bindings)

        outer_uses, self.uses = self.uses, set()
        shape = self.expression(let.body, at + let.offsets[-1])
        body_uses, self.uses = self.uses, outer_uses
        if self.traces_uses:
            self._trace_uses(let, at, memos, list(body_uses))
        for memo in reversed(memos):
            self._unbind(memo.binds, memo.hides)
        return shape

    def _trace_uses(self, let: Let, at: int, memos: list[_RunMemo], reached: list[str]) -> None:
        """Follow the body's names through the group: what they do not reach is unused."""
        needs: dict[str, tuple[str, ...]] = {}
        for memo in memos:
            for name in needs.keys() & memo.needs.keys():  # Only a name bound twice is in both.
                reached += needs[name]
            needs.update(memo.needs)
            reached += memo.keeps_alive
        pending = needs.copy()
        for name in reached:
            if more := pending.pop(name, None):
                reached += more
        if pending:
            self.findings.append((at, Unused(let, frozenset(pending))))
        self.uses.update(filterfalse(needs.__contains__, reached))

    def _run(self, run: Run, stage: _Stage) -> _RunMemo:
        """Check one stage of a run, and leave what it binds in scope."""
        if run.memo is None:
            run.memo = {}
        memo: _RunMemo | None = run.memo.get(stage)
        if memo and memo.known == tuple(map(self.scope.get, memo.names)):
            self.scope.update(memo.binds)
            return memo

        members = [
            (binding, at)
            for binding, at in zip(run.bindings, run.offsets, strict=True)
            if stage is _Stage.LET or is_function(binding) != (stage is _Stage.VALUES)
        ]
        is_kept = not any(_is_wide_and_new(binding) for binding, _ in members)
        mentioned = {binding.name for binding, _ in members}
        for binding, _ in members if is_kept and stage is not _Stage.NAMES else []:
            mentioned.update(summarize(binding).used, summarize(binding).bound)
        names = tuple(mentioned)
        memo = _RunMemo(names, tuple(map(self.scope.get, names)), [], {}, {}, {}, [])

        outer_findings, self.findings = self.findings, memo.findings
        for binding, at in members:
            name = binding.name
            shape: Shape = len(binding.value.params) if isinstance(binding.value, Fun) else UNKNOWN
            if stage is not _Stage.NAMES:
                _, _, findings, shape, uses = self._value(binding)
                if findings:
                    self.findings.append((at, findings))
                memo.needs[name] = memo.needs.get(name, ()) + uses
            if stage is not _Stage.BODIES and not self._bind(
                binding.binder, shape, at, memo.binds, memo.hides
            ):
                memo.keeps_alive.append(name)
        self.findings = outer_findings
        if is_kept:
            run.memo[stage] = memo
        return memo

    def _value(self, binding: Binding) -> _BindingMemo:
        if _is_wide_and_new(binding):
            binding.memo = _MET_ONCE
            return self._checked_value(binding, (), self.traces_uses)
        memo: _BindingMemo | None = binding.memo
        if memo is None or memo is _MET_ONCE:
            names = tuple(summarize(binding).used | summarize(binding).bound)
        elif memo.known == tuple(map(self.scope.get, memo.names)):
            return memo
        else:
            names = memo.names
        binding.memo = memo = self._checked_value(binding, names, True)
        return memo

    def _checked_value(self, binding: Binding, names: tuple[str, ...], traces_uses: bool) -> _BindingMemo:
        known = tuple(map(self.scope.get, names))
        outer = self.findings, self.uses, self.traces_uses
        self.findings, self.uses, self.traces_uses = [], set(), traces_uses
        shape = self.expression(binding.value, binding.offsets[1])
        memo = _BindingMemo(names, known, self.findings, shape, tuple(self.uses.difference(BUILTINS)))
        self.findings, self.uses, self.traces_uses = outer
        return memo
