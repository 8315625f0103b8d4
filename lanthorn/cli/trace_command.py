import shutil
import sys

import click

from lanthorn.analysis.scopes import Resolution
from lanthorn.cli.loading import file_argument, loaded
from lanthorn.cli.report import wants_colour
from lanthorn.diagnostic import LanthornError
from lanthorn.runtime.errors import Failed
from lanthorn.runtime.tracing.rows import DEFAULT_STEPS, Trace
from lanthorn.syntax.tree import Expr
from lanthorn.transform.desugar.strategies import STRATEGIES, Desugaring

_MARGIN = " " * len("1000  letrec  ")
_PIPED_WIDTH = 100
_NARROWEST = 50


@click.command("trace")
@file_argument
@click.option(
    "--max-steps",
    type=click.IntRange(min=1),
    default=DEFAULT_STEPS,
    show_default=True,
    metavar="N",
    help="Stop after this many steps.",
)
@click.option(
    "--strategy", type=click.Choice(list(STRATEGIES)), help="Trace the program as this strategy desugars it."
)
@click.option("--skip-dull", is_flag=True, help="Leave out arithmetic, and the code that a strategy made.")
def command(file: str, max_steps: int, strategy: str | None, skip_dull: bool) -> None:
    """Print the evaluation one reduction at a time.

    Each step names its rule, and the part that it reduces is in brackets. The last line is the value.
    """
    with loaded(file) as program:
        root = program.require_no_errors().root
        if strategy:
            root = Desugaring(root, strategy, start=program.site.start).result()
        try:
            print_trace(root, max_steps, skip_dull)
        except Failed as failed:
            raise LanthornError(failed.diagnostic(program.starts)) from None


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
