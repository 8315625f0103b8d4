import click

from lanthorn.cli.loading import file_argument, loaded
from lanthorn.printing.original_layout import pretty


@click.command("pretty")
@file_argument
def command(file: str) -> None:
    """Print a program in the original implementation's layout."""
    with loaded(file) as program:
        print(pretty(program.require_syntax().root))
