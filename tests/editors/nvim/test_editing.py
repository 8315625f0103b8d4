"""The server's standard features, through Neovim's own keys."""

import pytest

from tests.editors.nvim.driver import MERGESORT, PARITY, until


def test_a_shadowing_name_is_marked_until_it_is_mended(nvim):
    nvim.open(PARITY)
    nvim.type("3Gohalf = fun(odd) -> 1<Esc>")
    until(lambda: nvim.diagnostics() == [["shadowing", "odd"]])
    nvim.type("Foix<Esc>")
    until(lambda: nvim.diagnostics() == [])


def test_an_error_shows_with_its_message_while_typing(nvim):
    nvim.open(PARITY)
    nvim.type("G^ax")
    assert "Bind it with" in nvim.sees("Not in scope: exven")
    assert nvim.lua("return vim.fn.mode()") == "i"
    nvim.type("<BS>")
    nvim.stops_seeing("Not in scope")


def test_a_message_with_no_room_beside_its_line_goes_under_it(nvim):
    nvim.open("add(1234567890, add(1234567890, nope))")
    nvim.sees("Not in scope")
    assert "■ Not in scope: nope" in nvim.rows_from("add(")[0]
    nvim.type("<Cmd>vnew | wincmd p | vertical resize 45<CR>")
    until(lambda: nvim.rows_from("add(")[1].count("■ Not in scope: nope"))


def test_other_diagnostics_look_as_they_did(nvim):
    nvim.open("nope")
    nvim.sees("Not in scope")
    nvim.lua(
        "vim.diagnostic.set(vim.api.nvim_create_namespace('x'), 0, {{lnum = 0, col = 0, message = 'alien'}})"
    )
    assert "alien" not in nvim.sees("Not in scope")
    assert not nvim.lua("return vim.diagnostic.config().update_in_insert")


@pytest.mark.parametrize(
    ("init", "times"),
    [("vim.g.lanthorn_live_diagnostics = false", 0), ("vim.diagnostic.config({ virtual_text = true })", 1)],
)
def test_the_messages_can_be_turned_off_or_left_to_neovim(fresh_neovim, init, times):
    nvim = fresh_neovim(init=init)
    nvim.open("nope")
    until(nvim.diagnostics)
    assert nvim.screen().count("Not in scope") == times


def test_marks_land_after_wide_characters(nvim):
    nvim.open("let 𝑥é = 1 in add(𝑥é, 𝑥é)\r\n")
    nvim.type("$i名<Esc>")
    until(lambda: nvim.diagnostics() == [["unbound", "𝑥é名"]])


def test_hover_shows_the_desugaring(nvim):
    nvim.open(PARITY)
    nvim.type("K")
    nvim.sees("even$0 = fun(n, even$1, odd$1)")


def test_a_hover_breaks_its_lines_between_words(nvim):
    nvim.open(PARITY)
    nvim.type("K")
    until(lambda: nvim.lua("local win = vim.b.lsp_floating_preview; return win and vim.wo[win].linebreak"))


def test_at_80_by_24_a_hover_shows_the_worker_and_the_calls_in_colour(small):
    small.open(MERGESORT)
    small.go_to("sort(input)")
    # The calls come a moment after the value.
    hover = "vim.lsp.buf_request_sync(0, 'textDocument/hover', vim.lsp.util.make_position_params(0, 'utf-8'))"
    until(lambda: "sort(cons(3, " in small.lua(f"return vim.inspect({hover})"))
    small.type("K")
    until(lambda: small.lua("return vim.w[vim.b.lsp_floating_preview or 0].lanthorn_is_tidy"))
    screen = small.screen()
    assert all(text in screen for text in ("sort$0 = fun(", "merge(sort(evens(xs))", "sort(cons(3, "))
    small.type("K/else<CR>")
    assert (
        small.lua("return vim.fn.synIDattr(vim.fn.synID(vim.fn.line('.'), vim.fn.col('.'), 1), 'name')")
        == "lanthornConditional"
    )


def test_desugaring_in_place_leaves_a_sound_program(nvim):
    nvim.open(PARITY)
    nvim.choose("Desugar letrec")
    until(lambda: "letrec" not in nvim.text())
    assert nvim.text().endswith("in\n  even(10)\n")
    nvim.type("G^ciwnope<Esc>")
    until(lambda: nvim.diagnostics() == [["unbound", "nope"]])


def test_rename(nvim):
    nvim.open(PARITY)
    nvim.go_to("odd")
    nvim.lua("vim.lsp.buf.rename('uneven')")
    until(lambda: nvim.text() == PARITY.replace("odd", "uneven"))


def test_a_refused_rename_gives_the_reason_alone(nvim):
    nvim.open(PARITY)
    nvim.go_to("odd")
    nvim.lua("vim.lsp.buf.rename('even')")
    assert "32803" not in nvim.is_told("`even`")
    assert nvim.text() == PARITY


@pytest.mark.parametrize(("typed", "marked"), [("größe(1", "α"), ("größe(1, 2", "β")])
def test_signature_help_marks_the_right_parameter(nvim, typed, marked):
    nvim.open("let größe = fun(α, β) -> α in\n")
    nvim.type(f"o{typed}<C-s>")
    popup = until(lambda: nvim.lua("return vim.b.lsp_floating_preview"))
    found = nvim.highlighted("LspSignatureActiveParameter", nvim.lua("return vim.fn.winbufnr(...)", popup))
    assert found == [marked]


def test_definition(nvim):
    nvim.open(PARITY)
    nvim.go_to("odd")
    nvim.type("<C-]>")
    until(lambda: nvim.lua("return vim.api.nvim_win_get_cursor(0)") == [3, 2])


def test_completion(nvim):
    nvim.open("let apple = 1 in\n")
    nvim.type("oapp<C-x><C-o>")
    until(lambda: "apple" in nvim.text().splitlines()[1])


def test_formatting(nvim):
    nvim.open("add( 1,2 )")
    nvim.lua("vim.lsp.buf.format({ timeout_ms = 90000 })")
    assert nvim.text() == "add(1, 2)\n"


def test_a_quick_fix(nvim):
    nvim.open("let apple = 1 in aple")
    until(nvim.diagnostics)
    nvim.go_to("aple")
    nvim.choose("apple")
    until(lambda: nvim.text() == "let apple = 1 in apple\n")


def test_a_refactoring(nvim):
    nvim.open("let two = 2 in add(two, 1)")
    nvim.go_to("two")
    nvim.choose("inline")
    until(lambda: nvim.text() == "add(2, 1)\n")


def test_extract_asks_for_the_new_name(nvim):
    nvim.open("let é = 1 in add(mul(é, 7), 1)")
    nvim.lua("vim.ui.input = function(_, answer) answer('product') end")
    nvim.choose("Extract", keys="fmv%gra")
    until(lambda: nvim.text().count("product") == 2)


def test_lifting_an_anonymous_fun_asks_for_its_name(nvim):
    nvim.open("let twice = fun(f, x) -> f(f(x)) in twice(fun(n) -> add(n, 1), 3)")
    nvim.lua("vim.ui.input = function(_, answer) answer('next') end")
    nvim.go_to("fun(n)")
    nvim.choose("lift")
    until(lambda: "next = fun(n)" in nvim.text() and "twice(next, 3)" in nvim.text())


def test_semantic_tokens(nvim):
    nvim.open(PARITY)
    [token] = until(lambda: nvim.lua("return vim.lsp.semantic_tokens.get_at_pos(0, 1, 2)"))
    assert (token["type"], token["modifiers"]) == ("function", {"declaration": True, "recursive": True})


def test_inlay_hints_name_what_a_closure_captures(nvim):
    nvim.open("fun(outer) -> fun(inner) -> add(outer, inner)")
    nvim.sees("fun(inner) captures outer ->")


def test_settings_reach_the_server(fresh_neovim):
    settings = "{ lanthorn = { inlayHints = { parameterNames = true } } }"
    nvim = fresh_neovim(init=f"vim.lsp.config('lanthorn', {{ settings = {settings} }})")
    nvim.open("let f = fun(width) -> 1 in f(2)")
    nvim.sees("f(width")


def test_wiping_a_buffer_just_as_its_refreshes_fall_due_gives_no_error(nvim):
    nvim.open(PARITY)
    nvim.sees("Preview desugaring")
    # Timers fire during this wait, but what they schedule runs only after the wipe.
    nvim.lua("vim.cmd('normal! Go'); vim.wait(500, function() end, 10, true); vim.cmd('bwipeout!')")
    assert "Invalid buffer" not in nvim.lua("return vim.fn.execute('messages')")


def test_gq_formats_only_its_range(nvim):
    nvim.open("let\n  a = add( 1,2 )\n  b = add( 3,4 )\nin\n  add( a,b )\n")
    nvim.type("3Ggqq")
    assert nvim.text() == "let\n  a = add( 1,2 )\n  b = add(3, 4)\nin\n  add( a,b )\n"


def test_a_created_function_has_its_body_selected(nvim):
    nvim.open("let é = 1 in twice(é)")
    until(nvim.diagnostics)
    nvim.go_to("twice")
    nvim.choose("Create function")
    until(lambda: nvim.lua("return vim.fn.mode()") == "s")
    nvim.type("42<Esc>")
    assert "-> 42" in nvim.text()
    until(lambda: nvim.diagnostics() == [])
