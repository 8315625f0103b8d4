from playwright.sync_api import expect

from tests.editors.vscode.code_server import eventually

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
    cancel = vscode.notification("Running").get_by_role("button", name="Cancel")
    cancel.click()
    vscode.notification("ancelled")
    expect(cancel).to_have_count(0)


def test_the_value_is_shown_as_one_types_until_it_is_turned_off(vscode):
    vscode.open("mul(6, 7)")
    eventually(lambda: "42" in vscode.source.inlay_hints())
    vscode.go_to(1, 6)
    vscode.keys.type("0")
    eventually(lambda: "420" in vscode.source.inlay_hints())
    vscode.configure({"lanthorn.inlayHints.value": False})
    eventually(lambda: vscode.source.inlay_hints() == "")
