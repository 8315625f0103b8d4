import argparse
import sys

from lanthorn.version import __version__


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="lanthorn-ls",
        description="The Lanthorn language server. An editor starts it and talks over stdio.",
    )
    parser.add_argument(
        "--stdio", action="store_true", help="accepted for editors that pass it; it is the only mode"
    )
    parser.add_argument("--clientProcessId", help=argparse.SUPPRESS)
    parser.add_argument("--version", action="version", version=f"lanthorn-ls, version {__version__}")
    parser.parse_args()

    # Imported late, so that --version answers at once.
    from lanthorn_ls.transport import serve
    from lanthorn_ls.wiring import create_server

    sys.exit(serve(create_server()))


if __name__ == "__main__":
    main()
