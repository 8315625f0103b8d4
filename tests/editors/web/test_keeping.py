"""Links, drafts and files. None of them needs Python, which these tests hold back where they can."""

import base64
import zlib
from urllib.parse import parse_qs

import pytest
from playwright.sync_api import expect

from tests.editors.web.playground import EXAMPLES, Playground, code_of, link_to

# People keep links. This one must open for ever, so it is never made anew.
VERSION_1 = (
    "#v=1&code=y0ktKUpN5lJQOLf7w9yJSxVsFdJK8zTyNBV07RQy0xRSCzXydBQMNBVKMlLz"
    "FMwVUnOKU6FKNYpLk0CShpqaXJl5cBM0jDW5AA&view=minimal&step=2"
)
ITS_PROGRAM = "letrec\n  λ𝑥 = fun(n) -> if eq(n, 0) then 7 else λ𝑥(sub(n, 1))\nin\n  λ𝑥(3)\n"


def test_a_version_1_link(playground):
    playground.visit(VERSION_1)
    expect(playground.button("minimal")).to_have_attribute("aria-pressed", "true")
    expect(playground.stepper.locator(".count")).to_contain_text("Step 2 of")
    playground.expect_value(7)
    assert playground.saved()[1] == ITS_PROGRAM


def test_share_puts_the_program_views_and_steps_in_the_link(playground):
    playground.write(ITS_PROGRAM)
    playground.button("fixpoint").click()
    playground.button("First step").click()
    playground.button("Step").click()
    expect(playground.stepper.locator(".count")).to_contain_text("Step 1 of")
    playground.button("Compare").click()
    address, fragment = playground.share().split("#")
    fields = {name: value for name, [value] in parse_qs(fragment).items()}
    code = fields.pop("code")
    assert address == playground.host.url and not {*"+/=%"} & {*code}
    assert zlib.decompress(base64.urlsafe_b64decode(code + "=="), -15).decode() == ITS_PROGRAM
    assert fields == {"v": "1", "view": "fixpoint", "step": "1", "view2": "minimal", "step2": "-1"}

    playground.choose("parity")
    playground.visit(f"#{fragment}")
    expect(playground.stepper.locator(".count")).to_contain_text("Step 1 of")
    expect(playground.second.locator(".rule")).to_have_text("Result")


BAD_LINKS = {
    "cut short": (link_to(EXAMPLES["primes"])[:-30], "damaged"),
    "not base64": ("#v=1&code=%%%", "damaged"),
    "not DEFLATE": ("#v=1&code=________", "damaged"),
    "not UTF-8": ("#v=1&code=" + code_of(b"\xff\xfe"), "damaged"),
    "no code": ("#v=1", "damaged"),
    "no version": ("#code=" + code_of(b"1"), "damaged"),
    "a later version": ("#v=2&code=" + code_of(b"1"), "version 1"),
    "a byte too large": (link_to(" " * 1_000_001), "limit of 1,000,000 bytes"),
    "far too large": (link_to(" " * 50_000_000), "limit of 1,000,000 bytes"),
}


@pytest.mark.parametrize("kind", BAD_LINKS)
def test_a_bad_link_gets_a_clear_error_and_the_draft_stays(playground, kind):
    playground.write("add(20, 22)")
    link, words = BAD_LINKS[kind]
    playground.visit(link)
    expect(playground.notice).to_contain_text(words)
    playground.expect_shown("add(20, 22)")


def test_a_links_content_is_only_text(playground):
    markup = "<img id=made src=missing.png> ![a](missing.png) `<b id=made>`"
    playground.visit(link_to(markup, "&view=<b id=made>&step=<b id=made>"))
    playground.expect_shown(markup)
    expect(playground.stepper.locator(".problem")).to_contain_text("error")
    playground.button("Run").click()
    expect(playground.result).to_contain_text("Line 1")
    assert playground.page.locator("#made").count() == 0
    assert not any("missing" in path for path in playground.host.asked)


def append(playground, text):
    playground.lines.click(position={"x": 0, "y": 0})
    playground.press("Control+End")
    playground.type(text, delay=0)


def test_a_reload_loses_no_text_and_no_link_or_example_destroys_a_draft(waiting):
    append(waiting.visit(), "first")
    waiting.reload()
    assert waiting.saved() == ("my-parity.lanthorn", EXAMPLES["parity"] + "first")

    waiting.choose("parity")
    append(waiting, "second")
    waiting.visit(link_to("1"))
    expect(waiting.lines).to_have_text("1")
    append(waiting, "23")
    waiting.reload()
    expect(waiting.lines).to_have_text("123")
    for name, ending in [("my parity", "first"), ("my parity 2", "second"), ("parity", "")]:
        waiting.choose(name)
        assert waiting.saved()[1] == EXAMPLES["parity"] + ending


def test_two_tabs_on_one_draft_keep_both_versions(waiting):
    waiting.visit().write("1")
    other = Playground(waiting.page.context.new_page(), waiting.host).visit()
    append(other, "2")
    expect(other.lines).to_have_text("12")
    waiting.page.wait_for_function("""Object.values(localStorage).some((it) => it.includes('"12"'))""")
    append(waiting, "3")
    waiting.reload()
    other.reload()
    expect(waiting.lines).to_have_text("13")
    expect(other.lines).to_have_text("12")


def test_a_deleted_draft_can_be_brought_back(playground):
    playground.write("add(40, 2)")
    before = playground.menu()
    playground.button("Delete").click()
    assert len(playground.menu()) == len(before) - 1
    playground.button("Undo").click()
    assert playground.menu() == before and playground.text() == "add(40, 2)"


def test_with_storage_full_the_user_is_told_and_the_draft_lasts_the_visit(waiting):
    waiting.visit().page.evaluate("""() => {
        for (let size = 1 << 22; size >= 1; size >>= 1) {
            try { for (;;) localStorage.setItem(localStorage.length, "x".repeat(size)); } catch {}
        }
    }""")
    append(waiting, "more")
    expect(waiting.notice).to_contain_text("storage is full")
    waiting.choose("primes")
    waiting.choose("my parity")
    assert waiting.saved()[1] == EXAMPLES["parity"] + "more"


def open_file(playground, name, data):
    with playground.page.expect_file_chooser() as chooser:
        playground.button("Open").click()
    chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": data})


def test_files_are_opened_and_saved(playground):
    open_file(playground, "mine.lanthorn", ITS_PROGRAM.encode())
    playground.expect_text(ITS_PROGRAM)
    assert playground.saved() == ("mine.lanthorn", ITS_PROGRAM)
    open_file(playground, "photo.png", b"\x89PNG")
    expect(playground.notice).to_contain_text("photo.png is not UTF-8 text")
    open_file(playground, "huge.lanthorn", b" " * 1_000_001)
    expect(playground.notice).to_contain_text("limit of 1,000,000 bytes")
    assert playground.text() == ITS_PROGRAM


def test_embed_is_bare_and_keeps_its_edits_apart_from_the_drafts(waiting):
    page = waiting.visit("?embed" + link_to("add(1, 2)")).page
    for hidden in ["body > header", "#programs", "#tip", "#share"]:
        expect(page.locator(hidden)).to_be_hidden()
    append(waiting, " 7")
    waiting.reload()
    waiting.expect_shown("add(1, 2) 7")
    assert page.evaluate("localStorage.length") == 0

    with page.context.expect_page() as popup:
        page.get_by_role("link", name="Open in the playground").click()
    whole = Playground(popup.value, waiting.host)
    whole.expect_shown("add(1, 2) 7")
    expect(whole.button("Share")).to_be_visible()

    waiting.button("Undo my changes").click()
    expect(waiting.lines).to_have_text("add(1, 2)")
