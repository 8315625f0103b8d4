import shutil
import sys

import click

from lanthorn.analysis.program import Program
from lanthorn.analysis.scopes import Resolution
from lanthorn.cli.loading import file_argument, loaded
from lanthorn.cli.report import wants_colour
from lanthorn.diagnostic import LanthornError
from lanthorn.runtime.errors import Failed
from lanthorn.runtime.tracing.code import Loaded
from lanthorn.runtime.tracing.costs import cost_of, ratio
from lanthorn.runtime.tracing.limited import MANY_STEPS
from lanthorn.runtime.tracing.rows import DEFAULT_STEPS, Trace
from lanthorn.syntax.tree import Expr
from lanthorn.transform.desugar.strategies import STRATEGIES, desugar_program

_MARGIN = " " * len("1000  letrec  ")
_SUMMARY_ROW = "{:8} {:>10} {:>10} {:>10} {:>14} {:>7}"
_PIPED_WIDTH = 100
_NARROWEST = 50


@click.command("trace")
@file_argument
@click.option(
    "--max-steps",
    type=click.IntRange(min=1),
    metavar="N",
    help=f"Stop after this many steps: by default {DEFAULT_STEPS:,}, or {MANY_STEPS:,} with --summary.",
)
@click.option(
    "--strategy", type=click.Choice(list(STRATEGIES)), help="Trace the program as this strategy desugars it."
)
@click.option("--skip-dull", is_flag=True, help="Leave out arithmetic, and the code that a strategy made.")
@click.option("--summary", is_flag=True, help="Print only what the source and each strategy cost.")
def command(file: str, max_steps: int | None, strategy: str | None, skip_dull: bool, summary: bool) -> None:
    """Print the evaluation one reduction at a time.

    Each step names its rule, and the part that it reduces is in brackets. The last line is the value.
    """
    with loaded(file) as program:
        root = program.require_no_errors().root
        try:
            if summary:
                _print_summary(program, [strategy] if strategy else list(STRATEGIES), max_steps or MANY_STEPS)
            else:
                root = desugar_program(program, strategy) if strategy else root
                print_trace(root, max_steps or DEFAULT_STEPS, skip_dull)
        except Failed as failed:
            raise LanthornError(failed.diagnostic(program.starts)) from None


def _print_summary(program: Program, strategies: list[str], most_steps: int) -> None:
    """Each row comes as soon as it is known, so those before a limit are not lost."""
    source = cost_of(Loaded.of(program), most_steps)
    print(_SUMMARY_ROW.format("", "steps", "calls", "closures", "deepest stack", "ratio"))
    for name in ["source", *strategies]:
        cost = source
        if name in STRATEGIES:
            cost = cost_of(Loaded.of(program, desugar_program(program, name)), most_steps)
        numbers = [f"{number:,}" for number in cost]
        print(_SUMMARY_ROW.format(name, *numbers, ratio(cost.steps, source.steps)), flush=True)


def print_trace(root: Expr, most_steps: int, skips_dull: bool = False) -> None:
    """The tree must be well scoped. Raises Failed."""
    columns = max(shutil.get_terminal_size().columns, _NARROWEST) if sys.stdout.isatty() else _PIPED_WIDTH
    trace = Trace(root, Resolution(root), columns - len(_MARGIN) - len("[]"), most_steps, skips_dull)
    is_coloured = wants_colour(sys.stdout)
    for number, rule, before, reduced, after in trace.rows():
        head = f"{number:4}  {rule:6}  "
        if is_coloured:
            head = click.style(head, fg="cyan")
            reduced = "\n".join([click.style(line, fg="green", bold=True) for line in reduced.split("\n")])
        print(head + (before + reduced + after).replace("\n", "\n" + _MARGIN))
    print(trace.value())
