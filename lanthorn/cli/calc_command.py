import os
import re
import sys

import click

from lanthorn.calculus.derivation import Derivation
from lanthorn.calculus.latex import latex_table, latex_term
from lanthorn.calculus.limits import LimitError
from lanthorn.calculus.operations import OPERATIONS, Options, perform
from lanthorn.calculus.parser import parse_term
from lanthorn.calculus.printer import show_term
from lanthorn.calculus.reduce import ORDERS, Order
from lanthorn.calculus.remarks import remarks_on
from lanthorn.calculus.run_together import run_together, warning_for
from lanthorn.calculus.table import Row, rows_of, text_table
from lanthorn.calculus.terms import Term
from lanthorn.calculus.variables import equal_up_to_renaming
from lanthorn.cli.files import Source, read_source
from lanthorn.cli.report import report, wants_colour
from lanthorn.cpython import FOR_TERMS, collect_rarely
from lanthorn.diagnostic import Diagnostic, LanthornError, shortened

_LONGEST_EXPECTED = 200


class _Command(click.Command):
    """A term may start with a minus sign, so click passes on what it takes for an unknown option."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        plain = args[args.index("--") + 1 :] if "--" in args else []
        rest = super().parse_args(ctx, args)
        for word in ctx.params.get("words") or ():
            if re.fullmatch(r"-\D\S*", word) and word not in plain:
                raise click.NoSuchOption(word, ctx=ctx)
        return rest


@click.command("calc", cls=_Command, context_settings={"ignore_unknown_options": True})
@click.argument("operation", type=click.Choice(OPERATIONS), metavar="OPERATION")
@click.argument("words", nargs=-1, required=True, metavar="TERM")
@click.option("--steps", is_flag=True, help="Print each rule, and the term after it with the change marked.")
@click.option("--format", "form", type=click.Choice(["text", "latex"]), default="text", show_default=True)
@click.option("--ascii", "ascii_only", is_flag=True, help="Write \\ for λ.")
@click.option("--letters", is_flag=True, help="Read each letter as a name, as textbooks do: λxy.xy.")
@click.option("--named", is_flag=True, help="For lift: read (λf.E) (λx.B) as defining f.")
@click.option("--keep-params", is_flag=True, help="For lift: stop before dropping parameters.")
@click.option(
    "--order", type=click.Choice(ORDERS), help="For reduce: which redex is next.  [default: normal]"
)
@click.option("--max-steps", type=click.IntRange(min=0), metavar="N", help="For reduce: stop after N steps.")
@click.option("--expect", metavar="TERM", help="Exit with 1 unless the result is this term, up to renaming.")
def command(
    operation: str,
    words: tuple[str, ...],
    steps: bool,
    form: str,
    ascii_only: bool,
    letters: bool,
    named: bool,
    keep_params: bool,
    order: Order | None,
    max_steps: int | None,
    expect: str | None,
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
    reduce       reduce to normal form, or as far as --order goes
    """
    if operation != "lift" and (named or keep_params):
        raise click.UsageError("--named and --keep-params are options of lift.")
    if operation != "reduce" and (order or max_steps is not None):
        raise click.UsageError(f"{'--order' if order else '--max-steps'} is an option of reduce.")
    if len(words) > 1:
        raise click.UsageError("TERM must be one argument: put it in single quotes.")
    source = read_source("-") if words[0] == "-" else _argument("<term>", words[0])
    options = Options(named, keep_params, max_steps, order or "normal")
    collect_rarely(FOR_TERMS)

    def write(text: str, is_remark: bool = False) -> None:
        text = text.replace("λ", "\\") if ascii_only else text
        print(text, file=sys.stderr if is_remark else sys.stdout, flush=True)

    term = _read(source, letters)
    expected = None if expect is None else _read(_argument("<expected>", expect), letters)
    derivation = Derivation(term, recording=steps)
    result, failure = None, None
    try:
        result = perform(operation, term, derivation, options)
    except LimitError as error:
        failure = Diagnostic("limit", 0, len(source.text), error.message, error.hint)
    if steps:
        write(_table(rows_of(term, derivation.steps, result), form))
    elif result:
        write(latex_term([show_term(result)]) if form == "latex" else show_term(result))
    for message, hint, is_warning in remarks_on(operation, options.order, term, result):
        write(f"lanthorn: {'warning' if is_warning else 'note'}: {message}. {hint}".rstrip(), is_remark=True)
    if failure:
        report(source.name, source.text, [failure], sys.stderr)
        raise click.exceptions.Exit(1)
    if result and expected and not equal_up_to_renaming(result, expected):
        shown = shortened(show_term(expected), _LONGEST_EXPECTED)
        write(f"lanthorn: the result is not `{shown}`, whatever its bound names.", is_remark=True)
        raise click.exceptions.Exit(1)


def _argument(name: str, word: str) -> Source:
    # Under an ASCII locale, Python hands over the bytes of λ undecoded.
    is_undecoded = any("\udc80" <= character <= "\udcff" for character in word)
    return Source(name, os.fsencode(word).decode("utf-8", "replace") if is_undecoded else word)


def _read(source: Source, letters: bool) -> Term:
    try:
        term = parse_term(source.text, letters)
    except LanthornError as error:
        report(source.name, source.text, error.diagnostics, sys.stderr)
        raise click.exceptions.Exit(1) from None
    if not letters and (name := run_together(term)):
        print(f"lanthorn: warning: {warning_for(name)}; if that is meant, pass --letters.", file=sys.stderr)
    return term


def _table(rows: list[Row], form: str) -> str:
    if form == "latex":
        return latex_table(rows)
    if wants_colour(sys.stdout):
        return text_table(rows, lambda changed: click.style(changed, fg="green", bold=True))
    return text_table(rows)
