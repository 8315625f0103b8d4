"""Every refactoring that is offered at the cursor."""

from collections.abc import Callable

from lanthorn.analysis.program import Program
from lanthorn.diagnostic import Span
from lanthorn.refactor import desugar
from lanthorn.refactor.offer import Offer

REFACTORINGS: tuple[Callable[[Program, Span], list[Offer]], ...] = (desugar.offers,)

KINDS = ("refactor.rewrite", "refactor.extract", "refactor.inline")
