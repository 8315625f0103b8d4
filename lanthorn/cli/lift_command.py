import click

from lanthorn.cli.loading import file_argument, loaded
from lanthorn.cli.steps import print_transformed, steps_option, width_option
from lanthorn.transform.lift import Lifting


@click.command("lift")
@file_argument
@steps_option
@width_option
def command(file: str, steps: bool, width: int | None) -> None:
    """Print a program with every function lifted to the top level."""
    with loaded(file) as program:
        program.require_no_errors()
        print_transformed(program, Lifting(program.root), steps, width)
