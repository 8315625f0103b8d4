import sys

import click

from lanthorn.analysis.comparison.difference import first_difference, require_comparable
from lanthorn.cli.files import read_program
from lanthorn.cli.loading import FILE, parsed_program, reporting
from lanthorn.cli.report import note_lines, printable, wants_colour
from lanthorn.syntax.lines import Lines


@click.command("compare")
@click.argument("first", type=FILE)
@click.argument("second", type=FILE)
def command(first: str, second: str) -> int:
    """Tell whether two programs are one, up to renaming.

    Layout, the order of independent bindings and the nesting of `let`s do not count either. If they differ,
    the first difference is shown and the exit status is 1.
    """
    if first == second == "-":
        raise click.UsageError("Only one of the two can be standard input.")
    sources = read_program(first), read_program(second)
    programs = [parsed_program(source.text) for source in sources]
    for source, program in zip(sources, programs, strict=True):
        with reporting(source, program):
            require_comparable(program)
    with reporting(sources[0], programs[0]):
        difference = first_difference(*programs)
    names = " and ".join(printable(source.name) for source in sources)
    if not difference:
        print(f"{names} are the same program")
        return 0
    shown = [f"{names} differ: {difference.message}"]
    for source, place in zip(sources, (difference.first, difference.second), strict=True):
        shown += note_lines(source.name, Lines(source.text), place)
    click.echo("\n".join(shown), color=wants_colour(sys.stdout))
    return 1
