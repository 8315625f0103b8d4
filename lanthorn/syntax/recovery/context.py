"""What recovery may know at an error.

After an edit, one token may stand for a whole reused part of the old tree. Recovery reads tokens only through
`RecoveryContext`, which raises `ReadAgain` at such a token, to have that part lexed anew. So no decision
depends on what was reused, and an edited text gets the errors of a freshly opened one.
"""

import re
from bisect import bisect_left
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from math import inf
from operator import attrgetter

from lanthorn.diagnostic import Span
from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.lexer import KEYWORDS, REUSED_KINDS, Token
from lanthorn.syntax.lines import has_line_break, indent_at, line_start
from lanthorn.syntax.parsed import ReadAgain
from lanthorn.syntax.recovery.signatures import Signature, Signatures
from lanthorn.syntax.recovery.splice import Imbalance, Splice
from lanthorn.syntax.stack import EMPTY, Hidden, Stack, advance, enclosing

LOOK_AHEAD = 32  # In tokens.
_LONGEST_HABIT = 5_000  # In tokens.
_MOST_WORK = 70_000  # And one more for each character, so that time is linear in the text.
_NEARBY = 400  # In characters.
_BEFORE_THE_TEXT = Token("$START", "", 0, 0)


class Unreadable(Exception):
    """What began like a habit has no end that can be trusted."""


class RecoveryContext:
    def __init__(self, text: str, tokens: list[Token], signatures: Signatures) -> None:
        self.text = text
        self.signatures = signatures
        self.stacks: list[Stack] = [EMPTY]  # The stack before each token read so far.
        self.imbalance = Imbalance.of(tokens)
        self.work = 0  # About the number of tokens looked at, with repeats.
        self.focus = 0  # The index of the error in hand.
        self.unclear: set[int] = set()  # Where tokens start that no quick fix may touch.
        self.guesses: list[Span] = []  # Where a repair was made that no habit explains.
        self.has_statements = False  # Whether a habit was found whose reading depends on layout.
        self.tokens = tokens  # Only for stepping the parser, and for what `look` has allowed.
        self._seen: dict[int, int] = {}
        self._taken: dict[str, set[str]] = {}
        self._given: set[str] = set()
        self._numbers: dict[str, int] = {}
        self._last_work = self._last_index = inf

    def __getitem__(self, index: int) -> Token:
        if index < 0:
            return _BEFORE_THE_TEXT
        if index > self._last_index or self.work > self._last_work:
            raise Unreadable
        token = self.tokens[index] if index < len(self.tokens) else self.tokens[-1]
        if token.kind in REUSED_KINDS:
            more = _NEARBY + 4 * len(self._seen)
            if index >= self.focus:
                raise ReadAgain(Span(token.start, min(token.start + more, token.end)))
            raise ReadAgain(Span(max(token.end - more, token.start), token.end))
        self.work += 1
        if not -LOOK_AHEAD < index - self.focus < LOOK_AHEAD:
            self._seen[token.start] = token.end
        return token

    @property
    def is_spent(self) -> bool:
        return self.work > _MOST_WORK + len(self.text)

    @contextmanager
    def guessing(self, reach: float = _LONGEST_HABIT) -> Iterator[None]:
        """For reading that may fail or run on. It is broken off if it goes too far or takes too long."""
        self._last_index, self._last_work = self.focus + reach, 2 * _MOST_WORK + len(self.text)
        try:
            with suppress(Unreadable):
                yield
        finally:
            self._last_index = self._last_work = inf

    def look(self, start: int, end: int) -> list[Token]:
        return [self[index] for index in range(max(start, 0), min(end, len(self.tokens)))]

    def turn_to(self, error: int, before: int) -> None:
        """Make sure that the tokens around an error are all there, for trying repairs on."""
        self.focus = error
        self.work += LOOK_AHEAD
        for index in range(max(error - before, 0), min(error + LOOK_AHEAD, len(self.tokens))):
            if self.tokens[index].kind in REUSED_KINDS:
                self.look(index, index + 1)

    def index_at(self, offset: int) -> int | None:
        """Of the token that the user wrote at an offset."""
        index = bisect_left(self.tokens, offset + 1, key=attrgetter("start")) - 1
        token = self.tokens[max(index, 0)]
        if token.kind in REUSED_KINDS and offset < token.end:
            raise ReadAgain(Span(offset, offset + 1))
        return index if token.start == offset < self[index].end else None

    def examined(self) -> list[Span]:
        spans: list[Span] = []
        for start, end in sorted(self._seen.items()):
            if spans and start - spans[-1].end < _NEARBY:
                start = spans.pop().start
            spans.append(Span(start, end))
        return spans

    def fits(self, index: int, *kinds: str) -> bool:
        """Whether tokens of these kinds could stand at an index, which is no later than the error."""
        stack: Stack | None = self.stacks[index] if index >= 0 else None
        for kind in kinds:
            stack = stack and advance(stack, kind)
        return stack is not None

    def stack_before(self, index: int) -> Stack:
        """For an expression that starts at an index: the stack of the construct that it is the end of."""
        stack = enclosing(self.stacks[index])
        if stack.symbol == "OPENING":
            raise Hidden(stack.start)
        return stack

    def reach(self, splice: Splice, limit: int) -> int:
        """The index that parsing gets to after a splice. `limit` stands for "all is well"."""
        stack = self.stacks[splice.start]
        for token in splice.tokens:
            if not (after := advance(stack, token.kind)):
                return splice.start
            stack = after
        tokens = self.tokens
        reached = limit
        for index in range(splice.end, min(limit, len(tokens))):
            if not (after := advance(stack, tokens[index].kind, index)):
                reached = index
                break
            stack = after
        self.work += min(reached - splice.end, LOOK_AHEAD // 2)  # Further on, the count depends on reuse.
        return reached

    def imbalance_after(self, splice: Splice) -> Imbalance:
        gained, lost = Imbalance.of(splice.tokens), Imbalance.of(self.tokens[splice.start : splice.end])
        lets, parens, ifs = self.imbalance
        return Imbalance(lets + gained[0] - lost[0], parens + gained[1] - lost[1], ifs + gained[2] - lost[2])

    def recount(self) -> None:
        self.imbalance = Imbalance.of(self.tokens)

    def apply(self, splice: Splice) -> None:
        self.imbalance = self.imbalance_after(splice)
        self.tokens[splice.start : splice.end] = splice.tokens
        del self.stacks[splice.start + 1 :]

    def is_binder(self, index: int) -> bool:
        """Whether the parser took the token before the error for the name of a new binding."""
        return index < self.focus and self.stacks[index + 1].symbol == "NAME" and self.fits(index, "REUSED")

    def first_suspect(self, at: int) -> int:
        """After a binding, the parser takes any word for the name of the next, and fails one token later."""
        return at - 1 if self.is_binder(at - 1) else at

    def operand_before(self, index: int) -> int | None:
        """Where the name, number or call starts that the parser read just before an index."""
        stack = self.stacks[index]
        if stack.symbol == "RPAR":
            while stack.symbol != "LPAR":
                stack = stack.below
            stack = stack.below
        return (
            stack.start
            if stack.symbol in ("NAME", "NUMBER", "HOLE") and advance(stack.below, "HOLE")
            else None
        )

    def end_before(self, index: int) -> int:
        return self[index - 1].end

    def is_binding_head(self, index: int) -> bool:
        return self[index].kind == "NAME" and self[index + 1].kind == "EQUALS"

    def gap(self, index: int) -> str:
        """The text between a token and the one before it."""
        return self.text[self[index - 1].end : self[index].start]

    def opens_line(self, index: int) -> bool:
        return not index or has_line_break(self.text, self[index - 1].end, self[index].start)

    def column(self, index: int) -> int:
        return self[index].start - line_start(self.text, self[index].start)

    def indent(self, index: int) -> str:
        return indent_at(self.text, self[index].start)

    def signature(self, index: int) -> Signature:
        token = self[index]
        return self.signature_at(token.word if token.kind == "NAME" else "", token.start)

    def signature_at(self, name: str, offset: int) -> Signature:
        steps = self.signatures.steps
        signature = self.signatures.of(name, offset)
        self.work += 2 + self.signatures.steps - steps
        return signature

    def is_foreign_word(self, index: int, *words: str) -> bool:
        """Whether a token is one of these words of another language, and not a name the program binds."""
        return self[index].word in words and self.signature(index).bound_at is None

    def fresh_name(self, stem: str) -> str:
        """A name that occurs nowhere in the text, and was not handed out before."""
        if stem not in self._taken:
            found = re.finditer(rf"{re.escape(stem)}\w*", self.text)
            words = [each[0] for each in found if not _is_inside_word(self.text, each.start())]
            self._taken[stem] = {*KEYWORDS, *BUILTINS, *words}
        name = stem
        while name in self._taken[stem] or name in self._given:
            self._numbers[stem] = self._numbers.get(stem, 1) + 1
            name = f"{stem}{'_' * stem[-1].isdigit()}{self._numbers[stem]}"
        self._given.add(name)
        return name

    def mentions(self, name: str, start: int = 0, end: int | None = None) -> list[int]:
        """The offsets at which a name stands in the text, reused or not."""
        pattern = re.compile(rf"{re.escape(name)}(?![\w'])")
        found = list(pattern.finditer(self.text, start, len(self.text) if end is None else end))
        self.work += len(found) // 2
        return [each.start() for each in found if not _is_inside_word(self.text, each.start())]


def _is_inside_word(text: str, offset: int) -> bool:
    before = text[offset - 1 : offset]
    return before != "λ" and (before.isalnum() or before == "_")
