"""How generated names are spelled."""

from lanthorn.analysis.fresh import FreshNames
from lanthorn.syntax.rewriting import made_for
from lanthorn.syntax.tree import Binder, Node, Var


class Name:
    """A generated name, with the source that it is made for and a sentence that says what it is."""

    __slots__ = ("origin", "text")

    def __init__(self, text: str, source: Node, note: str = "", kind: str = "") -> None:
        self.text = text
        self.origin = made_for(source, note, kind)

    def binder(self) -> Binder:
        return Binder(self.text, self.origin)

    def var(self) -> Var:
        return Var(self.text, self.origin)


class Names:
    """Spells names with their `$`, or, given a supply of fresh ones, as legal source.

    A strategy has `f$…` in scope only where the source has `f` in scope, so these names shadow only where
    the source does. Plain names replace them one for one, which keeps that true.

    With `print_only`, a long stretch of generated code may be kept as `Verbatim` text.
    """

    def __init__(self, fresh: FreshNames | None = None, print_only: bool = False, notes: bool = True) -> None:
        self.print_only = print_only
        self._has_notes = notes
        self._fresh = fresh
        self._plain: dict[str, str] = {}

    def noted(self, text: str, source: Node, note: str, kind: str = "") -> Name:
        return Name(text, source, note if self._has_notes else "", kind)

    def spell(self, stem: str, suffix: str = "") -> str:
        name = f"{stem}${suffix}"
        if self._fresh is None:
            return name
        if name not in self._plain:
            self._plain[name] = self._fresh.fresh(name if suffix else stem)
        return self._plain[name]
