"""Follows the quick fixes on a program of another language, and compares where that ends with its value."""

import random

from lanthorn.analysis.program import Program
from lanthorn.diagnostic import Span, apply_edits
from lanthorn.refactor.quick_fixes import quick_fixes
from tests.oracle import FAILS, outcome

STUCK = "an error is left"
_MOST_FIXES = 80


def followed(text, seed):
    """The text after the fixes, taken in a random order, and its outcome."""
    chance = random.Random(seed)
    for _ in range(_MOST_FIXES):
        program = Program.of(text)
        errors = list(program.errors)
        if not errors:
            return text, outcome(program.root)
        chance.shuffle(errors)
        fixes = (
            fix
            for error in errors
            for fix in quick_fixes(program, Span(error.start, error.end))
            if fix.edits and fix.mends == error and not fix.placeholder
        )
        if not (fix := next(fixes, None)):
            break
        text = apply_edits(text, fix.edits())
    return text, STUCK


def judge(texts, values):
    """The programs that end with a wrong value, and the share that end with the right one.

    A value is None where the program fails in its own language, which leaves nothing to compare with.
    """
    wrong, right, judged = [], 0, 0
    for seed, (text, value) in enumerate(zip(texts, values, strict=True)):
        if value is not None:
            mended, result = followed(text, seed)
            judged += 1
            right += result == value
            if result not in (value, STUCK, FAILS):
                wrong.append(f"{text}\n--- is {value}, but this is {result}:\n{mended}\n")
    assert judged > len(texts) / 2, "most programs should run in their own language"
    return sorted(wrong, key=len), right / judged
