"""The part of the checker that passes over segments. It knows no rule of the language."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Container
from functools import partial

from lanthorn.analysis.findings import UNKNOWN, Findings, ValueKind
from lanthorn.analysis.incremental.segment_memo import Outcome, SegmentMemo, memo_for, remember
from lanthorn.syntax.tree import Expr, Node

_Yield = tuple[ValueKind, set[str]]  # Of an expression: its shape, and the names that its live code uses.


class SegmentChecker(ABC):
    def __init__(self, scope: dict[str, ValueKind], wants_unused: bool) -> None:
        self.traces_uses = wants_unused  # Always true while a memo is made, as a later check may want them.
        self.scope = scope
        self.findings: Findings = []
        self.uses: set[str] = set()
        # While the memo of a segment is made: its spine, its core, and what to do there.
        self._spine: Container[Node] = ()
        self._core: Expr | None = None
        self._at_core: Callable[[], ValueKind] = lambda: UNKNOWN

    @abstractmethod
    def expression(self, node: Expr, at: int) -> ValueKind:
        """It must call `_at_core` at `_core`, and `_segments` at any head that is not in `_spine`."""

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
        [(core_shape, core_uses)] = yielded
        memo.keep(core_shape, core_uses, outcome)
        return outcome, core_shape, core_uses


def _given(value_kind: ValueKind, uses: set[str]) -> _Yield:
    return value_kind, uses
