"""Pairs the bindings of two well-scoped programs, and finds where the programs differ under that pairing.

Both trees are walked together. The bindings of a chain of `let`s have no order, so a binding gets its partner

1. at once, if one on each side has a fingerprint that no other has;
2. or else where it is first used, from the name that stands there in the other program;
3. or else, as nothing uses it, by trying the candidates.

The first two ways are forced if the programs are the same. The first also keeps a slip where it was made: of
two swapped arguments, the difference is in the call and not somewhere inside the functions that they name.
"""

from collections import defaultdict
from itertools import islice
from typing import Literal, NamedTuple

from lanthorn.analysis.comparison.fingerprints import ROUNDS, Fingerprints, block_at
from lanthorn.analysis.program import Program
from lanthorn.diagnostic import Diagnostic, LanthornError
from lanthorn.syntax.tree import Binder, Binding, Fun, Node, Num, Var

_MOST_RETRIES = 20_000
_CANDIDATES_SEEN = 40  # For an unused binding, when the programs are known to differ.
_CANDIDATES_TRIED = 4

Kind = Literal["construct", "count", "number", "name", "grouping", "only first", "only second"]


class Mismatch(NamedTuple):
    kind: Kind
    first: Node
    second: Node


class _Blocks(NamedTuple):
    """Two chains of `let`s that stand at the same place, either of which may be empty."""

    first: Node
    second: Node
    first_bindings: list[Binding]
    second_bindings: list[Binding]


class _Mark(NamedTuple):
    partners: int
    blocks: int
    waiting: int
    mismatches: int


class Matching:
    """The programs must be parsed apart, as nodes of both are keys of one table."""

    def __init__(self, first: Program, second: Program) -> None:
        self._binder_of = first.resolution.binder_of | second.resolution.binder_of
        prints = [Fingerprints(each.root, each.resolution) for each in (first, second)]
        self._prints = prints[0].of | prints[1].of
        self.letrec_of = prints[0].letrec_of | prints[1].letrec_of
        self.partner: dict[Node, Node] = {}  # Of binders and of `letrec`s, both ways.
        self.mismatches: list[Mismatch] = []
        self._blocks: list[_Blocks] = []
        self._place: dict[Binder, tuple[Binding, _Blocks]] = {}
        self._waiting: list[Binding] = []  # Those of the first program that way 1 did not pair.
        self._pending: list[tuple[Node, Node]] = [(first.root, second.root)]
        self._retries = 0

        self._walk()
        may_be_same = not self.mismatches and prints[0].of_program == prints[1].of_program
        if not (may_be_same and self._pair_exactly(0)):
            self._pair_closely()

    def _walk(self) -> None:
        while self._pending:
            first, second = self._pending.pop()
            first_bindings, first_body = block_at(first)
            second_bindings, second_body = block_at(second)
            if first_bindings or second_bindings:
                self._enter(_Blocks(first, second, first_bindings, second_bindings))
            if kind := self._compare(first_body, second_body):
                self.mismatches.append(Mismatch(kind, first_body, second_body))

    def _compare(self, first: Node, second: Node) -> Kind | None:
        if type(first) is not type(second):
            return "construct"
        if isinstance(first, Num) and isinstance(second, Num):
            return None if first.digits == second.digits else "number"
        if isinstance(first, Var) and isinstance(second, Var):
            return None if self._correspond(self._binder_of[first], self._binder_of[second]) else "name"
        if len(first.children()) != len(second.children()):
            return "count"
        children = list(zip(first.children(), second.children(), strict=True))
        if isinstance(first, Fun):
            for params in children[:-1]:
                self._join(*params)
            del children[:-1]
        self._pending += reversed(children)
        return None

    def _correspond(self, first: Binder, second: Binder) -> bool:
        if first in self.partner or second in self.partner:
            return self.partner.get(first) is second
        if first in self._place and second in self._place and self._place[first][1] is self._place[second][1]:
            self._pair(self._place[first][0], self._place[second][0])
            return True
        return first is second  # A built-in.

    def _enter(self, blocks: _Blocks) -> None:
        self._blocks.append(blocks)
        for binding in blocks.first_bindings + blocks.second_bindings:
            self._place[binding.binder] = binding, blocks
        for number in range(ROUNDS):
            alike: dict[int, tuple[list[Binding], list[Binding]]] = defaultdict(lambda: ([], []))
            for side, bindings in enumerate([blocks.first_bindings, blocks.second_bindings]):
                for binding in self._unpaired(bindings):
                    alike[self._prints[binding.binder][number]][side].append(binding)
            for firsts, seconds in alike.values():
                if len(firsts) == len(seconds) == 1:
                    self._pair(firsts[0], seconds[0])
        # Last first: a binding comes after those that it uses, and pairing it pairs them.
        self._waiting += self._unpaired(blocks.first_bindings)[::-1]

    def _unpaired(self, bindings: list[Binding]) -> list[Binding]:
        return [binding for binding in bindings if binding.binder not in self.partner]

    def _join(self, first: Node, second: Node) -> None:
        self.partner[first], self.partner[second] = second, first

    def _pair(self, first: Binding, second: Binding) -> None:
        self._join(first.binder, second.binder)
        self._pending.append((first.value, second.value))
        one, other = self.letrec_of.get(first.binder), self.letrec_of.get(second.binder)
        if one and other and one not in self.partner and other not in self.partner:
            self._join(one, other)
        elif (one or other) and not (one and other and self.partner.get(one) is other):
            self.mismatches.append(Mismatch("grouping", first.binder, second.binder))

    def _pair_exactly(self, done: int) -> bool:
        """Search for partners for the waiting bindings, after the first `done`, that leave no mismatch."""
        while done < len(self._waiting) and self._waiting[done].binder in self.partner:
            done += 1
        if done == len(self._waiting):
            return not any([self._unpaired(blocks.second_bindings) for blocks in self._blocks])
        binding, mark = self._waiting[done], self._mark()
        prints = self._prints[binding.binder]
        for other in reversed(self._place[binding.binder][1].second_bindings):
            if other.binder not in self.partner and self._prints[other.binder] == prints:
                self._pair(binding, other)
                self._walk()
                if not self.mismatches and self._pair_exactly(done + 1):
                    return True
                self._undo(mark)
                self._retries += 1
                if self._retries > _MOST_RETRIES:
                    message = "too many unused bindings look alike to compare the programs"
                    raise LanthornError(Diagnostic("limit", 0, 0, message, "Remove the unused bindings."))
        return False

    def _pair_closely(self) -> None:
        """Give each waiting binding the partner that differs least, and note those left with none."""
        for binding in self._waiting:  # It grows as pairs are walked.
            if binding.binder not in self.partner:
                others = reversed(self._place[binding.binder][1].second_bindings)
                free = islice((each for each in others if each.binder not in self.partner), _CANDIDATES_SEEN)
                likely = sorted(free, key=lambda other: self._unlikeness(binding, other))[:_CANDIDATES_TRIED]
                if costs := [self._cost(binding, other) for other in likely]:
                    self._pair(binding, likely[costs.index(min(costs))])
                    self._walk()
        for first, second, first_bindings, second_bindings in self._blocks:
            for binding in self._unpaired(first_bindings):
                self.mismatches.append(Mismatch("only first", binding.binder, second))
            for binding in self._unpaired(second_bindings):
                self.mismatches.append(Mismatch("only second", first, binding.binder))

    def _unlikeness(self, first: Binding, second: Binding) -> tuple[int, bool, bool]:
        prints = zip(self._prints[first.binder], self._prints[second.binder], strict=True)
        unlike = sum([one != other for one, other in prints])
        return unlike, first.name != second.name, type(first.value) is not type(second.value)

    def _cost(self, first: Binding, second: Binding) -> tuple[bool, int]:
        """Whether the values differ already at the top, and how many mismatches the pair brings."""
        mark = self._mark()
        self._pair(first, second)
        self._walk()
        found = self.mismatches[mark.mismatches :]
        self._undo(mark)
        return any([each.first is first.value for each in found]), len(found)

    def _mark(self) -> _Mark:
        return _Mark(len(self.partner), len(self._blocks), len(self._waiting), len(self.mismatches))

    def _undo(self, mark: _Mark) -> None:
        while len(self.partner) > mark.partners:
            self.partner.popitem()
        del self._blocks[mark.blocks :], self._waiting[mark.waiting :], self.mismatches[mark.mismatches :]
