"""Telling binders apart, and spelling them again afterwards.

The rules assume that no two binders share a name. `distinct` makes that so by tagging each (`x#7`), and
`readable` takes the tags off, changing a spelling only where it would capture.
"""

import sys
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import count
from typing import TypeVar

from lanthorn.calculus.terms import Equation, Let, Term, Var, subterms

T = TypeVar("T")

_tags = count()


def spelling(name: str) -> str:
    return name.partition("#")[0]


def tagged(name: str) -> str:
    """A name that is used nowhere yet, with the same spelling."""
    return f"{spelling(name)}#{next(_tags)}"


def distinct(term: Term) -> Term:
    """The first binder of each tagged name keeps it."""
    seen: set[str] = set()

    def choose(name: str) -> str:
        chosen = name if "#" in name and name not in seen else tagged(name)
        seen.add(chosen)
        return chosen

    return _renamed(term, choose)


def readable(term: Term) -> Term:
    # Lifting names a parameter after its argument, and a free variable has no tag to tell the two apart.
    if any("#" not in name for node in subterms(term) for name in node.bound):
        term = _renamed(term, lambda name: name if "#" in name else tagged(name))
    chosen = {}
    if clashing := _clashing(term):
        taken = spellings(term)
        variants: dict[str, Iterator[str]] = {}
        for name in clashing:
            stem = spelling(name)
            chosen[name] = next(variants.setdefault(stem, _numbered([stem], taken)))
    return _renamed(term, lambda name: chosen.get(name) or sys.intern(spelling(name)), spells_free=True)


def respelled(term: Term, changes: Mapping[str, str]) -> Term:
    """Tag each binder anew, with its spelling changed as given."""
    return _renamed(term, lambda name: tagged(changes.get(spelling(name), name)))


def variant(stem: str, taken: set[str]) -> str:
    """`x2` for `x`, or the next that is not taken."""
    return next(_numbered([stem], {stem, *taken}))


def function_names(term: Term) -> Iterator[str]:
    """Names that a term does not use, for the functions that a conversion names."""
    return _numbered("pqrstuvw", spellings(term))


def _numbered(stems: Sequence[str], taken: set[str]) -> Iterator[str]:
    for number in count(1):
        for stem in stems:
            name = stem if number == 1 else f"{stem}{'_' * stem[-1].isdigit()}{number}"
            if name not in taken:
                taken.add(name)
                yield name


def spellings(term: Term) -> set[str]:
    return {
        spelling(name)
        for node in subterms(term)
        for name in ([node.name] if isinstance(node, Var) else node.bound)
    }


def _walk(term: Term) -> Iterator[tuple[Term, bool]]:
    """Each node on the way down (True), and each but a variable on the way up.

    Recursion would take several times the memory of a deep term itself.
    """
    pending: list[Term | None] = [term]
    around: list[Term] = []
    while pending:
        node = pending.pop()
        if node is None:
            yield around.pop(), False
            continue
        yield node, True
        if not isinstance(node, Var):
            around.append(node)
            pending.append(None)
            pending += reversed(node.parts)


def _renamed(term: Term, choose: Callable[[str], str], spells_free: bool = False) -> Term:
    """`spells_free` takes the tags off free names too, such as definitions whose let is not shown."""
    scope: dict[str, list[str]] = {}
    chosen: list[str] = []
    built: list[Term] = []
    for node, is_entered in _walk(term):
        if isinstance(node, Var):
            binders = scope.get(node.name)
            if binders or (spells_free and "#" in node.name):
                node = Var(binders[-1] if binders else spelling(node.name), node.origins)
            built.append(node)
        elif is_entered:
            for name in node.bound:
                chosen.append(choose(name))
                scope.setdefault(name, []).append(chosen[-1])
        else:
            for name in node.bound:
                scope[name].pop()
                if not scope[name]:
                    del scope[name]
            built.append(node.rebuilt(_popped(chosen, len(node.bound)), _popped(built, len(node.parts))))
    return built[0]


def _popped(stack: list[T], count: int) -> list[T]:
    top = stack[len(stack) - count :]
    del stack[len(stack) - count :]
    return top


def _clashing(term: Term) -> dict[str, None]:
    """The binders that cannot keep their spelling, as they would hide a variable that is used below them."""
    clashing: dict[str, None] = {}
    scope: defaultdict[str, list[str]] = defaultdict(list)  # For each spelling, its binders, innermost last.

    def use(name: str) -> None:
        binders = scope[spelling(name)]
        while name not in clashing and binders and binders[-1] != name:
            clashing[binders.pop()] = None

    for node, is_entered in _walk(term):
        if isinstance(node, Var):
            use(node.name)
        elif is_entered:
            for name in node.bound:
                scope[spelling(name)].append(name)
            # Names that are written side by side must differ too.
            if isinstance(node, (Let, Equation)):
                for name in [node.name, *node.bound] if isinstance(node, Equation) else node.bound:
                    use(name)
            # The notation has no way to write this parameter.
            if isinstance(node, Equation):
                clashing.update({name: None for name in node.params if spelling(name) == "and"})
        else:
            for name in reversed(node.bound):
                if (binders := scope[spelling(name)]) and binders[-1] == name:
                    binders.pop()
    return clashing
