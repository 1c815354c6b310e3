"""The `forwardbuy` command. Each subcommand imports the library only when it runs."""

from typing import Any

import click

from forwardbuy import __version__
from forwardbuy.cli.prices import prices
from forwardbuy.errors import ForwardbuyError


class _Commands(click.Group):
    def invoke(self, context: click.Context) -> Any:
        try:
            return super().invoke(context)
        except ForwardbuyError as error:
            raise click.ClickException(str(error)) from None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="forwardbuy")
def main() -> None:
    """How far ahead to buy a raw material whose price moves."""


main.add_command(prices)
