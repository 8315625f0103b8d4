"""An outcome as the editor shows it."""

from lanthorn_ls.documents import Document
from lanthorn_ls.evaluation.job import Outcome
from lanthorn_ls.server import Server


def mark_error(server: Server, document: Document, outcome: Outcome) -> None:
    """Underline the expression at which the run failed, if it did."""
    if outcome.error:
        server.publish(document, [outcome.error._replace(code="runtime")])


def failure_text(document: Document, outcome: Outcome) -> str:
    if not outcome.error:
        return outcome.stopped
    line, column = document.positions.lines.locate(outcome.error.start)
    return f"Line {line}, column {column}: {outcome.error.message}"
