"""The options and notices of every command that reads a price file."""

from collections.abc import Callable, Iterable
from typing import Any

import click

from forwardbuy.files.options import CHOICES

Command = Callable[..., Any]


class StrictCommand(click.Command):
    """A command that refuses an option given twice, where click would take the last value."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Parse the arguments, after looking for repeats."""
        _, _, seen = self.make_parser(ctx).parse_args(list(args))
        for option in seen:
            takes_one = isinstance(option, click.Option) and not (option.multiple or option.is_flag)
            if takes_one and seen.count(option) > 1 and not ctx.resilient_parsing:
                raise click.UsageError(
                    f"{option.opts[0]} is given more than once, and takes one value. Keep one.", ctx
                )
        return super().parse_args(ctx, args)


def options(*decorators: Callable[[Command], Command]) -> Callable[[Command], Command]:
    """Join options into one decorator."""

    def decorate(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


def _choice(name: str, text: str) -> Callable[[Command], Command]:
    kind = click.Choice(CHOICES[name], case_sensitive=False)
    return click.option(f"--{name.replace('_', '-')}", type=kind, help=text)


file_options = options(
    click.option("--series", metavar="NAME", help="Code, name or number of the series to read."),
    click.option("--date-column", metavar="HEADING", help="The column that dates the prices."),
    _choice("date_order", "How to read 01/02/2012."),
    _choice("decimal", "The decimal mark, for numbers such as 1,234."),
    _choice("duplicates", "Which value to keep where a date has several."),
    click.option("--encoding", metavar="NAME", help="The text's encoding, such as cp949."),
    click.option("--pool", is_flag=True, help="Average all the rows that --series matches."),
    click.option("--weights", metavar="HEADING", help="Weight each month's mean by this column."),
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")


def show_notices(notices: Iterable[str]) -> None:
    """Print notices apart from the data."""
    for notice in notices:
        click.echo(f"Notice: {notice}", err=True)
