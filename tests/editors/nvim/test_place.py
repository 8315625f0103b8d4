"""The split keeps to the cursor's function in a program of a usual size, on a screen of 80 by 24."""

import re

import pytest

from tests.editors.nvim.driver import MERGESORT, until
from tests.editors.nvim.previews import caption, reaches, settle, split

IN_SORT = "if isNil(xs) then xs"
BODY = "merge(sort(evens(xs)), sort(odds(xs)))"


def in_sight(nvim, buffer):
    """The rows of a buffer's window, as they are on the screen."""
    settle(nvim)
    rows, window = (
        nvim.screen().splitlines(),
        nvim.lua("return vim.fn.getwininfo(vim.fn.bufwinid(...))[1]", buffer),
    )
    top, left = window["winrow"] - 1 + window["winbar"], window["wincol"] - 1
    return "\n".join(row[left : left + window["width"]] for row in rows[top : top + window["height"]])


def test_it_opens_on_the_cursors_function_and_keeps_to_it(small):
    source, preview = split(small, MERGESORT, at=IN_SORT)
    cursor = small.lua("return vim.fn.getcurpos()")
    assert all(text in in_sight(small, preview) for text in ("sort$0 = fun(", BODY))
    for view in ("minimal", "fixpoint", "lifted", "passing"):
        small.command(f"LanthornPreview {view}")
        assert re.search(r"\bsort\S* = fun\(", in_sight(small, preview)), view
    for step in range(4):
        small.type("]]")
        assert ("sort$0 = fun(" if step else "sort = fun(") in in_sight(small, preview)
        assert BODY in in_sight(small, source)
    small.type("]]")
    assert "sort = fun(" in in_sight(small, preview)
    assert BODY in in_sight(small, source)
    small.type(":LanthornStep end<CR>")
    settle(small)
    assert small.lua("return vim.fn.getcurpos()") == cursor
    small.go_to("race = fun")
    until(lambda: "race$0 = fun(" in in_sight(small, preview))


def test_a_cursor_that_a_run_has_scrolled_away_comes_back_with_another_view(small):
    source, _ = split(small, MERGESORT, at=IN_SORT)
    small.command("LanthornPreview evaluation | LanthornStep next")
    assert BODY not in in_sight(small, source)
    small.type("<C-w>j<S-Tab>")
    assert BODY in in_sight(small, source)
    assert small.lua("return vim.fn.line('.', vim.fn.bufwinid(...))", source) == 30


def test_a_result_has_its_cost_beside_it(small):
    split(small)
    reaches(small, "Result ⇒ true, in 1.5× the steps")


@pytest.mark.parametrize("side", ["vertical", "horizontal"])
def test_it_keeps_to_it_while_the_terminal_grows_and_shrinks(small, side):
    _, preview = split(small, MERGESORT, at=IN_SORT, command=f"{side} LanthornPreview")
    for columns, lines in [(100, 36), (200, 50), (80, 24)]:
        small.type(f"<Cmd>set columns={columns} lines={lines}<CR>")
        until(lambda: "sort$0 = fun(" in (rows := in_sight(small, preview)) and rows.splitlines()[-1])


@pytest.mark.parametrize(("at", "cut", "typed"), [("letrec", "3l3x", "arec"), ("odds(xs)))", "5l2x", "ixs")])
def test_the_step_outlasts_an_edit(small, at, cut, typed):
    split(small, MERGESORT, at=IN_SORT)
    small.type("]]]]]]")
    heading = reaches(small, "Step 2 of")[:11]
    small.go_to(at)
    small.type(cut)
    settle(small)
    for key in typed:
        small.type(key)
        settle(small)
    assert (small.text(), caption(small)[:11]) == (MERGESORT, heading)


def test_a_fold_keeps_the_code_around_what_it_hides(small):
    _, preview = split(small, MERGESORT, at=IN_SORT)
    assert re.search(r"sort\$0 = fun\(xs, … 9 workers\) ->\n +… let 9", in_sight(small, preview))


def test_the_windows_keep_their_sizes_through_a_run(small):
    source, _ = split(small, MERGESORT, at=IN_SORT)
    small.command("LanthornPreview evaluation")
    rows = len(in_sight(small, source).splitlines())
    small.command("LanthornStep end")
    assert abs(len(in_sight(small, source).splitlines()) - rows) <= 1


def test_an_error_does_not_shift_the_text(small):
    small.open("add(1, nope)")
    small.sees("Not in scope")
    assert small.rows_from("add(")[0].startswith("add(1, nope)")
    small.type("<Cmd>setlocal signcolumn=yes<CR>$ix<Esc>")
    small.sees("E add(1, nopex)")
