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
    printer.write(term)
    return "".join(printer.pieces)


def show_with_places(term: Term, width: int | None = None) -> tuple[str, list[Placed]]:
    """Also where each node that has origins or names stands, parts first."""
    printer = _Printer(width)
    places: list[Placed] = []
    printer.places = places
    printer.write(term)
    return "".join(printer.pieces), places


class _Indented(NamedTuple):
    term: Term
    indent: int  # That of the line on which the term starts.


class _Ending(NamedTuple):
    term: Term
    start: int


_Item = str | _Indented | _Ending


class _Printer:
    def __init__(self, width: int | None) -> None:
        self.pieces: list[str] = []
        self.places: list[Placed] | None = None
        self._width = width
        self._offset = 0
        self._line_start = 0

    def write(self, whole: Term) -> None:
        """From a stack, as recursion would take several times the memory of a deep term itself."""
        pending: list[_Item] = [_Indented(whole, 0)]
        while pending:
            item = pending.pop()
            if isinstance(item, str):
                self._put(item)
            elif isinstance(item, _Indented):
                if self.places is not None and (item.term.origins or not isinstance(item.term, App)):
                    pending.append(_Ending(item.term, self._offset))
                pending += reversed(self._items(item.term, item.indent))
            elif self.places is not None:
                self.places.append(Placed(item.term, item.start, self._offset))

    def _items(self, term: Term, indent: int) -> list[_Item]:
        if isinstance(term, (Var, Num)):
            return [term.name if isinstance(term, Var) else term.text]
        fits = self._width is None or self._offset - self._line_start + term.length <= self._width
        deeper = indent if fits else indent + _INDENT
        if isinstance(term, App):
            function = _grouped(term.function, indent, reaches_right(term.function))
            return [
                *function,
                _gap(" ", deeper, fits),
                *_grouped(term.argument, deeper, not is_atom(term.argument)),
            ]
        if isinstance(term, Let):
            items: list[_Item] = []
            for each in term.equations:
                items += ["and " if items else "let ", _Indented(each, indent), _gap(" ", indent, fits)]
            return [*items, "in ", _Indented(term.body, indent)]
        assert isinstance(term, (Lam, Equation))
        head = f"λ{term.param}." if isinstance(term, Lam) else " ".join([term.name, *term.params, "="])
        hangs = isinstance(term.body, Lam)
        gap = _gap("" if isinstance(term, Lam) else " ", deeper, fits or hangs)
        return [head, gap, _Indented(term.body, indent if hangs else deeper)]

    def _put(self, text: str) -> None:
        if text.startswith("\n"):
            self._line_start = self._offset + 1
        self.pieces.append(text)
        self._offset += len(text)


def _grouped(term: Term, indent: int, parenthesized: bool) -> list[_Item]:
    return ["(", _Indented(term, indent), ")"] if parenthesized else [_Indented(term, indent)]


def _gap(text: str, indent: int, stays_on_line: bool) -> str:
    return text if stays_on_line else "\n" + " " * min(indent, _DEEPEST_INDENT)
