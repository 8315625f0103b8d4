"""Applies a strategy to every `letrec` of an expression, inner ones first."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from lanthorn.analysis.fresh import FreshNames
from lanthorn.analysis.program import Program
from lanthorn.analysis.scopes import is_function
from lanthorn.diagnostic import Diagnostic, LanthornError
from lanthorn.syntax.limits import MAX_DEPTH
from lanthorn.syntax.rewriting import rebuild
from lanthorn.syntax.tree import Binding, Call, Expr, Let, Node
from lanthorn.transform.desugar.fixpoint import FIXPOINT
from lanthorn.transform.desugar.group import FINISHED, MOST_ROUNDS, Group, Rule, Stage, likewise, rounds
from lanthorn.transform.desugar.minimal import MINIMAL
from lanthorn.transform.desugar.names import Names
from lanthorn.transform.desugar.outline import Outline
from lanthorn.transform.desugar.passing import PASSING
from lanthorn.transform.limits import PRINTED, SPACES_PER_CHARACTER, Limit, refusal
from lanthorn.transform.steps import NO_INTEREST, Interest, Step, Transformation, listed

STRATEGIES = {"passing": PASSING, "minimal": MINIMAL, "fixpoint": FIXPOINT}


def desugar(root: Expr, strategy: str = "passing", plain_names: bool = False) -> Expr:
    """The expression with no `letrec`. Only `passing` with `$` names makes sense of ill-scoped code."""
    return Desugaring(root, strategy, plain_names).result()


def desugar_program(program: Program, strategy: str) -> Expr:
    """A tree to run. If it would be too large, the error points into the program's text."""
    return Desugaring(program.root, strategy, start=program.site.start).result()


def desugar_group(outline: Outline, strategy: str, names: Names) -> Expr:
    """One group, with the helpers that it needs. Those inside it stay as they are."""
    chosen = STRATEGIES[strategy]
    let = chosen.rewrite(Group(outline, outline.let), names, FINISHED)
    return chosen.add_helpers(let, [outline], names, FINISHED, ())


class _Found(NamedTuple):
    outline: Outline
    start: int
    level: int  # How far it is indented once desugared, nearly.


class Desugaring(Transformation):
    """Making one raises LanthornError if the result would pass the limit, before anything is built.

    `start` is where the root stands in its text. See `Names` for `print_only`. With `together`, each step
    takes all the groups at once.
    """

    nothing_to_do = "This program has no `letrec`, so there is nothing to desugar."

    def __init__(
        self,
        root: Expr,
        strategy: str = "passing",
        plain_names: bool = False,
        *,
        start: int = 0,
        limit: Limit = PRINTED,
        print_only: bool = False,
        notes: bool = True,
        together: bool = False,
        interest: Interest = NO_INTEREST,
    ) -> None:
        if strategy not in STRATEGIES:
            raise ValueError(f"unknown strategy {strategy!r}; choose from {', '.join(STRATEGIES)}")
        self.source = root
        self._start = start
        self._interest = interest
        self._strategy = STRATEGIES[strategy]
        self._plain_names = plain_names
        self._found: dict[Node, _Found] = {}
        self._most_rounds = 1 if together else MOST_ROUNDS
        self._outlines: list[Outline] = []  # Inner groups first.
        self._held: dict[Node, range] = {}  # Which of those each node is or holds, if any.
        self._finished: dict[Node, Node] = {}  # Steps share these, so that they are quick to compare.
        self._indentation = 0  # Of the user's own lines.
        self._find(root, start, 0)
        self.size = self._size(strategy)  # In characters generated, nearly.
        if reason := refusal(strategy, limit, STRATEGIES, self._size):
            raise self._error(reason)
        self._names = Names(FreshNames.below(root) if plain_names else None, print_only, notes)

    def result(self) -> Expr:
        root = self._at(range(len(self._outlines)), FINISHED)
        if self._plain_names and root.height > MAX_DEPTH:
            message = (
                f"the result would be nested deeper than the limit of {MAX_DEPTH:,} levels for a source file"
            )
            raise self._error(message, "With `$` names it can still be printed.")
        return root

    def steps(self) -> Sequence[Step]:
        return [rule.step for _, rule in self._plan]

    def after(self, number: int) -> Expr:
        if not number:
            return self.source
        groups, rule = self._plan[number - 1]
        return self._at(groups, rule.stage)

    @cached_property
    def _plan(self) -> list[tuple[range, Rule]]:
        """Each rule, with the groups that it is applied to."""
        if self._plain_names:
            self.result()  # It has the first choice of names.
        plan = []
        for groups in rounds(len(self._outlines), self._most_rounds):
            rules = self._rules(self._outlines[groups.start : groups.stop])
            rules[0] = rules[0]._replace(step=rules[0].step._replace(opens_group=True))
            rules[-1] = rules[-1]._replace(stage=FINISHED)
            plan += [(groups, rule) for rule in rules]
        return plan

    def _rules(self, outlines: Sequence[Outline]) -> list[Rule]:
        if with_functions := [outline for outline in outlines if outline.names]:
            with_functions = self._interest.first(with_functions, lambda outline: outline.functions)
            return self._strategy.rules(with_functions, self._names, self._interest)
        values = [binding.name for binding in outlines[0].let.bindings]
        bound = f"only {listed(values)} and no function" if values else "nothing"
        step = Step("use let", f"A `letrec` that binds {bound} is a plain `let`.")
        return [Rule(FINISHED, likewise(step, len(outlines) - 1))]

    def _find(self, node: Node, start: int, level: int) -> None:
        first, is_group = len(self._outlines), False
        if isinstance(node, Let):
            self._indentation += 2 * level * (len(node.bindings) + 2)
            if node.recursive:
                self._found[node] = _Found(Outline(node), start, level)
                is_group = True
        level += not isinstance(node, (Call, Binding))
        children = node.children()
        for child, offset in zip(children, node.offsets or [0] * len(children), strict=True):
            if child.height > 1:
                is_worker = is_group and isinstance(child, Binding) and is_function(child)
                self._find(child, start + offset, level + is_worker)
        if is_group:
            self._outlines.append(self._found[node].outline)
        if first < len(self._outlines):
            self._held[node] = range(first, len(self._outlines))

    def _size(self, strategy: str) -> int:
        total, indentation = 0, self._indentation
        for outline, _, level in self._found.values():
            characters, lines = STRATEGIES[strategy].size(outline)
            total += characters
            indentation += 2 * level * lines
        return total + indentation // SPACES_PER_CHARACTER

    def _error(self, message: str, hint: str = "") -> LanthornError:
        """At the largest group."""
        largest = max(self._found.values(), key=lambda found: len(found.outline.names), default=None)
        start, width = (largest.start, len("letrec")) if largest else (self._start, 1)
        return LanthornError(Diagnostic("limit", start, start + width, message, hint))

    def _at(self, groups: range, stage: Stage) -> Expr:
        """With these groups at a stage, those before them finished, and those after them untouched."""
        root = self._rewritten(self.source, groups, stage)
        assert isinstance(root, Expr)
        finished, current = self._outlines[: groups.start], self._outlines[groups.start : groups.stop]
        return self._strategy.add_helpers(root, current, self._names, stage, finished)

    def _rewritten(self, node: Node, groups: range, stage: Stage) -> Node:
        held = self._held.get(node)
        if not held or held.start >= groups.stop:
            return node
        is_finished = held.stop <= (groups.stop if stage == FINISHED else groups.start)
        if is_finished and node in self._finished:
            return self._finished[node]
        built = rebuild(node, [self._rewritten(child, groups, stage) for child in node.children()])
        if node in self._found and isinstance(built, Let) and held.stop <= groups.stop:
            group = Group(self._found[node].outline, built)
            built = self._strategy.rewrite(group, self._names, FINISHED if is_finished else stage)
        if is_finished and node in self._found:
            self._finished[node] = built
        return built
