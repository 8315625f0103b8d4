"""The Python API: source text in, results out. Import these from `lanthorn`."""

from lanthorn.analysis.comparison.difference import Difference, first_difference, require_comparable
from lanthorn.analysis.diagnostics import diagnose
from lanthorn.analysis.program import Program
from lanthorn.cpython import recursion_limit_restored
from lanthorn.diagnostic import Diagnostic, LanthornError
from lanthorn.printing.fitted_layout import DEFAULT_WIDTH, Style
from lanthorn.printing.format_source import formatted
from lanthorn.printing.original_layout import pretty
from lanthorn.runtime.evaluate import evaluate as evaluate_program
from lanthorn.runtime.tracing.limited import evaluate_limited
from lanthorn.runtime.values import Value
from lanthorn.syntax.lines import line_ending
from lanthorn.transform.desugar.strategies import desugar
from lanthorn.transform.lift import Lifting


@recursion_limit_restored()
def check(source: str) -> list[Diagnostic]:
    """Every error, warning and hint, in the order of the text."""
    return diagnose(Program.of(source).parsed)


@recursion_limit_restored()
def evaluate(source: str, max_steps: int | None = None) -> Value:
    """An `int`, a `bool`, or an object that prints as `<<function>>`. Raises LanthornError.

    A run of more than `max_steps` steps ends with the code `limit`.
    """
    if max_steps is not None and max_steps < 0:
        raise ValueError(f"max_steps must not be negative, but is {max_steps}")
    program = Program.of(source).require_no_errors()
    if max_steps is None:
        return evaluate_program(program)
    return evaluate_limited(program, max_steps, "It may never end. If it does, raise `max_steps`.")


@recursion_limit_restored()
def compare(first: str, second: str) -> Difference | None:
    """None if they are one program up to renaming, else their first difference. Raises LanthornError."""
    programs = []
    for which, source in [("first", first), ("second", second)]:
        try:
            programs.append(require_comparable(Program.of(source)))
        except LanthornError as error:
            error.add_note(f"in the {which} program")
            raise
    return first_difference(*programs)


@recursion_limit_restored()
def lift_source(source: str) -> str:
    """What `lanthorn lift` prints. Raises LanthornError."""
    return pretty(Lifting(Program.of(source).require_no_errors().root).result()) + "\n"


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
