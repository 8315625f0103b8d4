import re

import pytest

from lanthorn.analysis.program import Program
from lanthorn.diagnostic import Edit, LanthornError, Span, apply_edits
from lanthorn.syntax.tree import Expr, Num
from lanthorn.transform.desugar.strategies import STRATEGIES
from lanthorn.views.expansion import VIEWS, expand
from tests.programs import program
from tests.transform.desugar.groups import AWKWARD, PARITY, nested, ring

COUNT_DOWN = "letrec f = fun(x) -> f(x) in f(1)"
PROGRAMS = [*AWKWARD, "7", " let a = 1 in a ", *[program(seed, 40) for seed in range(20)]]

each_view = pytest.mark.parametrize("view", VIEWS)
each_that_removes_nothing = pytest.mark.parametrize("view", [view for view in VIEWS if view != "dropped"])


def marked(text, spans):
    """On one line, with brackets around each span."""
    edits = [Edit(start, end, f"[{text[start:end]}]") for start, end in spans]
    return " ".join(apply_edits(text, edits).split())


def changes(text, view):
    return [marked(step.page.text, step.changed) for step in expand(Program.of(text), view).steps]


def expression_spans(source):
    return {Span(at, at + node.width) for node, at in source.starts.items() if isinstance(node, Expr)}


def test_each_step_marks_what_it_changed():
    assert changes(COUNT_DOWN, "passing") == [
        "letrec [f$0] = fun(x) -> f(x) [f = fun(x) -> f$0(x)] in f(1)",
        "letrec f$0 = fun(x, [f$1]) -> f(x) f = fun(x) -> f$0(x, [f$0]) in f(1)",
        "[let] f$0 = fun(x, f$1) -> [let f = fun(x$1) -> f$1(x$1, f$1) in] f(x) "
        "f = fun(x) -> f$0(x, f$0) [in] f(1)",
    ]


def test_a_binding_that_moves_is_marked():
    assert changes("letrec f = fun() -> g() h = fun() -> 2 g = fun() -> 1 in f()", "minimal") == [
        "[let g = fun() -> 1] f = fun() -> g() h = fun() -> 2 [in] f()"
    ]


def test_only_generated_code_is_dimmed():
    page = expand(Program.of(COUNT_DOWN)).page
    assert marked(page.text, page.generated) == (
        "let [f$0] = fun(x, [f$1]) -> [let f = fun(x$1) -> f$1(x$1, f$1) in] f(x) "
        "[f = fun(x) -> f$0(x, f$0)] in f(1)"
    )


def test_a_name_is_linked_to_all_that_was_made_of_it():
    page = expand(Program.of(PARITY)).page
    odd = PARITY.index("odd =")
    targets = {page.text[slice(*link.target)] for link in page.links if link.source == (odd, odd + 3)}
    assert targets == {"odd", "odd$0", "odd$1"}


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_every_generated_name_has_a_note(strategy):
    page = expand(Program.of(PARITY), strategy).page
    names = {match.span() for match in re.finditer(r"\w+\$\w*", page.text)}
    assert names and names <= {note.span for note in page.notes}


@each_that_removes_nothing
def test_every_expression_is_linked_and_the_last_step_is_the_result(view):
    for text in PROGRAMS:
        source = Program.of(text)
        found = expand(source, view)
        assert expression_spans(source) <= {link.source for link in found.page.links}, text
        assert not found.steps or found.steps[-1].page.text == found.page.text

        numbers = {
            Span(at, at + node.width): node.digits
            for node, at in source.starts.items()
            if isinstance(node, Num)
        }
        for page in [found.page, *[step.page for step in found.steps]]:
            linked = {(link.source, page.text[slice(*link.target)]) for link in page.links}
            assert set(numbers.items()) <= linked, text


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_marks_are_in_order_and_every_step_has_some(strategy):
    for text in PROGRAMS:
        for step in expand(Program.of(text), strategy).steps:
            assert step.changed, (step.rule, text)
            for spans in (step.changed, step.page.generated):
                edges = [0, *[edge for span in spans for edge in span], len(step.page.text)]
                assert edges == sorted(edges)


def test_a_position_chooses_the_innermost_group():
    inner = "letrec g = fun() -> f(x) in g()"
    text = f"let k = 1 in letrec f = fun(x) -> {inner} in f(k)"
    source = Program.of(text)
    found = expand(source, offset=text.index("f(x)"))
    assert text[slice(*found.source)] == inner
    assert found.page.text == expand(Program.of(inner)).page.text
    assert expand(source, offset=text.index("k")).source == (0, len(text))


def test_only_passing_takes_ill_scoped_code():
    source = Program.of("letrec f = fun() -> nope in f()")
    assert "f$0" in expand(source).page.text
    for view in set(VIEWS) - {"passing"}:
        with pytest.raises(LanthornError, match="Not in scope: nope"):
            expand(source, view)


def test_a_scope_error_outside_the_group_does_not_stop_its_view():
    text = f"add(nope, {COUNT_DOWN})"
    assert "f$0" in expand(Program.of(text), "minimal", text.index("letrec")).page.text


@each_view
def test_no_view_takes_broken_syntax(view):
    with pytest.raises(LanthornError) as caught:
        expand(Program.of("letrec f = fun( -> 1 in f()"), view)
    assert caught.value.diagnostics[0].code == "syntax"


def test_a_large_result_still_links_every_expression_but_has_no_notes():
    source = Program.of(ring(50))
    found = expand(source)
    assert expression_spans(source) <= {link.source for link in found.page.links}
    assert found.page.text == found.steps[-1].page.text
    assert found.page.generated and not found.page.notes


def test_a_huge_source_is_linked_by_binding(monkeypatch):
    monkeypatch.setattr("lanthorn.views.view.MOST_LINKED_NODES", 100)
    text = ring(50)
    linked = {text[slice(*link.source)] for link in expand(Program.of(text)).page.links}
    assert {line.strip() for line in text.split("\n") if "=" in line} <= linked
    assert "sub(x, 1)" not in linked


@each_that_removes_nothing
def test_a_thousand_levels_of_nesting(view):
    source = Program.of(nested(500))
    assert expression_spans(source) <= {link.source for link in expand(source, view).page.links}
