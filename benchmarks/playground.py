"""The playground's size, and its start beside that of bare Pyodide. Needs Chromium.

Run from the project's root, after `make site`: python -m benchmarks.playground
Each start is in a new browser profile, from a server on this machine, and is timed from the navigation.
"""

import gzip
import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median

from tests.editors.web.hosting import PROJECT, SITE, TYPES, chromium, hosting
from tests.editors.web.playground import EXAMPLES, link_to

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


def visit(browser, url, *awaited):
    with browser.new_context() as context:
        context.add_init_script(WATCH)
        page = context.new_page()
        page.goto(url)
        all_seen = "(names) => names.every((name) => name in seen)"
        page.wait_for_function(all_seen, arg=list(awaited), polling=100, timeout=120_000)
        return page.evaluate("seen")


def main():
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
    sys.exit(ratio > TARGET or megabytes > MOST_MEGABYTES)


if __name__ == "__main__":
    main()
