"""Term to text, with as few parentheses as read well."""

from typing import NamedTuple

from lanthorn.calculus.terms import App, Equation, Lam, Let, Num, Term, Var, is_atom, reaches_right

_INDENT = 2
_DEEPEST_INDENT = 40  # Or the text of a deep term would grow with the square of its depth.


class Placed(NamedTuple):
    term: Term
    start: int
    end: int


def show_term(term: Term, width: int | None = None) -> str:
    """On one line, unless a width is given."""
    printer = _Printer(width)
    printer.write(term, 0)
    return "".join(printer.pieces)


def show_with_places(term: Term, width: int | None = None) -> tuple[str, list[Placed]]:
    """Also where each node that has origins or names stands, parts first."""
    printer = _Printer(width)
    places: list[Placed] = []
    printer.places = places
    printer.write(term, 0)
    return "".join(printer.pieces), places


class _Printer:
    def __init__(self, width: int | None) -> None:
        self.pieces: list[str] = []
        self.places: list[Placed] | None = None
        self._width = width
        self._offset = 0
        self._line_start = 0

    def write(self, term: Term, indent: int) -> None:
        """`indent` is that of the line on which the term starts."""
        start = self._offset
        if isinstance(term, Var):
            self._put(term.name)
        elif isinstance(term, Num):
            self._put(term.text)
        else:
            fits = self._width is None or start - self._line_start + term.length <= self._width
            self._write_compound(term, indent, fits)
        if self.places is not None and (term.origins or not isinstance(term, App)):
            self.places.append(Placed(term, start, self._offset))

    def _write_compound(self, term: Term, indent: int, fits: bool) -> None:
        if isinstance(term, App):
            self._write_grouped(term.function, indent, reaches_right(term.function))
            indent = self._gap(" ", indent + _INDENT, fits)
            self._write_grouped(term.argument, indent, not is_atom(term.argument))
        elif isinstance(term, Let):
            for index, equation in enumerate(term.equations):
                self._put("and " if index else "let ")
                self.write(equation, indent)
                self._gap(" ", indent, fits)
            self._put("in ")
            self.write(term.body, indent)
        elif isinstance(term, (Lam, Equation)):
            is_lambda = isinstance(term, Lam)
            self._put(
                f"λ{term.param}." if isinstance(term, Lam) else " ".join([term.name, *term.params, "="])
            )
            hangs = isinstance(term.body, Lam)
            self._gap("" if is_lambda else " ", indent + _INDENT, fits or hangs)
            self.write(term.body, indent if hangs else indent + _INDENT)

    def _write_grouped(self, term: Term, indent: int, parenthesized: bool) -> None:
        if parenthesized:
            self._put("(")
        self.write(term, indent)
        if parenthesized:
            self._put(")")

    def _gap(self, text: str, indent: int, stays_on_line: bool) -> int:
        if stays_on_line:
            self._put(text)
        else:
            self._line_start = self._offset + 1
            self._put("\n" + " " * min(indent, _DEEPEST_INDENT))
        return indent

    def _put(self, text: str) -> None:
        self.pieces.append(text)
        self._offset += len(text)
