import pytest

from lanthorn.analysis.lookup import letrecs
from lanthorn.analysis.program import Program
from lanthorn.diagnostic import LanthornError, Span, apply_edits
from lanthorn.refactor.desugar import MOST_SIZED_AT_ONCE, offers
from lanthorn.refactor.support.offer import edits_for
from lanthorn.transform.desugar.strategies import STRATEGIES
from tests.oracle import outcome
from tests.programs import program
from tests.transform.desugar.groups import AWKWARD, PARITY, chain, nested, ring

each_strategy = pytest.mark.parametrize("strategy", STRATEGIES)


def offer_at(source, offset, strategy):
    return next(offer for offer in offers(source, Span(offset, offset)) if offer.kind.endswith(strategy))


def desugared(marked, strategy="passing"):
    """The text after the action at `|`, or else at the start; or the reason that it is refused."""
    source = Program.of(marked.replace("|", ""))
    offer = offer_at(source, max(marked.find("|"), 0), strategy)
    return apply_edits(source.text, edits_for(source, offer.rewrite())) if offer.rewrite else offer.refusal


def test_the_edit_reads_as_if_written_by_hand():
    assert desugared("letrec\n  f = fun(x) -> f( x )\nin f(1)\n").split("\n") == [
        "let",
        "  f_0 = fun(x, f_1) -> let f = fun(x_1) -> f_1(x_1, f_1) in f( x )",
        "  f = fun(x) -> f_0(x, f_0)",
        "in f(1)",
        "",
    ]


def test_it_is_offered_anywhere_in_a_group_and_nowhere_else():
    text = "add(1, letrec f = fun() -> 2 in f()  )"
    source = Program.of(text)
    offered = [at for at in range(len(text) + 1) if offers(source, Span(at, at))]
    assert offered == list(range(text.index("letrec"), text.index("  )") + 1))


@each_strategy
def test_only_the_innermost_group_changes(strategy):
    before, after = "letrec\n  f  =  fun(x) ->\n    ", "\nin   f( 1 )"
    result = desugared(f"{before}letrec g = fun() -> |f(x) in x{after}", strategy)
    assert result.startswith(before) and result.endswith(after)
    assert result.count("letrec") == 1


@each_strategy
def test_the_body_keeps_its_layout(strategy):
    body = "in\n     even(  add(1,\n\n          009)\n )  \n\n"
    assert desugared(PARITY.replace("in\n  even(10)\n", body), strategy).endswith(body)


@each_strategy
def test_line_endings_and_tabs_are_the_files_own(strategy):
    result = desugared(PARITY.replace("\n  ", "\n\t").replace("\n", "\r\n"), strategy)
    assert result.count("\n") == result.count("\r\n")
    assert "\n " not in result and "\t " not in result


@each_strategy
def test_every_group_of_a_generated_program_keeps_the_outcome(strategy):
    count = 0
    for text in [*AWKWARD, *[program(seed, 50, hazards=seed % 3 == 0) for seed in range(40)]]:
        source, expected = Program.of(text), outcome(text, 2_000)
        for site in letrecs(source.site):
            result = apply_edits(text, edits_for(source, offer_at(source, site.start, strategy).rewrite()))
            assert result.count("letrec") == text.count("letrec") - 1
            assert outcome(result, 2_000 if expected == "does not finish" else 400_000) == expected, result
            count += 1
    assert count > 80


@each_strategy
def test_one_group_after_another_can_be_desugared(strategy):
    text = nested(4)
    while "letrec" in text:
        text = desugared(text.replace("letrec", "|letrec", 1), strategy)
    assert outcome(text) == "7"


@each_strategy
@pytest.mark.parametrize(
    "marked",
    [
        "add(nope, |letrec f = fun(x) -> f(x) in f(1))",
        "letrec f = fun(x) -> f(x) in f(f_0(fix))",
        "letrec\n  f = fun(x) -> f(x)\nin\n  add(f(1) 2)",
        "let f_0 = if 1 else 2 in |letrec f = fun(x) -> f(x) in f(1)",
    ],
)
def test_an_error_elsewhere_stays_as_it_was(marked, strategy):
    before, after = (Program.of(text) for text in (marked.replace("|", ""), desugared(marked, strategy)))
    assert "letrec" not in after.text and "f(x)" in after.text
    assert [error.message for error in after.errors] == [error.message for error in before.errors]


@pytest.mark.parametrize("bindings", ["f = fun(x) -> nope", "f = fun(f) -> 1", "f = fun(x) -> f(x", "f ="])
def test_an_error_in_the_group_is_the_reason_to_refuse(bindings):
    assert desugared(f"letrec {bindings} in 1").startswith("Mend the error in this group first: ")


def test_an_oversize_edit_is_refused_with_a_strategy_that_fits():
    assert desugared(ring(100)).endswith("for an edit; the strategy `fixpoint` fits")
    assert outcome(desugared(ring(100), "fixpoint")) == "5"


def test_a_very_large_group_is_sized_when_an_action_is_chosen():
    count = MOST_SIZED_AT_ONCE + 1
    assert desugared(ring(count)).endswith("try `minimal` or `fixpoint`")
    assert outcome(desugared(chain(count), "minimal")) == "5"
    with pytest.raises(LanthornError, match="the strategy `fixpoint` fits"):
        desugared(ring(count), "minimal")


def test_an_edit_may_not_nest_the_file_past_its_limit():
    def within_calls(depth):
        return "add(1, " * depth + "|letrec f = fun() -> 1 in f()" + ")" * depth

    assert not Program.of(desugared(within_calls(1_000))).errors
    assert "nested deeper than the limit" in desugared(within_calls(3_997))
