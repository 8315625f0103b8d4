"""Installs the package as a stranger would, on each Python that is at hand. Run `make test-install`."""

import os
import subprocess

import pytest

from tests.command import ROOT
from tests.install.pythons import VERSIONS, interpreter, run
from tests.stdio_client import URI, Client

PROGRAM = "letrec down = fun(n) -> if eq(n, 0) then 7 else add(0, down(sub(n, 1))) in down(1000000)"


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_a_clean_install_works(tmp_path, wheel, version, source):
    if source == "git" and not (ROOT / ".git").exists():
        pytest.skip("not a git checkout")
    scripts = tmp_path / "my tools" / "bin"
    run(interpreter(version), "-m", "venv", scripts.parent)
    run(scripts / "python", "-m", "pip", "install", wheel if source == "wheel" else f"git+{ROOT.as_uri()}")
    home = tmp_path / "home"
    home.mkdir(0o555)
    alone = {"cwd": home, "env": {"HOME": str(home), "PATH": os.defpath, "LANG": "C"}}

    assert run(scripts / "lanthorn", "eval", "-", input=PROGRAM, **alone) == "7\n"
    endless = PROGRAM.replace("sub(n, 1)", "n").encode()
    stopped = subprocess.run([scripts / "lanthorn", "eval", "-"], input=endless, capture_output=True, **alone)
    assert stopped.returncode == 1 and b"error[limit]" in stopped.stderr
    assert run(scripts / "lanthorn", "calc", "reduce", "(λx.x) é", **alone) == "é\n"
    highlighted = run(scripts / "pygmentize", "-l", "lanthorn", "-f", "raw", input=PROGRAM, **alone)
    assert "Token.Keyword" in highlighted
    assert "lanthorn-dap" in run(scripts / "lanthorn-dap", "--version", **alone)
    with Client(command=[scripts / "lanthorn-ls", "--stdio"], **alone) as client:
        assert [found["code"] for found in client.open("nope")] == ["unbound"]
        client.open(PROGRAM)
        ran = client.request("workspace/executeCommand", {"command": "lanthorn.run", "arguments": [URI]})
        assert ran == {"value": "7"}
    # The superuser can write to any folder, so check that nothing tried.
    assert not list(home.iterdir())
