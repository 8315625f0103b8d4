"""One version of a text, with what is known of it. Each part is worked out when first asked for."""

from functools import cached_property

from lanthorn.analysis.diagnostics import Caps, diagnose
from lanthorn.analysis.scopes import Resolution
from lanthorn.analysis.site import Site
from lanthorn.diagnostic import Diagnostic, LanthornError
from lanthorn.syntax.parsed import Parsed
from lanthorn.syntax.parser import parse
from lanthorn.syntax.tree import Node, starts

_SHOWN_AT_ONCE: Caps = {"error": 500, "warning": 200, "hint": 200}


class Program:
    def __init__(self, parsed: Parsed) -> None:
        self.parsed = parsed
        self.text = parsed.text
        self.root = parsed.root
        self.site = Site(parsed.root, parsed.start)

    @classmethod
    def of(cls, text: str) -> "Program":
        return cls(parse(text))

    @cached_property
    def diagnostics(self) -> list[Diagnostic]:
        """As many as are worth showing at once; `diagnose` gives all."""
        return diagnose(self.parsed, _SHOWN_AT_ONCE)

    def check(self) -> list[Diagnostic]:
        """Work out the diagnostics now, which also fills the caches that `site` answers from."""
        return self.diagnostics

    @cached_property
    def errors(self) -> list[Diagnostic]:
        return [diagnostic for diagnostic in self.diagnostics if diagnostic.severity == "error"]

    @cached_property
    def resolution(self) -> Resolution:
        """Takes time in proportion to the whole text."""
        return Resolution(self.root)

    @cached_property
    def starts(self) -> dict[Node, int]:
        """Where each node stands. Takes time in proportion to the whole text."""
        return starts(self.root, self.parsed.start)

    def require_syntax(self) -> "Program":
        """Raise the errors of spelling and syntax, if there are any."""
        errors = list(self.parsed.errors)
        if "$" in self.text:
            spelling = ("syntax", "limit", "dollar-name")
            errors = [error for error in diagnose(self.parsed) if error.code in spelling]
        if errors:
            raise LanthornError(*errors)
        return self

    def require_no_errors(self) -> "Program":
        if self.errors:
            raise LanthornError(*self.errors)
        return self
