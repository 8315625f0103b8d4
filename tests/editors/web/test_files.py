"""Open takes what the commands take, and refuses the rest in their words."""

import pytest
from playwright.sync_api import expect

from lanthorn.cli.files import FileProblem, read_source

TEXT = "let\n  λ𝑥 = 7\nin\n  λ𝑥\n"
WIDE = ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]
GOOD = {
    **{f"{name} with a mark": f"\ufeff{TEXT}".encode(name) for name in ["utf-8", *WIDE]},
    **{name: TEXT.encode(name) for name in ["utf-8", *WIDE[:2]]},
}
BAD = {
    "a picture": b"\x89PNG",
    "Latin-1": "let\r\n  x = 1\r  é = 2".encode("latin-1"),
    "UTF-8 cut short": "1\n\ufffd\n\ufffd".encode()[:-1],
    "UTF-16 cut short": TEXT.encode("utf-16")[:-1],
    "half a pair": "1\n\ud835 2".encode("utf-16", "surrogatepass"),
    "past Unicode": TEXT.encode("utf-32") + b"\x01\x00\x11\x00",
}


def open_file(playground, name, data):
    with playground.page.expect_file_chooser() as chooser:
        playground.button("Open").click()
    chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": data})


@pytest.mark.parametrize("kind", GOOD)
def test_a_file_is_opened_and_saved(playground, tmp_path, kind):
    (file := tmp_path / f"{kind}.lanthorn").write_bytes(GOOD[kind])
    playground.choose("parity")
    open_file(playground, file.name, GOOD[kind])
    playground.expect_text(read_source(str(file)).text)
    assert playground.saved() == (file.name.replace(" ", "-"), TEXT)


@pytest.mark.parametrize("kind", BAD)
def test_a_file_that_is_not_text(playground, tmp_path, monkeypatch, kind):
    monkeypatch.chdir(tmp_path)
    (tmp_path / kind).write_bytes(BAD[kind])
    with pytest.raises(FileProblem) as refusal:
        read_source(kind)
    open_file(playground, kind, BAD[kind])
    expect(playground.notice).to_contain_text(refusal.value.message, ignore_case=True)


def test_a_file_that_is_too_large(playground):
    playground.write("1")
    open_file(playground, "huge.lanthorn", b" " * 1_000_001)
    expect(playground.notice).to_contain_text("limit of 1,000,000 bytes")
    assert playground.text() == "1"
