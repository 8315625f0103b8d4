import subprocess
import sys
import tomllib

import pytest

from tests.editors.nvim.driver import ROOT


def add_language(file):
    script = ROOT / "editors" / "helix" / "add_language.py"
    return subprocess.run([sys.executable, script, file], capture_output=True, text=True)


def test_the_users_own_languages_are_kept_and_ours_is_added_once(tmp_path):
    file = tmp_path / "languages.toml"
    file.write_text('# Mine.\n[[language]]\nname = "rust"')
    assert [add_language(file).returncode for _ in range(2)] == [0, 0]
    assert file.read_text().startswith("# Mine.\n")
    assert [entry["name"] for entry in tomllib.loads(file.read_text())["language"]] == ["rust", "lanthorn"]


@pytest.mark.parametrize("text", ["[[language", 'language = [{ name = "rust" }]\n', "[language]\nname = 1\n"])
def test_a_file_that_cannot_take_the_lines_is_left_alone(tmp_path, text):
    file = tmp_path / "languages.toml"
    file.write_text(text)
    result = add_language(file)
    assert (result.returncode, file.read_text()) == (1, text)
    assert "is unchanged" in result.stderr


def test_on_macos_the_parser_has_both_names(tmp_path):
    command = ["make", "-s", "--assume-old=.venv/has-lanthorn", "helix", f"HELIX_CONFIG={tmp_path}/my helix"]
    subprocess.run([*command, "SYSTEM=Darwin"], cwd=ROOT, check=True)
    grammars = tmp_path / "my helix" / "runtime" / "grammars"
    assert (grammars / "lanthorn.dylib").read_bytes() == (grammars / "lanthorn.so").read_bytes()
