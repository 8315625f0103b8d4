"""The `lanthorn` command. Each subcommand is a module that is imported only when it is wanted."""

import io
import os
import sys
from importlib import import_module

import click

from lanthorn.cli.files import NOTES
from lanthorn.version import __version__

_COMMANDS = (
    *("eval", "check", "fmt", "pretty", "desugar", "lift", "drop", "lambda", "calc"),
    *("trace", "closures", "repl", "compare", "link"),
)
_SYNONYMS = {"run": "eval", "exec": "eval", "format": "fmt", "lint": "check", "diff": "compare"}
_INTERRUPTED = 130


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = import_module(f"lanthorn.cli.{cmd_name}_command").command
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        word, *rest = args
        if word not in _COMMANDS and not ctx.resilient_parsing:
            if word in _SYNONYMS:
                ctx.fail(f"No such command {word!r}. Did you mean `{_line(_SYNONYMS[word], *rest)}`?")
            if word.endswith(".lanthorn") or word == "-" or os.path.isfile(word):
                ctx.fail(f"No such command {word!r}. To run that file: `{_line('eval', word)}`")
        options_end = args.index("--") if "--" in args else len(args)
        return super().resolve_command(ctx, [*map(_as_path, args[:options_end]), *args[options_end:]])


def _as_path(word: str) -> str:
    """pre-commit puts no `--` between a hook's options and its files, which may be `-old.lanthorn`."""
    is_file = word.startswith("-") and word.lower().endswith((".lanthorn", *NOTES)) and os.path.isfile(word)
    return os.path.join(os.curdir, word) if is_file else word


def _line(*words: str) -> str:
    import shlex
    import subprocess

    return (subprocess.list2cmdline if sys.platform == "win32" else shlex.join)(["lanthorn", *words])


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="lanthorn")
def cli() -> None:
    """Run, check and transform programs in Chris Pressey's Lanthorn language."""


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Programs are Unicode whatever the locale says.
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    sys.exit(_status())


def _status() -> int:
    try:
        status = cli.main(prog_name="lanthorn", standalone_mode=False)
        sys.stdout.flush()
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except (click.Abort, KeyboardInterrupt):
        print("lanthorn: interrupted", file=sys.stderr)
        return _INTERRUPTED
    except MemoryError:
        print("lanthorn: out of memory", file=sys.stderr)
        return 1
    except OSError as error:
        # Python flushes standard output again on the way out, and would report this twice.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            print(f"lanthorn: {error.strerror or error}", file=sys.stderr)
        return 1
    return status if isinstance(status, int) else 0
