"""What the commands that take one program share."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import click

from lanthorn.analysis.program import Program
from lanthorn.analysis.unbound import with_suggestion
from lanthorn.cli.files import Source, read_program
from lanthorn.cli.report import report
from lanthorn.cpython import FOR_TREES, collect_rarely
from lanthorn.diagnostic import Diagnostic, LanthornError

_MOST_SUGGESTIONS = 20

FILE = click.Path(allow_dash=True, readable=False)
file_argument = click.argument("file", type=FILE)
paths_argument = click.argument("paths", nargs=-1, required=True, type=FILE)
markdown_option = click.option(
    "--markdown", is_flag=True, help="Include the .md notes in folders, and read `-` as notes."
)


@contextmanager
def loaded(path: str) -> Iterator[Program]:
    """Read a program, for a block that `reporting` guards."""
    source = read_program(path)
    program = parsed_program(source.text)
    with reporting(source, program):
        yield program


@contextmanager
def reporting(source: Source, program: Program) -> Iterator[None]:
    """A LanthornError inside the block is shown against the program, and ends the command."""
    try:
        yield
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
