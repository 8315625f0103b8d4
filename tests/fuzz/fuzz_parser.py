"""Fuzzes the parser, recovery, reparse and formatter: python -m tests.fuzz.fuzz_parser MINUTES"""

import random
import sys

from hypothesis import given
from hypothesis import strategies as some

from lanthorn.analysis.diagnostics import diagnose
from lanthorn.analysis.program import Program
from lanthorn.cli.report import render
from lanthorn.diagnostic import Span, apply_edits
from lanthorn.printing.fitted_layout import Style
from lanthorn.printing.format_source import formatted
from lanthorn.printing.original_layout import pretty
from lanthorn.refactor.quick_fixes import quick_fixes
from lanthorn.syntax.expected import expected_kinds
from lanthorn.syntax.incremental.reparse import reparse
from lanthorn.syntax.lines import Lines
from lanthorn.syntax.parser import parse
from tests.edits import any_long_program, everything_about
from tests.fuzz.running import changed, changes_of, fuzz, patient, seeds, soup_of
from tests.programs import program

WORDS = "let letrec in if then else fun ( ( ) ) , = -> f x y add 1 007 rec and LET λ \\ . → => == + - * < ; $"
pieces = some.one_of(
    some.sampled_from([*WORDS.split(), "\n", "\r\n", "\n  ", '"', "/*", "*/", "#", "f(", "fun(x) ->", "x ="]),
    some.characters(),
)
soup, changes = soup_of(pieces), changes_of(pieces)


def check(text):
    analysed = Program.of(text)
    for node, start in analysed.starts.items():
        assert 0 <= start <= start + node.width <= len(text)
    for found in analysed.diagnostics:
        assert 0 <= found.start <= found.end <= len(text)
        assert render("a", Lines(text), found)
        for fix in quick_fixes(analysed, Span(found.start, found.end)):
            assert not fix.edits or apply_edits(text, fix.edits()) != text
    expected_kinds(analysed.parsed, len(text) // 2)
    if not analysed.parsed.errors:
        again = parse(formatted(analysed.parsed, Style(30)))
        assert pretty(again.root) == pretty(analysed.root)
        assert formatted(again, Style(30)) == again.text


@patient
@given(soup)
def any_text(text):
    check(text)


@patient
@given(seeds, changes)
def damaged_program(seed, damage):
    text = program(seed, 20)
    for change in damage:
        text = changed(text, change)
    check(text)


@patient
@given(seeds, changes)
def edited_program(seed, edits):
    parsed = parse(any_long_program(random.Random(seed)))
    diagnose(parsed)
    for change in edits:
        parsed = reparse(parsed, changed(parsed.text, change))
        assert everything_about(parsed) == everything_about(parse(parsed.text))


if __name__ == "__main__":
    fuzz(float(sys.argv[1]), any_text, damaged_program, edited_program)
