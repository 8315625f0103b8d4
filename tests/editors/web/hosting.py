"""The built site on a file host of the plainest kind, and a Chromium to visit it with."""

import shutil
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import unquote, urlsplit

from playwright.sync_api import sync_playwright

PROJECT = Path(__file__).resolve().parents[3]
SITE = PROJECT / "dist" / "site"
SUB_PATH = "/a course/week-1/"
# It has never heard of WebAssembly.
TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
OFFLINE = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


class Host(ThreadingHTTPServer):
    def __init__(self, folder, types):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.folder = folder
        self.types = types
        self.url = f"http://127.0.0.1:{self.server_port}{SUB_PATH.replace(' ', '%20')}"
        self.asked = []
        self.replaced = {}  # From a file's name to other bytes, or to None for a file that is gone.
        self.sends_python = threading.Event()
        self.sends_python.set()

    def stop(self):
        self.shutdown()
        self.server_close()
        self.sends_python.set()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        host, path = self.server, unquote(urlsplit(self.path).path)
        host.asked.append(path)
        file = host.folder / (path.removeprefix(SUB_PATH) or "index.html")
        is_there = path.startswith(SUB_PATH) and ".." not in file.parts and file.is_file()
        content = host.replaced.get(file.name, file.read_bytes() if is_there else None)
        if file.suffix == ".wasm":
            host.sends_python.wait()
        with suppress(ConnectionError):
            if content is None:
                return self.send_error(404)
            self.send_response(200)
            self.send_header("Content-Type", host.types.get(file.suffix, "application/octet-stream"))
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            self.wfile.write(content)
        return None

    def log_message(self, *_):
        pass


@contextmanager
def hosting(folder=SITE, types=TYPES):
    host = Host(folder, types)
    threading.Thread(target=host.serve_forever, daemon=True).start()
    try:
        yield host
    finally:
        host.stop()


@contextmanager
def chromium():
    found = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not (found and (SITE / "index.html").exists()):
        raise SystemExit("This needs Chromium on PATH, and the site that `make site` builds.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found, args=OFFLINE)
