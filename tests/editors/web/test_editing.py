import re

import pytest
from playwright.sync_api import expect

from tests.editors.web.playground import EXAMPLES


def test_an_error_shows_as_it_is_typed_and_has_a_quick_fix(playground):
    playground.write("")
    playground.type("1 + 2")
    expect(playground.page.locator(".squiggly-error")).to_have_count(1)
    playground.button("1 error").click()
    expect(playground.page.locator("#problem")).to_contain_text("add")
    playground.press("Escape")
    playground.act("add")
    playground.expect_text("add(1, 2)")
    playground.expect_value(3)
    expect(playground.page.locator("#problems")).to_be_hidden()


@pytest.mark.parametrize("name", ["parity", "primes"])
def test_an_example_typed_key_by_key_comes_out_as_its_file(playground, name):
    playground.write("")
    playground.type(re.sub(r"(?m)^ +", "", EXAMPLES[name]))
    playground.expect_text(EXAMPLES[name])


@pytest.mark.parametrize("word", ["n", "next", "letrec"])
def test_enter_is_a_new_line_while_the_completion_list_is_open(playground, word):
    playground.write("let next = 1 n = 2 in ")
    playground.type(word)
    expect(playground.page.locator(".suggest-widget.visible")).to_contain_text(word)
    playground.press("Enter")
    assert playground.text().rstrip(" ") == f"let next = 1 n = 2 in {word}\n"


def test_tab_completes_the_word_that_was_begun(playground):
    playground.write("let factorial = 1 in ")
    playground.type("fac")
    expect(playground.page.locator(".suggest-widget.visible .monaco-list-row")).to_have_text(["factorial"])
    playground.press("Tab")
    playground.expect_text("let factorial = 1 in factorial")


HOLD_COMPLETIONS = """() => {
    const post = Worker.prototype.postMessage;
    window.held = [];
    Worker.prototype.postMessage = function (...all) {
        const send = () => post.apply(this, all);
        if (held.length || JSON.stringify(all[0]).includes("textDocument/completion")) held.push(send);
        else send();
    };
    window.release = () => {
        Worker.prototype.postMessage = post;
        held.forEach((send) => send());
    };
}"""


def test_a_late_list_for_an_earlier_word_gives_way_to_that_of_the_word_at_hand(fresh):
    fresh.visit().wait_for_python().write("let total = 1 ")
    fresh.page.evaluate(HOLD_COMPLETIONS)
    fresh.type("i")
    fresh.page.wait_for_function("() => held.length > 0")
    fresh.type("n tot")
    fresh.page.evaluate("() => release()")
    expect(fresh.page.locator(".suggest-widget.visible .monaco-list-row")).to_have_text(["total"])
    assert fresh.faults == []


def test_hover(playground):
    playground.write("let double = fun(n) -> add(n, n) in double(4)")
    playground.expect_value(8)
    playground.lines.get_by_text("double").last.hover()
    expect(playground.page.locator(".monaco-hover").first).to_contain_text("fun(n)")


def rename(playground, name):
    expect(playground.page.locator(".rename-input")).to_be_focused()
    playground.type(name)
    playground.press("Enter")


def test_rename(playground):
    playground.write("let a = 1 in add(a, |a)")
    playground.press("F2")
    rename(playground, "one")
    playground.expect_text("let one = 1 in add(one, one)")


def test_a_refused_rename_says_why(playground):
    playground.write("let a = 1 b = 2 in add(a, |b)")
    playground.press("F2")
    rename(playground, "a")
    expect(playground.notice).to_contain_text("It would shadow the a on line 1")
    assert playground.text() == "let a = 1 b = 2 in add(a, b)"


def test_format_and_undo(playground):
    playground.write("add( 1,2 )")
    playground.button("Format").click()
    playground.expect_text("add(1, 2)\n")
    playground.press("Control+z")
    playground.expect_text("add( 1,2 )")


def test_a_refactoring(playground):
    playground.write("let |a = 1 in add(a, a)")
    playground.act("Inline")
    playground.expect_text("add(1, 1)")


def test_extract_starts_a_rename_of_its_new_name(playground):
    playground.write("mul(|add(1, 2), 3)")
    playground.press(*["Shift+ArrowRight"] * len("add(1, 2)"))
    playground.act("Extract")
    rename(playground, "total")
    playground.expect_shown("total = add(1, 2) in mul(total, 3)")


SLOW_ACTIONS = """() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (...all) {
        if (!JSON.stringify(all[0]).includes("textDocument/codeAction")) return post.apply(this, all);
        setTimeout(() => post.apply(this, all), 1500);
    };
}"""


def test_the_menu_of_actions_opens_however_slow_its_answer(fresh):
    fresh.visit().wait_for_python().write("mul(|add(1, 2), 3)")
    fresh.page.evaluate(SLOW_ACTIONS)
    fresh.press(*["Shift+ArrowRight"] * len("add(1, 2)"))
    fresh.act("Extract")
    expect(fresh.page.locator(".rename-box input")).to_be_visible()
    assert fresh.faults == []


def test_a_selection_is_evaluated(playground):
    playground.write("mul(|add(20, 1), 3)")
    playground.press(*["Shift+ArrowRight"] * len("add(20, 1)"))
    playground.act("Evaluate")
    expect(playground.notice).to_contain_text("21")


def test_the_problem_box_wraps_and_goes_with_its_problem(playground):
    box = playground.page.locator("#problem")
    playground.write(f"add({'long' * 40}, oops)")
    playground.button("2 errors").click()
    expect(box).to_contain_text("long")
    assert box.locator("p").evaluate("it => it.scrollWidth <= it.clientWidth")
    playground.press("F8")
    expect(box).to_contain_text("oops")
    playground.press(*["Delete"] * 4, "1")
    expect(box).to_be_hidden()
    playground.button("1 error").click()
    expect(box).to_be_visible()
    playground.choose("parity")
    expect(box).to_be_hidden()


def test_the_hovers_quick_fix_works_on_the_first_line(playground):
    playground.write("5 - 1")
    expect(playground.button("1 error")).to_be_visible()
    point_as_a_hand_does(playground.page.locator(".squiggly-error"))
    click_as_a_hand_does(playground.page.get_by_text("Quick Fix..."))
    click_as_a_hand_does(playground.page.locator(".action-widget .monaco-list-row.action").first)
    playground.expect_text("sub(5, 1)")


def point_as_a_hand_does(target):
    """The mouse travels, and so meets whatever lies between."""
    expect(target).to_be_visible()
    box = target.bounding_box()
    target.page.mouse.move(box["x"] + min(30, box["width"] / 2), box["y"] + box["height"] / 2, steps=8)


def click_as_a_hand_does(target):
    point_as_a_hand_does(target)
    target.page.mouse.down()
    target.page.mouse.up()


def test_refusals_say_why_until_the_next_edit(playground):
    playground.write("|add(1, 2")
    expect(playground.button("1 error")).to_be_visible()
    playground.press("F2")
    expect(playground.notice).to_contain_text("built")
    playground.button("Format").click()
    expect(playground.notice).to_contain_text("error on line 1")
    playground.type(" ")
    expect(playground.notice).to_have_count(0)


def test_no_message_shows_a_backtick(playground):
    playground.write("let a = 1\n|a")
    playground.button("1 error").click()
    playground.press("Control+Enter")
    expect(playground.result).to_contain_text("Line")
    playground.press("Control+.")
    expect(playground.page.locator(".action-widget").first).to_contain_text("‘in’")
    assert "`" not in playground.page.locator("body").inner_text()


def test_pasted_lines_are_indented_to_fit(playground):
    playground.write("let\n  a = 1\n|in\n  add(a, b)\n")
    playground.paste("b = fun(n) ->\nn\n")
    playground.expect_text("let\n  a = 1\n  b = fun(n) -> n\nin\n  add(a, b)\n")


def test_format_selection_leaves_the_other_lines(playground):
    playground.write("let\n  a = add( 1,2 )\n|b = add( 3,4 )\nin\n  b")
    playground.press("Shift+End", "Control+k", "Control+f")
    playground.expect_text("let\n  a = add( 1,2 )\n  b = add(3, 4)\nin\n  b")
