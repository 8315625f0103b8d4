"""The merge sort on a small screen, with the cursor in `sort`."""

import re
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from tests.editors.vscode.code_server import eventually
from tests.editors.vscode.programs import MERGESORT, PARITY


@pytest.fixture
def laptop(vscode):
    size = vscode.page.viewport_size
    vscode.page.set_viewport_size({"width": 1366, "height": 768})
    yield vscode
    vscode.page.set_viewport_size(size)


@pytest.fixture
def in_sort(laptop):
    laptop.open(MERGESORT)
    laptop.go_to(30, 11)
    return laptop


def cursor_is_at(vscode, line, column):
    expect(vscode.page.locator("[id='status.editor.selection']")).to_contain_text(f"Ln {line}, Col {column}")


def test_the_preview_under_the_source_opens_on_sort_and_follows_the_cursor(in_sort):
    in_sort.code_action("Preview desugaring")
    inline = in_sort.stepper()
    inline.has_in_sight("sort$0 =")
    in_sort.source.shows("sort = fun(xs) ->")
    for step in range(4):
        in_sort.keys.press("]")
        inline.is_at(step)
        inline.has_in_sight("sort$0 =" if step else "sort =")
        in_sort.source.shows("sort = fun(xs) ->")
    in_sort.source.click("merge(s|ort(evens")
    in_sort.go_to(13, 12)
    inline.has_in_sight("less$0 =")
    inline.is_at(3)


def test_the_side_preview_keeps_its_step_while_rec_is_deleted_and_typed_again(in_sort):
    in_sort.keys.press("Control+k")
    in_sort.keys.press("v")
    side = in_sort.stepper()
    side.has_in_sight("sort$0 =")
    for _ in range(3):
        in_sort.keys.press("Alt+]")
    side.is_at(2)
    in_sort.go_to(8, 9)
    for _ in "rec":
        in_sort.keys.press("Backspace")
    expect(side.rule).to_have_text("No steps")
    in_sort.keys.type("rec")
    expect(side.problem).to_be_hidden()
    side.is_at(2)


def test_a_step_scrolls_the_source_to_its_change_but_not_sideways(in_sort):
    in_sort.command("Lanthorn: Preview Desugaring to the Side")
    side = in_sort.stepper()
    side.button("lifted").click()
    side.settle()
    in_sort.keys.type("]]")
    side.is_at(1)
    eventually(lambda: in_sort.source.marked("replaced"))
    margin = in_sort.source.root.locator(".margin").bounding_box()
    assert in_sort.source.point("|cons = fun")[0] > margin["x"] + margin["width"]


def test_evaluation_takes_the_keys_and_enter_goes_back_to_the_source(in_sort):
    in_sort.command("Lanthorn: Step Through Evaluation")
    side = in_sort.stepper()
    side.is_at(0)
    in_sort.keys.press("c")
    eventually(lambda: side.step() > 0)
    eventually(lambda: in_sort.source.marked("reduced") == ["isNil(xs)"])
    expect(in_sort.page.locator(".tab.dirty")).to_have_count(0)

    side.button("passing").click()
    side.has_in_sight("sort$0 =")
    side.find(".listing").focus()
    in_sort.keys.press("ArrowDown")
    expect(side.find(".note")).to_contain_text("sort")
    in_sort.keys.press("Enter")
    cursor_is_at(in_sort, 29, 5)
    expect(in_sort.source.root).to_have_class(re.compile(r"\bfocused\b"))


def test_a_late_step_is_dimmed_and_leaves_no_mark_in_the_source(in_sort):
    in_sort.command("Lanthorn: Step Through Evaluation")
    side = in_sort.stepper()
    side.is_at(0)
    in_sort.keys.press("c")
    eventually(lambda: in_sort.source.marked("reduced") == ["isNil(xs)"])
    with in_sort.server.language_servers_paused():
        in_sort.keys.press("[")
        expect(side.find(".waiting")).to_be_visible()
        expect(side.find(".stage")).to_have_css("opacity", "0.5")
        eventually(lambda: not in_sort.source.marked("reduced"))
    expect(side.find(".waiting")).to_be_hidden()
    in_sort.keys.press("]")
    eventually(lambda: in_sort.source.marked("reduced") == ["isNil(xs)"])


def test_a_closure_leads_to_its_fun_and_the_picture_is_saved(laptop):
    laptop.open(PARITY)
    laptop.command("Lanthorn: Show Closures")
    side = laptop.stepper()
    side.box("odd").click()
    eventually(lambda: "".join(laptop.source.marked("linked")).startswith("fun(n) -> if eq(n, 0) then false"))
    laptop.keys.press("b")
    expect(side.find("figure:visible")).to_have_count(2)

    side.button("Save as SVG").click()
    box = laptop.page.locator(".quick-input-box input")
    expect(box).to_have_value(re.compile(r"closures.*\.svg$"))
    file = laptop.server.workspace / "knot.svg"
    box.fill(str(file))
    box.press("Enter")
    eventually(lambda: file.exists() and file.read_text().endswith("</svg>\n"))
    assert "odd$0" in [text.text for text in ElementTree.parse(file).iterfind(".//{*}text")]
