import click

from lanthorn.cli.loading import file_argument, loaded
from lanthorn.cli.steps import print_transformed, steps_option, width_option
from lanthorn.transform.desugar.strategies import STRATEGIES, Desugaring


@click.command("desugar")
@file_argument
@click.option(
    "--strategy",
    type=click.Choice(list(STRATEGIES)),
    default="passing",
    show_default=True,
    help="Pass each function its whole group, pass only what recursion needs, or take a fixed point.",
)
@click.option(
    "--plain-names", is_flag=True, help="Use legal names, not `$` ones, so the output is a source file."
)
@steps_option
@width_option
def command(file: str, strategy: str, plain_names: bool, steps: bool, width: int | None) -> None:
    """Print a program with each letrec written as a let."""
    with loaded(file) as program:
        program.require_syntax()
        if plain_names or strategy != "passing":
            program.require_no_errors()
        desugaring = Desugaring(
            program.root, strategy, plain_names, start=program.site.start, print_only=True
        )
        print_transformed(program, desugaring, steps, width)
