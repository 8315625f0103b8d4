"""How large terms may grow, and how long work on them may go on."""

from lanthorn.calculus.terms import Origins, Term
from lanthorn.cpython import allow_deep_recursion
from lanthorn.diagnostic import counted

MAX_TEXT = 16_000_000
MAX_GROWTH = 2_000_000  # Characters, beyond twice the length of the term that a conversion was given.
MAX_WORK = 20_000_000  # Characters read by the rules that go over a term again and again.
MAX_TABLE = 1_000_000
MAX_DIGITS = 1_000_000
MAX_OBJECTS = 2_000_000  # What a reduction may hold at once, under the default limit of steps.
DEFAULT_STEPS = 2_000_000
DEFAULT_UNSHARED_STEPS = 200_000  # For the orders that copy their arguments.
DEFAULT_SHOWN_STEPS = 1_000
# Where only a page of the steps is printed, and someone waits for it after each key.
PAGED_STEPS = 10_000
PAGED_GROWTH = 100_000

_FRAMES_PER_CHARACTER = 3


class LimitError(Exception):
    def __init__(self, message: str, hint: str = "", origins: Origins = ()) -> None:
        super().__init__(message)
        self.message = message
        self.hint = hint
        self.origins = origins


def allow_depth(length: int) -> None:
    """Let plain Python recursion walk any term of this length: a long `let` becomes a deep term."""
    allow_deep_recursion(1_000 + _FRAMES_PER_CHARACTER * length)


def room_for(term: Term) -> int:
    """The length that a term may grow to."""
    return 2 * term.length + MAX_GROWTH


def too_large(room: int, hint: str = "", origins: Origins = ()) -> LimitError:
    return LimitError(f"the term grows past the limit of {room:,} characters", hint, origins)


def too_much_waiting() -> LimitError:
    return LimitError(
        "the parts that wait to be reduced grow past the limit of memory",
        "The term may have no normal form. The limit grows with `--max-steps`.",
    )


def too_much_copying() -> LimitError:
    return LimitError(
        "the reduction has copied more of the term than its limit allows",
        "It may have no end. The limit grows with `--max-steps`.",
    )


def too_many_steps(steps: int, goal: str = "normal form") -> LimitError:
    return LimitError(
        f"the term has not reached a {goal} at the limit of {counted(steps, 'step')}",
        "It may have none. `--max-steps` sets the limit.",
    )
