"""Notices a reduction that can never end, as it needs the result of a term that it is still reducing."""

from lanthorn.calculus.limits import LimitError
from lanthorn.calculus.names import readable
from lanthorn.calculus.printer import show_term
from lanthorn.calculus.terms import Term
from lanthorn.calculus.variables import NamelessForm, nameless_form
from lanthorn.diagnostic import counted, shortened

# Comparing terms costs more than reducing them, so only a reduction's first steps are watched.
WATCHED_STEPS = 1_000
_WATCHED_CHARACTERS = 500_000

# A piece of work that is under way: the terms that it has been through, and the step at which it met each.
Visits = dict[NamelessForm, int]


class EndlessError(LimitError):
    """Its hint explains the loop, where those of other limits name flags."""


class LoopWatch:
    def __init__(self) -> None:
        self.growth: tuple[str, str] | None = None  # A message and hint, once the term must grow for ever.
        self._under_way: set[NamelessForm] = set()
        self._characters_left = _WATCHED_CHARACTERS

    def visit(self, term: Term, visits: Visits, step: int, purpose: str) -> None:
        """Raises EndlessError if this piece of work is back where it was. `purpose` tells its kind."""
        if step > WATCHED_STEPS or term.length > self._characters_left:
            return
        self._characters_left -= term.length
        form = (purpose, *nameless_form(term))
        if form in visits:
            period = counted(step - visits[form], "step")
            raise EndlessError(
                f"the reduction never ends: it returns to the same term after {period}",
                f"`{_brief(term)}` reduces to itself.",
            )
        if form not in self._under_way:
            self._under_way.add(form)
            visits[form] = step
        elif not self.growth:
            self.growth = (
                "the reduction never ends: the term keeps growing",
                f"To reduce `{_brief(term)}`, this order must first reduce another copy of it.",
            )

    def finish(self, visits: Visits) -> None:
        self._under_way.difference_update(visits)


def _brief(term: Term) -> str:
    return shortened(show_term(readable(term)))
