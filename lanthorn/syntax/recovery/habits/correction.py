"""A habit is described once, as changes to the text. Its quick fix and its tokens both follow from them."""

import re
from collections.abc import Sequence
from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple

from lanthorn.diagnostic import Diagnostic, Edit, Fix, Span, apply_edits, shortened
from lanthorn.syntax.lexer import Token, continues_name, lex
from lanthorn.syntax.recovery.context import RecoveryContext
from lanthorn.syntax.recovery.splice import Splice

_MARK_IN_A_NAME = re.compile(r"(?<=\w)(?:-(?=\w)|['’′]+)")
_UNCLEAR = "This can be read in more than one way, so there is no quick fix."
_WAITS = "Mend what stands around it first."


class Habit(NamedTuple):
    splice: Splice
    errors: Sequence[Diagnostic]
    doubtful: Sequence[int] = ()  # Where names start whose scope errors may be of recovery's making.
    call: Span | None = None  # Where it stands, if it is a call without parentheses.
    is_guess: bool = False  # Whether the splice is only one of several readings.


class Correction:
    def __init__(self, context: RecoveryContext) -> None:
        self.context = context
        self._why_no_fix = ""
        self._is_guess = False
        self._words: dict[int, str] = {}
        self._gaps: dict[int, str] = {}
        self._indented: set[int] = set()
        self._before: dict[int, list[str]] = {}  # Innermost first, like `_after`.
        self._after: dict[int, list[str]] = {}
        self._problems: dict[object, Diagnostic] = {}

    def replace(self, index: int, text: str, end: int | None = None) -> None:
        """Write a text in place of one token, or of all up to `end`."""
        self._words[index] = text
        for later in range(index + 1, end or 0):
            self._words[later] = self._gaps[later] = ""

    def before(self, index: int, text: str) -> None:
        self._before.setdefault(index, []).append(text)

    def after(self, index: int, text: str) -> None:
        self._after.setdefault(index, []).append(text)

    def set_gap(self, index: int, space: str) -> None:
        """Set the white space before a token."""
        self._gaps[index] = space

    def indent(self, index: int) -> None:
        """Move the line that a token opens to the right, unless the white space before it is set."""
        self._indented.add(index)

    def space(self, index: int, space: str = " ") -> None:
        """Set the white space before a token, unless it opens a line."""
        if not self.context.opens_line(index) and self.context[index].kind != "$END":
            self._gaps[index] = space

    def remove(self, index: int) -> None:
        """Drop a token, with the white space that would be left over."""
        self._words[index] = ""
        context = self.context
        is_last = context.opens_line(index + 1) or context[index + 1].kind == "$END"
        if (context.opens_line(index) and not is_last) or not index:
            self._gaps[index + 1] = ""
        elif is_last or context.gap(index + 1) or context[index + 1].kind in ("RPAR", "COMMA"):
            self._gaps[index] = ""

    def report(self, first: int, last: int, message: str, hint: str = "", kind: object = None) -> None:
        """Only the leftmost of a kind is kept. With no hint, the mended text is shown."""
        start, end = self.context[first].start, self.context[last].end
        earlier = self._problems.get(kind or first)
        if not earlier or start < earlier.start:
            self._problems[kind or first] = Diagnostic("syntax", start, end, message, hint)

    def withhold_fix(self, advice: str = _UNCLEAR, is_guess: bool = True) -> None:
        """Give advice and no quick fix. It is no guess if the reading is sure but has no Lanthorn form."""
        self._why_no_fix = self._why_no_fix or advice
        self._is_guess |= is_guess

    def has(self, kind: object) -> bool:
        return kind in self._problems

    @property
    def has_problems(self) -> bool:
        return bool(self._problems)

    def habit(self, title: str = "", shown: tuple[int, int] | None = None) -> Habit:
        """`shown` is the range of tokens to quote."""
        context = self.context
        changed = sorted({*self._words, *self._before, *self._after})
        touched = [context[index] for index in changed]
        is_clear = all([token.start < token.end and token.start not in context.unclear for token in touched])
        if any([start < touched[-1].end and touched[0].start < end for start, end in context.guesses]):
            self.withhold_fix()
        fix, advice = None, self._why_no_fix or _WAITS
        if not self._why_no_fix and is_clear and self._problems:
            edits = self._edits()
            first, end = shown or (changed[0], changed[-1] + 1)
            quote = _quote(context.text, context[first].start, context.end_before(end), edits)
            advice = f"Write `{quote}`." if quote else advice
            fix = Fix(title or advice[:-1], edits)
        why = "" if fix else advice
        errors = [
            error._replace(hint=f"{error.hint} {why}".strip() if error.hint else advice, fix=fix)
            for error in self._problems.values()
        ]
        return Habit(self._splice(changed[0], changed[-1] + 1), errors, is_guess=self._is_guess)

    def _splice(self, start: int, end: int) -> Splice:
        tokens: list[Token] = []
        for index, token in enumerate(self.context.look(start, end), start):
            for text in reversed(self._before.get(index, ())):
                tokens += supplied_for(text, token.start)
            tokens += supplied_for(self._words[index], token.start) if index in self._words else [token]
            for text in self._after.get(index, ()):
                tokens += supplied_for(text, token.end)
        return Splice(start, end, tokens)

    def _edits(self) -> tuple[Edit, ...]:
        context = self.context
        edits: list[Edit] = []
        for index in sorted({*self._words, *self._gaps, *self._indented, *self._before, *self._after}):
            _, _, start, end = context[index]
            gap = context.gap(index) if index in self._gaps else ""
            space = gap[len(gap.rstrip()) :]
            # A comment keeps its line break, and is left for its own fix.
            if self._gaps.get(index, space) != space and space == gap:
                edits.append(Edit(start - len(space), start, self._gaps[index]))
            if index in self._indented and index not in self._gaps:
                edits.append(Edit(start, start, "  "))
            if index in self._before:
                edits.append(Edit(start, start, "".join(reversed(self._before[index]))))
            if index in self._words:
                edits.append(Edit(start, end, self._words[index]))
            if index in self._after:
                edits.append(Edit(end, end, "".join(self._after[index])))
        return tuple(_kept_apart(context.text, edit) for edit in _joined(edits))


def supplied_for(text: str, offset: int) -> list[Token]:
    """The tokens of a text that the user did not write. Its names are blank, so they resolve to nothing."""
    return [Token(kind, "letrec" if kind == "LETREC" else "", offset, offset) for kind in _kinds(text)]


def errors_of(habits: Sequence[Habit]) -> list[Diagnostic]:
    """A call's fix also mends the calls inside it: once among commas, `f x` might be two arguments."""
    calls = [
        (habit.call, fix) for habit in habits if habit.call and habit.errors and (fix := habit.errors[0].fix)
    ]
    errors: list[Diagnostic] = []
    for habit in filter(attrgetter("errors"), habits):
        outer, fix = habit.call, habit.errors[0].fix
        if outer and fix:
            inside = [each for each in calls if outer.start < each[0].start and each[0].end <= outer.end]
            inside.sort(key=lambda each: -each[0].start)
            edits = [*[edit for _, inner in inside for edit in inner.edits], *fix.edits]
            fix = fix._replace(edits=tuple(_joined(sorted(edits, key=lambda edit: edit[:2]))))
        errors += [error._replace(fix=fix) for error in habit.errors]
    return errors


@lru_cache(maxsize=256)
def _kinds(text: str) -> list[str]:
    return [token.kind for token in lex(_MARK_IN_A_NAME.sub("", text))]


def _joined(edits: Sequence[Edit]) -> list[Edit]:
    runs: list[list[Edit]] = []
    for edit in edits:
        if runs and runs[-1][-1].end >= edit.start:
            runs[-1].append(edit)
        else:
            runs.append([edit])
    return [Edit(run[0].start, run[-1].end, "".join([edit.text for edit in run])) for run in runs]


def _kept_apart(text: str, edit: Edit) -> Edit:
    """Words that only punctuation parted, as in `if(a)then`, must not run together."""
    before, after, new = text[edit.start - 1 : edit.start], text[edit.end : edit.end + 1], edit.text
    if _would_join(before, new[:1] or after):
        new = " " + new
    if _would_join(new[-1:], after):
        new += " "
    return edit._replace(text=new)


def _would_join(left: str, right: str) -> bool:
    return bool(left and right) and (continues_name(left) or left in "'’′)") and continues_name(right)


def _quote(text: str, start: int, end: int, edits: Sequence[Edit]) -> str:
    inside = [edit for edit in edits if edit.start <= end and edit.end >= start]
    start, end = min([start, *[edit.start for edit in inside]]), max([end, *[edit.end for edit in inside]])
    mended = apply_edits(
        text[start:end], [Edit(edit.start - start, edit.end - start, edit.text) for edit in inside]
    )
    return shortened(" ".join(mended.split()))
