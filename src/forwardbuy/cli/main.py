"""The `forwardbuy` command. Each subcommand imports the library only when it runs."""

import codecs
import io
import sys
from typing import Any, TextIO

import click

from forwardbuy import __version__
from forwardbuy.cli.buying import backtest, example_items, plan, prices, setup
from forwardbuy.cli.replication import audit, compare, deposit, explain, replicate
from forwardbuy.errors import ForwardbuyError


class _AsciiStream(io.TextIOWrapper):
    """Writes ASCII but calls it UTF-8, since click would send UTF-8 to a stream called ASCII."""

    def write(self, text: str) -> int:
        return super().write(text.encode("ascii", "backslashreplace").decode())


def _escaping(stream: TextIO) -> TextIO:
    """Show what the terminal's encoding lacks as an escape. JSON is ASCII, so it stays whole."""
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    if codecs.lookup(stream.encoding).name == "ascii":
        return _AsciiStream(stream.buffer, "utf-8", line_buffering=True)
    stream.reconfigure(errors="backslashreplace")
    return stream


class _Commands(click.Group):
    def main(self, *arguments: Any, **options: Any) -> Any:
        sys.stdout, sys.stderr = _escaping(sys.stdout), _escaping(sys.stderr)
        return super().main(*arguments, **options)

    def invoke(self, context: click.Context) -> Any:
        try:
            return super().invoke(context)
        except ForwardbuyError as error:
            raise click.ClickException(str(error)) from None
        except OSError as error:
            if isinstance(error, BrokenPipeError):
                raise
            cause = f"{error.filename or 'A file'}: {error.strerror}"
            raise click.ClickException(f"{cause}. Check the name and your access.") from None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="forwardbuy")
def main() -> None:
    """How far ahead to buy a raw material whose price moves.

    To see it work: forwardbuy plan --example --demand 100 --on-hand 40
    """


for command in (
    plan,
    backtest,
    setup,
    example_items,
    prices,
    replicate,
    audit,
    explain,
    compare,
    deposit,
):
    main.add_command(command)
