import os
import sys

from lanthorn.startup import leave_the_working_folder
from lanthorn.version import __version__


def main() -> None:
    import argparse  # Not before the working folder is off the path.
    import signal

    # nvim-dap ends each session with SIGINT, and warns of any status but 0.
    signal.signal(signal.SIGINT, lambda *_: os._exit(0))

    parser = argparse.ArgumentParser(
        prog="lanthorn-dap",
        description="The Lanthorn debug adapter. An editor starts it and talks over stdio.",
    )
    parser.add_argument(
        "--stdio", action="store_true", help="the only mode; accepted for editors that pass it"
    )
    parser.add_argument("--version", action="version", version=f"lanthorn-dap, version {__version__}")
    parser.parse_args()

    from lanthorn.cpython import FOR_DEBUGGING, allow_deep_recursion, collect_rarely
    from lanthorn_dap.adapter import Adapter
    from lanthorn_dap.wire import Wire

    allow_deep_recursion()
    collect_rarely(FOR_DEBUGGING)  # By default it would scan a deep stack again and again.
    adapter = Adapter(Wire(sys.stdin.buffer, sys.stdout.buffer))
    # A normal exit would wait for the thread that reads, and then free a deep stack frame by frame.
    adapter.serve()
    os._exit(0)


if __name__ == "__main__":
    leave_the_working_folder()
    main()
