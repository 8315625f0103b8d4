"""Telling binders apart, and spelling them again afterwards.

The rules assume that no two binders share a name. `distinct` makes that so by tagging each (`x#7`), and
`readable` takes the tags off, changing a spelling only where it would capture.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import count

from lanthorn.calculus.terms import Equation, Let, Term, Var, subterms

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
    term = _renamed(term, lambda name: name if "#" in name else tagged(name))
    chosen = {}
    if clashing := _clashing(term):
        taken = _spellings(term)
        variants: dict[str, Iterator[str]] = {}
        for name in clashing:
            stem = spelling(name)
            chosen[name] = next(variants.setdefault(stem, _numbered([stem], taken)))
    return _renamed(term, lambda name: chosen.get(name) or spelling(name))


def function_names(term: Term) -> Iterator[str]:
    """Names that a term does not use, for the functions that a conversion names."""
    return _numbered("pqrstuvw", _spellings(term))


def _numbered(stems: Sequence[str], taken: set[str]) -> Iterator[str]:
    for number in count(1):
        for stem in stems:
            name = stem if number == 1 else f"{stem}{'_' * stem[-1].isdigit()}{number}"
            if name not in taken:
                taken.add(name)
                yield name


def _spellings(term: Term) -> set[str]:
    return {
        spelling(name)
        for node in subterms(term)
        for name in ([node.name] if isinstance(node, Var) else node.bound)
    }


def _renamed(term: Term, choose: Callable[[str], str]) -> Term:
    scope: defaultdict[str, list[str]] = defaultdict(list)

    def visit(node: Term) -> Term:
        if isinstance(node, Var):
            binders = scope.get(node.name)
            return Var(binders[-1], node.origins) if binders else node
        old = node.bound
        new = [choose(name) for name in old] if old else old
        for index, name in enumerate(old):
            scope[name].append(new[index])
        parts = [visit(part) for part in node.parts]
        for name in old:
            scope[name].pop()
        return node.rebuilt(new, parts)

    return visit(term)


def _clashing(term: Term) -> dict[str, None]:
    """The binders that cannot keep their spelling, as they would hide a variable that is used below them."""
    clashing: dict[str, None] = {}
    scope: defaultdict[str, list[str]] = defaultdict(list)  # For each spelling, its binders, innermost last.

    def use(name: str) -> None:
        binders = scope[spelling(name)]
        while name not in clashing and binders and binders[-1] != name:
            clashing[binders.pop()] = None

    def visit(node: Term) -> None:
        if isinstance(node, Var):
            use(node.name)
            return
        bound = node.bound
        for name in bound:
            scope[spelling(name)].append(name)
        # Names that are written side by side must differ too.
        if isinstance(node, (Let, Equation)):
            for name in [node.name, *bound] if isinstance(node, Equation) else bound:
                use(name)
        for part in node.parts:
            visit(part)
        for name in reversed(bound):
            if (binders := scope[spelling(name)]) and binders[-1] == name:
                binders.pop()

    visit(term)
    return clashing
