"""The `lanthorn` fences of notes."""

from textwrap import indent

from tests.editors.nvim.driver import PARITY, until

PROSE = "# Notes\n\nSome words about letrec, and more of them.\n"
NOTES = f"{PROSE}\n```lanthorn\nlet apple = 6 in aple\n```\n\n- Parity:\n\n" + indent(
    f"```lanthorn\n{PARITY}```\n", "  "
)
SETTINGS = """
    local keys = vim.tbl_map(function(mapping) return mapping.lhs .. (mapping.desc or '') end,
      vim.tbl_filter(function(mapping) return mapping.lhs ~= 'K' end, vim.api.nvim_buf_get_keymap(0, 'n')))
    return { keys, vim.fn.execute('setlocal') }
"""


def test_only_a_fence_starts_the_server_and_the_settings_stay(fresh_neovim):
    nvim = fresh_neovim()
    nvim.edit(f"{PROSE}\n````markdown\n```lanthorn\n```\n````\n", "md")
    nvim.type("Go<CR>lanthorn<CR><Esc>")
    settings = nvim.lua(SETTINGS)
    assert nvim.lua("return #vim.lsp.get_clients({ _uninitialized = true })") == 0
    nvim.type("o```lanthorn<CR>nope<CR>```<Esc>")
    until(lambda: nvim.diagnostics() == [["unbound", "nope"]])
    assert nvim.lua(SETTINGS) == settings
    nvim.type(":set textwidth=30<CR>3Ggqq")
    assert "Some words about letrec, and\nmore of them." in nvim.text()
    nvim.type(":write | edit<CR>Gkix<Esc>")
    until(lambda: nvim.diagnostics() == [["unbound", "xnope"]])
    assert nvim.lua("return vim.bo.formatexpr") == ""


def test_a_fence_has_fixes_its_value_and_hover(nvim):
    nvim.open(NOTES, "md")
    until(lambda: nvim.diagnostics() == [["unbound", "aple"]])
    nvim.go_to("aple")
    nvim.choose("apple")
    nvim.sees("in apple ⇒ 6")
    nvim.go_to("odd =")
    nvim.type("K")
    nvim.sees("odd$0")
    assert nvim.lua("vim.cmd('normal! gg'); return vim.fn.maparg('K', 'n', false, true).callback()") == "K"


def test_a_fence_has_both_previews_and_markdown_keeps_its_keys(nvim):
    nvim.open(NOTES, "md")
    heading_key = nvim.lua("return vim.fn.maparg(']]', 'n')")
    nvim.go_to("odd =")
    nvim.choose("Preview desugaring")
    assert ":LanthornStep" in nvim.sees("odd$0 = fun(")
    nvim.type("q:LanthornPreview<CR>:LanthornStep<CR>:LanthornStep<CR>")
    nvim.sees("Step 1 of 3")
    assert nvim.highlighted("LanthornReplaced") == ["even", "odd"]
    assert nvim.lua("return vim.fn.maparg(']]', 'n')") == heading_key != ""
    nvim.command("LanthornRun")
    nvim.is_told("true")
