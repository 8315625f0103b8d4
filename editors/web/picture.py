"""Take docs/images/playground.png. After `make site`, run: python -m editors.web.picture"""

from playwright.sync_api import expect

from tests.editors.web.hosting import PROJECT, chromium, hosting
from tests.editors.web.playground import PATIENCE, Playground


def main() -> None:
    expect.set_options(timeout=PATIENCE * 1000)
    with chromium() as browser, hosting() as host:
        page = browser.new_page(viewport={"width": 1240, "height": 590}, device_scale_factor=1.5)
        playground = Playground(page, host).visit()
        for _ in range(3):
            playground.button("Step").click()
        expect(playground.stepper.locator(".count")).to_contain_text("Step 2")
        expect(playground.stepper.locator(".value")).to_contain_text("true")
        playground.expect_value("true")
        expect(page.locator("#status")).to_contain_text("offline")
        page.screenshot(path=PROJECT / "docs" / "images" / "playground.png")


if __name__ == "__main__":
    main()
