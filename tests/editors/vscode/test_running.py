from playwright.sync_api import expect

from tests.editors.vscode.code_server import eventually

HOSTS = ["python", "wasm"]
ENDLESS = "letrec spin = fun(n) -> spin(n) in spin(0)"


def test_the_lens_runs_the_program(vscode):
    vscode.open("mul(111, 111)")
    vscode.source.lens("Run").click()
    vscode.notification("12321")


def test_the_command_runs_unsaved_text_and_reports_an_error(vscode):
    vscode.open("add(1, 2)")
    vscode.keys.press("Control+a")
    vscode.keys.type("add(1, true)")
    vscode.command("Lanthorn: Run Program")
    vscode.notification("Expected number: true")


def test_a_run_can_be_cancelled(vscode):
    vscode.configure({"lanthorn.run.timeoutSeconds": 600})
    vscode.open(ENDLESS)
    vscode.page.get_by_role("button", name="Run Program").click()
    cancel = vscode.page.locator(".notification-toast", has_text="Running").get_by_role(
        "button", name="Cancel"
    )
    cancel.click()
    vscode.notification("ancelled")
    expect(cancel).to_have_count(0)


def test_an_edit_cancels_a_run(vscode):
    vscode.configure({"lanthorn.run.timeoutSeconds": 600})
    vscode.open(ENDLESS)
    vscode.page.get_by_role("button", name="Run Program").click()
    running = vscode.page.locator(".notification-toast", has_text="Running")
    expect(running).to_be_visible()
    vscode.source.click("spin(|0)")
    vscode.keys.type("1")
    expect(running).to_have_count(0)
    vscode.notification("the program was edited")


def test_an_endless_program_says_that_it_gave_no_value(vscode):
    vscode.open(ENDLESS)
    eventually(lambda: "no value in" in vscode.source.inlay_hints())


def test_hover_shows_the_values_of_the_live_run(vscode):
    vscode.open("let\n  area = mul(111, 111)\n  twice = fun(x) -> add(x, x)\nin\n  twice(twice(area))\n")
    vscode.source.hover("a|rea =", "12321")
    vscode.source.hover("fun(|x)", "24642")


def test_a_selection_is_evaluated_from_the_palette_and_from_the_context_menu(vscode):
    vscode.open("let side = 111 in\nadd(\nmul(side, side)\n,\nsub(side, 12)\n)\n")
    vscode.go_to(3, 1)
    vscode.keys.press("Shift+End")
    vscode.command("Lanthorn: Evaluate Selection")
    vscode.notification("12321")
    vscode.command("Notifications: Clear All Notifications")
    vscode.source.click("s|ub(side")
    vscode.go_to(5, 1)
    vscode.keys.press("Shift+End")
    vscode.page.mouse.click(*vscode.source.point("s|ub(side"), button="right")
    # The menu ignores a click that comes at once.
    vscode.page.get_by_role("menuitem", name="Evaluate Selection").click(delay=300)
    vscode.notification("99")


def test_the_value_is_shown_as_one_types_until_it_is_turned_off(vscode):
    vscode.open("mul(6, 7)")
    eventually(lambda: "42" in vscode.source.inlay_hints())
    vscode.go_to(1, 6)
    vscode.keys.type("0")
    eventually(lambda: "420" in vscode.source.inlay_hints())
    vscode.configure({"lanthorn.inlayHints.value": False})
    eventually(lambda: vscode.source.inlay_hints() == "")
