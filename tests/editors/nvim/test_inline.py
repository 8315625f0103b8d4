import re

from tests.editors.nvim.driver import MERGESORT, PARITY, until
from tests.editors.nvim.previews import settle

FIRST_LINE = "even$0 = fun(n, even$1, odd$1) ->"


def shown(nvim, text=PARITY, at="letrec"):
    nvim.open(text)
    nvim.go_to(at)
    nvim.choose("Preview desugaring")
    return nvim.sees("passing · Result")


def test_the_code_action_toggles_lines_under_the_group(nvim):
    screen = shown(nvim)
    assert screen.index("even(10)") < screen.index(FIRST_LINE)
    assert (nvim.text(), nvim.windows()) == (PARITY, 1)
    nvim.go_to("odd =")
    nvim.choose("Preview desugaring")
    nvim.stops_seeing(FIRST_LINE)


def test_generated_code_is_dimmed_and_the_rest_highlighted(nvim):
    shown(nvim)
    nvim.type("2[[")
    nvim.sees("Step 2")
    rows = nvim.lua("""
        local namespace = vim.api.nvim_get_namespaces()['lanthorn.inline']
        local options = { details = true, type = 'virt_lines' }
        return vim.api.nvim_buf_get_extmarks(0, namespace, 0, -1, options)[1][4].virt_lines
    """)
    chunks = [chunk for row in rows for chunk in row]
    assert ["then", ["LanthornInline", "lanthornConditional"]] in chunks
    assert ["even$0", ["LanthornInline", "LanthornGenerated"]] in chunks
    assert any("odd$1" in text and groups[-1] == "LanthornChanged" for text, groups in chunks)
    assert any(groups[-1] == "LanthornCode" for _, groups in chunks)


def test_it_is_stepped_from_the_source_and_gives_the_keys_back(nvim):
    shown(nvim)
    nvim.type("]]]]")
    screen = nvim.sees("Step 1 of 3")
    assert "▎   even = fun(n) -> even$0(n)" in screen
    assert nvim.highlighted("LanthornReplaced") == ["even", "odd"]
    until(lambda: re.search("Step 1 of 3.*⇒ true", nvim.screen()))
    nvim.type("q")
    nvim.stops_seeing("Step")
    assert nvim.highlighted("LanthornReplaced") == []
    assert [nvim.lua("return vim.fn.maparg(..., 'n')", key) for key in ("]]", "q", "<Tab>")] == [""] * 3


def test_a_change_far_down_is_among_the_lines_shown(nvim):
    values = "".join(f"  v{n} = {n}\n" for n in range(80))
    shown(nvim, f"letrec\n  f = fun() -> let\n{values}  in letrec g = fun() -> g() in 1\nin f()")
    nvim.type("]]]]")
    assert "g$0" in nvim.sees("Step 1 of")


def test_it_follows_typing_and_says_when_the_source_is_broken(nvim):
    shown(nvim)
    nvim.type("O<Esc>G$x")
    assert FIRST_LINE in nvim.sees("Out of date")
    nvim.type("a1)<Esc>")
    assert "Out of date" not in nvim.sees("▎   even(101)")


def test_it_says_when_its_letrec_has_gone(nvim):
    shown(nvim)
    nvim.choose("Desugar letrec")
    assert "$" not in nvim.sees("no letrec")


def test_at_80_by_24_it_follows_the_cursor_under_a_caption_of_one_row(small):
    screen = shown(small, MERGESORT, at="if isNil(xs) then xs")
    rows = small.rows_from("else merge(sort(evens(xs)), sort(odds(xs)))")
    assert "Tab strategy  q close" in rows[1]
    assert "sort$0 = fun(" in rows[2]
    assert "▎     else merge(sort(evens(xs))" in re.sub("▎ {5,}", "▎     ", screen)
    for name in ("digits", "race", "merge", "sort"):
        small.go_to(f"{name} = fun")
        until(lambda name=name: re.findall(r"(\w+)\$0 = fun", small.screen()) == [name])
    for strategy in ("minimal", "fixpoint", "passing"):
        small.type("<Tab>")
        assert re.search(r"▎ +sort\$\d = ", small.sees(f"{strategy} · Result"))
    small.type("]]]]]]")
    settle(small)
    assert "sort$0 = fun(" in small.sees("Step 2 of")


def test_q_still_ends_the_recording_of_a_macro(nvim):
    nvim.open(PARITY)
    nvim.type("qa:LanthornInline<CR>q")
    assert nvim.lua("return vim.fn.reg_recording()") == ""
    nvim.sees("q close")


def test_it_moves_to_another_group(nvim):
    shown(nvim, "let\n  a = letrec f = fun() -> f() in 1\n  b = letrec g = fun() -> g() in 2\nin add(a, b)")
    assert "g$0" not in nvim.sees("f$0")
    nvim.go_to("g =")
    until(lambda: re.findall(r"(\w)\$0 =", nvim.screen()) == ["g"])


def test_a_long_group_is_cut_and_shown_at_the_cursor(nvim):
    bindings = "".join(f"  f{n} = fun() ->\n\n\n\n    f{n}()\n" for n in range(15))
    screen = shown(nvim, f"letrec\n{bindings}in 1")
    assert "more lines: :LanthornPreview shows all" in screen


def test_it_is_laid_out_for_the_window(nvim):
    assert "even = fun(n$1) -> even$1(n$1, even$1, odd$1)" in shown(nvim)
    nvim.type("<Cmd>vnew | wincmd p | vertical resize 50<CR>")
    nvim.sees("▎         even$1(n$1, even$1, odd$1)")


def test_a_lens_follows_the_letrec_and_opens_it(nvim):
    nvim.open("let a = 1 in\n  a")
    nvim.type("Gccletrec f = fun() -> f() in a<Esc>")
    until(
        lambda: nvim.lua(
            "return vim.iter(vim.lsp.codelens.get(0)):any(function(l) return l.range.start.line == 1 end)"
        )
    )
    nvim.lua("vim.lsp.codelens.run()")
    nvim.sees("f$0")
