"""Free variables, substitution, and equality up to renaming."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from operator import is_

from lanthorn.calculus.names import tagged
from lanthorn.calculus.terms import Equation, Num, Term, Var

NamelessForm = tuple[str | int, ...]


def free_names(term: Term) -> Sequence[str]:
    """In the order of their first use. An equation remembers its own, so that nested lets are read once."""
    if isinstance(term, Equation) and term.free is not None:
        return term.free
    found: dict[str, None] = {}
    _find_free(term, term, Counter(), found)
    if isinstance(term, Equation):
        term.free = list(found)
    return list(found)


def _find_free(node: Term, whole: Term, binders: Counter[str], found: dict[str, None]) -> None:
    if isinstance(node, Var):
        if not binders.get(node.name):
            found[node.name] = None
    elif isinstance(node, Equation) and node is not whole:
        found.update({name: None for name in free_names(node) if not binders.get(name)})
    else:
        for name in node.bound:
            binders[name] += 1
        for part in node.parts:
            _find_free(part, whole, binders, found)
        for name in node.bound:
            binders[name] -= 1


def substitute(term: Term, values: Mapping[str, Term]) -> Term:
    """Replace free variables, all at once. A binder that might capture part of a value is renamed."""
    exposed = {name for value in values.values() for name in free_names(value)}
    return _substituted(term, values, exposed)


def _substituted(node: Term, values: Mapping[str, Term], exposed: set[str]) -> Term:
    if isinstance(node, Var):
        return values.get(node.name, node)
    bound = node.bound
    if any([name in values or name in exposed for name in bound]):
        renamed = {name: tagged(name) for name in bound if name in exposed}
        values = {name: value for name, value in values.items() if name not in node.bound}
        values.update({old: Var(new) for old, new in renamed.items()})
        bound = [renamed.get(name, name) for name in bound]
    parts = [_substituted(part, values, exposed) for part in node.parts]
    # What is untouched is shared, or nested substitutions would each hold a copy of it.
    if bound == node.bound and all(map(is_, parts, node.parts)):
        return node
    return node.rebuilt(bound, parts)


def nameless_form(term: Term) -> NamelessForm:
    """A flat key that two terms share just when they are equal up to the names of bound variables."""
    tokens: list[str | int] = []
    _write_nameless(term, defaultdict(list), tokens)
    return tuple(tokens)


def _write_nameless(node: Term, binders: defaultdict[str, list[int]], tokens: list[str | int]) -> None:
    if isinstance(node, Var):
        tokens.append(binders[node.name][-1] if binders[node.name] else node.name)
    elif isinstance(node, Num):
        tokens.append(node.text)
    else:
        tokens.append(f"({type(node).__name__}")
        for name in node.bound:
            binders[name].append(len(tokens))
            tokens.append(".")
        for part in node.parts:
            _write_nameless(part, binders, tokens)
        for name in node.bound:
            binders[name].pop()


def equal_up_to_renaming(first: Term, second: Term) -> bool:
    return nameless_form(first) == nameless_form(second)
