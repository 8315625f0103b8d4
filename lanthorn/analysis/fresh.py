"""New names that keep the rule that nothing shadows."""

from collections.abc import Iterable

from lanthorn.analysis.lookup import in_scope
from lanthorn.analysis.site import Site
from lanthorn.analysis.summary import summarize
from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.lexer import KEYWORDS, is_name
from lanthorn.syntax.tree import Node


class FreshNames:
    """Hands out legal names, each once."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self.taken = {*KEYWORDS, *BUILTINS, *taken}
        self._next_number: dict[str, int] = {}

    @classmethod
    def below(cls, node: Node, around: Iterable[str] = ()) -> "FreshNames":
        """Names that occur nowhere in a node. For a root, they are safe to bind anywhere."""
        summary = summarize(node)
        return cls([*summary.used, *summary.bound, *around])

    @classmethod
    def at(cls, site: Site) -> "FreshNames":
        """Names that are safe to bind around a site or inside it: free both around and below."""
        return cls.below(site.node, [entry.name for entry in in_scope(site)])

    def fresh(self, wanted: str) -> str:
        """`wanted` itself if it is free, and otherwise with a number after it. A `$` in it becomes `_`."""
        stem = wanted.replace("$", "_").lstrip("_")
        stem = stem if is_name(stem + "_") else f"x{stem}"
        separator = "_" if stem[-1].isdigit() else ""
        name = stem
        while name in self.taken:
            number = self._next_number.get(stem, 2)
            self._next_number[stem] = number + 1
            name = f"{stem}{separator}{number}"
        self.taken.add(name)
        return name
