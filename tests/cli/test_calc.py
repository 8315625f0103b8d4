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
    result = lanthorn("calc", "reduce", "--steps", "--max-steps", 2, "(λx.x x) (λx.x x)")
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


@pytest.mark.parametrize("arguments", [["reduce", "f", "x"], ["sink", "--named", "x"], ["sink", "--nope"]])
def test_wrong_usage(arguments):
    assert lanthorn("calc", *arguments).returncode == 2
