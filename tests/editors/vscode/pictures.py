"""Takes the pictures of VS Code for the docs and the extension: `make pictures-vscode`."""

from io import BytesIO

from PIL import Image
from playwright.sync_api import expect

from tests.editors.vscode.code_server import PROJECT, eventually
from tests.editors.vscode.programs import EXAMPLES, PARITY
from tests.editors.vscode.window import new_browser, new_window

DOCS = PROJECT / "docs" / "images"
MEDIA = PROJECT / "editors" / "vscode" / "media"
SECONDS_A_STEP = 3.5
UNCLUTTERED = {
    "breadcrumbs.enabled": False,
    "editor.cursorBlinking": "solid",
    "editor.lightbulb.enabled": "off",
    "editor.minimap.enabled": False,
    "editor.occurrencesHighlight": "off",
    "workbench.activityBar.location": "hidden",
    "workbench.statusBar.visible": False,
}


def shot(vscode, part=".part.editor"):
    vscode.page.mouse.move(0, 0)
    picture = Image.open(BytesIO(vscode.page.locator(part).screenshot()))
    # A palette makes the file a third of the size.
    return picture.convert("RGB").quantize(255, dither=Image.Dither.NONE)


def step_on(vscode, stepper, step, value):
    stepper.button("Step").click()
    stepper.is_at(step)
    expect(stepper.value).to_have_text(f"value: {value}")
    eventually(lambda: step == 0 or vscode.source.marked("replaced"))


def animation(vscode):
    vscode.page.set_viewport_size({"width": 1180, "height": 620})
    side = vscode.preview(PARITY, "parity.lanthorn")
    eventually(vscode.source.inlay_hints)
    frames = []
    while not frames or len(frames) <= int(side.count.inner_text().split()[-1]):
        step_on(vscode, side, len(frames), "true")
        frames.append(shot(vscode))
    first, *rest = frames
    first.save(
        DOCS / "stepping.gif", save_all=True, append_images=rest, duration=SECONDS_A_STEP * 1000, loop=0
    )


def evaluation(vscode):
    side = vscode.preview(EXAMPLES["powers"], "powers.lanthorn")
    side.button("evaluation").click()
    side.is_at(0)
    vscode.source.click("mul(base, r|aise")
    for _ in range(2):
        before = side.step()
        side.button("To cursor").click()
        eventually(lambda before=before: side.step() > before)
    eventually(lambda: vscode.source.marked("reduced"))
    shot(vscode).save(MEDIA / "evaluation.png", optimize=True)


def preview(vscode):
    side = vscode.preview(EXAMPLES["primes"], "primes.lanthorn")
    for step in range(4):
        step_on(vscode, side, step, 29)
    shot(vscode).save(MEDIA / "preview.png", optimize=True)


def inline(vscode):
    vscode.open(EXAMPLES["powers"], "powers.lanthorn")
    vscode.source.lens("Preview").click()
    below = vscode.stepper()
    expect(below.rule).to_have_text("Result")
    for step in range(2):
        step_on(vscode, below, step, 3025)
    shot(vscode).save(DOCS / "vscode-inline.png", optimize=True)


def debugger(vscode):
    vscode.open(EXAMPLES["primes"], "primes.lanthorn")
    vscode.break_at(19, 7)
    vscode.keys.press("F5")
    eventually(lambda: "candidate = 3" in vscode.source.inline_values())
    vscode.keys.press("Control+j")
    expect(vscode.page.locator(".part.panel")).to_be_hidden()
    shot(vscode, ".monaco-workbench").save(MEDIA / "debugger.png", optimize=True)


def main():
    with new_browser() as browser, new_window(browser, UNCLUTTERED) as vscode:
        vscode.server.install_python()
        vscode.load()
        vscode.keys.press("Control+b")
        for theme, scenes in [
            ("Dark Modern", [animation, evaluation]),
            ("Light Modern", [preview, inline, debugger]),
        ]:
            vscode.use_theme(theme)
            for scene in scenes:
                vscode.tidy()
                vscode.page.set_viewport_size({"width": 1400, "height": 740})
                scene(vscode)


if __name__ == "__main__":
    main()
