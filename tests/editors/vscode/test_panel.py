"""The shared panel, in a plain page of the sizes that it has in VS Code on a small screen."""

import re

import pytest
from playwright.sync_api import expect

from tests.editors.vscode.code_server import eventually
from tests.editors.vscode.plain_page import BELOW, BESIDE
from tests.editors.vscode.programs import EXAMPLES, FACTORIAL, IN_SORT, MERGESORT, PARITY
from tests.stdio_client import position

WORKING = re.compile(r"\bworking\b")
SIZES = pytest.mark.parametrize("size", [BESIDE, BELOW], ids=["beside", "below"])


def shows_sort(panel):
    eventually(lambda: any(re.match(r"sort(\$0)? =", row) for row in panel.rows_in_sight()))


@SIZES
def test_it_keeps_to_the_cursors_function_through_steps_views_and_a_resize(panel, size):
    panel.open(MERGESORT, cursor=IN_SORT, size=size)
    panel.has_in_sight("sort$0 =")
    for _ in range(6):
        panel.press("]")
        shows_sort(panel)
    for view in ["minimal", "lifted", "dropped", "passing"]:
        panel.choose(view)
        shows_sort(panel)
    for width, height in [(380, 400), (1300, 700), (1300, 260)]:
        panel.page.set_viewport_size({"width": width, "height": height})
        panel.page.wait_for_timeout(300)
        panel.has_in_sight("sort$0 =")


def test_it_follows_the_cursor_but_typing_leaves_it_where_it_was_scrolled(panel):
    panel.open(MERGESORT, cursor=IN_SORT, size=BELOW)
    panel.host("moveCursor", position((9, 2)))
    panel.has_in_sight("race$0 =")
    panel.host("moveCursor", position((24, 16)))
    eventually(lambda: any("cons(y, merge(" in row for row in panel.rows_in_sight()))

    panel.find(".listing").evaluate("(listing) => listing.scrollTo(0, 0)")
    panel.write(MERGESORT.replace("onNil", "onEnd"))
    panel.has_in_sight("nil = fun(onEnd")


@SIZES
@pytest.mark.parametrize("name", EXAMPLES)
def test_every_step_has_a_change_in_sight_and_nothing_over_the_text(panel, name, size):
    panel.open(EXAMPLES[name], size=size, step=1)
    while (page := panel.host("page"))["stepCount"] and not page["isResult"]:
        assert panel.shows_a_change(), page["heading"]
        assert panel.explanation.locator("code").all_text_contents() == page["caption"][1::2]
        text, legend = panel.find(".listing").bounding_box(), panel.find(".legend").bounding_box()
        assert text["y"] + text["height"] <= legend["y"] + 0.5
        panel.press("]")


def test_more_changes_leads_through_all_of_them_and_keeps_the_keys(panel):
    panel.open(MERGESORT, cursor=IN_SORT, step=1)
    more, seen = panel.button("↓ More changes below"), []
    assert more.bounding_box()["y"] >= panel.find(".legend").bounding_box()["y"]
    while more.is_visible():
        more.press("Enter")
        panel.page.wait_for_timeout(50)
        seen += panel.rows_in_sight()
    assert any(row.startswith("sorted =") for row in seen)
    panel.button("↑ More above").click()
    panel.press("]")
    panel.is_at(2)


def test_a_fold_hides_only_the_workers_and_opens_by_key(panel):
    panel.open(MERGESORT, cursor=IN_SORT)
    panel.has_in_sight("sort$0 = fun(xs, … 9 workers) ->")
    fold = panel.rows.filter(has_text="sort$0 =").locator(".fold")
    fold.focus()
    panel.press("[")
    panel.press("]")
    expect(panel.rule).to_have_text("Result")
    fold.press("Enter")
    panel.shows("sort$0 = fun(xs, race$1, less$1")


def test_a_note_and_the_source_are_reached_by_keys(panel):
    panel.open(PARITY, cursor=(2, 4))
    panel.press("ArrowDown")
    expect(panel.find(".current")).to_have_text("odd$0")
    panel.press("Shift+ArrowRight", "Shift+ArrowRight")
    expect(panel.find(".current")).to_have_text("even$1")
    expect(panel.find(".note")).to_contain_text("even")
    panel.press("Shift+ArrowLeft")
    assert panel.last_pick() == ((2, 12), False)
    panel.press("Enter")
    assert panel.last_pick() == ((2, 12), True)
    expect(panel.rule).to_have_text("Result")


@pytest.mark.parametrize(
    ("whole", "part"), [("letrec", "let"), ("letrec", "letre"), ("evens(xs)", "evens()")]
)
def test_the_step_comes_back_after_something_is_deleted_and_typed_again(panel, whole, part):
    panel.open(MERGESORT, cursor=IN_SORT, step=3)
    for text in [MERGESORT.replace(whole, part), "1", "", MERGESORT]:
        panel.write(text)
        panel.settle()
    panel.is_at(3)
    panel.has_in_sight("sort$0 =")


def test_a_first_program_is_met_with_no_error_and_no_old_text(panel):
    panel.open("")
    expect(panel.problem).to_have_class(re.compile("calm"))
    expect(panel.problem).not_to_contain_text("error")
    for text in ["letre", "letrec", "letrec\n  f = fun(n) ->"]:
        panel.write(text)
        panel.settle()
    expect(panel.problem).not_to_contain_text("last good text")
    assert panel.text() == panel.explanation.inner_text() == ""


def test_a_late_step_is_dimmed_and_says_so(panel):
    def is_dimmed_until_answered():
        expect(panel.root).to_have_class(WORKING)
        expect(panel.find(".waiting")).to_be_visible()
        for part in [".stage", ".explanation"]:
            expect(panel.find(part)).to_have_css("opacity", "0.5")
        panel.host("hold")
        expect(panel.find(".waiting")).to_be_hidden()
        expect(panel.find(".stage")).to_have_css("opacity", "1")
        panel.host("hold", "lanthorn/expand")

    panel.open(FACTORIAL, view="evaluation", step=-1)
    panel.shows("120")
    panel.host("hold", "lanthorn/expand")
    panel.write(FACTORIAL.replace("(5)", "(4)"))
    is_dimmed_until_answered()
    panel.shows("24")
    panel.button("minimal").click()
    is_dimmed_until_answered()

    panel.host("hold", "lanthorn/stepValue")
    panel.press("]")
    expect(panel.value).to_have_class(WORKING)
    panel.host("hold")
    expect(panel.value).to_have_text("value: 24")


def test_a_run_is_not_shown_under_another_strategy(panel):
    panel.open(PARITY, view="evaluation")
    panel.write(PARITY + ")")
    expect(panel.problem).to_contain_text("last good text")
    expect(panel.find(".stage")).to_have_css("opacity", "0.5")
    panel.root.get_by_label("Run", exact=True).select_option("passing")
    expect(panel.rows).to_have_count(0)
    expect(panel.problem).to_contain_text("error")


def test_a_step_during_an_endless_move_leaves_the_notice_that_time_ran_out(panel):
    panel.open("letrec spin = fun(n) -> spin(add(n, 1)) in spin(0)", view="evaluation")
    panel.host("hold", "lanthorn/expand")
    panel.keys.press("End")
    expect(panel.find(".waiting")).to_be_visible()
    panel.keys.press("]")
    panel.host("hold")
    panel.settle()
    assert panel.host("page")["timedOut"]


def test_a_result_has_its_cost_beside_it(panel):
    panel.open(PARITY)
    expect(panel.cost).to_contain_text("1.5")
    panel.press("]")
    expect(panel.value).to_have_text("value: true")
    expect(panel.cost).to_be_hidden()
