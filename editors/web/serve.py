"""Serve the built site to this machine alone: serve.py FOLDER PORT."""

import contextlib
import sys
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, format: str, *args: object) -> None:
        pass

    def handle(self) -> None:
        with contextlib.suppress(ConnectionError):  # The page was closed or reloaded.
            super().handle()

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-cache")  # So that a new build shows at the next reload.
        super().end_headers()


def main() -> None:
    folder, port = sys.argv[1:]
    try:
        server = ThreadingHTTPServer(("127.0.0.1", int(port)), partial(QuietHandler, directory=folder))
    except (OSError, ValueError, OverflowError) as error:
        sys.exit(f"Cannot serve on port {port} ({error}). Choose another: make playground PORT=8001")
    print(f"The playground is at http://localhost:{server.server_port}/ until you press Ctrl+C.", flush=True)
    with server, contextlib.suppress(KeyboardInterrupt):
        server.serve_forever()


if __name__ == "__main__":
    main()
