"""What parsing gives. It stands apart from the parser, so that recovery need not import its caller."""

from typing import NamedTuple

from lanthorn.diagnostic import Diagnostic, Span
from lanthorn.syntax.tree import Expr


class Parsed(NamedTuple):
    text: str
    root: Expr
    start: int  # Where the root stands.
    errors: tuple[Diagnostic, ...] = ()
    repaired: tuple[Span, ...] = ()  # Where the tree is a guess, in order.
    doubtful: frozenset[int] = frozenset()  # Where names start that may just as well be strays.
    complete: bool = True  # False when the tree leaves part of the text out.
    examined: tuple[Span, ...] = ()  # `repaired`, and what recovery read besides the tokens next to it.


class ReadAgain(Exception):
    """Recovery must see the tokens of a span, and was given a reused unit there."""

    def __init__(self, span: Span) -> None:
        super().__init__(span)
        self.span = span
