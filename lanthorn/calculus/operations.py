"""The operations of `lanthorn calc`, each a series of conversions."""

import contextlib
from typing import NamedTuple

from lanthorn.calculus.de_lambda import de_lambda
from lanthorn.calculus.de_let import de_let
from lanthorn.calculus.derivation import Derivation
from lanthorn.calculus.drop_params import drop_params
from lanthorn.calculus.lift import lift
from lanthorn.calculus.limits import (
    DEFAULT_SHOWN_STEPS,
    DEFAULT_STEPS,
    DEFAULT_UNSHARED_STEPS,
    PAGED_GROWTH,
    PAGED_STEPS,
    LimitError,
    room_for,
    too_large,
)
from lanthorn.calculus.loops import WATCHED_STEPS, EndlessError
from lanthorn.calculus.machine import reduce_with_sharing
from lanthorn.calculus.names import distinct, readable
from lanthorn.calculus.reduce import Budget, Order, reduce_by_steps
from lanthorn.calculus.sink import sink
from lanthorn.calculus.terms import Term

OPERATIONS = ("de-lambda", "de-let", "lift", "sink", "drop-params", "drop", "reduce")

_QUICK_STEPS = 5_000
_SMALL_TERM = 20_000  # In characters.


class Options(NamedTuple):
    named: bool = False
    keep_params: bool = False
    max_steps: int | None = None
    order: Order = "normal"


def perform(operation: str, term: Term, derivation: Derivation, options: Options) -> Term:
    """Raises LimitError, and then `derivation` holds the steps so far."""
    term = distinct(term)
    derivation.room = room_for(term)  # Tags make it longer.
    try:
        return readable(_converted(operation, term, derivation, options))
    except RecursionError:
        raise too_large(derivation.room, "It may have no normal form.") from None


def _converted(operation: str, term: Term, derivation: Derivation, options: Options) -> Term:
    match operation:
        case "de-lambda":
            return de_lambda(term, derivation)
        case "de-let":
            return de_let(term, derivation)
        case "lift":
            term = lift(term, derivation, options.named)
            return term if options.keep_params else drop_params(term, derivation)
        case "sink":
            return sink(term, derivation)
        case "drop-params":
            return drop_params(term, derivation)
        case "drop":
            return drop_params(sink(distinct(de_let(term, derivation)), derivation), derivation)
        case "reduce":
            return _reduced(term, derivation, options.order, options.max_steps)
    raise ValueError(operation)


def _reduced(term: Term, derivation: Derivation, order: Order, max_steps: int | None) -> Term:
    if derivation.paged:
        derivation.room = 2 * term.length + PAGED_GROWTH
        default = PAGED_STEPS
    elif derivation.recording:
        default = DEFAULT_SHOWN_STEPS
    else:
        default = DEFAULT_STEPS if order == "normal" else DEFAULT_UNSHARED_STEPS
    budget = Budget(default) if max_steps is None else Budget(max_steps, is_chosen=True)
    if derivation.recording or order != "normal":
        return reduce_by_steps(term, derivation, order, budget)
    without_lets = de_let(term, derivation)
    if term.length <= _SMALL_TERM:
        with contextlib.suppress(LimitError):
            return reduce_with_sharing(without_lets, min(budget.steps, _QUICK_STEPS), _SMALL_TERM)
        _refuse_if_endless(term, budget)
    return reduce_with_sharing(without_lets, budget.steps, derivation.room)


def _refuse_if_endless(term: Term, budget: Budget) -> None:
    """The machine never has the whole term in hand, so it cannot see one come back."""
    trial = Derivation(term)
    trial.room = 2 * _SMALL_TERM
    try:
        reduce_by_steps(term, trial, "normal", budget._replace(steps=min(budget.steps, WATCHED_STEPS)))
    except EndlessError:
        raise
    except LimitError:
        return
