"""Fuzzes the parser of terms and the conversions: python -m tests.fuzz.fuzz_calculus MINUTES"""

import sys

from hypothesis import given
from hypothesis import strategies as some

from lanthorn.calculus.parser import parse_term
from lanthorn.calculus.printer import show_term
from lanthorn.cli.report import render
from lanthorn.diagnostic import LanthornError
from lanthorn.syntax.lines import Lines
from tests.calculus.terms import check_conversions, random_term, same
from tests.fuzz.running import changed, changes_of, fuzz, patient, seeds, soup_of

WORDS = "λ \\ . , : = let in and ∧ ( ( ) ) f x y x' _ add if eq true 1 -1 007 λx. - #"
pieces = some.sampled_from([*WORDS.split(), "\n"]) | some.characters()


def check(text):
    try:
        term = parse_term(text)
    except LanthornError as error:
        [found] = error.diagnostics
        assert 0 <= found.start <= found.end <= len(text)
        assert render("a", Lines(text), found)
    else:
        assert same(show_term(term), text)
        check_conversions(text)


@patient
@given(soup_of(pieces))
def any_text(text):
    check(text)


@patient
@given(seeds, changes_of(pieces))
def damaged_term(seed, damage):
    text = random_term(seed)
    for change in damage:
        text = changed(text, change)
    check(text)


if __name__ == "__main__":
    fuzz(float(sys.argv[1]), any_text, damaged_term)
