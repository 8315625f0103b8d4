"""The stepper, to the side and under the source."""

import re

from playwright.sync_api import expect

from tests.editors.vscode.code_server import eventually
from tests.editors.vscode.programs import EXAMPLES, PARITY, run

HOSTS = ["python", "wasm"]

TWO_GROUPS = """\
let
  first = letrec up = fun(n) -> up(n) in 1
  second = letrec down = fun(n) -> down(n) in 2
in
  add(first, second)
"""


def chain(groups):
    lines = [f"letrec f{n} = fun(x) -> if eq(x, 0) then {n} else f{n}(0) in\n" for n in range(groups)]
    return "".join(lines) + "f0(1)\n"


def test_the_first_code_action_opens_the_group_under_the_source_ready_for_keys(vscode):
    vscode.open(PARITY)
    vscode.go_to(2, 5)
    assert vscode.code_action("Preview desugaring")[0] == "Preview desugaring"
    inline = vscode.stepper()
    inline.shows(run(PARITY, "desugar"))
    frame, source = inline.frame.bounding_box(), vscode.source.root.bounding_box()
    assert frame["y"] > source["y"] + source["height"] - 1
    assert frame["width"] > 0.95 * source["width"]

    vscode.keys.type("]]")
    inline.is_at(1)
    vscode.keys.press("Escape")
    expect(inline.frame).to_have_count(0)
    expect(vscode.page.locator(".editor-group-container")).to_have_count(1)
    expect(vscode.page.locator(".tab.dirty")).to_have_count(0)


def test_a_lens_shows_its_own_group_as_text_moves_and_another_takes_its_place(vscode):
    def click_lens(which):
        # In one look, as VS Code draws the lenses afresh now and then.
        def corners():
            found = lenses.evaluate_all("(all) => all.map((lens) => lens.getBoundingClientRect().toJSON())")
            return len(found) == 2 and all(box["height"] for box in found) and found

        box = which(eventually(corners), key=lambda box: box["y"])
        vscode.page.mouse.click(box["x"] + 5, box["y"] + 5)

    vscode.open(TWO_GROUPS)
    lenses = vscode.source.lens("Preview")
    click_lens(min)
    inline = vscode.stepper()
    inline.shows("up$0")
    click_lens(max)
    inline.shows("down$0")
    expect(vscode.page.locator(".editor-group-container")).to_have_count(2)

    vscode.source.click("f|irst =")
    vscode.go_to(1, 4)
    vscode.keys.insert_text("\n  zeroth = letrec other = fun(n) -> other(n) in 0")
    vscode.go_to(4, 48)
    vscode.keys.type("345")
    inline.shows("in 2345")
    assert "down$0" in inline.text()
    assert "up$0" not in inline.text()
    eventually(lambda: inline.frame.count() == 0, retry=lambda: vscode.keys.press("Escape"))


def test_it_opens_on_the_result_and_explains_generated_names(vscode):
    side = vscode.preview(PARITY)
    side.shows(run(PARITY, "desugar"))
    expect(side.rule).to_have_text("Result")
    expect(side.value).to_have_text("value: true")
    assert "even$1" in "".join(side.marked("generated"))
    assert "then" not in "".join(side.marked("generated"))
    side.piece("odd$1").hover()
    expect(side.find(".note")).to_contain_text("odd")


def test_it_follows_typing_and_keeps_its_text_while_the_source_is_broken(vscode):
    side = vscode.preview(PARITY)
    vscode.go_to(5, 10)
    vscode.keys.type("7")
    side.shows("even(107)")
    expect(side.value).to_have_text("value: false")

    vscode.keys.type(",")
    expect(side.problem).to_contain_text("error on line 5")
    assert "even(107)" in side.text()
    expect(side.value).to_be_hidden()

    vscode.keys.press("Backspace")
    vscode.keys.type("8")
    side.shows("even(1078)")
    expect(side.problem).to_be_hidden()


def test_the_cursor_marks_its_counterpart_on_either_side(vscode):
    side = vscode.preview(PARITY.replace("even(10)", "let 𝑥 = 10 in even(mul(𝑥, 321))"))
    vscode.source.click("3|21")
    eventually(lambda: side.marked("linked") == ["321"])
    vscode.source.click("let|rec")
    eventually(lambda: side.marked("linked") == vscode.source.marked("linked") == [])
    side.piece("false").click()
    eventually(lambda: vscode.source.marked("linked") == ["false"])

    # VS Code learns only a moment later that a frame has taken the focus.
    expect(vscode.page.locator(".editor-group-container.active .tab.active")).to_contain_text("Preview")
    vscode.command("View: Close Editor")
    eventually(lambda: vscode.source.marked("linked") == [])


def test_every_step_of_primes_fits_shows_its_change_and_has_the_same_value(vscode):
    side = vscode.preview(EXAMPLES["primes"])
    side.button("Step").click()
    side.is_at(0)
    side.shows(EXAMPLES["primes"])
    last = int(side.count.inner_text().split()[-1])
    caption = side.find(".heading").bounding_box()
    for step in range(1, last + 1):
        vscode.keys.press("]")
        side.is_at(step)
        expect(side.value).to_have_text("value: 29")
        assert side.shows_a_change()
        assert side.wrapped_lines() == []
        assert "`" not in side.explanation.inner_text()
        assert side.find(".heading").bounding_box()["y"] == caption["y"]
        eventually(lambda: vscode.source.marked("replaced"))
    vscode.keys.press("]")
    expect(side.rule).to_have_text("Result")
    eventually(lambda: side.marked("changed") == vscode.source.marked("replaced") == [])

    folds = side.find(".fold")
    folded, rows = folds.count(), side.rows.count()
    folds.first.click()
    expect(folds).to_have_count(folded - 1)
    assert side.rows.count() > rows


def test_keys_and_commands_move_by_step_and_by_group(vscode):
    side = vscode.preview(EXAMPLES["primes"])
    vscode.keys.press("Alt+]")
    side.is_at(0)
    vscode.command("Lanthorn: Next Step")
    side.is_at(1)
    expect(side.explanation).to_contain_text("count_down")
    side.button("Back").click()
    side.is_at(0)
    vscode.keys.type("}}")
    expect(side.explanation).to_contain_text("nth_prime")
    second_group = side.step()
    vscode.command("Lanthorn: Previous Step")
    side.is_at(second_group - 1)
    expect(vscode.page.locator(".tab.dirty")).to_have_count(0)


def test_the_text_is_laid_out_again_when_the_pane_changes_width(vscode):
    side = vscode.preview(EXAMPLES["mergesort"])
    narrow = side.rows.count()
    vscode.keys.press("Control+b")
    eventually(lambda: side.rows.count() < narrow)
    vscode.keys.press("Control+b")
    eventually(lambda: side.rows.count() == narrow)


def test_a_change_far_down_a_long_program_is_scrolled_to_on_both_sides(vscode):
    side = vscode.preview(chain(150))
    side.button("Step").click()
    side.is_at(0)
    vscode.keys.press("]")
    side.is_at(1)
    assert side.shows_a_change()
    eventually(lambda: vscode.source.marked("replaced"))
    vscode.keys.type("}}}}}}")
    eventually(lambda: side.step() > 12)
    eventually(lambda: side.marked("changed") and vscode.source.marked("replaced"))


def test_buttons_and_the_command_switch_the_view(vscode):
    side = vscode.preview(PARITY)
    for view, command in [
        ("minimal", ["desugar", "--strategy", "minimal"]),
        ("fixpoint", ["desugar", "--strategy", "fixpoint"]),
        ("lifted", ["lift"]),
    ]:
        side.button(view).click()
        expect(side.root).to_have_attribute("data-view", view)
        side.unfold()
        side.shows(run(PARITY, *command))
        expect(side.button(view)).to_have_attribute("aria-pressed", "true")
    vscode.command("Lanthorn: Choose View")
    # On a busy machine, the preview takes the focus back only once the list is up.
    question = vscode.page.get_by_placeholder("Now showing lifted")
    expect(question).to_be_visible()
    side.button("lifted").focus()
    expect(question).not_to_be_focused()
    vscode.choose("lambda")
    side.shows(run(PARITY, "lambda"))


def test_marks_have_an_outline_in_a_high_contrast_theme(vscode):
    side = vscode.preview(PARITY)
    vscode.use_theme("Default High Contrast")
    side.button("Back").click()
    orange = "rgb(243, 133, 24)"
    expect(side.find(".row .changed").first).to_have_css("border-top-color", orange)
    mark = vscode.source.root.locator(".view-overlays [class*=TextEditorDecoration]").first
    expect(mark).to_have_css("border-top-color", orange)


def test_a_program_with_no_letrec_says_so(vscode):
    side = vscode.preview(EXAMPLES["knot"])
    expect(side.explanation).to_contain_text("no letrec")
    expect(side.button("Step")).to_have_attribute("aria-disabled", "true")


def test_output_that_is_too_large_is_refused_and_another_view_can_be_chosen(vscode):
    functions = "".join(f"  f{n} = fun(x) -> x\n" for n in range(400))
    vscode.open(f"letrec\n{functions}in\n  f0(1)\n")
    vscode.command("Lanthorn: Preview Desugaring to the Side")
    side = vscode.stepper()
    expect(side.problem).to_contain_text("minimal")
    side.button("minimal").click()
    side.shows("f1 = fun(x) -> x")


def test_one_preview_follows_the_active_file(vscode):
    side = vscode.preview(PARITY)
    side.button("minimal").click()
    vscode.open(TWO_GROUPS)
    side.shows("add(first, second)")
    expect(side.button("minimal")).to_have_attribute("aria-pressed", "true")
    vscode.command("Lanthorn: Preview Desugaring to the Side")
    vscode.open("notes", "other.txt")
    expect(vscode.page.locator(".editor-group-container")).to_have_count(2)
    expect(vscode.page.locator("iframe.webview")).to_have_count(1)
    side.shows("add(first, second)")


def test_it_keeps_its_step_through_save_as_a_rename_and_a_reload(vscode):
    def still_follows(name, digit):
        expect(vscode.page.locator(".tab", has_text=f"Preview {name}")).to_be_visible()
        vscode.source.click("i|n")
        vscode.go_to(5, 8)
        vscode.keys.type(digit)
        side.shows(f"even({digit}")
        side.is_at(2)
        vscode.keys.press("Control+s")
        expect(vscode.page.locator(".tab.dirty")).to_have_count(0)

    side = vscode.preview(PARITY)
    for _ in range(3):
        vscode.keys.press("Alt+]")
    side.is_at(2)

    vscode.command("File: Save As...")
    box = vscode.page.locator(".quick-input-box input")
    expect(box).to_have_value(re.compile(r"\.lanthorn$"))
    box.fill(str(vscode.server.workspace / "copy.lanthorn"))
    vscode.keys.press("Enter")
    still_follows("copy.lanthorn", "2")

    vscode.command("File: Reveal Active File in Explorer View")
    expect(vscode.page.locator(".explorer-folders-view .focused.selected")).to_have_text("copy.lanthorn")
    vscode.keys.press("F2")
    vscode.page.locator(".explorer-folders-view input").fill("renamed.lanthorn")
    vscode.keys.press("Enter")
    still_follows("renamed.lanthorn", "3")

    with vscode.page.expect_navigation():
        vscode.command("Developer: Reload Window")
    still_follows("renamed.lanthorn", "4")
