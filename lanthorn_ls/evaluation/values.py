"""What a run saw of a name or an expression, in words."""

import json
from collections.abc import Sequence
from functools import cached_property

from lanthorn.analysis.lookup import binding_of, function_of
from lanthorn.analysis.program import Program
from lanthorn.analysis.site import Site
from lanthorn.diagnostic import Span, counted
from lanthorn.runtime.tracing.observing import Ending, Seen
from lanthorn.syntax.tree import Binding, Fun

_LONGEST_INLINE = 60  # Of the values in one sentence. Longer ones get a line each.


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
    so_far = _so_far(ending)
    if binder and function_of(binder) and seen.values:
        if seen.times:
            return f"a function, called {counted(seen.times, 'time')}{so_far}"
        return f"a function, not called{so_far}" if so_far else "a function that never ran"
    if not seen.times:
        return f"not reached{so_far}" if so_far else "never ran"
    if not seen.values:
        return f"error: {ending.error}" if ending.error else f"no value{so_far}"
    values = [f"{quote}{value}{quote}" for value in seen.values] + ["…"] * (seen.times > len(seen.values))
    if seen.times == 1 and not _is_parameter(binder):
        return values[0]
    return f"{', '.join(values)} ({_how_often(seen, ending, binder)})"


def hover_paragraphs(runs: Sequence[NameValues], binder: Site) -> list[str]:
    """In Markdown. The fuller runs come first."""
    found = [(names.of(binder), names.ending) for names in runs]
    # The compiled run knows only the outermost values, but reaches ones that the machine does not.
    known = [(seen, ending or Ending(False, 0)) for seen, ending in found if seen.values]
    known += [(seen, ending) for seen, ending in found if ending]
    if not known:
        return []
    seen, ending = known[0]
    if len(seen.values) > 1 and len("".join(seen.values)) > _LONGEST_INLINE:
        more = seen.times > len(seen.values)
        return [f"In the live run: {_how_often(seen, ending, binder)}.", _block(seen.values, more)]
    paragraphs = [f"In the live run: {label(seen, ending, binder, quote='`')}."]
    if seen.calls:
        lines = [f"{call} ⇒ {result or _unfinished(ending)}" for call, result in seen.calls]
        paragraphs.append(_block(lines, seen.has_more_calls))
        if ending.error and not all(result for _, result in seen.calls):
            paragraphs.append(f"The run failed: `{ending.error.replace('`', '')}`.")
    return paragraphs


def _unfinished(ending: Ending) -> str:
    return "unfinished: the run failed" if ending.error else "unfinished"


def _block(lines: Sequence[str], has_more: bool) -> str:
    return "\n".join(["```", *lines, *["…"] * has_more, "```"])


def _is_parameter(binder: Site | None) -> bool:
    return binder is not None and not binding_of(binder)


def _how_often(seen: Seen, ending: Ending, binder: Site | None) -> str:
    return counted(seen.times, "call" if _is_parameter(binder) else "time") + _so_far(ending)


def _so_far(ending: Ending) -> str:
    return "" if ending.is_over else f" in the first {counted(ending.steps, 'step')}"
