"""The merge sort on a phone, on a projector and in a frame."""

import pytest
from playwright.sync_api import expect

from tests.editors.web.playground import EXAMPLES, PHONE, link_to

CONTROLS = ":is(button, select, textarea):visible:not(.monaco-editor *, .listing *)"


def check_controls(page):
    assert page.evaluate("document.documentElement.scrollHeight") <= PHONE["height"]
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    for control in page.locator(CONTROLS).all():
        control.scroll_into_view_if_needed()  # The views are a row that scrolls.
        box = control.bounding_box()
        assert min(box["width"], box["height"]) >= 44, control.inner_text()
        expect(control).to_be_in_viewport(ratio=0.98)


def test_on_a_phone(phone):
    page = phone.visit().page
    phone.choose("mergesort")
    assert phone.lines_in_sight(phone.source) >= 18
    check_controls(page)

    phone.lines.get_by_text("letrec").tap()
    phone.type(" ")
    phone.button("Undo the last edit").tap()
    phone.expect_text(EXAMPLES["mergesort"])
    phone.wait_for_python().button("Refactor").tap()
    titles = page.locator(".action-widget .monaco-list-row.action .title")
    expect(titles.filter(has_text="fixpoint")).to_be_in_viewport(ratio=1)
    assert titles.evaluate_all("all => all.every((it) => it.scrollWidth <= it.clientWidth)")
    phone.press("Escape")

    phone.button("Stepper").tap()
    phone.button("Step").tap()
    phone.button("Step").tap()
    expect(phone.stepper).to_contain_text("Step 1 of")
    expect(phone.stepper.locator(".listing .changed").locator("visible=true")).not_to_have_count(0)
    assert phone.lines_in_sight(phone.stepper) >= 14
    check_controls(page)

    phone.button("Compare").tap()
    assert min(phone.lines_in_sight(phone.stepper), phone.lines_in_sight(phone.second)) >= 6
    phone.button("Source").tap()
    phone.button("Help").tap()
    expect(page.locator("#help-title")).to_be_in_viewport()
    assert page.locator("#help").evaluate("it => it.scrollTop") == 0


@pytest.mark.parametrize("width, height, lines", [(1280, 720, 19), (853, 480, 12)], ids=["100%", "150%"])
def test_compare_on_a_projector(playground, width, height, lines):
    playground.page.set_viewport_size({"width": width, "height": height})
    playground.choose("mergesort")
    playground.button("Compare").click()
    for pane in [playground.stepper, playground.second]:
        assert playground.lines_in_sight(pane) >= lines


def test_the_source_can_be_resized_and_hidden(playground):
    divider = playground.page.get_by_role("separator", name="Width of the source")
    divider.hover()
    playground.page.mouse.down()
    playground.page.mouse.move(400, 400)
    playground.page.mouse.up()
    assert playground.source.bounding_box()["width"] == pytest.approx(400, abs=2)
    divider.press("ArrowRight")
    assert playground.source.bounding_box()["width"] > 450
    divider.dblclick()
    assert playground.source.bounding_box()["width"] == pytest.approx(720, abs=2)
    playground.button("Source").click()
    assert playground.stepper.bounding_box()["width"] == 1440


def test_the_cursor_stays_in_sight_when_the_source_narrows(playground):
    playground.page.set_viewport_size({"width": 1280, "height": 720})
    playground.choose("mergesort")
    playground.lines.click(position={"x": 0, "y": 0})
    playground.press("Control+Home", *["ArrowDown"] * 31)
    sort = playground.lines.get_by_text("sort = fun(xs)")
    expect(sort).to_be_in_viewport()
    playground.button("Compare").click()
    expect(playground.second.locator(".row").first).to_be_visible()
    expect(sort).to_be_in_viewport()


def test_in_a_frame_of_the_documented_size(fresh):
    fresh.page.set_viewport_size({"width": 700, "height": 520})
    fresh.visit("?embed" + link_to(EXAMPLES["mergesort"])).button("Run").click()
    expect(fresh.result).to_contain_text("⇒")
    assert fresh.lines_in_sight(fresh.source) >= 20
    assert fresh.lines_in_sight(fresh.stepper) >= 15
