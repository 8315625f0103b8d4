"""Which tokens may come next at a place in a text."""

from lanthorn.syntax.lexer import lex
from lanthorn.syntax.parser import Parsed, end_token
from lanthorn.syntax.recovery.repair import Repairer
from lanthorn.syntax.recovery.stack import advance
from lanthorn.syntax.reparse import reusing_tokens
from lanthorn.syntax.table import SPELLINGS


def expected_kinds(parsed: Parsed, offset: int) -> set[str]:
    """HOLE stands for any expression, and REUSED for any binding."""
    if not parsed.complete:
        return set()
    before = parsed.text[:offset]
    tokens = reusing_tokens(parsed, before) or list(lex(before))
    stack = Repairer(before, [*tokens, end_token(before)]).stack_at_end()
    return {kind for kind in ("HOLE", "REUSED", *SPELLINGS.values()) if advance(stack, kind)}
