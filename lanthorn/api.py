"""The Python API: source text in, results out. Import these from `lanthorn`."""

from lanthorn.analysis.diagnostics import diagnose
from lanthorn.analysis.program import Program
from lanthorn.cpython import recursion_limit_restored
from lanthorn.diagnostic import Diagnostic, LanthornError
from lanthorn.printing.fitted_layout import DEFAULT_WIDTH, Style
from lanthorn.printing.format_source import formatted
from lanthorn.printing.original_layout import pretty
from lanthorn.runtime.evaluate import evaluate as evaluate_program
from lanthorn.runtime.values import Value
from lanthorn.syntax.lines import line_ending
from lanthorn.transform.desugar.strategies import desugar

__all__ = ["Diagnostic", "LanthornError", "check", "desugar_source", "evaluate", "format_source"]


@recursion_limit_restored()
def check(source: str) -> list[Diagnostic]:
    """Every error, warning and hint, in the order of the text."""
    return diagnose(Program.of(source).parsed)


@recursion_limit_restored()
def evaluate(source: str) -> Value:
    """An `int`, a `bool`, or an object that prints as `<<function>>`. Raises LanthornError."""
    return evaluate_program(Program.of(source).require_no_errors())


@recursion_limit_restored()
def desugar_source(source: str, strategy: str = "passing", plain_names: bool = False) -> str:
    """What `lanthorn desugar` prints. Raises LanthornError, or ValueError for an unknown strategy."""
    program = Program.of(source).require_syntax()
    if plain_names or strategy != "passing":
        program.require_no_errors()
    return pretty(desugar(program.root, strategy, plain_names)) + "\n"


@recursion_limit_restored()
def format_source(source: str, width: int = DEFAULT_WIDTH) -> str:
    """What `lanthorn fmt` writes. Raises LanthornError."""
    parsed = Program.of(source).require_syntax().parsed
    return formatted(parsed, Style(width, newline=line_ending(source)))
