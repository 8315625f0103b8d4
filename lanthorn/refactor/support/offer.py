"""What a refactoring answers when it is asked about a place."""

from collections.abc import Callable, Collection
from typing import NamedTuple

from lanthorn.analysis.program import Program
from lanthorn.analysis.site import Site
from lanthorn.diagnostic import Edit, Span, shortened
from lanthorn.printing.fitted_layout import DEFAULT_WIDTH, Style
from lanthorn.printing.text_edits import text_edits
from lanthorn.refactor.support.queries import is_letrec_function
from lanthorn.syntax.limits import MAX_CHARACTERS, MAX_DEPTH
from lanthorn.syntax.rewriting import rebuild
from lanthorn.syntax.tree import Expr, Node

Rewrite = Callable[[], Expr]  # Gives the whole new program.

_TOO_MANY_ERRORS = 500  # `Program.errors` stops at this many, so one that matters may be missing.


class Offer(NamedTuple):
    """Making one must be quick, as editors ask at each move of the cursor. The work waits in `rewrite`."""

    kind: str
    title: str
    rewrite: Rewrite | None  # None when refused.
    refusal: str = ""
    added: Callable[[], int] = lambda: 0  # Roughly how many characters of new code it writes.
    only_if_asked: bool = False  # Kept out of the light bulb, as the cursor is not on the group's keyword.
    new_name: str = ""  # A name that it invents, which the user will want to rename.
    placeholder: str = ""  # A name that it writes once, for the user to type over.


def refused(kind: str, title: str, reason: str) -> Offer:
    return Offer(kind, title, None, reason)


def refused_selection(program: Program, span: Span, kind: str, title: str) -> list[Offer]:
    """For a selection that is no expression. With nothing selected, there is nothing to explain."""
    is_blank = not program.text[span.start : span.end].strip()
    return [] if is_blank else [refused(kind, title, "Select one whole expression.")]


class Refusal(Exception):
    """Holds the reason, for the user."""


def offer(
    program: Program,
    region: Site,
    kind: str,
    title: str,
    plan: Callable[[], Rewrite],
    added: Callable[[], int] = lambda: 0,
    new_name: str = "",
) -> list[Offer]:
    """Offer what `plan` gives, unless it raises a `Refusal`. It is asked only if the scopes are sound."""
    try:
        require_no_errors(program, region)
        return [Offer(kind, title, plan(), added=added, new_name=new_name)]
    except Refusal as refusal:
        return [refused(kind, title, str(refusal))]


def require_no_errors(program: Program, region: Site) -> None:
    """An unbound name outside the region that changes does no harm. Any other error leaves names in doubt."""
    for error in program.errors:
        if error.code != "unbound" or region.start <= error.start < region.end:
            raise Refusal(f"Mend the error first: {shortened(error.message)}")
    if len(program.errors) >= _TOO_MANY_ERRORS:
        raise Refusal("The file has too many errors to tell whether this is safe.")


def require_movable(site: Site) -> None:
    if is_letrec_function(site):
        raise Refusal("A function of a `letrec` must stand directly after its name.")


def error_in_bindings(program: Program, group: Site, harmless: Collection[str] = ()) -> str:
    """Why a group's bindings cannot be trusted, if they cannot. No other text changes or matters.

    Errors with a `harmless` code do not count.
    """
    if not program.parsed.complete:
        return "Part of the file cannot be read; mend its syntax errors first."
    start, end = group.start, group.child(-1).start
    for error in [*program.parsed.errors, *program.errors]:
        is_inside = error.start <= end and error.end > start and (error.start < end or error.code == "syntax")
        if is_inside and error.code not in harmless:
            return f"Mend the error in this group first: {error.message}"
    if any(guess.start <= end and guess.end >= start for guess in program.parsed.repaired):
        return "A syntax error leaves this group in doubt; mend it first."
    if len(program.errors) >= _TOO_MANY_ERRORS:
        return "The file has too many errors to tell whether this group is sound."
    return ""


def require_room(program: Program, levels: int, characters: int = 0) -> None:
    """Refuse if the program may not grow by so much."""
    if program.root.height + levels > MAX_DEPTH:
        raise Refusal(f"The result could be nested deeper than the limit of {MAX_DEPTH:,} levels.")
    if characters and len(program.text) + characters > MAX_CHARACTERS:
        raise Refusal(f"The file could grow past the limit of {MAX_CHARACTERS:,} characters.")


def replace(site: Site, replacement: Node) -> Expr:
    """The whole program with another node at a site."""
    while parent := site.parent:
        children = list(parent.node.children())
        children[site.index] = replacement
        site, replacement = parent, rebuild(parent.node, children)
    assert isinstance(replacement, Expr)
    return replacement


def edits_for(program: Program, new_root: Expr, width: int = DEFAULT_WIDTH) -> list[Edit]:
    return text_edits(program.parsed, new_root, Style.of(program.text, width))
