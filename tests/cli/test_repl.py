import os
import sys

import pexpect
import pytest

from tests.command import ROOT, lanthorn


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


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_on_a_terminal_there_is_completion_history_and_ctrl_c(tmp_path):
    def start():
        env = os.environ | {"XDG_STATE_HOME": str(tmp_path), "TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1"}
        return pexpect.spawn(
            sys.executable, ["-m", "lanthorn", "repl"], env=env, encoding="utf-8", timeout=60
        )

    def enter(terminal, keys, wanted):
        terminal.expect_exact("\x1b[?2004h")  # Each prompt starts by turning on bracketed paste.
        terminal.send(keys + "\r")
        terminal.expect_exact(wanted)

    with start() as terminal:
        enter(terminal, "thrice = fun(n) ->\rmul(n, 3)", "thrice = <<function>>")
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
