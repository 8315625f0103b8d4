"""Nothing old passes for current, however late the server's answers come."""

import random
import re
from pathlib import Path

import pytest

from tests.editors.nvim.driver import until
from tests.editors.nvim.previews import caption, reaches, settle, split

FACTORIAL = "letrec f = fun(n) -> if eq(n, 0) then 1 else mul(n, f(sub(n, 1))) in f(5)"
FOREVER = "letrec spin = fun(n) -> spin(add(n, 1)) in spin(0)"
SLOW_WIRE = f"dofile([[{Path(__file__).with_name('slow_wire.lua')}]])"
# A little longer than old things may stay as they are. Timers fire in order, however busy the machine is.
MOMENT = """
    local is_over
    vim.schedule(function() vim.defer_fn(function() is_over = true end, 160) end)
    vim.wait(60000, function() return is_over end, 5)
"""


@pytest.fixture(scope="module")
def shared_neovim(start_neovim):
    with start_neovim(init=SLOW_WIRE) as editor:
        yield editor


@pytest.fixture(autouse=True)
def prompt_answers(nvim):
    nvim.lua("_G.delay = function() return 0 end")


def hold_back(nvim, method="lanthorn/expand"):
    nvim.lua("local held = ...; _G.delay = function(method) return method == held and 3e5 or 0 end", method)


def test_a_runs_value_is_dimmed_after_an_edit(nvim):
    _, preview = split(nvim, FACTORIAL)
    nvim.command("LanthornPreview evaluation | LanthornStep end")
    until(lambda: nvim.text(preview) == "120\n")
    hold_back(nvim)
    nvim.go_to("1))")
    nvim.type("r0")
    assert "value" not in reaches(nvim, "Working it out")
    assert nvim.highlighted("LanthornStale", preview)[0].strip() == "120"


def test_a_new_tab_never_stands_over_the_old_text(nvim):
    _, preview = split(nvim, FACTORIAL)
    hold_back(nvim)
    bar = "vim.cmd('LanthornPreview lambda'); return vim.wo[vim.fn.bufwinid(...)].winbar"
    assert re.search(r"TabLineSel#\S+ (\w+)", nvim.lua(bar, preview))[1] == "passing"
    reaches(nvim, "Working it out")
    assert nvim.text(preview) == "\n"


def test_an_old_run_does_not_get_a_new_strategys_label(nvim):
    _, preview = split(nvim, FACTORIAL)
    nvim.command("LanthornPreview evaluation")
    reaches(nvim, "Step 0")
    nvim.type("$x<C-w>l")
    reaches(nvim, "Out of date")
    nvim.type("s")
    reaches(nvim, "runs: passing")
    assert nvim.text(preview) == "\n"


def test_a_long_move_says_so_and_its_notice_outlasts_a_step(nvim):
    split(nvim, FOREVER)
    nvim.command("LanthornPreview evaluation")
    reaches(nvim, "Step 0")
    nvim.type("<C-w>l>")
    reaches(nvim, "Working it out")
    nvim.type("]]")
    settle(nvim)
    assert "ran out" in caption(nvim)


def test_a_first_program_has_no_last_good_text(nvim):
    nvim.open("")
    nvim.command("LanthornPreview")
    settle(nvim)
    assert "error" not in caption(nvim)
    nvim.type("iletre")
    settle(nvim)
    nvim.type("c f")
    assert "no letrec" not in reaches(nvim, "The source has an error")
    assert nvim.screen().count("letre") == 1


def test_the_programs_value_does_not_outlast_an_edit(nvim):
    nvim.open("mul(111, 2)")
    nvim.sees("⇒ 222")
    hold_back(nvim, "textDocument/inlayHint")
    nvim.type("$i0<Esc>")
    nvim.stops_seeing("⇒ 222")


def test_an_edit_ends_a_run(nvim):
    nvim.open(FOREVER)
    nvim.type(":LanthornRun<CR>$i1<Esc>")
    nvim.is_told("was edited")


@pytest.mark.parametrize("command", ["LanthornPreview", "LanthornInline"])
def test_with_answers_in_any_order_what_is_undimmed_is_current(nvim, command):
    """Each text ends in a number of its own, which is its value and is in each of its steps."""
    choices, number, strategy, undimmed = random.Random(1), 1000, 0, 0
    nvim.open(f"letrec f = fun(n) -> if true then n else f(n) in f({number})")
    nvim.command(command)
    nvim.lua(
        "math.randomseed(1); _G.delay = function() return math.random() < 0.5 and math.random(600) or 0 end"
    )
    for turn in range(24):
        for _ in range(choices.randint(1, 3)):
            keys = choices.choice(["$h<C-a>", "$h<C-a>", "]]", "[[", ":LanthornStep strategy<CR>"])
            number, strategy = number + ("C-a" in keys), strategy + ("strategy" in keys)
            nvim.type(keys)
        if turn % 6 == 0:
            settle(nvim)
        nvim.lua(MOMENT)
        screen, view, is_dimmed = nvim.lua(SEEN)
        assert set(re.findall(r"⇒ (\d+)", screen)) <= {str(number)}
        assert view == ["passing", "minimal", "fixpoint"][strategy % 3] or "Working it out" in screen
        if "Working it out" in screen:
            assert is_dimmed
        else:
            undimmed += 1
            assert set(re.findall(r"\b1\d{3}\b", screen)) == {str(number)}
    assert undimmed >= 4


# In one call, so that no answer comes between the parts.
SEEN = """
    vim.cmd('redraw!')
    local cells, preview, is_dimmed = {}, vim.fn.bufnr('/preview/'), true
    for row = 1, vim.o.lines - 1 do
      for column = 1, vim.o.columns do table.insert(cells, vim.fn.screenstring(row, column)) end
    end
    local screen = table.concat(cells)
    local marks = vim.api.nvim_buf_get_extmarks(math.max(preview, 0), -1, 0, -1, { details = true })
    if preview > 0 then
      is_dimmed = vim.iter(marks):any(function(mark) return mark[4].hl_group == 'LanthornStale' end)
      local bar = vim.wo[vim.fn.bufwinid(preview)].winbar
      return { screen, bar:match('TabLineSel#%S+ (%w+)'), is_dimmed }
    end
    for _, mark in ipairs(marks) do
      for row in vim.iter(mark[4].virt_lines or {}):skip(1) do
        for chunk in vim.iter(row):skip(1) do
          is_dimmed = is_dimmed and (not chunk[1]:find('%S') or chunk[2][2] == 'LanthornStale')
        end
      end
    end
    return { screen, screen:match('(%w+) · ') or '', is_dimmed }
"""
