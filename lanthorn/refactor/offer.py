"""What a refactoring answers when it is asked about a place."""

from collections.abc import Callable
from typing import NamedTuple

from lanthorn.analysis.program import Program
from lanthorn.analysis.site import Site
from lanthorn.diagnostic import Edit
from lanthorn.syntax.layout import DEFAULT_WIDTH, Style
from lanthorn.syntax.rewriting import rebuild
from lanthorn.syntax.text_edits import text_edits
from lanthorn.syntax.tree import Expr, Node


class Offer(NamedTuple):
    """Making one must be quick, as editors ask at each move of the cursor. The work waits in `rewrite`."""

    kind: str
    title: str
    rewrite: Callable[[], Expr] | None  # Gives the whole new program. None when refused.
    refusal: str = ""


def refused(kind: str, title: str, reason: str) -> Offer:
    return Offer(kind, title, None, reason)


def replace(site: Site, replacement: Node) -> Expr:
    """The whole program with another node at a site."""
    while parent := site.parent:
        children = list(parent.node.children())
        children[site.index] = replacement
        site, replacement = parent, rebuild(parent.node, children)
    assert isinstance(replacement, Expr)
    return replacement


def edits_for(program: Program, new_root: Expr, width: int = DEFAULT_WIDTH) -> list[Edit]:
    return text_edits(program.parsed, program.starts, new_root, Style.of(program.text, width))
