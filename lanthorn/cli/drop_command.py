import click

from lanthorn.cli.loading import file_argument, loaded
from lanthorn.cli.steps import print_transformed, steps_option, width_option
from lanthorn.transform.drop import Dropping


@click.command("drop")
@file_argument
@steps_option
@width_option
def command(file: str, steps: bool, width: int | None) -> None:
    """Print a program with functions sunk and needless parameters dropped."""
    with loaded(file) as program:
        program.require_no_errors()
        print_transformed(program, Dropping(program.root), steps, width)
