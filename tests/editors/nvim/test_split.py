import subprocess
from pathlib import Path

import pytest

from tests.editors.nvim.driver import PARITY, PATIENCE_SECONDS, PRIMES, SCRIPTS, until
from tests.editors.nvim.previews import enter, split

TWO_GROUPS = "let\n  a = letrec f = fun() -> f() in 1\n  b = letrec g = fun() -> g() in 2\nin add(a, b)\n"


def printed(*arguments):
    command = [Path(SCRIPTS, "lanthorn"), *arguments, "-"]
    return subprocess.run(command, input=PARITY, capture_output=True, encoding="utf-8", check=True).stdout


def test_it_is_the_desugaring_read_only_and_free_of_diagnostics(nvim):
    _, preview = split(nvim)
    assert nvim.text(preview).split() == printed("desugar").split()
    assert nvim.lua("return { vim.bo[...].modifiable, #vim.lsp.get_clients({ bufnr = ... }) }", preview) == [
        False,
        0,
    ]
    dimmed = " ".join(nvim.highlighted("LanthornGenerated", preview))
    assert "odd$1" in dimmed
    assert "sub" not in dimmed


def test_it_follows_typing_and_keeps_its_text_while_the_source_is_broken(nvim):
    _, preview = split(nvim)
    nvim.type("G$x")
    nvim.sees("Out of date")
    assert "even(10)" in nvim.text(preview)
    nvim.type("a12345)")
    until(lambda: "even(1012345)" in nvim.text(preview))
    nvim.stops_seeing("Out of date")


def test_it_can_be_opened_on_broken_source(nvim):
    nvim.open(PARITY.replace("(10)", "(10"))
    nvim.command("LanthornPreview")
    nvim.sees("The source has an error on line 5")
    nvim.type("GA)<Esc>")
    nvim.sees("odd$0")


def test_it_stays_with_its_letrec_until_it_is_sent_to_another(nvim):
    _, preview = split(nvim, TWO_GROUPS, at="g() in")
    nvim.type("ggoc = 3<CR>d = 4<Esc>")
    nvim.go_to("g() in")
    nvim.type("Cg() in 42<Esc>")
    until(lambda: "42" in nvim.text(preview))
    assert "f$0" not in nvim.text(preview)
    nvim.go_to("f =")
    nvim.command("LanthornPreview")
    until(lambda: "f$0" in nvim.text(preview) and "g$0" not in nvim.text(preview))
    nvim.command("LanthornPreview!")
    until(lambda: "f$0" in nvim.text(preview) and "g$0" in nvim.text(preview))
    assert nvim.windows() == 3


def test_the_cursor_is_linked_both_ways(nvim):
    source, preview = split(nvim, PARITY.replace("n,", "𝑛é,").replace("(n)", "(𝑛é)"))
    nvim.go_to("true")
    until(lambda: nvim.highlighted("LanthornCounterpart", preview) == ["true"])
    enter(nvim, preview)
    nvim.go_to("false")
    until(lambda: nvim.highlighted("LanthornCounterpart", source) == ["false"])
    assert nvim.highlighted("LanthornCounterpart", preview) == []
    nvim.type("<CR>")
    assert nvim.lua("return { vim.fn.bufnr(), vim.fn.expand('<cword>') }") == [source, "false"]


def test_the_link_scrolls_to_a_counterpart_out_of_sight(nvim):
    bindings = "".join(f"  f{n} = fun() -> {n + 50}000\n" for n in range(1, 20))
    split(nvim, f"letrec\n{bindings}in 1")
    assert nvim.screen().count("69000") == 1
    nvim.go_to("69000")
    until(lambda: nvim.screen().count("69000") == 2)


@pytest.mark.parametrize(
    ("keys", "command"),
    [
        ("<Tab>", "desugar --strategy minimal"),
        ("<Tab><Tab>", "desugar --strategy fixpoint"),
        (":LanthornPreview lifted<CR>", "lift"),
        (":LanthornPreview lifted<CR><Tab>", "drop"),
        (":LanthornPreview evaluation<CR><S-Tab>", "lambda"),
    ],
)
def test_each_view_is_what_its_command_prints_in_another_layout(nvim, keys, command):
    _, preview = split(nvim)
    enter(nvim, preview)
    nvim.type(keys)
    expected = "".join(printed(*command.split()).split())
    until(lambda: "".join(nvim.text().split()) == expected)


def test_an_unknown_view_is_refused(nvim):
    nvim.open(PARITY)
    nvim.command("LanthornPreview best")
    assert "passing, minimal" in nvim.is_told("no view `best`")
    assert nvim.windows() == 1


def test_too_large_an_output_names_the_view_that_fits(nvim):
    bindings = "".join(f"  f{n} = fun(x) -> x\n" for n in range(300))
    nvim.open(f"letrec\n{bindings}in 1")
    nvim.command("LanthornPreview")
    caption = nvim.lua("return vim.fn.bufnr('/caption/')")
    until(lambda: "minimal" in nvim.text(caption))
    nvim.command("LanthornPreview minimal")
    nvim.sees("Result")


def test_a_generated_name_is_explained_in_whole_words(nvim):
    _, preview = split(nvim)
    enter(nvim, preview)
    nvim.go_to("odd$1")
    nvim.type("K")
    note = until(lambda: nvim.lua("return vim.b.lsp_floating_preview"))
    lines = nvim.text(nvim.lua("return vim.fn.winbufnr(...)", note)).splitlines()
    assert "odd" in lines[0]
    assert all(line in nvim.screen() for line in lines)


def test_it_follows_the_active_file_and_keeps_each_ones_step(nvim):
    source, preview = split(nvim)
    nvim.type("2[[")
    nvim.sees("Step 2 of 3")
    nvim.open(PRIMES)
    until(lambda: "nth_prime$0" in nvim.text(preview))
    assert nvim.highlighted("LanthornReplaced", source) == []
    nvim.command("LanthornPreview")
    assert nvim.windows() == 3
    nvim.type("<C-^>")
    assert "even$0" in nvim.sees("Step 2 of 3")
    nvim.command("edit notes.txt")
    assert "even$0" in nvim.sees("Step 2 of 3")


@pytest.mark.parametrize("command", ["saveas", "file", "lua vim.lsp.util.rename(vim.fn.expand('%'), '@')"])
def test_it_survives_a_new_name_for_the_file(nvim, tmp_path, command):
    _, preview = split(nvim)
    name = str(tmp_path / "100 new.lanthorn")
    nvim.command(command.replace("@", name) if "@" in command else f"{command} {name}")
    nvim.type("G$i7<Esc>")
    until(lambda: "even(107)" in nvim.text(preview))
    nvim.sees("Preview of 100 new.lanthorn")
    nvim.type("^ix<Esc>")
    until(lambda: nvim.diagnostics() == [["unbound", "xeven"]])


@pytest.mark.parametrize("start", ["enew", "enew | setfiletype lanthorn", "edit old.lanthorn"])
@pytest.mark.parametrize("naming", ["file", "saveas"])
def test_it_opens_on_a_buffer_that_has_just_been_named(nvim, tmp_path, start, naming):
    nvim.open("1")
    nvim.command(start)
    nvim.lua("vim.api.nvim_buf_set_lines(0, 0, -1, true, ...)", PARITY.splitlines())
    nvim.type(f":{naming} {tmp_path}/new.lanthorn<CR>:LanthornPreview<CR>")
    nvim.sees("odd$0")


def test_it_survives_the_first_write_of_a_buffer_with_no_name(nvim, tmp_path):
    nvim.open("1")
    nvim.type(":enew | setfiletype lanthorn<CR>iadd(1, 2)<Esc>:LanthornPreview<CR>")
    nvim.sees("no letrec")
    nvim.type(f":write {tmp_path}/new.lanthorn<CR>$i34<Esc>")
    until(lambda: nvim.screen().count("add(1, 234)") == 2)


@pytest.mark.parametrize("keys", ["<C-w>lq", "<C-w>l:q<CR>", "<C-w>b:q<CR>", "<C-w>o", ":bdelete<CR>"])
def test_closing_it_leaves_nothing_behind(nvim, keys):
    source, _ = split(nvim)
    nvim.type(keys)
    until(lambda: nvim.windows() == 1 and "lanthorn://" not in nvim.lua("return vim.fn.execute('ls!')"))
    assert nvim.highlighted("LanthornCounterpart", source) == []


def test_a_file_forced_into_its_window_ends_it(nvim):
    split(nvim)
    nvim.type("<C-w>l:edit! other.lanthorn<CR>")
    until(lambda: nvim.windows() == 2 and "lanthorn://" not in nvim.lua("return vim.fn.execute('ls!')"))


def test_it_outlasts_a_reload_and_a_restart_but_not_quitting(fresh_neovim):
    nvim = fresh_neovim()
    _, preview = split(nvim)
    nvim.lua("vim.lsp.get_clients()[1]:stop(true)")
    until(lambda: nvim.lua("return #vim.lsp.get_clients() == 0"))
    nvim.sees("The server is not running")
    nvim.type("G$i7<Esc>:write | edit<CR>")
    until(lambda: "even(107)" in nvim.text(preview))
    nvim.lua("vim.api.nvim_input(':q<CR>')")
    assert nvim.process.wait(PATIENCE_SECONDS) == 0
