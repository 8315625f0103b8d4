import click

from lanthorn.cli.files import is_notes, read_source
from lanthorn.cli.loading import file_argument, loaded
from lanthorn.runtime.evaluate import evaluate
from lanthorn.runtime.values import show

_STEPS_IN_NOTES = 2_000_000


@click.command("eval")
@file_argument
@click.option(
    "--max-steps",
    type=click.IntRange(min=0),
    metavar="N",
    help=f"End a longer run with an error. Each program in notes gets {_STEPS_IN_NOTES:,} by default.",
)
@click.option("--markdown", is_flag=True, help="Read FILE as notes, though it does not end in .md.")
def command(file: str, max_steps: int | None, markdown: bool) -> int:
    """Run a program, or those in Markdown notes, and print the value."""
    if is_notes(file, markdown):
        from lanthorn.cli.notes import evaluate_notes

        return evaluate_notes(read_source(file), _STEPS_IN_NOTES if max_steps is None else max_steps)
    with loaded(file) as program:
        # Running finds every other error itself, and more quickly.
        if "$" in program.text:
            program.require_no_errors()
        if max_steps is None:
            print(show(evaluate(program)))
        else:
            from lanthorn.runtime.tracing.limited import evaluate_limited

            print(show(evaluate_limited(program, max_steps)))
    return 0
