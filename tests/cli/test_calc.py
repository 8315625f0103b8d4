import pytest

from tests.command import lanthorn


def test_ascii_and_standard_input():
    assert lanthorn("calc", "de-let", "--ascii", "-", stdin="let f x = x in f").stdout == "\\x.x\n"
    assert lanthorn("lambda", "--ascii", "-", stdin="fun(x) -> x").stdout == "\\x.x\n"


def test_a_lambda_in_the_arguments_under_an_ascii_locale():
    plain = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert lanthorn("calc", "reduce", "(λx.x) λy.y", env=plain).stdout == "λy.y\n"


def test_latex_is_ascii_and_escapes_names():
    printed = lanthorn("calc", "reduce", "--steps", "--format", "latex", "(λa_b.a_b) été").stdout
    assert printed.isascii()
    assert (
        r"\lambda \mathit{a\_b}" in printed and r"\underline{\strut \mathit{\acute{e}t\acute{e}}}" in printed
    )
    assert printed.count("{") == printed.count("}")


def test_the_steps_up_to_a_limit_are_still_shown():
    result = lanthorn("calc", "reduce", "--steps", "--max-steps", 2, "(λx.x x x) (λx.x x x)")
    assert (result.returncode, result.stdout.count("beta")) == (1, 2)
    assert "limit of 2 steps" in result.stderr


@pytest.mark.parametrize(
    "term",
    [
        "(λx.x x x) (λx.x x x)",
        "let x = f x in x",
        "(λt.t t t t t t) (λf.λx.f (f x))",
        "let f n = if (eq n 0) 0 (f (mul n n)) in f 2",
    ],
)
def test_a_term_that_grows_ends_with_a_message(term):
    result = lanthorn("calc", "reduce", term)
    assert (result.returncode, result.stdout) == (1, "")
    assert "error[limit]" in result.stderr


@pytest.mark.parametrize(
    "arguments",
    [["reduce", "f", "x"], ["sink", "--named", "x"], ["sink", "--nope"], ["sink", "--order", "name", "x"]],
)
def test_wrong_usage(arguments):
    assert lanthorn("calc", *arguments).returncode == 2


def test_a_term_that_comes_back_is_stopped_at_once():
    result = lanthorn("calc", "reduce", "--steps", "(λx.x x) (λx.x x)")
    assert (result.returncode, result.stdout.count("beta")) == (1, 1)
    assert "returns to the same term" in result.stderr


@pytest.mark.parametrize(("expected", "status"), [("λb.b", 0), ("λb.a", 1), ("λb.", 1)])
def test_the_expected_result_may_have_other_bound_names(expected, status):
    result = lanthorn("calc", "reduce", "(λx.x) λa.a", "--expect", expected)
    assert (result.returncode, bool(result.stderr)) == (status, bool(status))


def test_two_dashes_end_the_options_and_start_a_comment():
    assert lanthorn("calc", "reduce", "--", "--twice\nadd 1 -2").stdout == "-1\n"
    assert lanthorn("calc", "reduce", "-- a comment\nadd 1 2").stdout == "3\n"
    assert lanthorn("calc", "reduce", "--", "--steps").returncode == 1


@pytest.mark.parametrize(
    ("operation", "term", "remark"),
    [
        ("reduce", "(λm.λn.λf.m (n f)) 2 3", "no Church numeral"),
        ("reduce", "let x = sub x 1 in x", "`x` refers to itself"),
        ("sink", "λx.x", "changes nothing"),
    ],
)
def test_it_says_what_went_wrong(operation, term, remark):
    assert remark in lanthorn("calc", operation, term).stderr
