import json
import os
import subprocess
import sys
from textwrap import dedent

import pytest

from tests.command import lanthorn


def test_an_error_shows_the_place_the_line_a_mark_and_a_hint():
    result = lanthorn("check", "-", stdin="let x = 1 in\n\tfun(x) -> x\n")
    assert (result.returncode, result.stderr) == (1, "")
    assert result.stdout == dedent("""\
        <stdin>:2:6: error[shadowing]: Already defined: x
          2 |     fun(x) -> x
            |         ^
        <stdin>:1:5: note: `x` is first bound here
          1 | let x = 1 in
            |     ^
          hint: Nothing may shadow a name that is in scope. Rename one of the two.
        """)


def test_a_misspelt_name_gets_the_nearest():
    assert "Did you mean `count`?" in lanthorn("check", "-", stdin="let count = 1 in cuont").stdout


def test_json_counts_characters_from_one_and_warnings_do_not_fail():
    result = lanthorn("check", "--format", "json", "-", stdin="let 𝑥 = 1 in\r\nadd(𝑥, true)".encode())
    assert result.returncode == 0
    assert json.loads(result.stdout) == [
        {
            "file": "<stdin>",
            **{"line": 2, "column": 8, "end_line": 2, "end_column": 12},
            **{"severity": "warning", "code": "type"},
            "message": "expected a number, but `true` is a boolean",
        }
    ]


def test_folders_are_searched_and_one_unreadable_file_does_not_stop_the_rest(tmp_path):
    for name in ("a.lanthorn", "sub dir/b.lanthorn", ".hidden/c.lanthorn", "notes.txt"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("nope")
    result = lanthorn("check", "--format", "json", "missing.lanthorn", ".", cwd=tmp_path)
    assert [record["file"] for record in json.loads(result.stdout)] == [
        os.path.join(".", "a.lanthorn"),
        os.path.join(".", "sub dir", "b.lanthorn"),
    ]
    assert result.returncode == 2
    assert "missing.lanthorn: no such file" in result.stderr


def test_control_characters_do_not_reach_the_terminal():
    shown = lanthorn("check", "-", stdin="add(1, \x1b[2J 2)").stdout
    assert "\x1b" not in shown and "U+001B" in shown


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
@pytest.mark.parametrize(("no_colour", "coloured"), [("", True), ("1", False)])
def test_colour_on_a_terminal(no_colour, coloured):
    ours, theirs = os.openpty()
    environment = {**os.environ, "NO_COLOR": no_colour, "TERM": "xterm"}
    command = [sys.executable, "-m", "lanthorn", "check", "-"]
    subprocess.run(command, input=b"nope", stdout=theirs, env=environment)
    shown = os.read(ours, 4096)
    os.close(ours)
    os.close(theirs)
    assert b"Not in scope" in shown and (b"\x1b[" in shown) == coloured
