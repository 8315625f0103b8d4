"""Tells a name that is probably several, as in `λxy.x`, from an ordinary long one, as in `λlist.fst list`."""

from collections.abc import Collection, Sequence

from lanthorn.calculus.constants import CONSTANTS
from lanthorn.calculus.letters import letters_of
from lanthorn.calculus.terms import Lam, Term, Var, subterms
from lanthorn.calculus.variables import free_names
from lanthorn.diagnostic import shortened

_USUAL_VARIABLES = set("fguvwxyz")
_USUAL_NEIGHBOURS = _USUAL_VARIABLES | set("abcmn")
_USUAL_RUNS = ("abcd", "mn", "pqr", "sz")
_COMBINATORS = set("SKIBCWY")
_LONGEST = 12
_MOST_COMPARED = 20  # No one writes a term with more free names by hand.


def run_together(term: Term) -> str | None:
    """The first such name, if there is one."""
    nodes = subterms(term)
    binders = dict.fromkeys([name for node in nodes for name in node.bound])
    used = {node.name for node in nodes if isinstance(node, Var)}
    free = [name for name in free_names(term) if name not in CONSTANTS]
    free_letters = {name for name in free if len(letters_of(name)) == 1}
    free_words = [set(letters_of(name)) for name in free[:_MOST_COMPARED]]
    bound_letters = {name for name in binders if len(letters_of(name)) == 1}

    for name in binders:
        letters = letters_of(name)
        if 1 < len(letters) == len(set(letters)) <= _LONGEST:
            # `λpq.q`: what it seems to bind turns up unbound.
            seen = {letter for word in free_words if word.issubset(letters) for letter in word}
            is_used_in_parts = bool(seen) and (name not in used or len(seen) == len(letters))
            is_suspect = _is_usual(letters) or (is_used_in_parts and not _reads_as_a_word(letters, seen))
            if is_suspect and (seen or name not in used or not _binds_letters_apart(nodes, name)):
                return name
    known = bound_letters | free_letters
    for name in free:
        letters = letters_of(name)
        if 1 < len(letters) <= _LONGEST:
            if _is_usual(letters) or _COMBINATORS.issuperset(letters):
                return name
            # `λx.fx`: it is made of what is bound, and of letters that are often variables.
            others = {letter[0] for letter in letters if letter not in known}
            are_variables = all(other in _USUAL_NEIGHBOURS or other.isupper() for other in others)
            if bound_letters.intersection(letters) and are_variables and not _reads_as_a_word(letters, known):
                return name
    return None


def warning_for(name: str) -> str:
    return f"`{shortened(name)}` is read as one name, not as `{shortened(' '.join(letters_of(name)))}`"


def _binds_letters_apart(nodes: Sequence[Term], name: str) -> bool:
    """Whoever writes `λa.λb.`, or binds `a` within `λab.`, means `ab` as one name."""
    for node in nodes:
        match node:
            case Lam(first, Lam(second)) if len(letters_of(first)) == len(letters_of(second)) == 1:
                return True
            case Lam(param, body) if param == name:
                if any(set(inner.bound) & set(letters_of(name)) for inner in subterms(body)):
                    return True
    return False


def _is_usual(letters: list[str]) -> bool:
    bare = "".join(letter[0] for letter in letters)
    return _USUAL_VARIABLES.issuperset(bare) or any(bare in run for run in _USUAL_RUNS)


def _reads_as_a_word(letters: list[str], variables: Collection[str]) -> bool:
    inner = letters[1:-1] if len(letters) < 4 else letters
    return any(letter in tuple("aeiou") and letter not in variables for letter in inner)
