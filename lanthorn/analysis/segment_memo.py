"""What the checker keeps of a segment.

The scope of the core depends only on what is known of the segment's names. The findings depend on that, on
the core's shape, and on which of the segment's own names the core uses.
"""

from typing import NamedTuple

from lanthorn.analysis.findings import UNKNOWN, Findings, Problem, Shape, Unused, flatten
from lanthorn.analysis.summary import summarize_segment
from lanthorn.syntax.segments import Segment
from lanthorn.syntax.tree import Expr, Let

_MOST_OUTCOMES = 6  # Typing goes to and fro between a few: a chain is live, then dead, then live.
_THE_REST = " "  # No name: it stands for all that the core uses from outside the segment.


class Yield(NamedTuple):
    shape: Shape
    uses: set[str]  # By live code only.


class Outcome(NamedTuple):
    core_width: int
    findings: Findings  # Not nested, and placed for a core of that width.
    shape: Shape
    uses: set[str]
    core_is_live: bool

    def findings_around(self, segment: Segment, core: Expr) -> Findings:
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


class SegmentMemo:
    def __init__(self, segment: Segment, scope: dict[str, Shape]) -> None:
        summary = summarize_segment(segment)
        self._bound = summary.bound
        self._names = summary.names
        self._known = tuple(map(scope.get, self._names))
        self._passes_shape_on = segment.kinds == {Let}
        self._outcomes: dict[tuple[Shape, frozenset[str]], Outcome] = {}
        # How the scope of the core differs from that around the segment.
        self.binds: dict[str, Shape] = {}
        self.hides: dict[str, Shape] = {}

    def holds_in(self, scope: dict[str, Shape]) -> bool:
        return self._known == tuple(map(scope.get, self._names))

    def note_scope_of_core(self, scope: dict[str, Shape]) -> None:
        for name, outside in zip(self._names, self._known, strict=True):
            if scope.get(name) != outside:
                self.binds[name] = scope[name]
                if outside is not None:
                    self.hides[name] = outside

    def uses_that_matter(self, core: Yield) -> set[str]:
        return {_THE_REST, *(self._bound & core.uses)}

    def outcome_for(self, core: Yield, wants_unused: bool) -> Outcome | None:
        key = self._key(core)
        if wants_unused:
            return self._outcomes.get(key)
        for (shape, _), outcome in self._outcomes.items():
            if shape == key[0]:
                return outcome
        return None

    def add_outcome(self, core: Yield, core_width: int, findings: Findings, whole: Yield) -> Outcome:
        """`findings` and `whole` are from a check in which the core used only the names that matter."""
        problems: list[tuple[int, Problem]] = []
        groups: list[tuple[int, Unused]] = []
        flatten(findings, 0, problems, groups)
        flat: Findings = [*problems]
        if groups:
            flat.append(
                (
                    0,
                    Unused(
                        sorted([(base + at, name) for base, group in groups for at, name in group.placed])
                    ),
                )
            )
        outcome = Outcome(core_width, flat, whole.shape, whole.uses - {_THE_REST}, _THE_REST in whole.uses)
        # A new dict, as another thread may be reading the old one.
        self._outcomes = dict([*self._outcomes.items(), (self._key(core), outcome)][-_MOST_OUTCOMES:])
        return outcome

    def whole(self, outcome: Outcome, core: Yield) -> Yield:
        """What the segment and its core yield together. It takes over the core's set."""
        uses = core.uses if outcome.core_is_live else set()
        uses -= self._bound & uses
        uses |= outcome.uses
        return Yield(core.shape if self._passes_shape_on else outcome.shape, uses)

    def _key(self, core: Yield) -> tuple[Shape, frozenset[str]]:
        return UNKNOWN if self._passes_shape_on else core.shape, self._bound & core.uses
