"""What the plugin does by itself: file type, highlighting and indentation."""

import pytest

from tests.editors.nvim.driver import PARITY

LAYOUTS = [
    PARITY,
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


@pytest.mark.parametrize("text", LAYOUTS)
def test_lines_are_indented_as_they_are_typed(nvim, text):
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
    nvim.go_to(word)
    assert nvim.lua("return vim.fn.synIDattr(vim.fn.synID(1, vim.fn.col('.'), 1), 'name')") == group
