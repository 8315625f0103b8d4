"""A transformation's steps as a terminal shows them."""

import sys
from collections.abc import Sequence

import click

from lanthorn.analysis.program import Program
from lanthorn.cli.report import wants_colour
from lanthorn.diagnostic import Span
from lanthorn.printing.original_layout import pretty
from lanthorn.transform.steps import Step
from lanthorn.views.changes import Changes
from lanthorn.views.page import Printed


def print_steps(program: Program, steps: Sequence[Step]) -> None:
    """Each step's rule, explanation and text. The output ends with the result."""
    if not steps:
        print("No steps: there is nothing to rewrite.\n\n" + pretty(program.root))
        return
    changes = Changes(program.starts) if wants_colour(sys.stdout) else None
    for number, step in enumerate(steps, 1):
        title = f"Step {number} of {len(steps)}: {step.rule}"
        if changes:
            printed = Printed(step.tree)
            title, text = click.style(title, bold=True), _coloured(printed.text, changes.next(printed))
        else:
            text = pretty(step.tree) + "\n"
        sys.stdout.write(("\n" if number > 1 else "") + f"{title}\n{step.explanation}\n\n{text}")


def _coloured(text: str, changed: Sequence[Span]) -> str:
    pieces = []
    position = 0
    for start, end in changed:
        # Line by line, as a pager forgets the colour at the end of each.
        lines = [click.style(line, fg="green", bold=True) for line in text[start:end].split("\n")]
        pieces += [text[position:start], "\n".join(lines)]
        position = end
    return "".join(pieces) + text[position:]
