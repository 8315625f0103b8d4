import os
import sys

import click

from lanthorn.calculus.derivation import Derivation
from lanthorn.calculus.latex import latex_table, latex_term
from lanthorn.calculus.limits import DEFAULT_SHOWN_STEPS, DEFAULT_STEPS, LimitError
from lanthorn.calculus.operations import OPERATIONS, Options, perform
from lanthorn.calculus.parser import parse_term
from lanthorn.calculus.printer import show_term
from lanthorn.calculus.run_together import run_together, warning_for
from lanthorn.calculus.table import Row, rows_of, text_table
from lanthorn.cli.files import Source, read_source
from lanthorn.cli.report import report, wants_colour
from lanthorn.cpython import FOR_TERMS, collect_rarely
from lanthorn.diagnostic import Diagnostic, LanthornError


# A term may start with a minus sign.
@click.command("calc", context_settings={"ignore_unknown_options": True})
@click.argument("operation", type=click.Choice(OPERATIONS), metavar="OPERATION")
@click.argument("words", nargs=-1, required=True, metavar="TERM")
@click.option("--steps", is_flag=True, help="Print each rule, and the term after it with the change marked.")
@click.option("--format", "form", type=click.Choice(["text", "latex"]), default="text", show_default=True)
@click.option("--ascii", "ascii_only", is_flag=True, help="Write \\ for λ.")
@click.option("--letters", is_flag=True, help="Read each letter as a name, as textbooks do: λxy.xy.")
@click.option("--named", is_flag=True, help="For lift: read (λf.E) (λx.B) as defining f.")
@click.option("--keep-params", is_flag=True, help="For lift: stop before dropping parameters.")
@click.option(
    "--max-steps",
    type=click.IntRange(min=0),
    metavar="N",
    help=f"For reduce: stop after N steps.  [default: {DEFAULT_STEPS}; {DEFAULT_SHOWN_STEPS} with --steps]",
)
def command(
    operation: str,
    words: tuple[str, ...],
    steps: bool,
    form: str,
    ascii_only: bool,
    letters: bool,
    named: bool,
    keep_params: bool,
    max_steps: int | None,
) -> None:
    """Convert or reduce a lambda or let term.

    TERM is the text itself, such as 'λf.let x = f x in x', or - for standard input. OPERATION is one of:

    \b
    de-lambda    turn abstractions into lets
    de-let       turn lets into abstractions
    lift         make each function an equation of one outermost let
    sink         move each definition in towards its uses
    drop-params  remove parameters that always receive the same term
    drop         de-let, sink, then drop-params
    reduce       reduce to normal form, in normal order
    """
    if operation != "lift" and (named or keep_params):
        raise click.UsageError("--named and --keep-params are options of lift.")
    if operation != "reduce" and max_steps is not None:
        raise click.UsageError("--max-steps is an option of reduce.")
    source = _source(words)
    collect_rarely(FOR_TERMS)

    def write(text: str) -> None:
        print(text.replace("λ", "\\") if ascii_only else text, flush=True)

    try:
        term = parse_term(source.text, letters)
        if not letters and (name := run_together(term)):
            print(
                f"lanthorn: warning: {warning_for(name)}; if that is meant, pass --letters.", file=sys.stderr
            )
        derivation = Derivation(term, recording=steps)
        result = None
        try:
            result = perform(operation, term, derivation, Options(named, keep_params, max_steps))
        except LimitError as error:
            raise LanthornError(Diagnostic("limit", 0, len(source.text), error.message, error.hint)) from None
        finally:
            if steps:
                write(_table(rows_of(term, derivation.steps, result), form))
    except LanthornError as error:
        report(source.name, source.text, error.diagnostics, sys.stderr)
        raise click.exceptions.Exit(1) from None
    if not steps:
        write(latex_term([show_term(result)]) if form == "latex" else show_term(result))


def _source(words: tuple[str, ...]) -> Source:
    for word in words:
        if word.startswith("-") and word != "-" and not word[1].isdigit():
            raise click.NoSuchOption(word, ctx=click.get_current_context())
    if len(words) > 1:
        raise click.UsageError("TERM must be one argument: put it in single quotes.")
    if words[0] == "-":
        return read_source("-")
    # Under an ASCII locale, Python hands over the bytes of λ undecoded.
    is_undecoded = any("\udc80" <= character <= "\udcff" for character in words[0])
    return Source("<term>", os.fsencode(words[0]).decode("utf-8", "replace") if is_undecoded else words[0])


def _table(rows: list[Row], form: str) -> str:
    if form == "latex":
        return latex_table(rows)
    if wants_colour(sys.stdout):
        return text_table(rows, lambda changed: click.style(changed, fg="green", bold=True))
    return text_table(rows)
