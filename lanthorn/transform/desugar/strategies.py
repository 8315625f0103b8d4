"""Applies a strategy to every `letrec` of an expression, inner ones first."""

from typing import NamedTuple

from lanthorn.analysis.fresh import FreshNames
from lanthorn.analysis.scopes import is_function
from lanthorn.analysis.summary import summarize
from lanthorn.diagnostic import Diagnostic, LanthornError
from lanthorn.syntax.limits import MAX_DEPTH
from lanthorn.syntax.rewriting import rebuild
from lanthorn.syntax.tree import Binding, Call, Expr, Let, Node
from lanthorn.transform.desugar.fixpoint import FIXPOINT
from lanthorn.transform.desugar.group import FINISHED, Group
from lanthorn.transform.desugar.minimal import MINIMAL
from lanthorn.transform.desugar.names import Names
from lanthorn.transform.desugar.outline import Outline
from lanthorn.transform.desugar.passing import PASSING
from lanthorn.transform.limits import PRINTED, SPACES_PER_CHARACTER, Limit, refusal
from lanthorn.transform.steps import Step, listed

STRATEGIES = {"passing": PASSING, "minimal": MINIMAL, "fixpoint": FIXPOINT}


def desugar(root: Expr, strategy: str = "passing", plain_names: bool = False) -> Expr:
    """The expression with no `letrec`. Only `passing` with `$` names makes sense of ill-scoped code."""
    return Desugaring(root, strategy, plain_names).result()


class _Found(NamedTuple):
    outline: Outline
    start: int
    level: int  # How far it is indented once desugared, nearly.


class Desugaring:
    """Making one raises LanthornError if the result would pass the limit, before anything is built.

    `start` is where the root stands in its text. See `Names` for `print_only`.
    """

    def __init__(
        self,
        root: Expr,
        strategy: str = "passing",
        plain_names: bool = False,
        *,
        start: int = 0,
        limit: Limit = PRINTED,
        print_only: bool = False,
    ) -> None:
        if strategy not in STRATEGIES:
            raise ValueError(f"unknown strategy {strategy!r}; choose from {', '.join(STRATEGIES)}")
        self._root = root
        self._start = start
        self._strategy = STRATEGIES[strategy]
        self._plain_names = plain_names
        self._found: dict[Node, _Found] = {}
        self._holders: set[Node] = set()  # The nodes that are a `letrec` or hold one.
        self._indentation = 0  # Of the user's own lines.
        self._find(root, start, 0)
        self._outlines = [found.outline for found in self._found.values()]
        if reason := refusal(strategy, limit, STRATEGIES, self._size):
            raise self._error(reason)
        self._names = Names(FreshNames.below(root) if plain_names else None, print_only)

    def result(self) -> Expr:
        return self._at_stage(FINISHED)

    def steps(self) -> list[Step]:
        """The last holds the result. There are none if there is no `letrec`."""
        if not self._outlines:
            return []
        result = self.result()
        if not any(outline.names for outline in self._outlines):
            values = [binding.name for outline in self._outlines for binding in outline.let.bindings]
            bound = f"only {listed(values)} and no function" if values else "nothing"
            return [Step("use let", f"A `letrec` that binds {bound} is a plain `let`.", result)]
        *earlier, last = self._strategy.rules(self._outlines, self._names)
        steps = [Step(rule.name, rule.explanation, self._at_stage(rule.stage)) for rule in earlier]
        return [*steps, Step(last.name, last.explanation, result)]

    def _find(self, node: Node, start: int, level: int) -> bool:
        """Whether the node is a `letrec` or holds one."""
        holds = is_group = False
        if isinstance(node, Let):
            self._indentation += 2 * level * (len(node.bindings) + 2)
            if node.recursive:
                self._found[node] = _Found(Outline(node), start, level)
                holds = is_group = True
        level += not isinstance(node, (Call, Binding))
        children = node.children()
        for child, offset in zip(children, node.offsets or [0] * len(children), strict=True):
            if isinstance(child, Binding):
                if summarize(child).has_group:
                    holds |= self._find(child, start + offset, level + (is_group and is_function(child)))
            elif child.height > 1:
                holds |= self._find(child, start + offset, level)
        if holds:
            self._holders.add(node)
        return holds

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

    def _at_stage(self, stage: int) -> Expr:
        root = self._rewritten(self._root, stage)
        assert isinstance(root, Expr)
        root = self._strategy.add_helpers(root, self._outlines, self._names, stage)
        if self._plain_names and stage == FINISHED and root.height > MAX_DEPTH:
            message = (
                f"the result would be nested deeper than the limit of {MAX_DEPTH:,} levels for a source file"
            )
            raise self._error(message, "With `$` names it can still be printed.")
        return root

    def _rewritten(self, node: Node, stage: int) -> Node:
        if node not in self._holders:
            return node
        current = rebuild(node, [self._rewritten(child, stage) for child in node.children()])
        if node in self._found and isinstance(current, Let):
            return self._strategy.rewrite(Group(self._found[node].outline, current), self._names, stage)
        return current
