"""Files as people save them."""

import codecs
import sys

import pytest

from tests.command import lanthorn

UNTIDY = "let\n été=1\n\n 数 =  2\nin add(été,数)\n"
TIDY = "let\n  été = 1\n\n  数 = 2\nin\n  add(été, 数)\n"
C_LOCALE = {"LANG": "C", "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}

SAVED_AS = {
    "UTF-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16 with CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16, big end first": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-le"),
    "CR": lambda text: text.replace("\n", "\r").encode(),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_a_file_is_read_and_formatted_in_its_own_form(tmp_path, form):
    path = tmp_path / "é b.lanthorn"
    path.write_bytes(SAVED_AS[form](UNTIDY))
    assert lanthorn("pretty", path, env=C_LOCALE).stdout == TIDY.replace("\n\n", "\n")
    assert lanthorn("fmt", path, env=C_LOCALE).returncode == 0
    assert path.read_bytes() == SAVED_AS[form](TIDY)


def test_any_white_space_parts_tokens():
    assert lanthorn("eval", "-", stdin="\tlet\u00a0a\u3000=\f4\u2028in a").stdout == "4\n"


@pytest.mark.parametrize(
    ("data", "status", "cause"),
    [
        (UNTIDY.replace("数", "n").encode("cp1252"), 2, "not UTF-8 (byte 0xE9 on line 2)"),
        ("add(1,\u200b 2)".encode(), 1, "U+200B"),
        (b"", 1, "empty"),
        (b"\xef\xbb\xbf \n", 1, "empty"),
    ],
)
def test_the_cause_is_named(data, status, cause):
    result = lanthorn("eval", "-", stdin=data)
    assert (result.returncode, result.stdout) == (status, b"")
    assert cause in result.stderr.decode()


@pytest.mark.parametrize(("name", "cause"), [(".", "is a folder"), ("gone.lanthorn", "no such file")])
def test_what_is_no_file(tmp_path, name, cause):
    result = lanthorn("eval", name, cwd=tmp_path)
    assert result.returncode == 2 and cause in result.stderr


@pytest.fixture
def untidy(tmp_path):
    path = tmp_path / "a.lanthorn"
    path.write_text(UNTIDY, encoding="utf-8")
    return path


@pytest.mark.skipif(sys.platform == "win32", reason="needs Unix permissions and symbolic links")
def test_fmt_keeps_permissions_and_links(untidy):
    untidy.chmod(0o640)
    link = untidy.with_name("link.lanthorn")
    link.symlink_to(untidy)
    assert lanthorn("fmt", link).returncode == 0
    assert link.is_symlink() and untidy.read_text(encoding="utf-8") == TIDY
    assert untidy.stat().st_mode & 0o777 == 0o640


def test_a_failed_write_leaves_the_old_file_whole(untidy):
    resource = pytest.importorskip("resource")
    result = lanthorn("fmt", untidy, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (8, 8)))
    assert result.returncode == 2 and "The file is unchanged" in result.stderr
    assert untidy.read_text(encoding="utf-8") == UNTIDY
    assert list(untidy.parent.iterdir()) == [untidy]


def test_fmt_check_changes_nothing(untidy):
    result = lanthorn("fmt", "--check", untidy.parent)
    assert result.returncode == 1 and "a.lanthorn" in result.stdout
    assert untidy.read_text(encoding="utf-8") == UNTIDY
    assert lanthorn("fmt", "--check", "-", stdin=TIDY).returncode == 0


def test_fmt_leaves_a_broken_file_and_goes_on(untidy):
    broken = untidy.with_name("0.lanthorn")
    broken.write_text("add( 1")
    assert lanthorn("fmt", untidy.parent).returncode == 1
    assert (broken.read_text(), untidy.read_text(encoding="utf-8")) == ("add( 1", TIDY)


@pytest.mark.parametrize("command", ["check", "fmt"])
def test_hidden_files_in_a_folder_are_skipped(untidy, command):
    untidy.with_name(".hidden.lanthorn").write_text("(")
    if sys.platform != "win32":
        untidy.with_name(".#a.lanthorn").symlink_to("someone@somewhere.1234")  # As Emacs leaves it.
    assert lanthorn(command, ".", cwd=untidy.parent).returncode == 0
    assert lanthorn(command, ".hidden.lanthorn", cwd=untidy.parent).returncode == 1


def test_fmt_keeps_hard_links(untidy):
    twin = untidy.with_name("twin")
    twin.hardlink_to(untidy)
    assert lanthorn("fmt", untidy).returncode == 0
    assert twin.samefile(untidy) and twin.read_text(encoding="utf-8") == TIDY
    assert len(list(untidy.parent.iterdir())) == 2


def test_fmt_diff_shows_the_change_and_makes_none(tmp_path):
    path = tmp_path / "a.lanthorn"
    path.write_bytes(b"add( 1,2)")
    result = lanthorn("fmt", "--diff", path.name, cwd=tmp_path)
    assert (result.returncode, path.read_bytes()) == (1, b"add( 1,2)")
    assert result.stdout.splitlines() == [
        *["--- a.lanthorn\t(as it is)", "+++ a.lanthorn\t(formatted)", "@@ -1 +1 @@"],
        *["-add( 1,2)", "\\ No newline at end of file", "+add(1, 2)"],
    ]
    tidy = lanthorn("fmt", "--diff", "-", stdin=TIDY)
    assert (tidy.returncode, tidy.stdout) == (0, "")
