"""Errors at the prompt, where the code that runs comes from many entries and files."""

import difflib
import sys
from bisect import bisect_right
from collections.abc import Collection, Sequence
from itertools import accumulate
from typing import TypeVar

import click

from lanthorn.analysis.diagnostics import diagnose
from lanthorn.cli.loading import with_suggestions
from lanthorn.cli.repl.entries import Entry
from lanthorn.cli.report import hint_lines, note_lines, render, report, wants_colour
from lanthorn.diagnostic import Diagnostic, Related
from lanthorn.runtime.errors import Failed
from lanthorn.syntax.lines import Lines

Placed = TypeVar("Placed", Diagnostic, Related)

_MOST_ERRORS = 10


class Refusal(Exception):
    def show(self) -> None:
        print(f"error: {self}", file=sys.stderr)


class _Unrunnable(Refusal):
    def __init__(self, entry: Entry, errors: Sequence[Diagnostic]) -> None:
        self._entry, self._errors = entry, errors

    def show(self) -> None:
        report(self._entry.name, self._entry.program.text, self._errors, sys.stderr)


def require_runnable(entry: Entry, defined: Collection[str]) -> None:
    program = entry.program
    # After a first slip, the rest may only be the `in` that bindings need not have here.
    errors = list(program.parsed.errors[:1]) or [
        each
        for each in diagnose(program.parsed)
        if each.severity == "error"
        and not (each.code == "unbound" and program.text[each.start : each.end] in defined)
    ]
    if errors:
        shown = with_suggestions(program, errors[:_MOST_ERRORS])
        raise _Unrunnable(entry, [_with_defined_name(program.text, each, defined) for each in shown])


def _with_defined_name(text: str, error: Diagnostic, defined: Collection[str]) -> Diagnostic:
    meant = error.code == "unbound" and difflib.get_close_matches(text[error.start : error.end], defined, 1)
    return error._replace(hint=f"Did you mean `{meant[0]}`?") if meant else error


def report_failure(failed: Failed, entries: Sequence[Entry]) -> None:
    """The texts are laid end to end, the newest first, so an offset tells both the text and the place."""
    entries = entries[::-1]
    bases = list(accumulate([len(entry.program.text) + 1 for entry in entries], initial=0))
    starts = {
        node: base + start
        for entry, base in zip(entries, bases, strict=False)
        for node, start in entry.program.starts.items()
    }

    def located(placed: Placed) -> tuple[str, Lines, Placed]:
        index = bisect_right(bases, placed.start) - 1
        entry, base = entries[index], bases[index]
        return (
            entry.name,
            Lines(entry.program.text),
            placed._replace(start=placed.start - base, end=placed.end - base),
        )

    diagnostic = failed.diagnostic(starts)
    lines = render(*located(diagnostic._replace(related=(), hint=""))).splitlines()
    for related in diagnostic.related:
        lines += note_lines(*located(related))
    click.echo("\n".join([*lines, *hint_lines(diagnostic.hint)]), err=True, color=wants_colour(sys.stderr))
