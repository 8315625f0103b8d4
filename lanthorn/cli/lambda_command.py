import click

from lanthorn.calculus.printer import show_term
from lanthorn.calculus.translate import WIDTH, lambda_term
from lanthorn.cli.loading import file_argument, loaded


@click.command("lambda")
@file_argument
@click.option("--ascii", "ascii_only", is_flag=True, help="Write \\ for λ.")
def command(file: str, ascii_only: bool) -> None:
    """Print a program as one curried lambda term, with no let."""
    with loaded(file) as program:
        text = show_term(lambda_term(program), WIDTH)
        print(text.replace("λ", "\\") if ascii_only else text)
