"""`make demo`: opens an example in Neovim, or else prints what the language server says about it."""

import asyncio
import os
import re
import shutil
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.client import LanguageClient

ROOT = Path(__file__).resolve().parent.parent
EXAMPLE = ROOT / "examples" / "parity.lanthorn"
PATIENCE_SECONDS = 120

KEYS = "K hover  gra actions  :qa! quit"


def obstacle_to_neovim() -> str | None:
    if not (sys.stdin.isatty() and sys.stdout.isatty()) or os.environ.get("TERM") == "dumb":
        return "This is not a terminal"
    if not shutil.which("nvim"):
        return "Neovim is not installed"
    banner = subprocess.run(["nvim", "--version"], capture_output=True, text=True).stdout
    version = re.search(r"v(\d+)\.(\d+)", banner)
    if not version or (int(version[1]), int(version[2])) < (0, 11):
        return "The plugin needs Neovim 0.11 or later"
    return None


def open_neovim() -> int:
    """Edits a copy, with none of the user's configuration, so that trying things changes nothing."""
    set_up = [
        "lua vim.opt.runtimepath:prepend(vim.env.LANTHORN_PLUGIN)",
        "lua vim.lsp.config('lanthorn', { cmd = { vim.env.LANTHORN_PYTHON, '-P', '-m', 'lanthorn_ls' } })",
        # Every row counts at 80×24, so the keys go in a line that is there anyway.
        f"lua vim.o.statusline = ' %t%= {KEYS} '",
        "set number noswapfile laststatus=0 noruler",
        "autocmd LspAttach * ++once lua vim.schedule(vim.cmd.LanthornPreview)",
    ]
    paths = {"LANTHORN_PLUGIN": str(ROOT / "editors" / "nvim"), "LANTHORN_PYTHON": sys.executable}
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(EXAMPLE.parent, folder, dirs_exist_ok=True)
        options = [word for command in set_up for word in ("--cmd", command)]
        return subprocess.call(
            ["nvim", "--clean", *options, EXAMPLE.name], cwd=folder, env=os.environ | paths
        )


def show(title: str, text: str) -> None:
    print(f"\n{title}\n\n{textwrap.indent(text.rstrip(), '    ')}")


def describe(diagnostics: types.PublishDiagnosticsParams, text: str) -> str:
    lines = []
    for diagnostic in diagnostics.diagnostics:
        start, end = diagnostic.range.start, diagnostic.range.end
        lines += [
            f"{start.line + 1}:{start.character + 1} [{diagnostic.code}] {diagnostic.message}",
            text.splitlines()[start.line],
            " " * start.character + "^" * (end.character - start.character),
        ]
    return "\n".join(lines) or "none"


async def tour(client: LanguageClient) -> None:
    published: asyncio.Queue[types.PublishDiagnosticsParams] = asyncio.Queue()

    @client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    def receive(params: types.PublishDiagnosticsParams) -> None:
        published.put_nowait(params)

    async def diagnostics_of(version: int, text: str) -> str:
        while (latest := await published.get()).version != version:
            pass
        return describe(latest, text)

    uri, text = EXAMPLE.as_uri(), EXAMPLE.read_text(encoding="utf-8")
    document, keyword = types.TextDocumentIdentifier(uri), types.Position(0, 0)
    await client.initialize_async(types.InitializeParams(types.ClientCapabilities()))
    client.initialized(types.InitializedParams())
    show(f"The program, {EXAMPLE.relative_to(ROOT)}:", text)

    slip = text.replace("fun(n)", "fun(odd)", 1)
    client.text_document_did_open(
        types.DidOpenTextDocumentParams(types.TextDocumentItem(uri, "lanthorn", 1, slip))
    )
    show("Diagnostics, with the first parameter misnamed `odd`:", await diagnostics_of(1, slip))

    client.text_document_did_change(
        types.DidChangeTextDocumentParams(
            types.VersionedTextDocumentIdentifier(version=2, uri=uri),
            [types.TextDocumentContentChangeWholeDocument(text)],
        )
    )
    show("Diagnostics, once that is mended:", await diagnostics_of(2, text))

    parameter = types.Position(1, text.splitlines()[1].index("n, 0"))
    hover = await client.text_document_hover_async(types.HoverParams(document, parameter))
    assert hover and isinstance(hover.contents, types.MarkupContent)
    show("Hover on `n`:", hover.contents.value)

    where = {"textDocument": {"uri": uri}, "position": keyword}
    expansion = await client.protocol.send_request_async("lanthorn/expand", where)
    show("Preview of the desugaring:", expansion.text)
    show("Its steps:", "\n".join(f"{n}. {step.explanation}" for n, step in enumerate(expansion.steps, 1)))

    await client.shutdown_async(None)
    client.exit(None)


async def drive_server() -> int:
    client = LanguageClient("lanthorn-demo", "1")
    await client.start_io(sys.executable, "-P", "-m", "lanthorn_ls")
    try:
        await asyncio.wait_for(tour(client), PATIENCE_SECONDS)
    except (TimeoutError, RuntimeError, JsonRpcException) as error:
        print(f"The language server failed: {str(error) or 'it did not answer'}", file=sys.stderr)
        return 1
    await client.stop()  # type: ignore[no-untyped-call]
    return 0


def main() -> int:
    obstacle = obstacle_to_neovim()
    if obstacle is None:
        return open_neovim()
    print(f"{obstacle}, so here is what the language server would tell an editor.")
    return asyncio.run(drive_server())


if __name__ == "__main__":
    sys.exit(main())
