"""The types of what analysis/incremental/ keeps on nodes.

Each follows from its node alone, or records what else it depends on. So filling a cache changes no answer,
and a node that outlives an edit brings its caches along.
"""

from typing import NamedTuple


class Summary(NamedTuple):
    """The names that a piece of code uses and binds, at any depth."""

    used: frozenset[str]
    bound: frozenset[str]
    has_letrec: bool
    has_group: bool  # A `let` or a `letrec`.

    @property
    def free(self) -> frozenset[str]:
        """Exact in a well-scoped program, where nothing may bind a name that is in scope."""
        return self.used - self.bound

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.used | self.bound)


class RunSummary(NamedTuple):
    values: Summary
    defines: dict[str, list[int]]  # The indexes in the run that bind each name.


class Memo:
    """What the checker found in a part of the tree, and the scope that it found it in."""

    __slots__ = ()
