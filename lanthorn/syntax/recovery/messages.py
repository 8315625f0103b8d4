"""Says what a repair found wrong, in the language's own words."""

import re
import unicodedata

from lanthorn.diagnostic import Diagnostic, Edit, Fix, shortened
from lanthorn.syntax.foreign_names import FOREIGN_KEYWORDS
from lanthorn.syntax.lexer import KEYWORDS, Token
from lanthorn.syntax.lines import has_line_break, indent_at
from lanthorn.syntax.recovery.candidates import is_typo_of
from lanthorn.syntax.recovery.context import RecoveryContext
from lanthorn.syntax.recovery.lexical import ONLY_OPERATIONS
from lanthorn.syntax.recovery.splice import Splice
from lanthorn.syntax.stack import Stack, advance, shifted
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
_SYMBOL_HINT = f"{ONLY_OPERATIONS} Write `sub(0, n)` for a negative number, and `eq(b, false)` for not."
_NUMBER_HINT = "A number is decimal digits alone. To multiply, write `mul(2, x)`."
_FRAMES_TO_OPENER = {"IN": 2, "THEN": 2, "ELSE": 4}
_BLANK_LINE = re.compile(r"[ \t]*(?:\r\n?+|\n)([ \t]*)[\r\n]")


def explain(context: RecoveryContext, splice: Splice) -> Diagnostic:
    text, stack, found = context.text, context.stacks[splice.start], context[splice.start]
    if found.kind == "$END" and not splice.start:
        return Diagnostic("syntax", 0, 0, "the program is empty: expected an expression", _HINTS["HOLE"])
    expected = [splice.tokens[0].kind] if splice.tokens else _expected(stack)
    if advance(stack, "HOLE") and expected == ["RPAR"] and len(splice.tokens) > 1:
        expected = ["HOLE", "RPAR"]
    message = f"expected {' or '.join(_DESCRIPTIONS[kind] for kind in expected)}"
    hint = _HINTS[expected[0]]
    if found.kind == "NAME" and text[found.start - 1 : found.start].isdigit():
        hint = _NUMBER_HINT

    if splice.start == splice.end:
        after = context.end_before(splice.start)
        fix = _insertion(context, splice)
        if splice.start and (found.kind == "$END" or has_line_break(text, after, found.start)):
            return Diagnostic("syntax", after, after, message, hint, fix=fix)
        return Diagnostic(
            "syntax", found.start, found.end, f"{message}, found {_quoted(found)}", hint, fix=fix
        )

    if found.word in KEYWORDS and (expected == ["NAME"] or context[splice.start + 1].kind == "EQUALS"):
        hint = f"`{found.word}` is a keyword, so it cannot be a name."
    elif found.kind == "SYMBOL" and found.word not in "[]{}.:;":
        hint = _SYMBOL_HINT
    fix = None
    if not splice.tokens:
        if splice.end == splice.start + 1 and _can_mean_nothing(context, splice.start):
            removal = Edit(found.start, found.end, "" if _is_spaced(text, found) else " ")
            fix = Fix(f"Remove {_quoted(found)}", (removal,))
    elif is_typo_of(found, expected[0]) and len(splice.tokens) == splice.end - splice.start == 1:
        keyword = _SPELLING_OF[expected[0]]
        fix = Fix(f"Change to `{keyword}`", (Edit(found.start, found.end, keyword),))
    if advance(stack, found.kind) and not splice.tokens:
        # It could stand here, and only what follows shows that it should not.
        return Diagnostic(
            "syntax", found.start, found.end, f"unexpected {_quoted(found)}", "Remove it.", fix=fix
        )
    return Diagnostic("syntax", found.start, found.end, f"{message}, found {_quoted(found)}", hint, fix=fix)


def _can_mean_nothing(context: RecoveryContext, at: int) -> bool:
    """Only a bracket too many, or a word typed twice. Any other stray may be an operator, or half of one."""
    token = context[at]
    if token.kind in ("LPAR", "RPAR"):
        return context.imbalance.parens * (1 if token.kind == "LPAR" else -1) > 0
    is_doubled = token.word in (context[at - 1].word, context[at + 1].word)
    return is_doubled and (token.word in KEYWORDS or token.kind in ("COMMA", "ARROW"))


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


def _is_surely_a_binder(context: RecoveryContext, at: int) -> bool:
    """`mod` in `a = 7 mod 2` is not."""
    stands_first = context.opens_line(at) or context[at - 1].kind in ("LET", "LETREC")
    return stands_first and context[at].word not in FOREIGN_KEYWORDS


def _insertion(context: RecoveryContext, splice: Splice) -> Fix | None:
    kinds = {token.kind for token in splice.tokens}
    if kinds != {"RPAR"} and (len(splice.tokens) > 1 or not kinds <= _SPELLING_OF.keys()):
        return None
    [kind] = kinds
    # Either of `let` and `letrec` would do. And a bracket is missing only if its partner has none.
    if kind in ("LET", "LETREC") or abs(context.imbalance_after(splice).parens) > abs(
        context.imbalance.parens
    ):
        return None
    if kind == "EQUALS" and not _is_surely_a_binder(context, splice.start - 1):
        return None
    text, offset = context.text, context.end_before(splice.start)
    words = _SPELLING_OF[kind] * len(splice.tokens)
    title = f"Insert `{words}`"
    if kind in _FRAMES_TO_OPENER and (blank := _BLANK_LINE.match(text, offset)):
        stack = shifted(context.stacks[splice.start], kind)
        assert stack
        opener = context.tokens[stack.down(_FRAMES_TO_OPENER[kind]).start]
        return Fix(title, (Edit(*blank.span(1), indent_at(text, opener.start) + words),))
    before = "" if kind in ("RPAR", "COMMA", "LPAR") or offset == 0 else " "
    after = " " if context[splice.start].start == offset and kind not in ("RPAR", "LPAR", "FUN") else ""
    return Fix(title, (Edit(offset, offset, before + words + after),))
