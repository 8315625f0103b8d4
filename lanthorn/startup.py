"""For `python -m`. This imports nothing that a file in the user's folder could stand in for."""

import sys


def leave_the_working_folder() -> None:
    """Without -P it comes first on the path, and a `token.py` there would be run as Python's own."""
    if not sys.flags.safe_path:
        folder = sys.path.pop(0)
        if __file__.replace("\\", "/") == folder.replace("\\", "/") + "/lanthorn/startup.py":
            sys.path.append(folder)  # A checkout that is not installed.
