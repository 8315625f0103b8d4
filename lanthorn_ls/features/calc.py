"""`lanthorn/calc`: the derivation that `lanthorn calc --steps` prints, for the playground's tab."""

from collections.abc import Sequence

import attrs
from pygls.exceptions import JsonRpcInvalidParams

from lanthorn.diagnostic import Diagnostic, LanthornError
from lanthorn_ls.positions import Json
from lanthorn_ls.server import Server

_METHOD = "lanthorn/calc"
_CONTEXT = 40  # The characters shown on each side of a problem's place.


@attrs.define
class CalcParams:
    operation: str
    term: str
    letters: bool = False
    named: bool = False
    keep_params: bool = False


def register(server: Server) -> None:
    server.protocol.own_params[_METHOD] = CalcParams

    @server.feature(_METHOD)
    async def on_calc(params: CalcParams) -> Json:
        return await server.worker.run(lambda: _derivation(params))


def _derivation(params: CalcParams) -> Json:
    # Imported late: these bring in lark, which most sessions never need.
    from lanthorn.calculus.derivation import Derivation
    from lanthorn.calculus.limits import LimitError
    from lanthorn.calculus.operations import OPERATIONS, Options, perform
    from lanthorn.calculus.parser import parse_term
    from lanthorn.calculus.run_together import run_together, warning_for
    from lanthorn.calculus.table import rows_of

    if params.operation not in OPERATIONS:
        raise JsonRpcInvalidParams(f"{_METHOD}: the operations are {', '.join(OPERATIONS)}.")
    if not params.term.strip():
        return {"rows": [], "problems": []}
    try:
        term = parse_term(params.term, params.letters)
    except LanthornError as error:
        return {"rows": [], "problems": [_placed(params.term, each) for each in error.diagnostics]}

    problems = []
    if not params.letters and (name := run_together(term)):
        problems.append(
            _problem("warning", warning_for(name), "If that is meant, read each letter as a name.")
        )
    derivation = Derivation(term, recording=True)
    result = None
    try:
        result = perform(params.operation, term, derivation, Options(params.named, params.keep_params))
    except LimitError as error:
        # Its hint is left out, as it is about the command's flags.
        problems.append(_problem("error", error.message))
    return {"rows": [row._asdict() for row in rows_of(term, derivation.steps, result)], "problems": problems}


def _problem(severity: str, message: str, hint: str = "", pieces: Sequence[str] = ()) -> Json:
    return {"severity": severity, "message": message, "hint": hint, "pieces": pieces}


def _placed(text: str, found: Diagnostic) -> Json:
    start, end = found.start, found.end
    pieces = [text[max(0, start - _CONTEXT) : start], text[start:end], text[end : end + _CONTEXT]]
    return _problem(found.severity, found.message, found.hint, pieces)
