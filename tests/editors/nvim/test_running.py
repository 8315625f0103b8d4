import pytest

from tests.editors.nvim.driver import until

FOREVER = "letrec spin = fun() -> spin() in spin()"


def runs_in_progress(nvim):
    return nvim.lua("""
        return #vim.tbl_filter(function(request) return request.method == 'workspace/executeCommand' end,
          vim.lsp.get_clients()[1].requests)
    """)


def test_the_command_runs_unsaved_text(nvim):
    nvim.open("mul(111, 1)")
    nvim.type("$i00<Esc>:LanthornRun<CR>")
    nvim.is_told("11100")


def test_the_lens_runs_it(nvim):
    nvim.open("mul(111, 3)")
    until(lambda: nvim.lua("return #vim.lsp.codelens.get(0) == 1"))
    nvim.lua("vim.lsp.codelens.run()")
    nvim.is_told("333")


def test_a_run_time_error_is_reported(nvim):
    nvim.open("let f = fun(g) -> g() in f(1)")
    nvim.command("LanthornRun")
    nvim.is_told("Expected function: 1")


def test_a_run_can_be_cancelled_and_the_server_answers_meanwhile(nvim):
    nvim.open(FOREVER)
    nvim.command("LanthornRun")
    nvim.type("K")
    nvim.sees("spin$0")
    assert runs_in_progress(nvim) == 1
    nvim.command("LanthornCancel")
    nvim.is_told("cancelled")
    until(lambda: runs_in_progress(nvim) == 0)
    assert not any("seconds" in message for message in nvim.lua("return _G.notified"))
    nvim.command("LanthornCancel")
    nvim.is_told("no program is running")


def test_the_value_follows_typing(nvim):
    nvim.open("mul(111, 2)")
    nvim.sees("222")
    nvim.type("$i0<Esc>")
    nvim.sees("2220")


def test_the_value_is_shown_though_the_screen_is_redrawn_while_it_is_fetched(nvim):
    nvim.open("mul(111, 2)")
    nvim.sees("222")
    nvim.command("autocmd LspRequest <buffer> redraw!")
    nvim.type("$i0<Esc>")
    nvim.sees("2220")


def test_the_value_has_a_colour_of_its_own(nvim):
    nvim.open("mul(111, 2)")
    nvim.sees("⇒ 222")
    marks = nvim.lua("return vim.api.nvim_buf_get_extmarks(0, -1, 0, -1, { details = true })")
    assert ["⇒ 222", "LanthornValue"] in [chunk for mark in marks for chunk in mark[3].get("virt_text", [])]


@pytest.mark.parametrize(
    ("keys", "told"),
    [
        ("fmv%:LanthornEvaluate<CR>", "42"),
        ("Gfév:LanthornEvaluate<CR>", "42"),
        ("G:LanthornEvaluate<CR>", "43"),
    ],
)
def test_a_selection_or_a_line_is_evaluated(nvim, keys, told):
    nvim.open("let é = mul(6, 7) in\n  add(é, 1)")
    nvim.type(keys)
    nvim.is_told(told)


def test_a_code_action_evaluates_the_selection_too(nvim):
    nvim.open("add(mul(6, 7), 1)")
    nvim.choose("Evaluate selection", keys="fmv%gra")
    nvim.is_told("42")
