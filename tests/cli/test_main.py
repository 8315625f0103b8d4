import subprocess
import sys

import pytest

from tests.command import lanthorn

READERS = ["eval", "check", "fmt", "pretty", "desugar", "lift", "drop", "lambda", "trace"]


def test_help_lists_every_command():
    listed = lanthorn("--help").stdout.partition("Commands:")[2].strip().splitlines()
    assert {line.split()[0] for line in listed} == {*READERS, "calc", "closures", "repl", "compare", "link"}


@pytest.mark.parametrize("args", [["nope"], ["eval"], ["fmt", "--width", "0", "-"]])
def test_wrong_usage(args):
    result = lanthorn(*args)
    assert result.returncode == 2 and "Usage: lanthorn" in result.stderr


@pytest.mark.parametrize("args", [["run", "a.lanthorn"], ["a.lanthorn"]])
def test_a_file_with_no_command_or_the_wrong_one_gets_the_command_meant(args):
    result = lanthorn(*args)
    assert result.returncode == 2 and "`lanthorn eval a.lanthorn`" in result.stderr


def test_a_file_may_start_with_a_dash(tmp_path):
    (tmp_path / "-old.lanthorn").write_text("add( 1,2)")
    assert lanthorn("fmt", "--width", "60", "-old.lanthorn", cwd=tmp_path).returncode == 0
    assert (tmp_path / "-old.lanthorn").read_text() == "add(1, 2)\n"


def test_a_plain_run_loads_neither_markdown_nor_the_tracing_machine():
    result = lanthorn("eval", "-", stdin="1", env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert "lanthorn.runtime.evaluate" in result.stderr
    assert "markdown_it" not in result.stderr and "tracing" not in result.stderr


def test_shell_completion():
    asked = {"_LANTHORN_COMPLETE": "bash_complete", "COMP_WORDS": "lanthorn desugar --strategy m"}
    assert lanthorn(env=asked | {"COMP_CWORD": "3"}).stdout == "plain,minimal\n"


@pytest.mark.skipif(sys.platform == "win32", reason="needs sh")
def test_a_closed_pipe_ends_quietly(tmp_path):
    path = tmp_path / "long.lanthorn"
    path.write_text("let " + "".join(f"a{index} = 1 " for index in range(20_000)) + "in 1")
    script = '"$0" -m lanthorn pretty "$1" | head -1'
    result = subprocess.run(["sh", "-c", script, sys.executable, path], capture_output=True, text=True)
    assert (result.stdout, result.stderr) == ("let\n", "")


def _cap():
    import resource

    resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


capped = None if sys.platform == "win32" else _cap


def test_too_deep_is_refused():
    result = lanthorn("eval", "-", stdin="add(1, " * 200_000 + "1" + ")" * 200_000, preexec_fn=capped)
    assert result.returncode == 1 and "error[limit]" in result.stderr and len(result.stderr) < 1_000


def test_too_large_a_desugaring_is_refused():
    group = "".join(f"f{index} = fun(x) -> f{(index + 1) % 2_000}(x)\n" for index in range(2_000))
    result = lanthorn("desugar", "-", stdin=f"letrec {group} in 1", preexec_fn=capped)
    assert result.returncode == 1 and "error[limit]" in result.stderr


@pytest.mark.parametrize("command", READERS)
def test_a_thousand_levels_of_nesting(command):
    lets = "".join(f"let a{index} = {index} in\n" for index in range(350))
    chain = "if false then 0 else\n" * 350
    result = lanthorn(command, "-", stdin=lets + chain + "add(1, " * 350 + "a7" + ")" * 350)
    assert result.stdout and "Traceback" not in result.stderr
    assert result.returncode == 0 or (command == "trace" and "--max-steps" in result.stderr)
