"""The operations of `lanthorn calc`, each a series of conversions."""

from typing import NamedTuple

from lanthorn.calculus.de_lambda import de_lambda
from lanthorn.calculus.de_let import de_let
from lanthorn.calculus.derivation import Derivation
from lanthorn.calculus.drop_params import drop_params
from lanthorn.calculus.lift import lift
from lanthorn.calculus.limits import DEFAULT_SHOWN_STEPS, DEFAULT_STEPS, room_for, too_large
from lanthorn.calculus.machine import reduce_with_sharing
from lanthorn.calculus.names import distinct, readable
from lanthorn.calculus.reduce import reduce_by_steps
from lanthorn.calculus.sink import sink
from lanthorn.calculus.terms import Term

OPERATIONS = ("de-lambda", "de-let", "lift", "sink", "drop-params", "drop", "reduce")


class Options(NamedTuple):
    named: bool = False
    keep_params: bool = False
    max_steps: int | None = None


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
            return _reduced(de_let(term, derivation), derivation, options.max_steps)
    raise ValueError(operation)


def _reduced(term: Term, derivation: Derivation, max_steps: int | None) -> Term:
    if derivation.recording:
        return reduce_by_steps(term, derivation, DEFAULT_SHOWN_STEPS if max_steps is None else max_steps)
    return reduce_with_sharing(term, DEFAULT_STEPS if max_steps is None else max_steps, derivation.room)
