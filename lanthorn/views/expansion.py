"""The views of the live preview."""

from collections.abc import Sequence
from typing import NamedTuple

from lanthorn.analysis.lookup import innermost_letrec
from lanthorn.analysis.program import Program
from lanthorn.analysis.site import Site
from lanthorn.diagnostic import LanthornError, Span
from lanthorn.syntax.tree import Expr, starts
from lanthorn.transform.desugar.strategies import STRATEGIES, Desugaring
from lanthorn.transform.lift import lift_steps
from lanthorn.transform.limits import PREVIEWED
from lanthorn.transform.steps import Step
from lanthorn.views.changes import Changes
from lanthorn.views.lambda_view import lambda_expansion
from lanthorn.views.page import Pace, Page, Printed, ShownStep

VIEWS = (*STRATEGIES, "lifted", "lambda")

# A source of more nodes is linked to its result binding by binding, not expression by expression.
MOST_LINKED_NODES = 250_000


class Expansion(NamedTuple):
    source: Span
    page: Page
    steps: Sequence[ShownStep]


def expand(
    program: Program, view: str = "passing", offset: int | None = None, pace: Pace = iter
) -> Expansion:
    """Raises LanthornError if the source is broken, or (with the code `limit`) too large."""
    if view == "lifted":
        # Functions rise to the top of the program, so there is no lifting a part of it.
        return _shown(program.site, lift_steps(program.require_no_errors().root, PREVIEWED), pace)
    site = covered(program, offset)
    if view == "lambda":
        return Expansion(site.span, *lambda_expansion(program, site, pace))
    return _shown(site, desugaring_of(program, site, view).steps(), pace)


def covered(program: Program, offset: int | None) -> Site:
    """The innermost `letrec` at an offset, or else the whole program."""
    return (offset is not None and innermost_letrec(program.site.at(offset))) or program.site


def desugaring_of(program: Program, site: Site, strategy: str) -> Desugaring:
    """For printing. Like the command, `passing` needs only valid syntax."""
    program.require_syntax()
    errors = [error for error in program.errors if site.start <= error.start < site.end]
    if errors and strategy != "passing":
        raise LanthornError(*errors)
    assert isinstance(site.node, Expr)
    return Desugaring(site.node, strategy, start=site.start, limit=PREVIEWED, print_only=True)


def _shown(site: Site, steps: Sequence[Step], pace: Pace) -> Expansion:
    assert isinstance(site.node, Expr)
    places = starts(site.node, site.start)
    changes = Changes(places, pace)
    shown = []
    printed = None
    for step in steps:
        printed = Printed(step.tree)
        page = printed.page(places, links_expressions=False, pace=pace)
        shown.append(ShownStep(step.rule, step.explanation, page, changes.next(printed)))
    links_expressions = len(places) <= MOST_LINKED_NODES
    if printed and (printed.is_small or not links_expressions):
        return Expansion(site.span, shown[-1].page, shown)
    return Expansion(site.span, (printed or Printed(site.node)).page(places, links_expressions, pace), shown)
