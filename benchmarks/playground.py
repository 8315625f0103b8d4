"""The playground's size, its start beside that of bare Pyodide, and the wait after a key. Needs Chromium.

Run from the project's root, after `make site`: python -m benchmarks.playground [start] [typing]
Each start is in a new browser profile, from a server on this machine, and is timed from the navigation.
Each key changes the program's value, and is timed until the page holds the new preview and the new value.
"""

import gzip
import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median

from tests.editors.web.hosting import PROJECT, SITE, TYPES, chromium, hosting
from tests.editors.web.playground import EXAMPLES, Playground, link_to

ROUNDS = 5
TARGET = 2.5
MOST_MEGABYTES = 12
PYODIDE = PROJECT / "editors" / "pyodide" / "node_modules" / "pyodide"

# Pyodide as it is published, in a worker, up to its first line of Python.
BARE = {
    "index.html": """<script>
        new Worker("bare.js", { type: "module" }).onmessage = () => (document.body.className = "started");
    </script><body>""",
    "bare.js": """import { loadPyodide } from "./pyodide.mjs";
        postMessage((await loadPyodide()).runPython("1"));""",
}
SIGNS = {
    "bare": ".started",
    "preview": ".listing .row",
    "editor": ".view-line",
    "diagnostics": ".squiggly-error",
}
WATCH = f"""
    window.seen = {{}};
    new MutationObserver(() => {{
        for (const [name, sign] of Object.entries({SIGNS})) {{
            if (!(name in seen) && document.querySelector(sign)) seen[name] = performance.now() / 1000;
        }}
    }}).observe(document, {{ subtree: true, childList: true, attributeFilter: ["class"] }});
"""

KEYS = 21
VALUE_TARGET = 1.5
SECONDS_BETWEEN_KEYS = 1
# In each example, the text before a digit that its value depends on.
EDITS = {"mergesort": "input = cons(", "interpreter": "var(factorial), lit("}
TIME_NEXT_KEY = """() => {
    const textOf = (selector) => document.querySelector(selector).textContent.replace(/\\s/g, " ");
    const shown = {
        preview: () => textOf(".listing"),
        value: () => textOf(".view-lines").match(/⇒ \\d+/)?.[0],
        "step's value": () => textOf(".value").match(/\\d+/)?.[0],
    };
    window.waits = {};
    addEventListener("keydown", ({ timeStamp }) => {
        const own = waits;
        for (const [name, read] of Object.entries(shown)) {
            const old = read();
            new MutationObserver((_, observer) => {
                if ((read() ?? old) === old) return;
                own[name] = performance.now() - timeStamp;
                observer.disconnect();
            }).observe(document, { subtree: true, childList: true, characterData: true });
        }
    }, { capture: true, once: true });
}"""


def visit(browser, url, *awaited):
    with browser.new_context() as context:
        context.add_init_script(WATCH)
        page = context.new_page()
        page.goto(url)
        all_seen = "(names) => names.every((name) => name in seen)"
        page.wait_for_function(all_seen, arg=list(awaited), polling=100, timeout=120_000)
        return page.evaluate("seen")


def waits_after_keys(playground, text, before):
    """The medians, in milliseconds."""
    page, digit = playground.page, text.index(before) + len(before)
    playground.write(text)
    playground.press(*["ArrowLeft"] * (len(text) - digit - 1))
    playground.expect_value("")
    waits = []
    for number in range(KEYS):
        playground.press("Shift+ArrowLeft")
        page.wait_for_timeout(SECONDS_BETWEEN_KEYS * 1000)
        page.evaluate(TIME_NEXT_KEY)
        playground.press("67"[number % 2])
        page.wait_for_function("() => Object.keys(waits).length === 3", polling=100)
        waits.append(page.evaluate("waits"))
    return {name: median(each[name] for each in waits) for name in waits[0]}


def typing():
    print(f"Medians of {KEYS} keys, in ms")
    ratios = []
    with chromium() as browser, hosting() as host:
        page = browser.new_page(permissions=["clipboard-write"])
        playground = Playground(page, host).visit().wait_for_python()
        page.wait_for_function("() => document.querySelector('.view-lines').textContent.includes('⇒')")
        for name, before in EDITS.items():
            waits = waits_after_keys(playground, EXAMPLES[name], before)
            ratios.append(waits["value"] / waits["preview"])
            times = ", ".join(f"{what} {wait:.0f}" for what, wait in sorted(waits.items()))
            print(f"{name:12} {times}: the value takes {ratios[-1]:.2f} previews (target {VALUE_TARGET})")
    return max(ratios) <= VALUE_TARGET


def start():
    times = {name: [] for name in SIGNS}
    broken = link_to(EXAMPLES["primes"].replace("nth_prime(10)", "nth_prime(ten)"))
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        shutil.copytree(PYODIDE, folder, dirs_exist_ok=True)
        for name, text in BARE.items():
            Path(folder, name).write_text(text)
        types = {**TYPES, ".mjs": TYPES[".js"], ".wasm": "application/wasm"}
        with hosting(Path(folder), types) as bare, hosting(SITE, types) as ours:
            for _ in range(ROUNDS):
                for url, *awaited in [
                    (bare.url, "bare"),
                    (ours.url + broken, "diagnostics"),
                    (ours.url, "preview", "editor"),
                ]:
                    seen = visit(browser, url, *awaited)
                    for name in awaited:
                        times[name].append(seen[name])

    seconds = {name: median(each) for name, each in times.items()}
    ratio = seconds["diagnostics"] / seconds["bare"]
    megabytes = (
        sum(len(gzip.compress(path.read_bytes(), 6)) for path in SITE.rglob("*") if path.is_file()) / 1e6
    )
    print(f"Medians of {ROUNDS} starts")
    print(f"bare Pyodide       {seconds['bare']:5.2f} s")
    print(f"first preview      {seconds['preview']:5.2f} s")
    print(f"editor             {seconds['editor']:5.2f} s")
    print(f"first diagnostics  {seconds['diagnostics']:5.2f} s, {ratio:.2f} times bare (target {TARGET})")
    print(f"whole site         {megabytes:5.2f} MB gzipped (target {MOST_MEGABYTES})")
    return ratio <= TARGET and megabytes <= MOST_MEGABYTES


def main():
    parts = {"start": start, "typing": typing}
    if unknown := set(sys.argv[1:]) - set(parts):
        sys.exit(f"There is no part {', '.join(unknown)}. The parts are {' and '.join(parts)}.")
    met = [parts[name]() for name in sys.argv[1:] or parts]
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
