"""Diagnostics as a terminal shows them: place, source line, marked span and hint."""

import os
import unicodedata
from collections.abc import Iterable
from typing import TextIO

import click

from lanthorn.diagnostic import Diagnostic, Related
from lanthorn.syntax.lines import Lines

_COLOURS = {"error": "red", "warning": "yellow", "hint": "cyan"}
_CONTEXT = 60  # Characters shown on each side of a span, when its line is long.
_LONGEST_MARK = 100


def wants_colour(stream: TextIO) -> bool:
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def report(name: str, text: str, diagnostics: Iterable[Diagnostic], stream: TextIO) -> None:
    lines = Lines(text)
    for index, diagnostic in enumerate(diagnostics):
        shown = render(name, lines, diagnostic)
        stream.write(("\n" if index else "") + (shown if wants_colour(stream) else click.unstyle(shown)))


def render(name: str, lines: Lines, diagnostic: Diagnostic) -> str:
    colour = _COLOURS[diagnostic.severity]
    label = click.style(f"{diagnostic.severity}[{diagnostic.code}]", fg=colour, bold=True)
    shown = [f"{_place(name, lines, diagnostic.start)}: {label}: {printable(diagnostic.message)}"]
    shown += _excerpt(lines, diagnostic.start, diagnostic.end, colour)
    for related in diagnostic.related:
        shown += note_lines(name, lines, related)
    return "\n".join([*shown, *hint_lines(diagnostic.hint)]) + "\n"


def note_lines(name: str, lines: Lines, related: Related) -> list[str]:
    title = f"{_place(name, lines, related.start)}: note: {printable(related.message)}"
    return [title, *_excerpt(lines, related.start, related.end, "blue")]


def hint_lines(hint: str) -> list[str]:
    return [f"  {click.style('hint', bold=True)}: {printable(hint)}"] if hint else []


def _place(name: str, lines: Lines, offset: int) -> str:
    line, column = lines.locate(offset)
    return click.style(f"{printable(name)}:{line}:{column}", bold=True)


def _excerpt(lines: Lines, start: int, end: int, colour: str) -> list[str]:
    line = lines.line_of(start)
    first, last = lines.starts[line], lines.end_of(line)
    end = max(min(end, last, start + _LONGEST_MARK), start)
    left, right = first, last
    if last - first > 2 * _CONTEXT:
        left, right = max(first, start - _CONTEXT), min(last, end + _CONTEXT)
    before = ("…" if left > first else "") + printable(lines.text[left:start])
    marked = printable(lines.text[start:end])
    after = printable(lines.text[end:right]) + ("…" if right < last else "")
    number = str(line + 1)
    carets = click.style("^" * max(_columns(marked), 1), fg=colour, bold=True)
    return [
        f"  {number} | {before}{marked}{after}".rstrip(),
        f"  {' ' * len(number)} | {' ' * _columns(before)}{carets}",
    ]


def printable(text: str) -> str:
    """Control characters would act on the terminal, and invisible ones would hide."""
    if text.isprintable():
        return text
    text = text.replace("\t", "    ")
    return "".join(
        c if c.isprintable() else " " if unicodedata.category(c) == "Zs" else f"<U+{ord(c):04X}>"
        for c in text
    )


def _columns(text: str) -> int:
    spacing = [character for character in text if unicodedata.category(character) not in ("Mn", "Me")]
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in spacing)
