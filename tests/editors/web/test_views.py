import re

import pytest
from playwright.sync_api import expect

from tests.editors.web.playground import EXAMPLES

VALUES = {"parity": "true", "collatz": 16, "powers": 3025, "lists": 385, "knot": 15511210, "primes": 29}
VALUES |= {"mergesort": 123459, "interpreter": 120}


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_is_in_the_menu_with_a_sentence_on_what_to_try(playground, name):
    playground.choose(name)
    expect(playground.page.locator("#tip")).to_have_text(re.compile(r"^[A-Z][^.]+\.$"))
    playground.button("Run").click()
    expect(playground.result).to_contain_text(f"⇒ {VALUES[name]}")
    expect(playground.stepper.locator(".row").first).to_be_visible()
    expect(playground.stepper.locator(".problem")).to_be_empty()
    assert playground.saved() == (f"{name}.lanthorn", EXAMPLES[name])


@pytest.mark.parametrize(
    "view, sign", [("passing", "even$0"), ("minimal", "even$"), ("fixpoint", "fix"), ("lambda", "λ")]
)
def test_each_view(playground, view, sign):
    playground.choose("parity")
    playground.button(view).click()
    expect(playground.stepper.locator(".lanthorn-stepper")).to_have_attribute("data-view", view)
    expect(playground.stepper.locator(".listing")).to_contain_text(sign)


def test_a_step_marks_its_change_and_what_it_replaced_and_keeps_the_value(playground):
    playground.choose("primes")
    playground.button("Step").click()
    expect(playground.stepper.locator(".count")).to_contain_text("Step 0 of")
    playground.press("]")
    expect(playground.stepper.locator(".count")).to_contain_text("Step 1 of")
    expect(playground.stepper.locator(".listing .changed").first).to_be_in_viewport()
    expect(playground.page.locator(".replaced-source").first).to_be_visible()
    expect(playground.stepper.locator(".value")).to_have_text("value: 29")


def test_the_evaluation_view_runs_to_the_value(playground):
    playground.write("add(mul(2, 3), 1)")
    playground.button("evaluation").click()
    expect(playground.page.locator(".replaced-source").first).to_be_visible()
    playground.button("Step").click()
    expect(playground.stepper.locator(".block")).to_have_text("add(6, 1)")
    playground.button("To the end").click()
    expect(playground.stepper.locator(".block")).to_have_text("7")


def test_two_views_stand_side_by_side_and_both_follow_the_text(playground):
    playground.write("letrec f = fun(n) -> n in f(1|)")
    playground.button("Compare").click()
    playground.second.get_by_role("button", name="lambda").click()
    playground.lines.click(position={"x": 400, "y": 10})
    playground.press("Control+Home", "End", "ArrowLeft")
    playground.type("23")
    expect(playground.stepper.locator(".listing")).to_contain_text("f(123)")
    expect(playground.second.locator(".listing")).to_contain_text(re.compile("λ.* 123"))
    first, second = playground.stepper.bounding_box(), playground.second.bounding_box()
    assert first["y"] == second["y"] and first["x"] + first["width"] <= second["x"]
    playground.choose("parity")
    expect(playground.second.locator(".listing")).to_contain_text("λ")
    playground.button("Compare").click()
    expect(playground.second).to_be_hidden()


def test_the_cursor_is_linked_to_the_preview(playground):
    playground.write("letrec f = fun(n) -> n in f(|42)")
    expect(playground.stepper.locator(".listing")).to_contain_text("f(42)")
    playground.press("ArrowRight")
    expect(playground.stepper.locator(".linked")).to_have_text(["42"])
