import click

from lanthorn.cli.loading import file_argument, loaded
from lanthorn.cli.steps import print_steps
from lanthorn.printing.original_layout import pretty
from lanthorn.transform.drop import drop, drop_steps


@click.command("drop")
@file_argument
@click.option("--steps", is_flag=True, help="Print each rule, with the text after it.")
def command(file: str, steps: bool) -> None:
    """Print a program with functions sunk and needless parameters dropped."""
    with loaded(file) as program:
        program.require_no_errors()
        if steps:
            print_steps(program, drop_steps(program.root))
        else:
            print(pretty(drop(program.root)))
