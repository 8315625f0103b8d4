import os
import select
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

from tests.editors.nvim.driver import PATH, PATIENCE_SECONDS, ROOT

DEMO = [sys.executable, ROOT / "scripts" / "demo.py"]


@contextmanager
def demo_in_terminal(home, path):
    """Gives the process, its terminal, and a function that reads the terminal until a text has appeared."""
    terminal, device = pytest.importorskip("pty").openpty()
    environment = {"PATH": str(path), "HOME": str(home), "TERM": "xterm", "LANG": "C.UTF-8"}
    process = subprocess.Popen(DEMO, stdin=device, stdout=device, stderr=device, env=os.environ | environment)
    output = bytearray()

    def read_until(condition):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not condition(output):
            assert time.monotonic() < deadline, output.decode(errors="replace")
            if select.select([terminal], [], [], 0.05)[0]:
                output.extend(os.read(terminal, 65536))

    try:
        yield process, terminal, read_until
    finally:
        process.kill()
        process.wait()
        os.close(device)
        os.close(terminal)


def test_without_a_terminal_it_prints_what_the_server_says(tmp_path):
    result = subprocess.run(
        DEMO, cwd=tmp_path, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8"
    )
    assert (result.returncode, result.stderr) == (0, "")
    for expected in ("[shadowing] Already defined: odd", "^^^", "none", "parameter", "odd$0 = fun(n, even$1"):
        assert expected in result.stdout


def test_without_neovim_it_says_so_and_goes_on(tmp_path):
    with demo_in_terminal(tmp_path, path=tmp_path) as (process, _, read_until):
        read_until(lambda output: b"Neovim is not installed" in output and b"odd$0" in output)
        read_until(lambda _: process.poll() == 0)


def test_in_a_terminal_it_opens_neovim_with_the_preview(tmp_path):
    with demo_in_terminal(tmp_path, PATH) as (process, terminal, read_until):
        read_until(lambda output: b"even$0" in output)
        os.write(terminal, b":qa!\r")
        read_until(lambda _: process.poll() == 0)
