"""Helix at factory settings, with only what `make helix` installs."""

import re

import pytest

from tests.editors.nvim.driver import PARITY, PRIMES

TWO_GROUPS = "let\n  a = letrec f = fun() -> f() in 1\n  b = letrec g = fun() -> g() in 2\nin add(a, b)\n"
ERROR_COUNT = re.compile(r"● \d+ +1 sel")
PREVIEW_FILE = "program.desugared.lanthorn"
PREVIOUS_ENTRY = "\x10"


def with_server(helix, text):
    """The count of errors comes and goes, so the server has the text."""
    editor = helix(text)
    editor.type("i?<Esc>")
    editor.until(lambda screen: ERROR_COUNT.search(screen))
    editor.type("ugg")
    editor.until(lambda screen: not ERROR_COUNT.search(screen))
    return editor


def preview_from_the_menu(editor):
    """Helix sorts code actions by kind, and the preview comes last."""
    editor.type(" a")
    editor.sees("Preview desugaring")
    editor.type(PREVIOUS_ENTRY + "<CR>")


def test_keywords_functions_variables_and_numbers_have_four_colours(helix):
    editor = helix(PRIMES)
    editor.sees("nth_prime(10)")
    keyword, function, variable, number = (
        editor.cell(text).fg for text in ("then", "divides", "gap) ->", "10)")
    )
    assert len({keyword, function, variable, number}) == 4
    assert (editor.cell("fun(").fg, editor.cell("nth_prime(10)").fg) == (keyword, function)


def test_an_error_shows_with_its_message_while_typing(helix):
    editor = with_server(helix, PRIMES)
    editor.type("25ggf_ax")
    assert " INS " in editor.sees("Not in scope: nth_xprime")


def test_each_letrec_gets_its_own_preview(helix):
    editor = with_server(helix, TWO_GROUPS)
    editor.type("2ggf(;")
    preview_from_the_menu(editor)
    assert "f$0" in editor.sees(PREVIEW_FILE)
    editor.type(":open program.lanthorn<CR>3ggf(;")
    editor.stops_seeing(PREVIEW_FILE)
    preview_from_the_menu(editor)
    screen = editor.sees(PREVIEW_FILE)
    assert "g$0" in screen
    assert "●" not in screen
    assert editor.cell("g$0").fg != editor.cell("fun(").fg


def test_the_preview_command_needs_no_arguments(helix):
    editor = with_server(helix, PARITY)
    editor.type(":lsp-workspace-command lanthorn.preview<CR>")
    assert "even$0 = fun(n, even$1, odd$1)" in editor.sees(PREVIEW_FILE)


def test_a_run_shows_its_value(helix):
    editor = with_server(helix, PRIMES)
    editor.type(":lsp-workspace-command lanthorn.run<CR>")
    editor.sees("program.lanthorn: 29")


def test_a_breakpoint_stops_the_program_and_shows_its_variables(helix):
    editor = helix(PRIMES)
    editor.type("13gg Gb<Esc>:debug-start source program.lanthorn<CR>")
    assert re.search(r"▶ +13 ", editor.sees("▶"))
    editor.type(" Gv")
    assert re.search(r"trial.* = 2", editor.sees("Locals"))
    editor.type("<Esc><Esc>13gg Gbc")
    editor.sees("Terminated debugging session")


def test_the_desugared_program_can_be_debugged(helix):
    editor = helix(PARITY)
    editor.type("3gg Gb<Esc>:debug-start desugared program.lanthorn passing<CR>")
    editor.sees("▶")
    editor.type(" Gv")
    editor.sees("odd$1")


@pytest.mark.parametrize(("argument", "marked"), [("1", "α"), ("2", "β")])
def test_signature_help_marks_the_right_parameter(helix, argument, marked):
    """Nothing is typed, as Helix drops the signature when a list of completions would cover it."""
    editor = with_server(helix, "let größe = fun(α, β) -> α in\ngröße(1, 2)\n")
    editor.type(f"2ggf{argument};i")
    label = "größe(α, β)"

    def stands_out(screen):
        cells = [editor.cell(label, offset) for offset in range(len(label))] if label in screen else []
        return "".join(cell.data for cell in cells if cell.bg != cells[0].bg) == marked

    editor.until(stands_out)


def test_a_new_line_is_indented(helix):
    editor = helix("")
    text = "letrec\n  f = fun(n) ->\n    if eq(n, 0) then\n      1"
    editor.type("i" + "<CR>".join(line.strip() for line in text.splitlines()))
    assert editor.saved() == text


@pytest.mark.parametrize(
    ("keys", "left"),
    [
        ("mif", "let a = fun() -> Z in a"),
        ("mia", "let a = fun() -> add(Z, 2) in a"),
        ("mae", "let Z in a"),
        ("mat", "Z"),
    ],
)
def test_text_objects(helix, keys, left):
    editor = helix("let a = fun() -> add(1, 2) in a\n")
    editor.type(f"f1;{keys}cZ")
    assert editor.saved() == left


def test_formatting_and_the_value_hint(helix):
    editor = with_server(helix, "let\n  a = 6\n  in\n mul(a,7)\n")
    editor.type(":set lsp.display-inlay-hints true<CR>:format<CR>")
    editor.sees("mul(a, 7)")
    editor.sees("⇒ 42")
