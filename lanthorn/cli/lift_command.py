import click

from lanthorn.cli.loading import file_argument, loaded
from lanthorn.cli.steps import print_steps
from lanthorn.refactor.lift_program import lift, lift_steps
from lanthorn.syntax.printer import pretty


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
