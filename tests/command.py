"""Runs the real command in a process of its own."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"


def lanthorn(*args, stdin="", cwd=None, env=None, python=sys.executable, **options):
    """Output is text when `stdin` is text, and bytes when it is bytes."""
    return subprocess.run(
        [python, "-P", "-m", "lanthorn", *map(str, args)],
        input=stdin,
        capture_output=True,
        encoding="utf-8" if isinstance(stdin, str) else None,
        cwd=cwd,
        env={**os.environ, **(env or {})},
        timeout=300,
        **options,
    )
