"""The server's features, as they appear in VS Code."""

import re

from playwright.sync_api import expect

from tests.editors.vscode.code_server import eventually
from tests.editors.vscode.programs import MERGESORT, PARITY, run
from tests.editors.vscode.workbench import FOCUSED

HOSTS = ["python", "wasm"]


def test_a_shadowing_name_is_marked_until_it_is_mended(vscode):
    vscode.open(PARITY)
    vscode.go_to(3, 14)
    vscode.keys.type(", even")
    expect(vscode.source.errors).to_have_count(1)
    vscode.source.hover("n, e|ven)", "Already defined: even")
    vscode.keys.type("2")
    expect(vscode.source.errors).to_have_count(0)


def test_hover_on_letrec_shows_the_desugaring(vscode):
    vscode.open(PARITY)
    vscode.source.hover("let|rec", "even$0 = fun(n, even$1, odd$1)")


def test_desugar_rewrites_in_place_and_keeps_crlf(vscode):
    vscode.open(PARITY.replace("\n", "\r\n"))
    vscode.code_action("Desugar")
    eventually(lambda: "letrec" not in vscode.source.text())
    text = vscode.saved_text()
    assert text.count("\n") == text.count("\r\n")
    assert "$" not in text
    assert run(text) == "true"


def test_an_untitled_document_is_checked_and_closing_it_clears_its_errors(vscode):
    problems = vscode.page.locator("[id='status.problems']")
    language = vscode.page.locator("[id='status.editor.mode']")
    vscode.command("File: New Untitled Text File")
    expect(vscode.source.root).to_have_class(FOCUSED)
    language.click()
    vscode.page.get_by_placeholder("Select Language Mode").fill("Lanthorn")
    vscode.choose("Lanthorn")
    expect(language).to_have_text("Lanthorn")
    expect(vscode.source.root).to_have_class(FOCUSED)
    vscode.keys.type("let 𝑥 = 1 in add(𝑥, nope)")
    vscode.source.hover("n|ope", "Not in scope: nope")
    expect(problems).to_have_text(re.compile(r"^\s*1\s"))
    vscode.command("View: Revert and Close Editor")
    expect(problems).to_have_text(re.compile(r"^\s*0\s"))


def test_semantic_colours_tell_a_parameter_from_a_variable_and_a_function(vscode):
    rules = {"parameter": "#010101", "variable": "#020202", "function.recursive": "#030303"}
    vscode.configure({"editor.semanticTokenColorCustomizations": {"rules": rules}})
    vscode.open("letrec k = 1 f = fun(n) -> f(n) in k")
    wanted = ["rgb(1, 1, 1)", "rgb(2, 2, 2)", "rgb(3, 3, 3)"]
    eventually(lambda: [vscode.source.style(name).get("colour") for name in "nkf"] == wanted)


def test_inlay_hints_follow_their_settings(vscode):
    vscode.open("let twice = fun(amount) -> fun(x) -> mul(x, amount) in twice(21)")
    eventually(lambda: vscode.source.inlay_hints().count("amount") == 1)
    vscode.configure({"lanthorn.inlayHints.parameterNames": True})
    eventually(lambda: vscode.source.inlay_hints().count("amount") == 2)


def test_rename(vscode):
    vscode.open(PARITY)
    vscode.go_to(3, 4)
    box = vscode.page.locator(".rename-box input")
    eventually(box.is_visible, retry=lambda: vscode.keys.press("F2"))
    box.fill("uneven")
    vscode.keys.press("Enter")
    vscode.source.shows(PARITY.replace("odd", "uneven"))


def test_format_honours_the_width(vscode):
    program = PARITY.replace(" = ", "=")
    vscode.configure({"lanthorn.format.width": 40})
    vscode.open(program)
    narrow = run(program, "fmt", "--width", "40")
    eventually(
        lambda: vscode.source.text().strip() == narrow, retry=lambda: vscode.command("Format Document")
    )


def test_format_selection_leaves_the_other_lines_alone(vscode):
    vscode.open("let\n  a=add(1,2)\n      b=add(3,4)\nin\n  mul(a,b)\n")
    vscode.source.hover("mul(|a", "3")
    vscode.go_to(3, 1)
    vscode.keys.press("Shift+End")
    vscode.command("Format Selection")
    eventually(lambda: vscode.saved_text() == "let\n  a=add(1,2)\n  b = add(3, 4)\nin\n  mul(a,b)\n")


def test_pasted_lines_are_indented_to_fit(vscode):
    odds = "    odds = fun(xs) -> if isNil(xs) then nil else evens(rest(xs))\n"
    start, end = MERGESORT.index("    evens = "), MERGESORT.index(odds) + len(odds)
    vscode.open(MERGESORT[:start] + MERGESORT[end:])
    vscode.go_to(26, 1)
    expect(vscode.source.errors).to_have_count(2)
    vscode.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    flush_left = "".join(line.lstrip() for line in MERGESORT[start:end].splitlines(keepends=True))
    vscode.page.evaluate("(text) => navigator.clipboard.writeText(text)", flush_left)
    vscode.keys.press("Control+v")
    vscode.source.shows("evens = fun(xs)")
    eventually(lambda: "\n    odds" in vscode.source.text())
    assert vscode.saved_text() == MERGESORT


def test_typing_replaces_the_body_of_a_function_that_a_fix_has_created(vscode):
    vscode.open("let a = 20 in double(a)")
    expect(vscode.source.errors).to_have_count(1)
    vscode.go_to(1, 17)
    vscode.code_action("Create function")
    expect(vscode.page.locator("[id='status.editor.selection']")).to_contain_text("4 selected")
    vscode.keys.type("12345")
    eventually(lambda: "12345" in vscode.source.inlay_hints())


def test_a_quick_fix_mends_a_misspelt_name(vscode):
    vscode.open("let total = 1 in totl")
    expect(vscode.source.errors).to_have_count(1)
    vscode.go_to(1, 19)
    vscode.code_action("total")
    vscode.source.shows("in total")


def test_a_refactoring_is_applied(vscode):
    vscode.open("let a = 1 b = 2 in add(a, b)")
    vscode.go_to(1, 11)
    vscode.code_action("Inline")
    vscode.source.shows("let a = 1 in add(a, 2)")


def test_extract_starts_a_rename_of_its_new_name(vscode):
    vscode.open("add(1,\nmul(2, 3)\n)\n")
    vscode.go_to(2, 1)
    vscode.keys.press("Shift+End")
    vscode.code_action("Extract to a binding")
    expect(vscode.page.locator(".rename-box input")).to_be_focused()
    vscode.keys.type("product\n")
    vscode.source.shows("let product = mul(2, 3) in add(1, product)")


def test_lifting_an_anonymous_function_starts_a_rename(vscode):
    vscode.open("let\n  adder = fun(n) -> fun(x) -> add(x, n)\nin\n  adder(1)\n")
    vscode.go_to(2, 22)
    vscode.code_action("Lift this function")
    expect(vscode.page.locator(".rename-box input")).to_be_focused()
    vscode.keys.type("plus\n")
    vscode.source.shows("plus = fun(")
    assert vscode.source.text().count("plus") == 2


def test_the_light_bulb_offers_to_desugar_only_on_the_keyword(vscode):
    def offered_at(line, column):
        vscode.go_to(line, column)
        menu = vscode.page.locator(".action-widget .monaco-list-row.action .title")
        bulb = vscode.source.root.locator("[class*=codicon-light-bulb], [class*=codicon-gutter-lightbulb]")
        cursor = vscode.source.root.locator(".cursor").first

        def is_by_the_cursor():
            tops = bulb.evaluate_all("bulbs => bulbs.map(bulb => bulb.getBoundingClientRect().top)")
            box = cursor.bounding_box()
            return tops and all(abs(top - box["y"]) < 2.5 * box["height"] for top in tops)

        # The earlier bulb stays a while, and VS Code shows no new one while that one's menu is open.
        eventually(is_by_the_cursor)
        eventually(menu.count, retry=lambda: bulb.first.click())
        titles = menu.all_inner_texts()
        vscode.keys.press("Escape")
        return titles

    vscode.open(PARITY)
    on_keyword = offered_at(1, 3)
    assert on_keyword[0] == "Preview desugaring"
    assert len([title for title in on_keyword if title.startswith("Desugar")]) == 3
    assert offered_at(5, 9) == ["Preview desugaring"]
