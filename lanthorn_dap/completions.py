"""Completing a name in the console."""

from lanthorn.syntax.lexer import continues_name
from lanthorn.syntax.lines import Lines
from lanthorn_dap.target import Numbering, offset_in, utf16_length
from lanthorn_dap.wire import Json


def completions(kinds: dict[str, str], text: str, line: int, column: int, numbering: Numbering) -> list[Json]:
    """Of the names that `kinds` has, those that go on from the word before a place in the text."""
    start = end = offset_in(Lines(text), numbering, line, column)
    while start and (continues_name(text[start - 1]) or text[start - 1] == "$"):
        start -= 1
    typed = text[start:end]
    replaced = {"start": utf16_length(text[:start]) + numbering.column, "length": utf16_length(typed)}
    return [
        {"label": name, "type": kind, **replaced} for name, kind in kinds.items() if name.startswith(typed)
    ]
