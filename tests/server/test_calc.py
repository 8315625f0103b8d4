import pytest

from tests.calculus.terms import CHURCH_FACTORIAL, same
from tests.stdio_client import Refused


@pytest.fixture
def calc(capable_client):
    def ask(operation, term, **options):
        return capable_client.request("lanthorn/calc", {"operation": operation, "term": term, **options})

    return ask


def result(answer):
    assert answer["rows"][-1]["rule"] == "result"
    return "".join(answer["rows"][-1]["pieces"])


def test_each_row_has_a_rule_and_marks_its_change(calc):
    answer = calc("de-let", "let x f = f (x f) in x")
    pieces = ["let ", "x = λx.λf.f (x x f)", " in x x"]
    assert answer["rows"][2] == {"number": "2", "rule": "get-lambda", "pieces": pieces}
    assert result(answer) == "(λx.x x) (λx.λf.f (x x f))" and answer["problems"] == []


def test_the_options_of_lift(calc):
    y = "λf.(λx.f (x x)) (λx.f (x x))"
    ways = [{}, {"named": True}, {"keepParams": True}]
    assert len({result(calc("lift", y, **options)) for options in ways}) == len(ways)


def test_letters_that_run_together_get_a_warning_unless_they_are_read_apart(calc):
    [warning] = calc("reduce", "(λxy.x) a b")["problems"]
    assert warning["severity"] == "warning" and "`xy`" in warning["message"]
    apart = calc("reduce", "(λxy.x) a b", letters=True)
    assert result(apart) == "a" and apart["problems"] == []


def test_a_syntax_error_shows_its_place(calc):
    answer = calc("reduce", "f ) x")
    assert answer["rows"] == [] and answer["problems"][0]["pieces"] == ["f ", ")", " x"]


def test_a_term_with_no_normal_form_keeps_its_steps_so_far(calc):
    answer = calc("reduce", "let up n = up (add n 1) in up 0", order="value")
    assert answer["rows"][-1]["number"] == "1000" and "limit" in answer["problems"][0]["message"]


def test_only_the_ends_of_a_long_reduction_are_sent_with_its_result(calc):
    answer = calc("reduce", CHURCH_FACTORIAL, ends=3)
    last = answer["steps"]
    numbers = [int(row["number"]) for row in answer["rows"][1:-1]]
    assert last > 600 and numbers == [1, 2, 3, last - 2, last - 1, last]
    assert same(result(answer), "λf.λx.f (f (f (f (f (f x)))))")
    assert calc("reduce", "(λx.x) ((λx.x) y)", ends=3)["rows"] == calc("reduce", "(λx.x) ((λx.x) y)")["rows"]


def test_a_blank_term_is_no_mistake(calc):
    assert calc("reduce", " \n") == {"rows": [], "problems": []}


def test_an_unknown_operation_is_refused(calc):
    with pytest.raises(Refused, match="de-lambda"):
        calc("solve", "x")
    with pytest.raises(Refused, match="applicative"):
        calc("reduce", "x", order="lazy")
