"""The server's standard features, through Neovim's own keys."""

from tests.editors.nvim.driver import PARITY, until


def test_a_shadowing_name_is_marked_until_it_is_mended(nvim):
    nvim.open(PARITY)
    nvim.type("3Gohalf = fun(odd) -> 1<Esc>")
    until(lambda: nvim.diagnostics() == [["shadowing", "odd"]])
    nvim.type("Foix<Esc>")
    until(lambda: nvim.diagnostics() == [])


def test_marks_land_after_wide_characters(nvim):
    nvim.open("let 𝑥é = 1 in add(𝑥é, 𝑥é)\r\n")
    nvim.type("$i名<Esc>")
    until(lambda: nvim.diagnostics() == [["unbound", "𝑥é名"]])


def test_hover_shows_the_desugaring(nvim):
    nvim.open(PARITY)
    nvim.type("K")
    nvim.sees("even$0 = fun(n, even$1, odd$1)")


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


def test_semantic_tokens(nvim):
    nvim.open(PARITY)
    [token] = until(lambda: nvim.lua("return vim.lsp.semantic_tokens.get_at_pos(0, 1, 2)"))
    assert (token["type"], token["modifiers"]) == ("function", {"declaration": True, "recursive": True})


def test_inlay_hints_name_what_a_closure_captures(nvim):
    nvim.open("fun(outer) -> fun(inner) -> add(outer, inner)")
    until(lambda: nvim.screen().splitlines()[0].count("outer") == 3)


def test_settings_reach_the_server(fresh_neovim):
    settings = "{ lanthorn = { inlayHints = { parameterNames = true } } }"
    nvim = fresh_neovim(init=f"vim.lsp.config('lanthorn', {{ settings = {settings} }})")
    nvim.open("let f = fun(width) -> 1 in f(2)")
    nvim.sees("f(width")
