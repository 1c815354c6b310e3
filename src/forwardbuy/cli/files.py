"""Turn a buyer's arguments and files into the library's inputs."""

import re
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import click
import pandas as pd

from forwardbuy.buying.amounts import as_numbers, parse_amounts
from forwardbuy.buying.terms import OVERRIDDEN_RATE, Terms
from forwardbuy.cli.file_options import show_notices
from forwardbuy.errors import ForwardbuyError
from forwardbuy.loading import load_policy
from forwardbuy.packaged import EXAMPLE_PRICES
from forwardbuy.prices.deflation import check_deflator
from forwardbuy.prices.files.decoding import decode
from forwardbuy.prices.files.monthly import MonthlyPrices
from forwardbuy.prices.files.options import ReadOptions
from forwardbuy.prices.files.reader import file_content, naming, read_file
from forwardbuy.prices.files.workbooks import is_workbook


class Inputs:
    """Reads what the options name, and shows and keeps the notices."""

    def __init__(self, given: dict[str, Any]) -> None:
        if given["example"] == (given["file"] is not None):
            raise click.UsageError("Give either a file of PRICES or --example.")
        self.given = given
        self.notices: list[str] = []
        self.options = ReadOptions(
            **{field.name: given[field.name] for field in fields(ReadOptions)}
        )
        chosen = {field.name: given[field.name] for field in fields(Terms)}
        self.terms = Terms(**{name: value for name, value in chosen.items() if value is not None})
        if chosen["holding_cost"] is not None and chosen["holding_rate"] is not None:
            self.tell([OVERRIDDEN_RATE])
        self.policy = load_policy(given["policy"])
        self.path = Path(given["file"] or EXAMPLE_PRICES)
        self.monthly = read_file(self.path, self.options)
        self.tell(self.monthly.notices)
        if self.monthly.is_change:
            raise ForwardbuyError("That series holds changes, not prices. Export the prices.")

    def tell(self, notices: list[str]) -> None:
        """Show each notice once, and keep it for the JSON and the page."""
        new = [notice for notice in dict.fromkeys(notices) if notice not in self.notices]
        show_notices(new)
        self.notices += new

    def _read(self, path: str) -> MonthlyPrices:
        try:
            monthly = read_file(path, replace(self.options, series=None))
        except ForwardbuyError as error:
            if "--series" not in str(error) or not self.options.series:
                raise
            monthly = read_file(path, self.options)  # A sheet of materials, like the prices'.
        self.tell([f"{Path(path).name}: {notice}" for notice in monthly.notices])
        return monthly

    def deflator(self) -> pd.Series | None:
        """Return the price index, if one is given."""
        if self.given["deflator"] is None:
            return None
        monthly = self._read(self.given["deflator"])
        check_deflator(monthly.prices.iloc[-24:], monthly.is_change)
        return monthly.prices

    def amounts(self, name: str) -> Any:
        """Return an option that is a number, a list, or a file of either or of a series."""
        text, option = self.given[name], f"--{name.replace('_', '-')}"
        if text is None:
            return None
        if (numbers := parse_amounts(text, option)) is not None:
            return numbers if len(numbers) > 1 or name != "demand" else numbers[0]
        if not Path(text).is_file():
            raise ForwardbuyError(
                f"{option} {text!r} is not a number, a list such as 80,120,95, or a file."
            )
        with naming(text):
            content = file_content(text)
            lines = [] if is_workbook(content) else decode(content).strip().split("\n")
        has_heading = bool(lines) and not re.search(r"\d", lines[0])
        if column := as_numbers(lines[has_heading:]):
            return column
        try:
            monthly = self._read(text)
        except ForwardbuyError as error:
            raise ForwardbuyError(
                f"{error}\nA file for {option} needs months and one column of amounts, with a row "
                "for every month."
            ) from None
        if monthly.quotes is not None and name != "forecast":
            raise ForwardbuyError(f"{text} has several rows a month. Give each month's total.")
        return monthly.prices
