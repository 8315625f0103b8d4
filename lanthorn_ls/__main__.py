import sys

from lanthorn.startup import leave_the_working_folder
from lanthorn.version import __version__


def main() -> None:
    import argparse  # Not before the working folder is off the path.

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

    # asyncio would load OpenSSL, a tenth of an idle server's memory, and does without if it cannot.
    sys.modules.setdefault("ssl", None)  # type: ignore[arg-type]
    # Imported late, so that --version answers at once.
    from lanthorn_ls.hosts.process.stdio import serve

    sys.exit(serve())


if __name__ == "__main__":
    leave_the_working_folder()
    main()
