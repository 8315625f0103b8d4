"""The split as a stepper, for transformations and for runs."""

import re

import pytest

from tests.editors.nvim.driver import EXAMPLES, PARITY, PRIMES, until
from tests.editors.nvim.previews import caption, enter, reaches, settle, split

FOREVER = "letrec spin = fun(n) -> spin(add(n, 1)) in spin(0)"


def step_on_show(nvim):
    """Its number, or else "Result"."""
    found = until(lambda: re.match(r"Step (\d+)|Result", caption(nvim)))
    return int(found[1]) if found[1] else found[0]


def after(nvim, keys):
    nvim.type(keys)
    settle(nvim)
    return step_on_show(nvim)


def running(nvim, text=PARITY):
    nvim.open(text)
    nvim.command("LanthornPreview evaluation")
    reaches(nvim, "Step 0")
    source = nvim.lua("return vim.fn.bufnr()")
    nvim.type("<C-w>l")
    return source


def test_steps_are_explained_and_marked_on_both_sides(nvim):
    source, preview = split(nvim)
    result = nvim.text(preview)
    enter(nvim, preview)
    assert after(nvim, "]]") == 0
    assert (nvim.text(), nvim.highlighted("LanthornChanged")) == (PARITY, [])
    assert after(nvim, "]]") == 1
    assert "even$0" in reaches(nvim, "⇒ true")
    assert "odd$0" in nvim.highlighted("LanthornChanged")
    assert nvim.highlighted("LanthornReplaced", source) == ["even", "odd"]
    assert after(nvim, "]]]]") == 3
    assert nvim.text() == result
    assert [after(nvim, keys) for keys in ("2[[", "<lt>", "[[", "<lt>>", "[[")] == [1, 0, 0, "Result", 3]


def test_the_source_has_the_keys_and_the_command_too(nvim):
    split(nvim, PRIMES)
    assert [after(nvim, keys) for keys in ("]]", "]g", "]g", "]]", "[g", "2[g")] == [0, 1, 4, 5, 4, 0]
    assert after(nvim, ":2LanthornStep next-group<CR>") == 4
    nvim.command("LanthornStep over")
    nvim.is_told("is not for the view `passing`")
    nvim.command("LanthornStep sideways")
    nvim.is_told("no move `sideways`")


def test_a_users_own_mapping_is_left_alone(nvim):
    nvim.open(PARITY)
    nvim.command("nnoremap <buffer> ]] G")
    nvim.command("LanthornPreview")
    nvim.sees("Result")
    nvim.type("<C-w>lq")
    assert nvim.lua("return { vim.fn.maparg(']]', 'n'), vim.fn.maparg('[[', 'n') }") == ["G", ""]


@pytest.mark.parametrize("name", ["primes", "collatz", "powers"])
def test_in_a_small_pane_each_step_fits_and_shows_its_change_and_caption(nvim, name):
    _, preview = split(nvim, EXAMPLES[name], command="LanthornPreview!")
    enter(nvim, preview)
    nvim.command("vertical resize 60 | set cmdheight=34")
    try:
        last = after(nvim, "[[")
        assert after(nvim, ">") == "Result"
        for step in range(last + 1):
            assert after(nvim, "]]") == step
            assert step == 0 or max(map(len, nvim.text().splitlines())) <= 60
            pane = "\n".join(row.partition("│")[2] for row in nvim.screen().splitlines())
            assert f"Step {step} of" in pane
            assert "g? more" in nvim.screen()
            assert all(change in pane for change in nvim.highlighted("LanthornChanged")[:1])
    finally:
        nvim.command("set cmdheight&")


def test_a_change_far_down_scrolls_both_sides(nvim):
    values = "".join(f"  v{n} = {n}\n" for n in range(150))
    split(nvim, f"let\n{values}in\n  letrec far = fun() -> far() in 1", at="let")
    assert after(nvim, "]]]]") == 1
    screen = nvim.screen()
    assert "letrec far = fun() -> far() in 1" in screen
    assert "far = fun() -> far$0()" in screen


def test_repeated_rebindings_are_folded_until_opened(nvim):
    _, preview = split(nvim, PRIMES)
    hidden = "least_factor = fun(n$1, trial$1)"
    assert hidden in nvim.text(preview)
    assert hidden not in nvim.sees("    … ")
    enter(nvim, preview)
    nvim.go_to(hidden)
    nvim.type("zo")
    nvim.sees(hidden)


def test_a_program_with_no_letrec_says_so(nvim):
    nvim.open("add(1, 2)")
    nvim.command("LanthornPreview")
    assert "no letrec" in reaches(nvim, "⇒ 3")
    nvim.type("]]]g[[")
    assert "Step" not in caption(nvim)


def test_the_step_stays_while_its_value_follows_typing(nvim):
    split(nvim)
    assert after(nvim, "2[[") == 2
    nvim.type("G$i1<Esc>")
    assert "Step 2 of" in reaches(nvim, "⇒ false")


def test_the_caption_offers_only_keys_that_work_where_the_cursor_is(nvim):
    running(nvim)
    reaches(nvim, "o over")
    nvim.type("<C-w>h")
    assert "o over" not in reaches(nvim, "CTRL-W l more keys")


def test_the_keys_are_listed(nvim):
    running(nvim)
    nvim.type("<C-w>jg?")
    screen = nvim.sees("Open or close a fold")
    assert "Step over the call" in screen
    assert "Next group" not in screen


def test_a_run_goes_forwards_backwards_and_to_its_value(nvim):
    source = running(nvim, "add(mul(2, 3), 4)")
    assert (
        nvim.highlighted("LanthornChanged") == nvim.highlighted("LanthornReplaced", source) == ["mul(2, 3)"]
    )
    assert (after(nvim, "]]"), nvim.text()) == (1, "add(6, 4)\n")
    assert [after(nvim, keys) for keys in ("[[", "[[", ">", "]]")] == [0, 0, 2, 2]
    assert nvim.text() == "10\n"


def test_a_call_is_stepped_over(nvim):
    running(nvim, "letrec f = fun(n) -> if eq(n, 0) then 7 else f(sub(n, 1)) in add(f(5), 1)")
    while nvim.highlighted("LanthornChanged") != ["f(5)"]:
        assert after(nvim, "]]") < 4
    assert after(nvim, "o") > 10
    assert nvim.text().startswith("add(7, 1)")


def test_it_runs_to_the_sources_cursor(nvim):
    source = running(nvim, "add(add(1, add(2, 3)),\n  mul(4, 5))")
    enter(nvim, source)
    nvim.go_to("mul")
    assert after(nvim, "<C-w>lc") == 2
    assert nvim.highlighted("LanthornChanged") == ["mul(4, 5)"]


def test_dull_steps_can_be_skipped(nvim):
    running(nvim)
    assert after(nvim, "4]]") == 4
    assert after(nvim, "<lt>d4]]") > 4
    reaches(nvim, "dull: skipped")


def test_each_strategys_output_can_be_run(nvim):
    running(nvim)
    for strategy in ("passing", "minimal", "fixpoint", "source"):
        assert after(nvim, "s") == 0
        reaches(nvim, f"runs: {strategy}")
        assert ("letrec" in nvim.text()) == (strategy == "source")
        after(nvim, ">")
        assert nvim.text() == "true\n"


def test_the_closures_are_shown_as_text_with_their_cycle(nvim):
    nvim.open(PARITY)
    nvim.type(":LanthornPreview closures<CR><C-w>l")
    until(lambda: "↺ cycle" in nvim.text())
    nvim.type("s")
    settle(nvim)
    assert "even$0" in nvim.text()
    assert "↺" not in nvim.text()


def test_an_endless_program_can_be_stepped_and_a_jump_to_its_end_given_up(nvim):
    running(nvim, FOREVER)
    assert after(nvim, "500]]") == 500
    assert after(nvim, "><lt>]]") == 1


def test_a_run_time_error_is_the_last_step(nvim):
    source = running(nvim, "let f = fun(g) -> g() in f(1)")
    after(nvim, ">")
    reaches(nvim, "Expected function: 1")
    assert "g" in nvim.highlighted("LanthornReplaced", source)[0]


def test_under_the_source_the_windows_are_sized_by_their_content(nvim):
    nvim.open(PARITY)
    # The screen has just the rows that it all needs, and from 0.12 the lenses take one.
    lens_rows = "letrec" not in nvim.sees("Preview desugaring").splitlines()[0]
    nvim.command(f"set cmdheight={32 - lens_rows} | horizontal LanthornPreview")
    try:
        nvim.sees("Result")
        rows = nvim.rows_from("even = ")
    finally:
        nvim.command("set cmdheight&")
    assert "even(10)" in rows[3]
    assert ".lanthorn" in rows[4]
    assert sum("even(10)" in row for row in rows) == 2
