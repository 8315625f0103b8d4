import os

import click

from lanthorn.version import __version__


@click.command("repl")
def command() -> None:
    """Start an interactive prompt. Type :help there for its commands."""
    # Imported here, as `lanthorn --help` loads every command.
    from lanthorn.cli.repl.session import Session

    is_terminal = os.isatty(0) and os.isatty(1)
    if is_terminal:
        from lanthorn.cli.repl.terminal import entries

        print(f"Lanthorn {__version__}. Type :help for help, and Ctrl-D to leave.")
    else:
        from lanthorn.cli.repl.piped import entries

    session = Session(spells_functions=is_terminal)
    for text in entries(session):
        session.enter(text)
        if session.is_over:
            break
