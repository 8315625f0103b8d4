"""Withholds the quick fixes of syntax errors while a name is bound again in a way that languages read apart.

A second `x = …` assigns in Python, and in ML's `let x = 2 and y = x` the `y` does not see it. After
`def add(a, b)`, the `add` that we write for `+` would be the user's. The fixes would leave only a shadowing
error, whose own fix renames by Lanthorn's rules, and so changes the value.
"""

import re
from collections.abc import Sequence

from lanthorn.analysis.site import Site
from lanthorn.diagnostic import Diagnostic, shortened
from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.lexer import token_end
from lanthorn.syntax.parsed import Parsed
from lanthorn.syntax.tree import Binding

_KEYWORD_BEFORE = re.compile(r"\b(?:let|letrec|rec)\s+$")
_EQUALS_AFTER = re.compile(r"\s*=")
_WIDEST_GAP = 200  # In characters.


def with_safe_fixes(parsed: Parsed, shadowing: Sequence[int]) -> list[Diagnostic]:
    """The syntax errors, given where the binders start that shadow a name."""
    text, site = parsed.text, Site(parsed.root, parsed.start)
    for start in shadowing if any([error.fix for error in parsed.errors]) else ():
        site = site.moved_to(start)
        name = text[start : token_end(text, start)]
        group = site.parent.parent if site.parent and isinstance(site.parent.node, Binding) else None
        is_plain = not group or (
            len(group.node.offsets) == 2  # One binding, and the body.
            and _KEYWORD_BEFORE.search(text, max(start - _WIDEST_GAP, 0), start)
            and _EQUALS_AFTER.match(text, start + len(name))
        )
        if name in BUILTINS or not is_plain:
            why = f" There is no quick fix until the second `{shortened(name)}` has a name of its own."
            return [
                error._replace(hint=error.hint + why, fix=None) if error.fix else error
                for error in parsed.errors
            ]
    return list(parsed.errors)
