"""Links, and what a reload keeps. Neither needs Python, which these tests hold back where they can."""

import base64
import re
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


def test_a_reload_loses_no_text_and_no_link_or_example_destroys_a_draft(waiting):
    waiting.visit().append("first")
    waiting.reload()
    assert waiting.saved() == ("my-parity.lanthorn", EXAMPLES["parity"] + "first")

    waiting.choose("parity")
    waiting.append("second")
    waiting.visit(link_to("1"))
    expect(waiting.lines).to_have_text("1")
    waiting.append("23")
    waiting.reload()
    expect(waiting.lines).to_have_text("123")
    for name, ending in [("my parity", "first"), ("my parity 2", "second"), ("parity", "")]:
        waiting.choose(name)
        assert waiting.saved()[1] == EXAMPLES["parity"] + ending


def test_with_storage_full_the_user_is_told_and_the_draft_lasts_the_visit(waiting):
    waiting.visit().page.evaluate("""() => {
        for (let size = 1 << 22; size >= 1; size >>= 1) {
            try { for (;;) localStorage.setItem(localStorage.length, "x".repeat(size)); } catch {}
        }
    }""")
    waiting.append("more")
    expect(waiting.notice).to_contain_text("storage is full")
    waiting.choose("primes")
    waiting.choose("my parity")
    assert waiting.saved()[1] == EXAMPLES["parity"] + "more"


def test_a_reload_keeps_the_view_and_step_of_an_edited_link(fresh):
    fresh.visit(VERSION_1).append(" ")
    assert fresh.page.url == fresh.host.url
    fresh.reload()
    expect(fresh.button("minimal")).to_have_attribute("aria-pressed", "true")
    expect(fresh.stepper).to_contain_text("Step 2 of")


def test_after_share_the_address_follows_the_view(playground):
    playground.write(ITS_PROGRAM)
    playground.share()
    playground.button("fixpoint").click()
    playground.button("First step").click()
    expect(playground.page).to_have_url(re.compile("&view=fixpoint&step=0$"))


def test_embed_is_bare_and_keeps_its_edits_apart_from_the_drafts(waiting):
    page = waiting.visit("?embed" + link_to("add(1, 2)")).page
    for hidden in ["body > header", "#programs", "#tip", "#share"]:
        expect(page.locator(hidden)).to_be_hidden()
    waiting.append(" 7")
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


COUNT_WRITES = """() => {
    const write = navigator.clipboard.write.bind(navigator.clipboard);
    window.writes = 0;
    navigator.clipboard.write = (items) => (writes++, write(items));
}"""


def test_share_alone_writes_the_clipboard_as_safari_keeps_only_the_last_write(as_safari):
    as_safari.visit().page.evaluate(COUNT_WRITES)
    assert "#v=1&code=" in as_safari.share()
    assert as_safari.page.evaluate("writes") == 1
