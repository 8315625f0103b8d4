"""Take docs/images/playground.png. After `make site`, run: python -m editors.web.picture"""

from playwright.sync_api import expect

from tests.editors.web.hosting import PROJECT, chromium, hosting
from tests.editors.web.playground import PATIENCE, Playground


def main() -> None:
    expect.set_options(timeout=PATIENCE * 1000)
    with chromium() as browser, hosting() as host:
        page = browser.new_page(viewport={"width": 1240, "height": 590}, device_scale_factor=1.5)
        playground = Playground(page, host).visit()
        playground.choose("mergesort")
        playground.wait_for_python().lines.click()
        playground.press("Control+g")
        playground.type("30:11\n")
        expect(playground.stepper.get_by_text("sort$0").first).to_be_in_viewport()
        expect(playground.stepper.locator(".value")).to_contain_text("123459")
        expect(page.locator("#status")).to_contain_text("offline")
        page.screenshot(path=PROJECT / "docs" / "images" / "playground.png")


if __name__ == "__main__":
    main()
