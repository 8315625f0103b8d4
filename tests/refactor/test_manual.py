"""Runs each before and after of the page on refactorings."""

import re

import pytest

from lanthorn.analysis.program import Program
from lanthorn.diagnostic import Span
from lanthorn.refactor.catalog import REFACTORINGS
from tests.command import ROOT
from tests.oracle import outcome
from tests.refactor.marked import AT_THE_CURSOR, edited

PAGE = (ROOT / "docs" / "refactorings.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(
    r'^```lanthorn action="(.+?)" (at|select)="(.+?)"\n(.*?)^```\n.*?^```lanthorn\n(.*?)^```$',
    PAGE,
    re.MULTILINE | re.DOTALL,
)


def test_each_refactoring_has_an_example():
    assert {each.KIND for each in AT_THE_CURSOR} <= {kind for kind, *_ in EXAMPLES}


@pytest.mark.parametrize(
    ("kind", "how", "place", "before", "after"), EXAMPLES, ids=[each[0] for each in EXAMPLES]
)
def test_an_example(kind, how, place, before, after):
    program, start = Program.of(before), before.index(place)
    span = Span(start, start + len(place) if how == "select" else start)
    [offer] = [each for offers in REFACTORINGS for each in offers(program, span) if each.kind == kind]
    assert edited(program, offer) == after
    assert outcome(after) == outcome(before)
