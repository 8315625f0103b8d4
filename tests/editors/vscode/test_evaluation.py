"""The preview's evaluation view."""

from playwright.sync_api import expect

from tests.editors.vscode.code_server import eventually
from tests.editors.vscode.programs import EXAMPLES, PARITY

HOSTS = ["python", "wasm"]


def watch(vscode, program):
    vscode.open(program)
    vscode.command("Lanthorn: Step Through Evaluation")
    side = vscode.stepper()
    side.is_at(0)
    return side


def test_it_steps_on_back_over_and_to_the_end(vscode):
    side = watch(vscode, "let square = fun(x) -> mul(x, x) in\nadd(square(add(1, 2)), 100)\n")
    side.button("Step").click()
    eventually(lambda: side.marked("changed") == vscode.source.marked("reduced") == ["add(1, 2)"])
    vscode.keys.press("]")
    eventually(lambda: side.marked("changed") == ["square(3)"])
    call = side.step()
    side.button("Over").click()
    side.shows("add(9, 100)")
    side.is_at(call + 2)
    side.button("Back").click()
    side.shows("add(mul(3, 3), 100)")
    vscode.keys.press("End")
    eventually(lambda: side.text().strip() == "109")
    expect(side.button("Step")).to_have_attribute("aria-disabled", "true")


def test_it_runs_to_the_cursor(vscode):
    side = watch(vscode, EXAMPLES["primes"])
    vscode.source.click("a|dd(n, 1)")
    side.button("To cursor").click()
    eventually(lambda: side.marked("changed") == ["add(2, 1)"])
    assert side.shows_a_change()
    eventually(lambda: vscode.source.marked("reduced") == ["add(n, 1)"])


def test_it_runs_a_desugaring_and_skips_dull_steps(vscode):
    def after_six_moves():
        side.button("First step").click(force=True)
        side.is_at(0)
        for _ in range(6):
            before = side.step()
            vscode.keys.press("]")
            eventually(lambda before=before: side.step() > before)
        return side.step()

    side = watch(vscode, PARITY)
    side.root.get_by_label("Run", exact=True).select_option("passing")
    side.shows("even$0")
    assert after_six_moves() == 6
    side.root.get_by_label("Skip dull steps").check()
    assert after_six_moves() > 6


def test_an_endless_program_is_stepped_and_an_error_is_the_last_step(vscode):
    side = watch(vscode, "letrec spin = fun(n) -> spin(add(n, 1)) in spin(0)")
    side.button("To the end").click()
    eventually(lambda: side.step() > 100)
    far = side.step()
    side.button("Back").click()
    side.is_at(far - 1)

    vscode.open("add(1,\nmul(2, eq(0, 0)))")
    side.shows("mul(2, eq(0, 0))")
    side.button("To the end").click()
    expect(side.explanation).to_contain_text("Expected number: true")
    eventually(lambda: vscode.source.marked("reduced") == ["eq(0, 0)"])
