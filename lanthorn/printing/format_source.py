"""Formats a source text: our layout, but for a few choices that are the user's.

Those are a blank line between bindings, a flat chain of groups, and where the branches of an `if` stand.
"""

import re

from lanthorn.diagnostic import Edit
from lanthorn.printing.fitted_layout import NEVER_FLAT, Layout, Style
from lanthorn.printing.source_layout import SourceLayout
from lanthorn.syntax.lexer import Token, lex
from lanthorn.syntax.lines import LINE_BREAK
from lanthorn.syntax.parsed import Parsed
from lanthorn.syntax.tree import Binding, Expr, If, Let, Node

_SPACE = re.compile(r"[ \t\r\n]*")
_IN_OPENS_LINE = re.compile(r"[^\S\r\n]*[\r\n]\s*in[^\S\r\n]+")


def formatted(parsed: Parsed, style: Style) -> str:
    """The text must have no syntax errors."""
    return _Formatter(SourceLayout(parsed, parsed.root, style), style).text_of(parsed.root) + style.newline


def formatting_edits(parsed: Parsed, style: Style) -> list[Edit]:
    """Formatting as changes between tokens, so that cursors and marks keep their places."""
    old, new = parsed.text, formatted(parsed, style)
    edits = []
    old_end, new_end = int(old.startswith("\ufeff")), 0
    # The new text has the same tokens, and need not be lexed: that of a deep tree is nearly all spaces.
    for token in lex(old):
        space = _SPACE.match(new, new_end)
        start = space.end() if space else new_end
        word = word_of(token)
        if word != token.word:
            edits.append(Edit(old_end, token.end, new[new_end:start] + word))
        elif old[old_end : token.start] != new[new_end:start]:
            edits.append(Edit(old_end, token.start, new[new_end:start]))
        old_end, new_end = token.end, start + len(word)
    if old[old_end:] != new[new_end:]:
        edits.append(Edit(old_end, len(old), new[new_end:]))
    return edits


def word_of(token: Token) -> str:
    """As the formatter writes it."""
    return (token.word.lstrip("0") or "0") if token.kind == "NUMBER" else token.word


class _Formatter(Layout):
    def __init__(self, source: SourceLayout, style: Style) -> None:
        super().__init__(style)
        self._source = source
        self._spaced: set[Binding] = set()
        self._links: set[Node] = set()  # The groups written level with the one before them.

    def measure(self, node: Node) -> int:
        if isinstance(node, If) and (self.stays_below(node.then) or self._has_arm_below(node)):
            return NEVER_FLAT
        if isinstance(node, Let) and node in self._links and self._keeps_body_below(node):
            return NEVER_FLAT
        return super().measure(node)

    def write_group(self, let: Let, after: int) -> None:
        margin, is_level = self.margin, self.has_level_body(let)
        self.put(let.keyword)
        if (is_level or let in self._links) and self._keeps_head_on_a_line(let):
            self.put(" ")
            self.write(let.bindings[0])
            self.put(" in")
        else:
            for one, other in zip(let.bindings, let.bindings[1:], strict=False):
                if len(LINE_BREAK.findall(self._source.between(one, other))) > 1:
                    self._spaced.add(other)
            self.write_bindings(let, margin)
        if is_level:
            self._links.add(let.body)
        self.new_line(margin if is_level else margin + self.style.indent)
        self.write(let.body, after)

    def follows_blank_line(self, binding: Binding) -> bool:
        return binding in self._spaced

    def continues_chain(self, node: Expr) -> bool:
        return not self.stays_below(node)

    def stays_below(self, branch: Expr) -> bool:
        source = self._source
        return isinstance(branch, If) and source.opens_line(branch) and not source.is_level(branch)

    def stays_beside(self, first: If, branch: Expr) -> bool:
        return not self._source.is_one_line(first) and not self._source.opens_line(branch)

    def _has_arm_below(self, arm: If) -> bool:
        """Whether an `if` follows its `else`, on a later line."""
        is_chain = isinstance(arm.otherwise, If)
        return is_chain and bool(LINE_BREAK.search(self._source.between(arm.then, arm.otherwise)))

    def has_level_body(self, let: Let) -> bool:
        source, body = self._source, let.body
        if not isinstance(body, Let) and let not in self._links:
            return False
        if let.bindings and source.is_level(let.bindings[0]):
            return False  # Nothing here is indented, so the user has made no choice.
        # `in let` at the start of a line is another way to write a flat chain.
        opens_with_in = isinstance(body, Let) and _IN_OPENS_LINE.fullmatch(source.gaps(let)[-2])
        return source.is_level(body) or bool(opens_with_in)

    def _has_head_on_a_line(self, let: Let) -> bool:
        """Whether it is written `let a = 1 in`, with its body below."""
        source = self._source
        if len(let.bindings) != 1 or not source.opens_line(let.body):
            return False
        head = source.text[source.start(let) : source.start(let.body)]
        return not LINE_BREAK.search(head.rstrip())

    def _keeps_body_below(self, link: Let) -> bool:
        return self.has_level_body(link) or self._has_head_on_a_line(link)

    def _keeps_head_on_a_line(self, let: Let) -> bool:
        return self._has_head_on_a_line(let) and self.fits(let.bindings[0], len("  in"))
