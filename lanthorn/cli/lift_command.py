import click

from lanthorn.cli.loading import file_argument, loaded
from lanthorn.cli.steps import print_steps
from lanthorn.printing.original_layout import pretty
from lanthorn.transform.lift import lift, lift_steps


@click.command("lift")
@file_argument
@click.option("--steps", is_flag=True, help="Print each rule, with the text after it.")
def command(file: str, steps: bool) -> None:
    """Print a program with every function lifted to the top level."""
    with loaded(file) as program:
        program.require_no_errors()
        if steps:
            print_steps(program, lift_steps(program.root))
        else:
            print(pretty(lift(program.root)))
