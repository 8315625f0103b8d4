"""Text to tree. Parsing always gives a tree, and a list of errors beside it."""

from itertools import chain

from lanthorn.cpython import allow_deep_recursion
from lanthorn.diagnostic import Diagnostic, Span
from lanthorn.syntax.build import build
from lanthorn.syntax.lexer import Token, lex
from lanthorn.syntax.limits import MAX_CHARACTERS, MAX_DEPTH, MAX_LENGTH, is_too_long
from lanthorn.syntax.parsed import Parsed
from lanthorn.syntax.tree import Binder, Binding, Hole, Node


def parse(text: str) -> Parsed:
    allow_deep_recursion()
    if is_too_long(text):
        message = (
            f"the program is past the limit of {MAX_CHARACTERS:,} characters, or {MAX_LENGTH:,} with spaces"
        )
        return _refused(text, Diagnostic("limit", 0, 0, message))
    built = build(chain(lex(text), [end_token(text)]))
    return _within_depth(Parsed(text, *built)) if built else _recovered(text, [*lex(text), end_token(text)])


def parse_tokens(text: str, tokens: list[Token]) -> Parsed:
    tokens = [*tokens, end_token(text)]
    built = build(tokens)
    return _within_depth(Parsed(text, *built)) if built else _recovered(text, tokens)


def end_token(text: str) -> Token:
    return Token("$END", "", len(text), len(text))


def _recovered(text: str, tokens: list[Token]) -> Parsed:
    # Imported here to spare correct programs the start-up time.
    from lanthorn.syntax.recovery.repair import recover

    return _within_depth(recover(text, tokens))


def _within_depth(parsed: Parsed) -> Parsed:
    if parsed.root.height <= MAX_DEPTH:
        return parsed
    node: Node = parsed.root
    start = parsed.start
    depth = 1
    while depth <= MAX_DEPTH:
        placed = zip(node.children(), node.offsets, strict=True)
        node, offset = max(placed, key=lambda pair: 0 if isinstance(pair[0], Binder) else pair[0].height)
        start += offset
        depth += not isinstance(node, Binding)
    message = f"the program is nested deeper than the limit of {MAX_DEPTH:,} levels"
    hint = "Give inner parts names of their own, in one `let`."
    end = min(start + 1, len(parsed.text))
    return _refused(parsed.text, Diagnostic("limit", start, end, message, hint))


def _refused(text: str, error: Diagnostic) -> Parsed:
    return Parsed(text, Hole(), 0, (error,), (Span(0, len(text)),), complete=False)
