"""The live view of the desugaring."""

from playwright.sync_api import expect

from tests.editors.vscode.code_server import eventually
from tests.editors.vscode.programs import PARITY, run

TWO_GROUPS = """\
let
  first = letrec up = fun(n) -> up(n) in 1
  second = letrec down = fun(n) -> down(n) in 2
in
  add(first, second)
"""


def open_to_side(vscode, program=PARITY):
    vscode.open(program)
    vscode.page.get_by_role("button", name="Preview Desugaring to the Side").click()
    expect(vscode.side.lens("passing")).to_be_visible()
    return vscode.side


def test_the_code_action_peeks_under_the_group_and_changes_nothing(vscode):
    vscode.open(PARITY)
    vscode.go_to(2, 5)
    vscode.code_action("Preview desugaring")
    vscode.peek.shows(run(PARITY, "desugar"))
    assert vscode.peek.point("even$0")[1] > vscode.source.point("even(10)")[1]
    expect(vscode.page.locator(".tab.dirty")).to_have_count(0)

    vscode.peek.lens("Step").click()
    vscode.peek.shows("Step 1 of")


def test_a_peek_from_a_lens_follows_its_own_group_as_text_moves(vscode):
    vscode.open(TWO_GROUPS)
    lenses = vscode.source.lens("Preview")
    expect(lenses).to_have_count(2)
    max(lenses.all(), key=lambda lens: lens.bounding_box()["y"]).click()
    vscode.peek.shows("down$0")

    vscode.source.click("f|irst =")
    vscode.go_to(1, 4)
    vscode.keys.insert_text("\n  zeroth = letrec other = fun(n) -> other(n) in 0")
    vscode.go_to(4, 48)
    vscode.keys.type("345")
    vscode.peek.shows("in 2345")
    assert "down$0" in vscode.peek.text()
    assert "up$0" not in vscode.peek.text()


def test_the_side_view_is_coloured_read_only_and_dims_generated_code(vscode):
    side = open_to_side(vscode)
    side.shows(run(PARITY, "desugar"))
    eventually(lambda: side.style("even$1").get("opacity", 1) < 1)
    eventually(lambda: side.style("then").get("colour") != side.style("10").get("colour"))
    assert side.style("then")["opacity"] == 1

    side.hover("o|dd$1", "odd")
    side.click("1|0)")
    vscode.keys.type("x")
    expect(vscode.page.locator(".monaco-editor-overlaymessage")).to_contain_text("read-only")
    expect(side.errors).to_have_count(0)


def test_the_side_view_follows_typing_and_keeps_its_text_while_the_source_is_broken(vscode):
    side = open_to_side(vscode)
    vscode.go_to(5, 10)
    vscode.keys.type("7")
    side.shows("even(107)")

    vscode.keys.type(",")
    eventually(lambda: "The source has errors" in side.notice())
    assert "even(107)" in side.text()

    vscode.keys.press("Backspace")
    vscode.keys.type("8")
    side.shows("even(1078)")
    eventually(lambda: "The source has errors" not in side.notice())


def test_the_cursor_marks_its_counterpart_on_either_side(vscode):
    side = open_to_side(vscode, PARITY.replace("even(10)", "let 𝑥 = 10 in even(mul(𝑥, 321))"))
    vscode.source.click("3|21")
    eventually(lambda: side.linked() == ["321"])
    vscode.source.click("let|rec")
    eventually(lambda: side.linked() == vscode.source.linked() == [])
    side.click("fa|lse")
    eventually(lambda: vscode.source.linked() == ["false"])

    vscode.command("View: Close Editor")
    eventually(lambda: vscode.source.linked() == [])


def test_buttons_and_keys_step_through_the_rules(vscode):
    side = open_to_side(vscode)
    side.lens("Step").click()
    side.shows("Step 1 of 3")
    eventually(lambda: "even$1" in "".join(side.changed()))
    assert "then" not in "".join(side.changed())
    eventually(lambda: side.style("even$1").get("opacity") == 1)

    side.click("fa|lse")
    vscode.keys.press("]")
    side.shows("Step 2 of 3")
    vscode.page.get_by_role("button", name="Previous Step").click()
    side.shows("Step 1 of 3")
    side.lens("Back").click()
    eventually(lambda: "Step" not in side.text() and side.changed() == [])


def test_buttons_switch_the_view(vscode):
    side = open_to_side(vscode)
    for view, command in [
        ("minimal", ["desugar", "--strategy", "minimal"]),
        ("fixpoint", ["desugar", "--strategy", "fixpoint"]),
        ("lifted", ["lift"]),
        ("lambda", ["lambda"]),
    ]:
        side.lens(view).click()
        side.shows(run(PARITY, *command))
        expect(side.lens(view).locator(".codicon-circle-filled")).to_be_visible()


def test_output_that_is_too_large_is_refused_and_another_view_can_be_chosen(vscode):
    functions = "".join(f"  f{n} = fun(x) -> x\n" for n in range(400))
    side = open_to_side(vscode, f"letrec\n{functions}in\n  f0(1)\n")
    eventually(lambda: "minimal" in side.text())
    side.lens("minimal").click()
    side.shows("f1 = fun(x) -> x")
