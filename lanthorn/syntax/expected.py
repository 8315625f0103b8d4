"""Which tokens may come next at a place in a text."""

from lanthorn.syntax.incremental.reparse import with_reuse
from lanthorn.syntax.lexer import Token
from lanthorn.syntax.parsed import Parsed
from lanthorn.syntax.parser import end_token
from lanthorn.syntax.recovery.repair import Repairer
from lanthorn.syntax.table import SPELLINGS

_KINDS = ("HOLE", "REUSED", *SPELLINGS.values())


def expected_kinds(parsed: Parsed, offset: int) -> set[str]:
    """HOLE stands for any expression, and REUSED for any binding."""
    if not parsed.complete:
        return set()
    before = parsed.text[:offset]

    def read(tokens: list[Token]) -> set[str]:
        return Repairer(before, [*tokens, end_token(before)]).fitting_at_end(_KINDS)

    return with_reuse(parsed, before, read)
