"""Every action that is offered, anywhere, keeps a program well scoped and keeps its outcome."""

from collections import Counter

from lanthorn.analysis.program import Program
from lanthorn.diagnostic import apply_edits
from lanthorn.printing.original_layout import pretty
from lanthorn.refactor import extract_function
from lanthorn.refactor.support.offer import edits_for
from lanthorn.syntax.parser import parse
from tests.oracle import FAILS, LOOPS, outcome
from tests.programs import program
from tests.refactor.marked import AT_THE_CURSOR, every_offer
from tests.refactor.tangles import tangle

CALLS = 2_000
SOURCES = [lambda seed: program(seed, 24), lambda seed: program(seed, 24, hazards=True), tangle]


def check_every_offer(text):
    """Gives the kinds that were applied."""
    source = Program.of(text)
    before = outcome(source.root, CALLS)
    applied, checked = set(), set()
    for span, offer in every_offer(source):
        is_one_use = offer.title.startswith("Inline this use")
        if is_one_use and span.start % 3:
            continue  # There are as many of these as of all the rest.
        if offer.kind == extract_function.KIND and (span.start + span.end) % 4:
            continue  # So there are of these, which go the way of a lift.
        if offer.rewrite:
            tree = offer.rewrite()
            after = apply_edits(text, edits_for(source, tree))
            if after not in checked:  # One action is often offered at several places.
                checked.add(after)
                parsed, shown = parse(after), (offer.title, span, text, after)
                assert not parsed.errors and pretty(parsed.root) == pretty(tree), shown
                assert outcome(parsed.root, CALLS) == before, shown
            applied.add("one use" if is_one_use else offer.kind)
        else:
            assert offer.refusal
    return before, applied


def test_every_offer_keeps_the_outcome_and_each_kind_is_common():
    texts = [text for make in SOURCES for text in map(make, range(60)) if 60 < len(text) < 400]
    results = [check_every_offer(text) for text in texts]
    assert {FAILS, LOOPS} <= {before for before, _ in results}
    programs_with = Counter(kind for _, kinds in results for kind in kinds)
    for kind in ["one use", *[refactoring.KIND for refactoring in AT_THE_CURSOR]]:
        assert programs_with[kind] >= len(texts) / 10, programs_with
