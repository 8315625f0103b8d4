"""Every refactoring that is offered at the cursor."""

from collections.abc import Callable

from lanthorn.analysis.program import Program
from lanthorn.diagnostic import Span
from lanthorn.refactor import (
    desugar,
    drop_parameter,
    extract,
    extract_function,
    extract_occurrences,
    inline,
    lift,
    merge,
    resugar,
    sink,
    split,
)
from lanthorn.refactor.support.offer import Offer

REFACTORINGS: tuple[Callable[[Program, Span], list[Offer]], ...] = (
    extract.offers,
    extract_occurrences.offers,
    extract_function.offers,
    inline.offers,
    drop_parameter.offers,
    lift.offers,
    sink.offers,
    split.offers,
    merge.offers,
    desugar.offers,
    resugar.offers,
)

KINDS = ("refactor.rewrite", "refactor.extract", "refactor.inline")
