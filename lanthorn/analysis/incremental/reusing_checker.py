"""The checker, made to pass over the bindings and runs that an edit cannot have changed.

What is found in a part depends only on what is known of the names that it mentions. So a part keeps its
findings beside that knowledge, and is checked again only when the knowledge differs. No rule of the language
is here.
"""

from operator import attrgetter

from lanthorn.analysis.checker import Bound, Checker
from lanthorn.analysis.findings import UNKNOWN, Findings, ValueKind
from lanthorn.analysis.incremental.segment_checker import SegmentChecker
from lanthorn.analysis.incremental.summaries import summarize, summarize_arguments
from lanthorn.analysis.scopes import Pass, passes
from lanthorn.syntax.caches import Memo
from lanthorn.syntax.incremental.segments import is_most_of
from lanthorn.syntax.tree import RUN_LENGTH, Arguments, Binding, Call, Let, Run

# The bindings of a smaller group are left to the memo of the segment that holds it.
_FEWEST_TO_KEEP = 5

_width = attrgetter("width")


class _ValueMemo(Memo):
    """For a binding's value, or a run of arguments. It holds wherever `names` have the `known` kinds."""

    __slots__ = ("findings", "known", "names", "uses", "value_kind")

    def __init__(self, names: tuple[str, ...], known: tuple[ValueKind | None, ...]) -> None:
        self.names = names
        self.known = known
        self.findings: Findings = []
        self.value_kind: ValueKind = UNKNOWN
        self.uses: tuple[str, ...] = ()  # By live code only.


class _RunMemo(Memo):
    """For one pass over a run of bindings. It holds wherever `names` have the `known` kinds."""

    __slots__ = ("bound", "findings", "known", "names", "of_pass")

    def __init__(self, of_pass: Pass, names: tuple[str, ...], known: tuple[ValueKind | None, ...]) -> None:
        self.of_pass = of_pass
        self.names = names
        self.known = known
        self.findings: Findings = []
        self.bound = Bound({}, {}, {}, [])


class ReusingChecker(SegmentChecker):
    """A memo goes on its node only once it is whole, as a job may be interrupted anywhere."""

    def _arguments(self, call: Call, at: int) -> None:
        if not call.runs:
            Checker._arguments(self, call, at)
        first = 1
        for run in call.runs:
            self._run_of_arguments(run, at + call.offsets[first])
            first += len(run.args)

    def _run_of_arguments(self, run: Arguments, at: int) -> None:
        memo = run.memo if isinstance(run.memo, _ValueMemo) else None
        names = memo.names if memo else summarize_arguments(run).names
        known = tuple(map(self.scope.get, names))
        if not memo or memo.known != known:
            memo = _ValueMemo(names, known)
            outer = self.findings, self.uses, self.traces_uses
            self.findings, self.uses, self.traces_uses = memo.findings, set(), True
            for arg, offset in zip(run.args, run.offsets, strict=True):
                self.expression(arg, offset)
            memo.uses = tuple(self.uses)
            self.findings, self.uses, self.traces_uses = outer
            run.memo = memo
        if memo.findings:
            self.findings.append((at, memo.findings))
        self.uses.update(memo.uses)

    def _bindings(self, let: Let, at: int) -> list[Bound]:
        if len(let.bindings) <= RUN_LENGTH:
            return Checker._bindings(self, let, at)
        parts = []
        for each in passes(let):
            first = 0
            for run in let.runs:
                parts.append(self._run_of_bindings(each, let, run, at + let.offsets[first]))
                first += len(run.bindings)
        return parts

    def _run_of_bindings(self, this: Pass, let: Let, run: Run, at: int) -> Bound:
        memo = None
        for each in run.memos:
            if isinstance(each, _RunMemo) and each.of_pass is this:
                memo = each
        if memo and memo.known == tuple(map(self.scope.get, memo.names)):
            self.scope.update(memo.bound.binds)
        else:
            is_kept = not is_most_of(let, max(run.bindings, key=_width))
            names = _mentioned(this, run) if is_kept else ()
            stale, memo = memo, _RunMemo(this, names, tuple(map(self.scope.get, names)))
            outer_findings, self.findings = self.findings, memo.findings
            self._pass(this, let, run.bindings, run.offsets, 0, memo.bound)
            self.findings = outer_findings
            if is_kept:
                run.memos = [memo, *[each for each in run.memos if each is not stale]]
        if memo.findings:
            self.findings.append((at, memo.findings))
        return memo.bound

    def _value(self, let: Let, binding: Binding, at: int) -> tuple[ValueKind, tuple[str, ...]]:
        # Where bindings nest, each being most of its group, every memo would list nearly all names below it.
        if len(let.bindings) < _FEWEST_TO_KEEP or is_most_of(let, binding) or binding in self._spine:
            return Checker._value(self, let, binding, at)
        memo = binding.memo if isinstance(binding.memo, _ValueMemo) else None
        names = memo.names if memo else summarize(binding).names
        known = tuple(map(self.scope.get, names))
        if not memo or memo.known != known:
            memo = _ValueMemo(names, known)
            outer = self.findings, self.traces_uses
            self.findings, self.traces_uses = memo.findings, True
            memo.value_kind, memo.uses = Checker._value(self, let, binding, 0)
            self.findings, self.traces_uses = outer
            binding.memo = memo
        if memo.findings:
            self.findings.append((at, memo.findings))
        return memo.value_kind, memo.uses


def _mentioned(this: Pass, run: Run) -> tuple[str, ...]:
    names = set()
    for binding in run.bindings:
        if this.covers(binding):
            names.add(binding.binder.name)
            if this.reads_values:
                summary = summarize(binding)
                names.update(summary.used, summary.bound)
    return tuple(names)
