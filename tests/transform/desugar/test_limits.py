import pytest

from lanthorn.diagnostic import LanthornError
from lanthorn.printing.original_layout import pretty
from lanthorn.transform.desugar.strategies import STRATEGIES, Desugaring, desugar
from lanthorn.transform.limits import Limit
from tests.transform.desugar.groups import chain, dense, nested, ring, root_of


def refusal(text, strategy="passing", **options):
    """Making a `Desugaring` builds nothing."""
    with pytest.raises(LanthornError) as caught:
        Desugaring(root_of(text), strategy, **options)
    (error,) = caught.value.diagnostics
    assert error.code == "limit"
    return error


@pytest.mark.parametrize(("shape", "fits"), [(chain, "minimal"), (ring, "fixpoint")])
def test_a_refusal_names_a_strategy_that_fits(shape, fits):
    text = shape(700)
    message = refusal(text).message
    assert message.startswith("`passing` would generate about ") and " GB of code" in message
    assert message.endswith(f"the strategy `{fits}` fits")
    Desugaring(root_of(text), fits)


def test_a_refusal_points_at_the_largest_group():
    text = f"add(letrec g = fun() -> 1 in g(), {ring(300)})"
    assert refusal(text).start == text.rindex("letrec")


def test_groups_that_each_fit_are_counted_together():
    limit = Limit(20_000, "")
    Desugaring(root_of(ring(10)), limit=limit)
    refusal(f"add({ring(10)}, add({ring(10)}, {ring(10)}))", limit=limit)


def test_indentation_counts():
    limit = Limit(200_000, "")
    side_by_side = " ".join(f"v{at} = letrec f = fun(x) -> x in f(1)" for at in range(400))
    Desugaring(root_of(f"let {side_by_side} in 1"), limit=limit)
    refusal(nested(400), limit=limit)


def test_a_text_too_large_for_a_preview_is_sent_to_the_command():
    message = refusal(ring(50), limit=Limit(1_000, " for a preview")).message
    assert message.endswith("for a preview; `lanthorn desugar --strategy fixpoint` can print it")


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("text", [ring(40), dense(25)], ids=["ring", "dense"])
def test_the_estimate_is_within_a_fifth_of_the_truth(strategy, text):
    root = root_of(text)
    generated = len(pretty(desugar(root, strategy))) - len(pretty(root))
    Desugaring(root, strategy, limit=Limit(generated * 6 // 5, ""))
    refusal(text, strategy, limit=Limit(generated * 4 // 5, ""))


def test_plain_names_are_refused_when_the_result_could_not_be_read_back():
    root = root_of("add(1, " * 3_997 + "letrec f = fun() -> 1 in f()" + ")" * 3_997)
    desugar(root)
    with pytest.raises(LanthornError, match="nested deeper than the limit"):
        desugar(root, plain_names=True)
