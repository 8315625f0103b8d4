import base64
import zlib
from urllib.parse import urlencode

import click

from lanthorn.cli.files import FileProblem, read_program
from lanthorn.cli.loading import file_argument
from lanthorn.transform.desugar.strategies import STRATEGIES
from lanthorn.views.expansion import VIEWS

_RUNS = ("evaluation", "closures")
_MOST_BYTES = 1_000_000  # The playground opens no more.
_LAST_STEP = 999_999_999
_RAW_DEFLATE = -15


@click.command("link")
@file_argument
@click.option(
    "--base", metavar="URL", default="", help="The playground's address. Without it, the link starts at `#`."
)
@click.option("--view", type=click.Choice([*VIEWS, *_RUNS]), help="The view to open.")
@click.option(
    "--step", type=click.IntRange(-1, _LAST_STEP), metavar="N", help="0 is the source, and -1 the result."
)
@click.option("--strategy", type=click.Choice(list(STRATEGIES)), help="Run the program as this desugars it.")
def command(file: str, base: str, view: str | None, step: int | None, strategy: str | None) -> None:
    """Print a playground link that holds a program. It may have errors."""
    if strategy and view not in _RUNS:
        raise click.UsageError(f"--strategy is for a run. To show the desugaring, use `--view {strategy}`.")
    source = read_program(file)
    data = source.text.encode()
    if len(data) > _MOST_BYTES:
        raise FileProblem(f"{source.name} is larger than the playground's limit of {_MOST_BYTES:,} bytes")
    code = base64.urlsafe_b64encode(zlib.compress(data, wbits=_RAW_DEFLATE)).decode().rstrip("=")
    fields = {"v": 1, "code": code, "view": view, "step": step, "strategy": strategy}
    given = {name: value for name, value in fields.items() if value is not None}
    print(f"{base.partition('#')[0]}#{urlencode(given)}")
