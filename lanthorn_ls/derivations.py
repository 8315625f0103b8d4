"""The answer to `lanthorn/calc`. Loading this brings in lark, which most sessions never need."""

from collections.abc import Sequence

from pygls.exceptions import JsonRpcInvalidParams

from lanthorn.calculus.derivation import Derivation
from lanthorn.calculus.limits import LimitError
from lanthorn.calculus.loops import EndlessError
from lanthorn.calculus.operations import OPERATIONS, Options, perform
from lanthorn.calculus.parser import parse_term
from lanthorn.calculus.reduce import ORDERS
from lanthorn.calculus.remarks import remarks_on
from lanthorn.calculus.run_together import run_together, warning_for
from lanthorn.calculus.table import ends_of, rows_of
from lanthorn.diagnostic import Diagnostic, LanthornError
from lanthorn_ls.positions import Json

_CONTEXT = 40  # The characters shown on each side of a problem's place.


def options_for(operation: str, order: str, named: bool, keep_params: bool) -> Options:
    if operation not in OPERATIONS:
        raise JsonRpcInvalidParams(f"lanthorn/calc: the operations are {', '.join(OPERATIONS)}.")
    if order not in ORDERS:
        raise JsonRpcInvalidParams(f"lanthorn/calc: the orders are {', '.join(ORDERS)}.")
    return Options(named, keep_params, order=order)


def derivation_json(operation: str, text: str, letters: bool, options: Options, ends: int | None) -> Json:
    """`ends` is how many steps to give at each end; None gives all."""
    if not text.strip():
        return {"rows": [], "problems": []}
    try:
        term = parse_term(text, letters)
    except LanthornError as error:
        return {"rows": [], "problems": [_placed(text, each) for each in error.diagnostics]}

    problems = []
    if not letters and (name := run_together(term)):
        problems.append(
            _problem("warning", warning_for(name), "If that is meant, read each letter as a name.")
        )
    derivation = Derivation(term, recording=True, paged=ends is not None)
    result = None
    try:
        result = perform(operation, term, derivation, options)
    except LimitError as error:
        # The other hints are about the command's flags.
        hint = error.hint if isinstance(error, EndlessError) else "No result was reached."
        problems.append(_problem("error", error.message, hint))
    for remark in remarks_on(operation, options.order, term, result):
        problems.append(_problem("warning" if remark.is_warning else "note", remark.message, remark.hint))
    steps = derivation.steps
    rows = rows_of(term, steps, result) if ends is None else ends_of(term, steps, result, ends)
    return {"rows": [row._asdict() for row in rows], "problems": problems, "steps": len(steps)}


def _problem(severity: str, message: str, hint: str = "", pieces: Sequence[str] = ()) -> Json:
    return {"severity": severity, "message": message, "hint": hint, "pieces": pieces}


def _placed(text: str, found: Diagnostic) -> Json:
    start, end = found.start, found.end
    pieces = [text[max(0, start - _CONTEXT) : start], text[start:end], text[end : end + _CONTEXT]]
    return _problem(found.severity, found.message, found.hint, pieces)
