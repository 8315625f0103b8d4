"""What the commands that take one program share."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import click

from lanthorn.analysis.program import Program
from lanthorn.analysis.unbound import with_suggestion
from lanthorn.cli.files import read_source
from lanthorn.cli.report import report
from lanthorn.cpython import FOR_TREES, collect_rarely
from lanthorn.diagnostic import Diagnostic, LanthornError

_MOST_SUGGESTIONS = 20

file_argument = click.argument("file", type=click.Path(allow_dash=True, readable=False))
paths_argument = click.argument(
    "paths", nargs=-1, required=True, type=click.Path(allow_dash=True, readable=False)
)


@contextmanager
def loaded(path: str) -> Iterator[Program]:
    """Read a program. A LanthornError inside the block is shown against it, and ends the command."""
    source = read_source(path)
    program = parsed_program(source.text)
    try:
        yield program
    except LanthornError as error:
        sys.stdout.flush()
        report(source.name, source.text, with_suggestions(program, error.diagnostics), sys.stderr)
        raise click.exceptions.Exit(1) from None


def parsed_program(text: str) -> Program:
    collect_rarely(FOR_TREES)
    return Program.of(text)


def with_suggestions(program: Program, diagnostics: Sequence[Diagnostic]) -> list[Diagnostic]:
    first = [with_suggestion(program.site, diagnostic) for diagnostic in diagnostics[:_MOST_SUGGESTIONS]]
    return [*first, *diagnostics[_MOST_SUGGESTIONS:]]
