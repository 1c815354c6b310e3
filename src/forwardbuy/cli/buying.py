"""The options that `plan` and `backtest` share."""

from collections.abc import Callable
from typing import Any

import click

from forwardbuy.buying.options import OPTIONS, Kind, Option
from forwardbuy.cli.file_options import Command, file_options, json_option, options

_TYPES: dict[Kind, type] = {Kind.NUMBER: float, Kind.WHOLE_NUMBER: int}


def _flag(option: Option) -> Callable[[Command], Command]:
    settings: dict[str, Any] = {"help": option.help, "metavar": option.metavar}
    if option.kind is Kind.SWITCH:
        return click.option(option.flag, option.name, is_flag=True, **settings)
    if option.default is not None:
        settings |= {"default": option.default, "show_default": bool(option.default)}
    value_type = click.Choice(option.choices) if option.choices else _TYPES.get(option.kind, str)
    return click.option(
        option.flag, option.name, type=value_type, multiple=option.kind is Kind.REPEATED, **settings
    )


def buying_options(command: str) -> Callable[[Command], Command]:
    """Return a decorator that gives `plan` or `backtest` its options."""
    return options(
        click.argument("file", metavar="PRICES", required=False),
        click.option(
            "--example",
            is_flag=True,
            help="Use the bundled crude oil prices, or with --series, a fuel's.",
        ),
        click.option(
            "--items",
            metavar="FILE",
            help="A list with a row for each item, as CSV or a workbook. The options are its "
            "defaults.",
        ),
        *(_flag(option) for option in OPTIONS.values() if command in option.commands),
        click.option("--deflator", metavar="FILE", help="A price index, to take inflation out."),
        file_options,
        json_option,
    )


def require_prices(given: dict[str, Any]) -> None:
    """Refuse a command that names no prices, or two sources of them."""
    if given["example"] == (given["file"] is not None):
        raise click.UsageError("Give either a file of PRICES or --example.")
