"""What a run saw of a name or an expression, in words."""

import json
from functools import cached_property

from lanthorn.analysis.lookup import binding_of, function_of
from lanthorn.analysis.program import Program
from lanthorn.analysis.site import Site
from lanthorn.diagnostic import Span, counted
from lanthorn.runtime.tracing.observing import Ending, Seen
from lanthorn.syntax.tree import Binding, Fun


class NameValues:
    """Kept as text until a hover needs it, as most never are, and a large one is slow to read."""

    def __init__(self, encoded: str) -> None:
        self._ending, _, self._seen = encoded.partition("\n")

    @staticmethod
    def encoded(seen: dict[int, Seen], ending: Ending | None) -> str:
        """`seen` is by where each binder starts. There is no ending if the machine had no time to start."""
        lines = [f"\n{start} {json.dumps(each)}" for start, each in seen.items()]
        return f"{json.dumps(ending)}\n{''.join(lines)}\n"

    @cached_property
    def ending(self) -> Ending | None:
        fields = json.loads(self._ending or "null")
        return Ending(*fields) if fields else None

    def of(self, binder: Site) -> Seen:
        key = f"\n{binder.start} "
        if (start := self._seen.find(key)) < 0:
            return Seen(0, [])
        return Seen(*json.loads(self._seen[start + len(key) : self._seen.index("\n", start + 1)]))


def selected(program: Program, span: Span) -> Site:
    """The smallest expression or binder that holds a selection. A binding, or its `fun`, gives its binder."""
    text = program.text[span.start : span.end]
    start = span.start + len(text) - len(text.lstrip()) if text.strip() else span.start
    end = start + len(text.strip())
    site = next((each for each in program.site.at(start).outward() if end <= each.end), program.site)
    if isinstance(site.node, Fun) and site.parent and isinstance(site.parent.node, Binding):
        site = site.parent
    return site.child(0) if isinstance(site.node, Binding) else site


def label(seen: Seen, ending: Ending, binder: Site | None = None, quote: str = "") -> str:
    """Such as `7`, or `3, 2, 1 (3 calls)`. `quote` goes around each value."""
    so_far = "" if ending.is_over else f" in the first {counted(ending.steps, 'step')}"
    if binder and function_of(binder) and seen.values:
        if seen.times:
            return f"a function, called {counted(seen.times, 'time')}{so_far}"
        return f"a function, not called{so_far}" if so_far else "a function that never ran"
    if not seen.times:
        return f"not reached{so_far}" if so_far else "never ran"
    if not seen.values:
        return f"error: {ending.error}" if ending.error else f"no value{so_far}"
    values = [f"{quote}{value}{quote}" for value in seen.values] + ["…"] * (seen.times > len(seen.values))
    is_parameter = binder and not binding_of(binder)
    if seen.times == 1 and not is_parameter:
        return values[0]
    return f"{', '.join(values)} ({counted(seen.times, 'call' if is_parameter else 'time')}{so_far})"
