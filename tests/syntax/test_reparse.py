import random

import pytest

from lanthorn.analysis.diagnostics import diagnose
from lanthorn.printing.original_layout import pretty
from lanthorn.syntax.parser import parse
from lanthorn.syntax.reparse import reparse
from lanthorn.syntax.tree import starts
from tests.edits import edited_texts, long_program


def everything_about(parsed):
    extents = [(at, node.width) for node, at in starts(parsed.root, parsed.start).items()]
    return diagnose(parsed), pretty(parsed.root), extents


@pytest.mark.parametrize("seed", range(12))
def test_after_any_edits_the_result_is_that_of_a_fresh_analysis(seed):
    chance = random.Random(seed)
    parsed = parse(long_program(chance, chance.choice([70, 140])))
    for text in edited_texts(chance, parsed.text, 25):
        parsed = reparse(parsed, text)
        assert everything_about(parsed) == everything_about(parse(text))


def test_typing_a_binding_reads_only_its_neighbours_again():
    lines = [f"  f{index} = fun(x) -> f{(index + 1) % 300}(x)\n" for index in range(300)]
    before, after = "letrec\n" + "".join(lines[:150]), "\n" + "".join(lines[150:]) + "in f0(1)"
    typed = "  new = fun(x) -> let y = add(x, 1) in if eq(y, 0) then f1(y) else 2"
    parsed = parse(before + after)
    for length in range(len(typed) + 1):
        old = set(parsed.root.bindings)
        parsed = reparse(parsed, before + typed[:length] + after)
        assert len(set(parsed.root.bindings) - old) <= 10
        typing = range(len(before), len(before) + length + 4)
        assert all(problem.start in typing for problem in diagnose(parsed)), typed[:length]
