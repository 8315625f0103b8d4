"""`check`, `eval` and `fmt` for notes in Markdown. Imported only for those: their parser loads slowly."""

import sys
from collections.abc import Iterator

from lanthorn.analysis.diagnostics import diagnose
from lanthorn.analysis.program import Program
from lanthorn.cli.files import Source
from lanthorn.cli.loading import parsed_program, with_suggestions
from lanthorn.cli.report import printable, report
from lanthorn.diagnostic import Diagnostic, Edit, LanthornError, apply_edits
from lanthorn.notes.expectations import counted_diagnostics, unexpected, wrong_values
from lanthorn.notes.fences import Fence, read_fences
from lanthorn.printing.fitted_layout import Style
from lanthorn.printing.format_source import formatting_edits
from lanthorn.runtime.tracing.limited import evaluate_limited
from lanthorn.runtime.values import show


def _programs(text: str) -> Iterator[tuple[Fence, Program]]:
    return ((fence, parsed_program(fence.text)) for fence in read_fences(text) if not fence.is_ignored)


def check_notes(text: str) -> list[Diagnostic]:
    return [
        diagnostic
        for fence, program in _programs(text)
        for diagnostic in counted_diagnostics(fence, with_suggestions(program, diagnose(program.parsed)))
    ]


def format_notes(text: str, style: Style) -> tuple[str, list[Diagnostic]]:
    """The new text, and the errors of the fences that were left as they are."""
    edits: list[Edit] = []
    errors = []
    for fence, program in _programs(text):
        try:
            program.require_syntax()
        except LanthornError as error:
            errors += unexpected(fence, error.diagnostics)
            continue
        changes = formatting_edits(program.parsed, style._replace(newline=fence.newline))
        if not fence.is_closed:  # The blank lines at its end are the prose's.
            changes = [change for change in changes if change.start < len(fence.text.rstrip())]
        edits += fence.file_edits(changes)
    return apply_edits(text, edits), errors


def evaluate_notes(source: Source, max_steps: int) -> int:
    """Print each program's value, and go on after one that fails. Gives the exit status."""
    status = count = 0
    for fence, program in _programs(source.text):
        count += 1
        result, errors = _outcome(fence, program, max_steps)
        if result:
            # `first_line` counts from 0, so this is the line of the backticks.
            print(f"{printable(source.name)}:{fence.first_line}: {result}", flush=True)
        if errors:
            print(end="\n" if status else "", file=sys.stderr)
            report(source.name, source.text, errors, sys.stderr)
            status = 1
    if not count:
        print(f"lanthorn: no `lanthorn` fence to run in {source.name}", file=sys.stderr)
    return status


def _outcome(fence: Fence, program: Program, max_steps: int) -> tuple[str | None, list[Diagnostic]]:
    """What to print for a fence, and its errors."""
    diagnostics = diagnose(program.parsed)
    value = None
    if not any(each.severity == "error" for each in diagnostics):
        try:
            value = show(evaluate_limited(program, max_steps))
        except LanthornError as error:
            diagnostics += error.diagnostics
    counted = counted_diagnostics(fence, with_suggestions(program, diagnostics), has_run=True)
    errors = [each for each in counted if each.severity == "error"]
    if value is not None:
        return value, errors + wrong_values(fence, value)
    if errors := errors or wrong_values(fence, None):
        return None, errors
    code = next(each.code for each in diagnostics if each.severity == "error")
    return f"error[{code}], as expected", []
