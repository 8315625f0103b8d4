"""Says what a repair found wrong, in the language's own words."""

import unicodedata

from lanthorn.diagnostic import Diagnostic, Edit, Fix, shortened
from lanthorn.syntax.lexer import KEYWORDS, Token
from lanthorn.syntax.lines import has_line_break
from lanthorn.syntax.recovery.candidates import is_typo_of
from lanthorn.syntax.recovery.context import RecoveryContext
from lanthorn.syntax.recovery.splice import Splice
from lanthorn.syntax.stack import Stack, advance
from lanthorn.syntax.table import SPELLINGS

_SPELLING_OF = {kind: spelling for spelling, kind in SPELLINGS.items()}
_DESCRIPTIONS = {
    "HOLE": "an expression",
    "NAME": "a name",
    "REUSED": "another binding",
    "CLOSING": "the rest of the expression",
    "$END": "the end of the program",
    **{kind: f"`{spelling}`" for kind, spelling in _SPELLING_OF.items()},
}
IF_HINT = "A conditional is written `if test then this else that`."
FUN_HINT = "A function is written `fun(x, y) -> body`."
LET_HINT = "Names are bound with `let a = 1  b = 2 in body`."
_HINTS = {
    **dict.fromkeys(["IF", "THEN", "ELSE"], IF_HINT),
    **dict.fromkeys(["FUN", "ARROW", "LPAR"], FUN_HINT),
    **dict.fromkeys(["LET", "LETREC", "IN", "EQUALS", "REUSED"], LET_HINT),
    **dict.fromkeys(["COMMA", "RPAR"], "Commas part arguments and parameters, and `)` ends them: `f(a, b)`."),
    "HOLE": "An expression is a number, a name, a call, `fun`, `if`, `let` or `letrec`.",
    "NAME": "A name is a letter, then letters, digits or `_`.",
    "CLOSING": "",
    "$END": "A program is a single expression.",
}
_FOLLOWERS = ("COMMA", "RPAR", "THEN", "ELSE", "REUSED", "IN", "ARROW", "EQUALS", "$END")


def explain(context: RecoveryContext, splice: Splice) -> Diagnostic:
    text, stack, found = context.text, context.stacks[splice.start], context[splice.start]
    if found.kind == "$END" and not splice.start:
        return Diagnostic("syntax", 0, 0, "the program is empty: expected an expression", _HINTS["HOLE"])
    expected = [splice.tokens[0].kind] if splice.tokens else _expected(stack)
    if advance(stack, "HOLE") and expected == ["RPAR"] and len(splice.tokens) > 1:
        expected = ["HOLE", "RPAR"]
    message = f"expected {' or '.join(_DESCRIPTIONS[kind] for kind in expected)}"
    hint = _HINTS[expected[0]]

    if splice.start == splice.end:
        after = context.end_before(splice.start)
        fix = _insertion(splice, after, found)
        if splice.start and (found.kind == "$END" or has_line_break(text, after, found.start)):
            return Diagnostic("syntax", after, after, message, hint, fix=fix)
        return Diagnostic(
            "syntax", found.start, found.end, f"{message}, found {_quoted(found)}", hint, fix=fix
        )

    if found.word in KEYWORDS and (expected == ["NAME"] or context[splice.start + 1].kind == "EQUALS"):
        hint = f"`{found.word}` is a keyword, so it cannot be a name."
    fix = None
    if not splice.tokens:  # Of two names or numbers side by side, either may be the stray.
        removal = Edit(found.start, found.end, "" if _is_spaced(text, found) else " ")
        fix = (
            Fix(f"Remove {_quoted(found)}", (removal,))
            if splice.end == splice.start + 1 and found.kind not in ("NAME", "NUMBER")
            else None
        )
    elif is_typo_of(found, expected[0]) and len(splice.tokens) == splice.end - splice.start == 1:
        keyword = _SPELLING_OF[expected[0]]
        fix = Fix(f"Change to `{keyword}`", (Edit(found.start, found.end, keyword),))
    if advance(stack, found.kind) and not splice.tokens:
        # It could stand here, and only what follows shows that it should not.
        return Diagnostic(
            "syntax", found.start, found.end, f"unexpected {_quoted(found)}", "Remove it.", fix=fix
        )
    return Diagnostic("syntax", found.start, found.end, f"{message}, found {_quoted(found)}", hint, fix=fix)


def _expected(stack: Stack) -> list[str]:
    if advance(stack, "HOLE"):
        return ["HOLE"]
    kinds = [kind for kind in _FOLLOWERS if advance(stack, kind)]
    if "REUSED" not in kinds and advance(stack, "NAME"):
        kinds.insert(0, "NAME")
    return kinds or ["LPAR"]


def _quoted(token: Token) -> str:
    if not token.word:
        return _DESCRIPTIONS.get(token.kind, "an expression")
    if token.kind == "SYMBOL" and not token.word.isascii():
        return f"`{token.word}` (U+{ord(token.word):04X} {unicodedata.name(token.word, '').lower()})"
    return '"`"' if "`" in token.word else f"`{shortened(token.word, 30)}`"


def _is_spaced(text: str, token: Token) -> bool:
    """Whether its neighbours stay apart without it."""
    return not (text[max(token.start - 1, 0)].isalnum() and text[token.end : token.end + 1].isalnum())


def _insertion(splice: Splice, offset: int, following: Token) -> Fix | None:
    kinds = {token.kind for token in splice.tokens}
    if kinds == {"RPAR"} or (len(splice.tokens) == 1 and kinds <= _SPELLING_OF.keys()):
        words = "".join(_SPELLING_OF[token.kind] for token in splice.tokens)
        before = "" if kinds & {"RPAR", "COMMA", "LPAR"} or offset == 0 else " "
        after = " " if following.start == offset and not kinds & {"RPAR", "LPAR", "FUN"} else ""
        return Fix(f"Insert `{words}`", (Edit(offset, offset, before + words + after),))
    return None
