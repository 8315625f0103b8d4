"""What the checker keeps of a segment.

The scope of the core depends only on what is known of the segment's names. The findings depend on that, on
the kind of the core's value, and on which of the segment's own names the core uses.
"""

from typing import NamedTuple

from lanthorn.analysis.findings import UNKNOWN, Findings, Problem, Unused, ValueKind, flatten
from lanthorn.analysis.incremental.summaries import summarize_segment
from lanthorn.syntax.caches import Memo
from lanthorn.syntax.tree import Expr, Let, Segment

# Typing goes to and fro between a few states, so the last few are kept. A half-typed use of a name makes its
# binding unused for a moment, which needs another outcome. A half-typed value changes what is known of its
# name, which needs another memo in each segment that mentions it.
_MOST_OUTCOMES = 6
_MOST_MEMOS = 3

# The core is taken to use this, which no program can spell. If the segment still uses it when its unused
# bindings are set aside, then the core is live code.
_THE_REST = " "


class Outcome(NamedTuple):
    """What was found in a segment, apart from its core."""

    core_width: int
    findings: Findings  # Not nested, and placed for a core of that width.
    value_kind: ValueKind
    uses: set[str]
    core_is_live: bool

    @classmethod
    def of(cls, core: Expr, findings: Findings, value_kind: ValueKind, uses: set[str]) -> "Outcome":
        """From a check in which the core was taken to use the names that `uses_that_matter` gave."""
        problems: list[tuple[int, Problem]] = []
        groups: list[tuple[int, Unused]] = []
        flatten(findings, 0, problems, groups)
        flat: Findings = [*problems]
        if unused := sorted([(base + at, name) for base, group in groups for at, name in group.placed]):
            flat.append((0, Unused(unused)))
        return cls(core.width, flat, value_kind, uses - {_THE_REST}, _THE_REST in uses)

    def findings_around(self, segment: Segment, core: Expr) -> Findings:
        """Moved to fit a core that may have grown or shrunk."""
        growth = core.width - self.core_width
        if segment.is_prefix or not growth:
            return self.findings
        end = segment.lead + self.core_width
        moved: Findings = []
        for at, finding in self.findings:
            if isinstance(finding, Unused):
                finding = Unused([(own + growth * (own >= end), name) for own, name in finding.placed])
            elif isinstance(finding, Problem) and at < end <= at + finding.width:
                finding = finding._replace(width=finding.width + growth)
            moved.append((at + growth * (at >= end), finding))
        return moved


class SegmentMemo(Memo):
    """For one scope around the segment. It has an `Outcome` for each kind of core that it has met."""

    def __init__(self, segment: Segment, scope: dict[str, ValueKind]) -> None:
        summary = summarize_segment(segment)
        self._bound = summary.bound
        self._names = summary.names
        self._known = tuple(map(scope.get, self._names))
        self._has_kind_of_core = segment.kinds == {Let}
        self._outcomes: dict[tuple[ValueKind, frozenset[str]], Outcome] = {}
        # How the scope of the core differs from that around the segment.
        self.binds: dict[str, ValueKind] = {}
        self.hides: dict[str, ValueKind] = {}

    def holds_in(self, scope: dict[str, ValueKind]) -> bool:
        return self._known == tuple(map(scope.get, self._names))

    def note_scope_of_core(self, scope: dict[str, ValueKind]) -> None:
        for name, outside in zip(self._names, self._known, strict=True):
            if scope.get(name) != outside:
                self.binds[name] = scope[name]
                if outside is not None:
                    self.hides[name] = outside

    # Below, `value_kind` and `uses` are the core's.

    def uses_that_matter(self, uses: set[str]) -> set[str]:
        return {_THE_REST, *(self._bound & uses)}

    def outcome_for(self, value_kind: ValueKind, uses: set[str], wants_unused: bool) -> Outcome | None:
        value_kind = UNKNOWN if self._has_kind_of_core else value_kind
        if wants_unused:
            return self._outcomes.get((value_kind, self._bound & uses))
        for (known, _), outcome in self._outcomes.items():
            if known == value_kind:
                return outcome
        return None

    def keep(self, value_kind: ValueKind, uses: set[str], outcome: Outcome) -> None:
        key = UNKNOWN if self._has_kind_of_core else value_kind, self._bound & uses
        # A new dict, as another thread may be reading the old one.
        self._outcomes = dict([*self._outcomes.items(), (key, outcome)][-_MOST_OUTCOMES:])

    def whole(self, outcome: Outcome, value_kind: ValueKind, uses: set[str]) -> ValueKind:
        """The kind of the segment and its core together. `uses` is changed to the names that both use."""
        if outcome.core_is_live:
            uses -= self._bound & uses
        else:
            uses.clear()
        uses |= outcome.uses
        return value_kind if self._has_kind_of_core else outcome.value_kind


def memo_for(segment: Segment, scope: dict[str, ValueKind]) -> SegmentMemo | None:
    for memo in segment.memos:
        if isinstance(memo, SegmentMemo) and memo.holds_in(scope):
            return memo
    return None


def remember(segment: Segment, memo: SegmentMemo) -> None:
    segment.memos = [memo, *segment.memos][:_MOST_MEMOS]
