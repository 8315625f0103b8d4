import json
import sys

import click

from lanthorn.analysis.diagnostics import diagnose
from lanthorn.cli.files import FileProblem, Source, read_source, source_paths
from lanthorn.cli.loading import parsed_program, paths_argument, with_suggestions
from lanthorn.cli.report import report
from lanthorn.diagnostic import Diagnostic
from lanthorn.syntax.lines import Lines


@click.command("check")
@paths_argument
@click.option("--format", "style", type=click.Choice(["text", "json"]), default="text", help="How to print.")
def command(paths: tuple[str, ...], style: str) -> int:
    """Report the errors, warnings and hints of files and folders."""
    status = 0
    records = []
    reported = False
    for path in source_paths(paths):
        try:
            source = read_source(path)
        except FileProblem as problem:
            problem.show()
            status = problem.exit_code
            continue
        program = parsed_program(source.text)
        diagnostics = diagnose(program.parsed)
        if any(diagnostic.severity == "error" for diagnostic in diagnostics):
            status = max(status, 1)
        if style == "json":
            records += _records(source, diagnostics)
        elif diagnostics:
            print(end="\n" if reported else "")
            report(source.name, source.text, with_suggestions(program, diagnostics), sys.stdout)
            reported = True
    if style == "json":
        print(json.dumps(records, indent=2))
    return status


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
