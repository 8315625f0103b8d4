import re
import sys

import click

from lanthorn.cli.files import FileProblem, is_notes, read_source, replace_file, source_paths
from lanthorn.cli.loading import markdown_option, parsed_program, paths_argument
from lanthorn.cli.report import report
from lanthorn.diagnostic import Diagnostic, LanthornError
from lanthorn.printing.fitted_layout import DEFAULT_WIDTH, Style
from lanthorn.printing.format_source import formatted
from lanthorn.syntax.lines import line_ending


@click.command("fmt")
@paths_argument
@click.option("--check", is_flag=True, help="Change nothing; name the files that would change.")
@click.option("--diff", is_flag=True, help="Change nothing; print what would change, as a unified diff.")
@click.option(
    "--width", type=click.IntRange(min=1), default=DEFAULT_WIDTH, show_default=True, help="Line width."
)
@click.option("--indent", type=click.IntRange(1, 16), default=2, show_default=True, help="Spaces to a level.")
@click.option("--tabs", is_flag=True, help="Indent with tabs, each as wide as --indent.")
@markdown_option
def command(
    paths: tuple[str, ...], check: bool, diff: bool, width: int, indent: int, tabs: bool, markdown: bool
) -> int:
    """Format programs, notes and folders in place; `-` prints."""
    style = Style(width, "\t" if tabs else " " * indent, tab_size=indent)
    status = 0
    for path in source_paths(paths, markdown):
        try:
            status = max(status, _format_file(path, style, check, diff, is_notes(path, markdown)))
        except FileProblem as problem:
            problem.show()
            status = problem.exit_code
    return status


def _diff(name: str, old: str, new: str) -> str:
    import difflib

    # `patch` knows only LF as the end of a line.
    before, after = (re.findall(r".*\n|.+", text) for text in (old, new))
    lines = difflib.unified_diff(before, after, name, name, "(as it is)", "(formatted)")
    return "".join(
        line if line.endswith("\n") else f"{line}\n\\ No newline at end of file\n" for line in lines
    )


def _format_file(path: str, style: Style, check: bool, diff: bool, in_notes: bool) -> int:
    source = read_source(path)
    errors: list[Diagnostic] = []
    if in_notes:
        from lanthorn.cli.notes import format_notes

        text, errors = format_notes(source.text, style)
        report(source.name, source.text, errors, sys.stderr)
    else:
        try:
            program = parsed_program(source.text).require_syntax()
        except LanthornError as error:
            report(source.name, source.text, error.diagnostics, sys.stderr)
            return 1
        text = formatted(program.parsed, style._replace(newline=line_ending(source.text)))
    if check or diff:
        if diff:
            sys.stdout.write(_diff(source.name, source.text, text))
        elif text != source.text:
            print(f"{source.name} is not formatted")
        return int(text != source.text or bool(errors))
    if path == "-":
        sys.stdout.buffer.write(source.encode(text))
    elif text != source.text:
        replace_file(path, source.encode(text))
    return int(bool(errors))
