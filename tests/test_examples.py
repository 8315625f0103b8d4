import re
import subprocess
import sysconfig
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
VALUES = dict(re.findall(r"\((\w+\.lanthorn)\) \| `(.*?)`", (EXAMPLES / "README.md").read_text("utf-8")))


def lanthorn(*arguments):
    command = [Path(sysconfig.get_path("scripts"), "lanthorn"), *arguments]
    result = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.mark.parametrize("name", sorted(path.name for path in EXAMPLES.glob("*.lanthorn")))
def test_each_has_the_value_that_the_index_gives(name):
    assert lanthorn("eval", EXAMPLES / name) == VALUES[name] + "\n"


def test_none_has_a_diagnostic():
    assert lanthorn("check", "--format", "json", EXAMPLES).strip() == "[]"
