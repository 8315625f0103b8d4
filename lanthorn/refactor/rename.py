"""Rename a variable.

let a = 1 in add(a, a)   →   let one = 1 in add(one, one)
"""

from lanthorn.analysis.cursor import word_at
from lanthorn.analysis.lookup import definition, scope_of, shadowed, uses
from lanthorn.analysis.program import Program
from lanthorn.analysis.site import Site
from lanthorn.analysis.summary import indexes_of
from lanthorn.diagnostic import Edit, shortened
from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.lexer import KEYWORDS, is_name
from lanthorn.syntax.lines import Lines
from lanthorn.syntax.tree import Fun, Let


class CannotRename(Exception):
    """Holds the reason, for the user."""


def renamed_binder(program: Program, offset: int) -> Site:
    site = program.site.at(offset)
    if binder := site.start <= offset <= site.end and definition(site):
        return binder
    word = word_at(program.text, offset)
    if word in KEYWORDS or word in BUILTINS:
        raise CannotRename(
            f"`{word}` is {'a keyword' if word in KEYWORDS else 'built in'}, and cannot be renamed."
        )
    if word and word == site.name:
        raise CannotRename(f"`{word}` is not in scope here, so there is no binding to rename.")
    raise CannotRename("There is no name here to rename.")


def rename(program: Program, offset: int, name: str, lines: Lines | None = None) -> list[Edit]:
    """`lines` numbers the line in a refusal, for a program that is part of a larger file."""
    binder = renamed_binder(program, offset)
    if name in KEYWORDS or name in BUILTINS:
        raise CannotRename(
            f"`{name}` is {'a keyword' if name in KEYWORDS else 'built in, and nothing may shadow'}."
        )
    if not is_name(name):
        raise CannotRename(
            f"{shortened(name)!r} is not a legal name: that is a letter, then letters, digits or `_`."
        )
    if name == binder.name:
        return []
    earlier = shadowed(binder, name)
    if clash := earlier or _later_binder(binder, name):
        line, _ = (lines or Lines(program.text)).locate(clash.start)
        raise CannotRename(
            f"It would {'shadow' if earlier else 'be shadowed by'} the `{name}` on line {line}."
        )
    return renaming_edits(binder, name)


def renaming_edits(binder: Site, name: str) -> list[Edit]:
    return sorted(Edit(site.start, site.end, name) for site in [binder, *uses(binder)])


def _later_binder(binder: Site, name: str) -> Site | None:
    """A binder of `name` at which this one is in scope."""
    for site in scope_of(binder).search(lambda summary: name in summary.bound):
        others = []
        if isinstance(site.node, Let):
            others = [site.child(index).child(0) for index in indexes_of(site.node, name)]
        elif isinstance(site.node, Fun):
            others = [param for param in site.children()[:-1] if param.name == name]
        for other in others:
            seen = shadowed(other, binder.name)
            if seen and seen.node is binder.node:
                return other
    return None
