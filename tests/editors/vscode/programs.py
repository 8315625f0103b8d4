import subprocess
import sys
from pathlib import Path

from tests.editors.vscode.code_server import PROJECT

PARITY = """\
letrec
  even = fun(n) -> if eq(n, 0) then true else odd(sub(n, 1))
  odd = fun(n) -> if eq(n, 0) then false else even(sub(n, 1))
in
  even(10)
"""
EXAMPLES = {path.stem: path.read_text() for path in sorted((PROJECT / "examples").glob("*.lanthorn"))}
MERGESORT = EXAMPLES["mergesort"]
IN_SORT = (29, 10)
FACTORIAL = "letrec fact = fun(n) -> if eq(n, 0) then 1 else mul(n, fact(sub(n, 1))) in fact(5)"


def run(program, command="eval", *options):
    """What the `lanthorn` command prints for `program`."""
    lanthorn = Path(sys.executable).with_name("lanthorn")
    return subprocess.check_output([lanthorn, command, *options, "-"], input=program, text=True).strip()
