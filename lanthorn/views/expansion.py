"""The views of the live preview, by name."""

from collections.abc import Sequence
from typing import NamedTuple

from lanthorn.analysis.lookup import innermost_letrec
from lanthorn.analysis.program import Program
from lanthorn.analysis.site import Site
from lanthorn.diagnostic import LanthornError, Span
from lanthorn.printing.kept_text import kept_text
from lanthorn.printing.original_layout import pretty
from lanthorn.syntax.limits import MAX_DEPTH
from lanthorn.syntax.tree import Expr
from lanthorn.transform.desugar.strategies import STRATEGIES, Desugaring
from lanthorn.transform.drop import Dropping
from lanthorn.transform.lift import Lifting
from lanthorn.transform.limits import PREVIEWED, Limit, stepped_lifting
from lanthorn.transform.steps import NO_INTEREST, Interest
from lanthorn.views.focus import Cursor, subject_at
from lanthorn.views.lambda_view import LambdaView
from lanthorn.views.page import Pace, Page
from lanthorn.views.shown import Shown
from lanthorn.views.view import TransformationView, View, is_outlined

# Each view, with the caption of its result.
VIEWS = {
    "passing": "Every `letrec` is now a `let`: each function is passed its whole group.",
    "minimal": "Every `letrec` is now a `let`: each function is passed only the functions that it needs.",
    "fixpoint": "Every `letrec` is now a `let`: one fixed-point combinator ties each group together.",
    "lifted": "Every function is at the top level, and is passed what it used to capture.",
    "dropped": "Every function is in the smallest scope that holds its uses, with no needless parameter.",
    "lambda": "The program as one lambda term.",
}
# Functions move across the whole program in these, so there is no showing a part of it.
WHOLE_PROGRAM = ("lifted", "dropped")

# All the steps at once are this many characters at most, or else each takes all the groups together.
_MOST_IN_ALL_STEPS = 200_000


class Expansion(NamedTuple):
    source: Span
    page: Page
    steps: Sequence[Shown]


def view_of(
    program: Program,
    name: str = "passing",
    offset: int | None = None,
    width: int | None = None,
    pace: Pace = iter,
    cursor: int | None = None,
    limit: Limit | None = None,
) -> View:
    """This and the view raise LanthornError if the source is broken, or (code `limit`) too large.

    `limit` is for what lifting adds. The default is a small one, fit for a view that follows each key.
    """
    is_whole = name in WHOLE_PROGRAM
    site = program.site if is_whole else covered(program, offset)
    asked = None
    if cursor is not None:
        asked = Cursor(cursor, subject_at(site, program.text, cursor, prefers_letrec=not is_whole))
    interest = asked.subject.interest if asked and asked.subject else NO_INTEREST
    if is_whole:
        root = program.require_no_errors().root
        moving = (
            Lifting(root, limit or stepped_lifting(root), interest, is_brief=True)
            if name == "lifted"
            else Dropping(root, interest)
        )
        return TransformationView(program, site, moving, width, pace, asked)
    if name == "lambda":
        _require_sound(program, site)
        return LambdaView(program, site, width, pace, asked)
    desugaring = desugaring_of(program, site, name, notes=not is_outlined(site, width), interest=interest)
    return TransformationView(program, site, desugaring, width, pace, asked)


def expand(
    program: Program,
    name: str = "passing",
    offset: int | None = None,
    width: int | None = None,
    pace: Pace = iter,
) -> Expansion:
    """The result, and every step from 1 on."""
    if name in STRATEGIES:
        site = covered(program, offset)
        desugaring = desugaring_of(program, site, name)
        if len(desugaring.steps()) * (site.node.width + desugaring.size) > _MOST_IN_ALL_STEPS:
            desugaring = desugaring_of(program, site, name, together=True)
        view: View = TransformationView(program, site, desugaring, width, pace)
    else:
        view = view_of(program, name, offset, width, pace, limit=PREVIEWED)
    steps = [view.shown(number) for number in range(1, len(view.steps()) + 1)]
    return Expansion(view.site.span, view.result(steps[-1].page if steps else None), steps)


def desugared_text(program: Program, site: Site, strategy: str, width: int) -> str:
    """The result alone, with no final newline."""
    desugaring = desugaring_of(program, site, strategy)
    return kept_text(
        program.parsed._replace(root=desugaring.source, start=site.start), desugaring.result(), width
    )


def runnable_text(view: View, wanted: int) -> str | None:
    """A text that has the value of a step. None if the parser would refuse it for its depth."""
    if not (number := view.landing(wanted)):
        return view.program.text
    tree = view.runnable(number)
    return " ".join(pretty(tree).split()) if tree.height <= MAX_DEPTH else None


def covered(program: Program, offset: int | None) -> Site:
    """The innermost `letrec` at an offset, or else the whole program."""
    return (offset is not None and innermost_letrec(program.site.at(offset))) or program.site


def desugaring_of(
    program: Program,
    site: Site,
    strategy: str,
    notes: bool = True,
    together: bool = False,
    interest: Interest = NO_INTEREST,
) -> Desugaring:
    """For printing. Like the command, `passing` needs only valid syntax."""
    if strategy == "passing":
        program.require_syntax()
    else:
        _require_sound(program, site)
    assert isinstance(site.node, Expr)
    return Desugaring(
        site.node,
        strategy,
        start=site.start,
        limit=PREVIEWED,
        print_only=True,
        notes=notes,
        together=together,
        interest=interest,
    )


def _require_sound(program: Program, site: Site) -> None:
    program.require_syntax()
    if errors := [error for error in program.errors if site.start <= error.start < site.end]:
        raise LanthornError(*errors)
