"""The checker, made to pass over the segments that an edit cannot have changed.

A segment is checked by the ordinary walk, which is stopped at the core. What it finds there goes in a memo.
No rule of the language is here.
"""

from collections.abc import Callable, Container
from functools import partial

from lanthorn.analysis.checker import RULES, Checker
from lanthorn.analysis.findings import UNKNOWN, ValueKind
from lanthorn.analysis.incremental.segment_memo import Outcome, SegmentMemo, memo_for, remember
from lanthorn.syntax.incremental.segments import WIDE, segment_from
from lanthorn.syntax.tree import Expr, Node

_Yield = tuple[ValueKind, set[str]]  # Of an expression: its kind, and the names that its live code uses.


class SegmentChecker(Checker):
    """`traces_uses` is on while any memo is made, as a later check may want the unused bindings from it."""

    def __init__(self, wants_unused: bool) -> None:
        super().__init__(wants_unused)
        # While the memo of a segment is made: its spine, its core, and what to do there.
        self._spine: Container[Node] = ()
        self._core: Expr | None = None
        self._at_core: Callable[[], ValueKind] = lambda: UNKNOWN

    def expression(self, node: Expr, at: int) -> ValueKind:
        if node is self._core:
            return self._at_core()
        if node.width >= WIDE and node not in self._spine and segment_from(node):
            return self._segments(node, at)
        return RULES[type(node)](self, node, at)  # As `super()` would, with one call less for each node.

    def _segments(self, node: Expr, at: int) -> ValueKind:
        """Pass down through the segments whose memos hold, check what they lead to, and come back up."""
        scope = self.scope
        outer_uses, self.uses = self.uses, set()
        passed = []
        while node.segment and (memo := memo_for(node.segment[0], scope)):
            segment, core = node.segment
            scope.update(memo.binds)
            passed.append((node, at, memo, segment, core))
            node, at = core, at + segment.lead
        value_kind = self.expression(node, at) if passed else self._new_segment(node, at)
        for head, at, memo, segment, core in reversed(passed):
            self._unbind(memo.binds, memo.hides)
            if not (outcome := memo.outcome_for(value_kind, self.uses, self.traces_uses)):
                outcome, _, _ = self._outcome(head, memo, partial(_given, value_kind, self.uses))
            if outcome.findings:
                self.findings.append((at, outcome.findings_around(segment, core)))
            value_kind = memo.whole(outcome, value_kind, self.uses)
        self._add_uses(outer_uses)
        return value_kind

    def _new_segment(self, head: Expr, at: int) -> ValueKind:
        """Check a segment that has no memo for this scope, and its core, and leave a memo."""
        assert head.segment
        segment, core = head.segment
        memo = SegmentMemo(segment, self.scope)
        findings, traces_uses = self.findings, self.traces_uses

        def check_core() -> _Yield:
            memo.note_scope_of_core(self.scope)
            outer = self.findings, self.uses, self.traces_uses, self._core
            self.findings, self.uses, self.traces_uses, self._core = findings, set(), traces_uses, None
            result = self.expression(core, at + segment.lead), self.uses
            self.findings, self.uses, self.traces_uses, self._core = outer
            return result

        outcome, value_kind, self.uses = self._outcome(head, memo, check_core)
        remember(segment, memo)
        if outcome.findings:
            self.findings.append((at, outcome.findings))
        return memo.whole(outcome, value_kind, self.uses)

    def _outcome(
        self, head: Expr, memo: SegmentMemo, check_core: Callable[[], _Yield]
    ) -> tuple[Outcome, ValueKind, set[str]]:
        """Check a segment like any other code, but apart from its core. Also gives what the core yielded."""
        assert head.segment
        segment, core = head.segment
        yielded: list[_Yield] = []

        def at_core() -> ValueKind:
            value_kind, uses = check_core()
            yielded.append((value_kind, uses))
            self.uses |= memo.uses_that_matter(uses)
            return value_kind

        outer = self.findings, self.uses, self.traces_uses, self._spine, self._core, self._at_core
        self.findings, self.uses, self.traces_uses = [], set(), True
        self._spine, self._core, self._at_core = set(segment.spine(head)), core, at_core
        value_kind = self.expression(head, 0)
        outcome = Outcome.of(core, self.findings, value_kind, self.uses)
        self.findings, self.uses, self.traces_uses, self._spine, self._core, self._at_core = outer
        [(core_kind, core_uses)] = yielded
        memo.keep(core_kind, core_uses, outcome)
        return outcome, core_kind, core_uses


def _given(value_kind: ValueKind, uses: set[str]) -> _Yield:
    return value_kind, uses
