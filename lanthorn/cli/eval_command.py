import click

from lanthorn.cli.loading import file_argument, loaded
from lanthorn.runtime.evaluate import evaluate
from lanthorn.runtime.values import show


@click.command("eval")
@file_argument
def command(file: str) -> None:
    """Run a program and print its value."""
    with loaded(file) as program:
        # `evaluate` finds every other error itself, and more quickly.
        if "$" in program.text:
            program.require_no_errors()
        print(show(evaluate(program)))
