"""File type, highlighting and indentation, with the server and without it."""

import pytest

from tests.editors.nvim.driver import EXAMPLES, until

LAYOUTS = [
    *EXAMPLES.values(),
    "let\n  inc = fun(x) -> add(x, 1)\n  thence = 2\n  in_ = 3\nin\n  inc(thence)\n",
    "let a = 1\n    b = let c = 2 in c\n    é = 3\nin\n  a\n",
    """\
letrec
  sign = fun(n) ->
    if eq(n, 0) then 0
    else if eq(n, 1) then
      1
    else
      sub(
        0,
        add(n,
          1)
      )
  twice = fun(n) ->
    let
      half = sign(n)
    in
      if eq(half, 0)
      then 1
      else 2
  last = fun() -> 0
in
  twice(1)
""",
]


def flattened(text):
    return "\n".join(line.strip() for line in text.splitlines())


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_typed_key_by_key_comes_out_as_its_file(nvim, name):
    nvim.open("")
    nvim.type("i")
    for key in flattened(EXAMPLES[name]):
        nvim.press(key.replace("\n", "<CR>"))
    assert nvim.text() == EXAMPLES[name]


def test_the_servers_indenter_has_the_last_word(nvim):
    nvim.open("")
    nvim.command("setlocal indentexpr=0")
    nvim.type("i")
    for key in [*"let", "<CR>", *"a = 1", "<CR>", *"in", "<CR>", "a"]:
        nvim.press(key)
    until(lambda: nvim.text() == "let\n  a = 1\nin\n  a\n")


@pytest.mark.parametrize("text", LAYOUTS)
def test_keys_that_outrun_the_server_are_indented_too(nvim, text):
    nvim.edit("")
    nvim.type("i" + flattened(text).replace("\n", "<CR>") + "<Esc>")
    assert nvim.text() == text


@pytest.mark.parametrize("text", LAYOUTS)
def test_a_whole_file_is_reindented(nvim, text):
    nvim.edit(flattened(text))
    nvim.type("gg=G")
    assert nvim.text() == text


@pytest.mark.parametrize(
    ("word", "group"),
    [
        ("letrec", "lanthornKeyword"),
        ("iffy", "lanthornFunction"),
        ("letter", ""),
        ("then", "lanthornConditional"),
        ("eq", "lanthornBuiltin"),
        ("42", "lanthornNumber"),
        ("7 ", ""),
        ("in,", ""),
        ("true", "lanthornBoolean"),
    ],
)
def test_highlighting_goes_by_whole_words(nvim, word, group):
    nvim.edit("letrec iffy = fun(letter) -> if eq(λin, 42) then x7 else true in 1")
    nvim.lua("vim.treesitter.stop()")  # In case the parser is built.
    nvim.go_to(word)
    assert nvim.lua("return vim.fn.synIDattr(vim.fn.synID(1, vim.fn.col('.'), 1), 'name')") == group
