import os
import random
import subprocess
import sys

import pexpect
import pytest

from lanthorn.cli.repl.session import Session
from lanthorn.cli.repl.splitting import split_entries
from lanthorn.syntax.lexer import lex
from tests.command import ROOT, lanthorn
from tests.programs import program


def session(*lines):
    result = lanthorn("repl", stdin="\n".join(lines), cwd=ROOT)
    assert result.returncode == 0
    return result.stdout.splitlines(), result.stderr


def test_a_name_can_be_defined_again_and_earlier_definitions_keep_the_old_one():
    printed, _ = session(
        "x = 2", "scale = fun(n) -> mul(n, x)", "x = 10", "scale(x)", "let x = 3 in scale(x)"
    )
    assert printed == ["x = 2", "scale = <<function>>", "x = 10", "20", "6"]


def test_an_entry_may_take_several_lines():
    printed, _ = session(
        "letrec", "f = fun(n) -> if eq(n, 0) then 7 else g(n)", "g = fun(n) -> f(sub(n, 1))", "", "f(", "3)"
    )
    assert printed[-1] == "7"


def test_no_error_ends_it_and_each_points_at_its_entry():
    printed, errors = session(
        *["double = fun(n) -> add(n, n)", "doubel(1)", "double(true)", "1 +", ":nope", ":load missing"],
        *["y = double(true)", "y", "double(4)"],
    )
    assert printed[-1] == "8"
    for words in ["Did you mean `double`?", "<input 1>:1:24: error[runtime]", "no `+` operator", "':nope'"]:
        assert words in errors
    assert "cannot read missing" in errors and "Not in scope: y" in errors


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (":desugar", "odd$0"),
        (":desugar fixpoint odd(1)", "fix"),
        (":lift fun(k) -> odd(k)", "lambda = fun(k)"),
        (":trace odd(0)", "[odd(0)]"),
        (":help", ":load"),
    ],
)
def test_commands(command, words):
    printed, errors = session(":load examples/parity.lanthorn", command, ":quit", "nope")
    assert (printed[:2], errors) == (["defined 2 names", "true"], "")
    assert words in "\n".join(printed[2:])


PARTED = """\
letrec
  even = fun(n) -> if eq(n, 0) then 1001 else odd(sub(n, 1))

  odd = fun(n) -> if eq(n, 0) then 2002 else even(sub(n, 1))
in

  mul(even(4), 7)
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_piped_file_with_blank_lines_gives_its_value(encoding):
    result = lanthorn("repl", stdin=PARTED.encode(encoding))
    assert (result.stdout, result.stderr) == (b"7007\n", b"")


def test_such_a_program_may_stand_among_other_entries():
    assert session("a = 20", PARTED, "b = 22", "add(a, b)") == (["a = 20", "7007", "b = 22", "42"], "")


def test_any_valid_file_is_one_entry_however_its_lines_break():
    for seed in range(200):
        choose = random.Random(seed).choice
        text = "".join(token.word + choose([" ", " ", "\n", "\n\n"]) for token in lex(program(seed)))
        lines = iter(text.splitlines(keepends=True))
        entries = split_entries(lambda patiently, lines=lines: next(lines, ""), dict)
        assert [entry.split() for entry in entries if entry.strip()] == [text.split()]


def test_a_program_that_talks_to_it_gets_each_answer_in_turn():
    command = [sys.executable, "-m", "lanthorn", "repl"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as prompt:
        for line, answer in [("let a = 1", "a = 1\n"), ("a", "1\n"), (":quit", "")]:
            print(line, file=prompt.stdin, flush=True)
            assert prompt.stdout.readline() == answer
    assert prompt.returncode == 0


@pytest.fixture
def start(tmp_path):
    if sys.platform == "win32":
        pytest.skip("needs a pseudo-terminal")
    env = os.environ | {"XDG_STATE_HOME": str(tmp_path), "TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1"}
    return lambda: pexpect.spawn(
        sys.executable, ["-m", "lanthorn", "repl"], env=env, encoding="utf-8", timeout=60
    )


def enter(terminal, keys, wanted):
    terminal.expect_exact("\x1b[?2004h")  # Each prompt starts by turning on bracketed paste.
    terminal.send(keys + "\r")
    terminal.expect_exact(wanted)


@pytest.mark.parametrize("paste", ["\x1b[200~{}\x1b[201~", "{}"], ids=["marked", "unmarked"])
def test_pasted_text(start, paste):
    with start() as terminal:
        enter(terminal, paste.format("a = 20\rb = 22\radd(a, b)"), "b = 22\r\n42\r\n")
        enter(terminal, paste.format(PARTED.strip().replace("\n", "\r")), "7007")
        assert "error" not in terminal.before
        enter(terminal, paste.format("let\tk\t=\t6\tin\tmul(k,\t\t1001)"), "6006")


def test_on_a_terminal_a_function_is_written_as_what_made_it(capsys):
    session = Session(spells_functions=True)
    for entry in ["adder = fun(n) -> fun(x) -> add(x, n)", "two = adder(2)", "adder", "adder = 0", "two"]:
        session.enter(entry)
    assert capsys.readouterr().out.splitlines() == [
        *["adder = fun(n) -> fun(x) -> add(x, n)", "two = adder(2)", "adder", "adder = 0"],
        "fun(x) -> add(x, 2)",
    ]


def test_on_a_terminal_there_is_completion_history_and_ctrl_c(start):
    with start() as terminal:
        enter(terminal, "thrice = fun(n) ->\rmul(n, 3)", "thrice = fun(n) -> mul(n, 3)")
        terminal.expect_exact("\x1b[?2004h")
        terminal.send("thr\t")
        terminal.expect_exact("ice")
        terminal.send("(111)\r")
        terminal.expect_exact("333")
        enter(terminal, ":trace letrec f = fun() -> f() in f()", "1,000 steps")
        terminal.expect_exact("\x1b[?2004h")
        terminal.sendintr()
        enter(terminal, "mul(1001, 7)", "7007")
    with start() as terminal:
        terminal.expect_exact("λ>")
        terminal.send("\x1b[A")
        terminal.expect_exact("1001")
        terminal.send("\r")
        terminal.expect_exact("7007")
        terminal.expect_exact("λ>")
        terminal.sendeof()
        terminal.expect(pexpect.EOF)
    assert terminal.exitstatus == 0
