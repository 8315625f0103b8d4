import json
import sys

import click

from lanthorn.analysis.diagnostics import diagnose
from lanthorn.cli.files import FileProblem, Source, is_notes, read_source, source_paths
from lanthorn.cli.loading import markdown_option, parsed_program, paths_argument, with_suggestions
from lanthorn.cli.report import report
from lanthorn.diagnostic import Diagnostic
from lanthorn.syntax.lines import Lines


@click.command("check")
@paths_argument
@click.option("--format", "style", type=click.Choice(["text", "json"]), default="text", help="How to print.")
@markdown_option
def command(paths: tuple[str, ...], style: str, markdown: bool) -> int:
    """Report errors, warnings and hints in programs, notes and folders."""
    status = 0
    records = []
    reported = False
    for path in source_paths(paths, markdown):
        try:
            source = read_source(path)
        except FileProblem as problem:
            problem.show()
            status = problem.exit_code
            continue
        diagnostics = _diagnostics(source.text, is_notes(path, markdown))
        if any(diagnostic.severity == "error" for diagnostic in diagnostics):
            status = max(status, 1)
        if style == "json":
            records += _records(source, diagnostics)
        elif diagnostics:
            print(end="\n" if reported else "")
            report(source.name, source.text, diagnostics, sys.stdout)
            reported = True
    if style == "json":
        print(json.dumps(records, indent=2))
    return status


def _diagnostics(text: str, in_notes: bool) -> list[Diagnostic]:
    if in_notes:
        from lanthorn.cli.notes import check_notes

        return check_notes(text)
    program = parsed_program(text)
    return with_suggestions(program, diagnose(program.parsed))


def _records(source: Source, diagnostics: list[Diagnostic]) -> list[dict[str, str | int]]:
    lines = Lines(source.text)
    return [
        {
            "file": source.name,
            **dict(zip(("line", "column"), lines.locate(diagnostic.start), strict=True)),
            **dict(zip(("end_line", "end_column"), lines.locate(diagnostic.end), strict=True)),
            "severity": diagnostic.severity,
            "code": diagnostic.code,
            "message": diagnostic.message,
        }
        for diagnostic in diagnostics
    ]
