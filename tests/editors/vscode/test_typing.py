"""Typing, key by key, with every setting as it comes."""

import re

import pytest
from playwright.sync_api import expect

from tests.editors.vscode.code_server import eventually
from tests.editors.vscode.programs import EXAMPLES

# About 300 words a minute: faster than the server can always answer.
MILLISECONDS_A_KEY = 40


def start_empty(vscode):
    vscode.open("nope")
    expect(vscode.source.errors).to_have_count(1)
    vscode.keys.press("Control+a")
    vscode.keys.press("Delete")
    expect(vscode.source.errors).to_have_count(0)


def type_unindented(vscode, text):
    vscode.keys.type("\n".join(line.lstrip() for line in text.split("\n")), delay=MILLISECONDS_A_KEY)


def becomes(vscode, text):
    eventually(lambda: vscode.saved_text() == text)


def test_a_new_empty_file_is_not_red(vscode):
    vscode.open("")
    vscode.keys.type("x")
    expect(vscode.source.errors).to_have_count(1)
    vscode.keys.press("Backspace")
    expect(vscode.page.locator("[id='status.problems']")).to_have_text(re.compile(r"^\s*0\s"))


@pytest.mark.parametrize(
    "text",
    [
        "letrec\n  f = fun(n) -> n\nin\n  f(1)",
        "let\n  next = 1\n  f = fun(n) -> n\nin\n  f(next)",
        "letrec\n  even = fun(n) ->\n    if eq(n, 0) then true else odd(sub(n, 1))\n  odd = fun(n) ->\n"
        "    if eq(n, 0) then\n      false\n    else\n      even(sub(n, 1))\nin\n  even(2)",
    ],
    ids=["keywords", "prefix", "staircase"],
)
def test_enter_with_the_completion_list_open_only_starts_a_line(vscode, text):
    start_empty(vscode)
    for line in text.split("\n")[:-1]:
        type_unindented(vscode, line)
        if line.endswith(("letrec", "-> n")):
            expect(vscode.page.locator(".suggest-widget.visible .monaco-list-row").first).to_be_visible()
        vscode.keys.press("Enter")
    type_unindented(vscode, text.split("\n")[-1])
    becomes(vscode, text)


def test_tab_accepts_a_completion(vscode):
    start_empty(vscode)
    type_unindented(vscode, "let total = 1 in tot")
    expect(vscode.page.locator(".suggest-widget.visible .focused")).to_contain_text("total")
    vscode.keys.press("Tab")
    becomes(vscode, "let total = 1 in total")


@pytest.mark.parametrize(
    ("name", "text", "line"),
    [
        ("late.lanthorn", "let total = 1 ", 1),
        ("late.md", "```lanthorn\nlet total = 1 \n```\n", 2),
    ],
    ids=["program", "notes"],
)
def test_a_late_list_for_an_earlier_word_gives_way_to_that_of_the_word_at_hand(vscode, name, text, line):
    vscode.open(text, name)
    expect(vscode.source.errors).to_have_count(1)
    vscode.go_to(line, len("let total = 1 ") + 1)
    with vscode.server.language_servers_paused():
        vscode.keys.type("i")
        # Markdown shows no list unasked.
        vscode.keys.press("Control+Space")
        expect(vscode.page.locator(".suggest-widget")).to_contain_text("Loading")
        type_unindented(vscode, "n tot")
    expect(vscode.page.locator(".suggest-widget.visible .focused")).to_contain_text("total")


def test_a_completed_function_gets_its_parentheses_and_its_signature(vscode):
    start_empty(vscode)
    type_unindented(vscode, "let double = fun(amount) -> add(amount, amount) in dou")
    expect(vscode.page.locator(".suggest-widget.visible .focused")).to_contain_text("double")
    vscode.keys.press("Tab")
    expect(vscode.page.locator(".parameter-hints-widget.visible")).to_contain_text("amount")
    type_unindented(vscode, "2")
    becomes(vscode, "let double = fun(amount) -> add(amount, amount) in double(2)")


# The interpreter would take three minutes. The server's own tests type it.
@pytest.mark.parametrize("name", [name for name in EXAMPLES if name != "interpreter"])
def test_an_example_typed_with_no_indentation_comes_out_as_it_is(vscode, name):
    start_empty(vscode)
    type_unindented(vscode, EXAMPLES[name].rstrip())
    becomes(vscode, EXAMPLES[name].rstrip())
