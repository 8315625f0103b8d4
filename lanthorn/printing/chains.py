"""Keeps a flat chain of groups flat when a rewrite adds, splits or removes a link.

a staircase        a flat chain

let                let
  a = 1              a = 1
in                 in
  let              let
    b = 2            b = 2
  in               in
    b                b
"""

from lanthorn.printing.fitted_layout import Style
from lanthorn.printing.source_layout import SourceLayout
from lanthorn.syntax.lines import LINE_BREAK
from lanthorn.syntax.rewriting import is_generated, source_of
from lanthorn.syntax.tree import Let, Node

_LONGEST_STAIRCASE = 5  # When one group becomes more than this many, they make a flat chain.


class Chains:
    """Is asked about the groups of a rewritten tree, outermost first.

    A group of more than `most_lines_moved` lines that becomes several makes a flat chain too.
    """

    def __init__(self, source: SourceLayout, style: Style, most_lines_moved: int) -> None:
        self._source = source
        self._style = style
        self._most_lines_moved = most_lines_moved
        self._in_chain: dict[Node, bool] = {}
        self._flattened: set[Node] = set()  # Groups of the source that become a flat chain.

    def has_level_body(self, let: Let) -> bool:
        """Whether the body goes under the group's `in`, and not a step further."""
        old, body = source_of(let), source_of(let.body)
        if isinstance(let.body, Let) and body is old and self._is_flattened(let):
            return True
        if not self._is_in_chain(old):
            return False
        if isinstance(let.body, Let) and (is_generated(let.body) or body is old):
            return True
        return not is_generated(let.body) and self._source.is_link(body)

    def gap_before_body(self, let: Let, gap: str) -> str:
        """For a group of the user's, in place of the `in` and the spaces that stood before its old body."""
        old = source_of(let)
        assert isinstance(old, Let)
        if source_of(let.body) is old.body and not is_generated(let.body):
            return gap
        before_in = gap.partition("in")[0]
        *above, margin = LINE_BREAK.split(before_in)
        if self._source.is_one_line(old):
            return gap
        new_line = f"{before_in}in{self._style.newline}{margin if above else self._source.margin(old)}"
        if self.has_level_body(let):
            return new_line
        return (
            new_line + self._style.indent
            if self._is_in_chain(old) and self._source.is_link(old.body)
            else gap
        )

    def _is_in_chain(self, old: Node) -> bool:
        if old not in self._in_chain:
            source = self._source
            is_group = isinstance(old, Let) and source.has_placed(old)
            inner = source.opened(old)[-1] if is_group else None
            self._in_chain[old] = source.is_link(old) or (isinstance(inner, Let) and source.is_link(inner))
        return self._in_chain[old]

    def _is_flattened(self, let: Let) -> bool:
        old = source_of(let)
        if not is_generated(let) and old not in self._flattened:
            inner: Node = let
            for _ in range(_LONGEST_STAIRCASE):
                inner = inner.body if isinstance(inner, Let) else inner
            is_many = isinstance(inner, Let) and source_of(inner) is old
            if is_many or self._source.line_count(old) > self._most_lines_moved:
                self._flattened.add(old)
        return old in self._flattened
