"""What `desugar`, `lift` and `drop` share: a transformation's result or steps, as a terminal shows them."""

import sys
from collections.abc import Sequence

import click

from lanthorn.analysis.program import Program
from lanthorn.cli.report import wants_colour
from lanthorn.diagnostic import Span
from lanthorn.printing.original_layout import pretty
from lanthorn.syntax.tree import Expr
from lanthorn.transform.steps import Transformation, plain

steps_option = click.option("--steps", is_flag=True, help="Print each rule, with the program after it.")
width_option = click.option(
    "--width",
    type=click.IntRange(min=1),
    metavar="N",
    help="Keep your own line breaks, and fit the code to this many columns.",
)


def print_transformed(
    program: Program, transformation: Transformation, steps: bool, width: int | None
) -> None:
    """Either way, the output ends with the result."""
    if not steps:
        print(_text(program, transformation.result(), width))
        return
    planned = transformation.steps()
    if not planned:
        print("No steps: there is nothing to rewrite.\n\n" + _text(program, program.root, width))
    is_coloured = wants_colour(sys.stdout)
    for number, step in enumerate(planned, 1):
        title, explanation = f"Step {number} of {len(planned)}: {step.rule}", plain(step.explanation)
        if width:
            import textwrap

            explanation = textwrap.fill(explanation, width, break_long_words=False, break_on_hyphens=False)
        if is_coloured:
            title, text = click.style(title, bold=True), _marked(program, transformation, number, width)
        else:
            text = _text(program, transformation.after(number), width) + "\n"
        sys.stdout.write(("\n" if number > 1 else "") + f"{title}\n{explanation}\n\n{text}")


def _text(program: Program, tree: Expr, width: int | None) -> str:
    if width is None:
        return pretty(tree)
    from lanthorn.printing.kept_text import kept_text

    return kept_text(program.parsed, tree, width)


def _marked(program: Program, transformation: Transformation, number: int, width: int | None) -> str:
    from lanthorn.views.changes import Changes
    from lanthorn.views.page import Printed

    printed = Printed(transformation.after(number), program.parsed, width)
    return _coloured(printed.text, Changes(transformation.after(number - 1), printed.tree).spans(printed))


def _coloured(text: str, changed: Sequence[Span]) -> str:
    pieces = []
    position = 0
    for start, end in changed:
        # Line by line, as a pager forgets the colour at the end of each.
        lines = [click.style(line, fg="green", bold=True) for line in text[start:end].split("\n")]
        pieces += [text[position:start], "\n".join(lines)]
        position = end
    return "".join(pieces) + text[position:]
