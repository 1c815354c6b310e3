"""Turn a buyer's arguments and files into the library's inputs."""

import re
from dataclasses import fields, replace
from functools import cache
from pathlib import Path
from typing import Any

import click
import pandas as pd

from forwardbuy.buying.checking.pricing import AVERAGE, NOT_DEALT, are_averages_of
from forwardbuy.buying.reading.amounts import as_numbers, parse_amounts
from forwardbuy.buying.reading.headings import LISTS, OPTIONS, words_for
from forwardbuy.buying.terms.terms import OVERRIDDEN_RATE, Terms
from forwardbuy.cli.file_options import show_notices
from forwardbuy.errors import ForwardbuyError
from forwardbuy.loading import load_policy
from forwardbuy.packaged import EXAMPLE_FUELS, EXAMPLE_PRICES
from forwardbuy.policy.catalogue import built_in
from forwardbuy.policy.definition import Policy
from forwardbuy.prices.deflation import check_deflator
from forwardbuy.prices.files.decoding import decode
from forwardbuy.prices.files.monthly import MonthlyPrices
from forwardbuy.prices.files.options import ReadOptions
from forwardbuy.prices.files.reader import file_content, find_columns, naming, read_chosen
from forwardbuy.prices.files.workbooks import is_workbook


class Sources:
    """The files and the code that the command line names. Each is read once."""

    def __init__(self, given: dict[str, Any]) -> None:
        if given["example"] == (given["file"] is not None):
            raise click.UsageError("Give either a file of PRICES or --example.")
        self.options = ReadOptions(
            **{field.name: given[field.name] for field in fields(ReadOptions)}
        )
        self.path = Path(given["file"] or EXAMPLE_PRICES)
        self.policy, self.reference = load_policy(given["policy"]), given["policy"]
        self.is_example, self.read = given["example"], cache(self._read)
        with naming(self.path):
            self._columns = cache(
                lambda path: find_columns(file_content(path), self.options.encoding)
            )
            self._columns(self.path)

    def _read(self, path: Path, series: str | None) -> MonthlyPrices:
        fuels = EXAMPLE_FUELS if self.is_example and series and path == self.path else []
        with naming("The examples" if fuels else path):
            columns = [column for own in (path, *fuels) for column in self._columns(own)]
            options = replace(self.options, series=series)
            # Pooling is for the prices, and not for an index or a plan of demand.
            return read_chosen(
                columns,
                options if path == self.path else replace(options, pool=False, weights=None),
            )

    def policy_named(self, name: str) -> Policy:
        """Return the command's policy or a built-in one; a list of items can load no code."""
        return (
            self.policy
            if name in (self.reference, self.policy.name)
            else built_in(name.lower().replace(" ", "_"))
        )


def terms_of(given: dict[str, Any]) -> Terms:
    """Return the terms among a command's options."""
    chosen = {field.name: given.get(field.name) for field in fields(Terms)}
    return Terms(**{name: value for name, value in chosen.items() if value is not None})


def named_files(given: dict[str, Any]) -> list[str | None]:
    """Return every file that a command may read."""
    keys = ("file", "items", "deflator", *LISTS)
    return [*map(given.get, keys), given["policy"].rpartition(":")[0], str(EXAMPLE_PRICES)]


class Inputs:
    """One item's options as the library takes them. It keeps the notices, and alone, shows them."""

    def __init__(self, sources: Sources, given: dict[str, Any]) -> None:
        self.sources, self.given = sources, given
        self.notices: list[str] = []
        self.terms = terms_of(given)
        if given["holding_cost"] is not None and given["holding_rate"] is not None:
            self.tell([OVERRIDDEN_RATE])
        self.policy = sources.policy_named(given["policy"])
        self.monthly = sources.read(sources.path, given["series"])
        self.tell(self.monthly.notices)
        if self.monthly.is_change:
            raise ForwardbuyError("That series holds changes, not prices. Export the prices.")

    def tell(self, notices: list[str]) -> None:
        """Take each notice once."""
        new = [notice for notice in dict.fromkeys(notices) if notice not in self.notices]
        show_notices([] if self.given["items"] else new)
        self.notices += new

    def finest_prices(self) -> pd.Series:
        """Return the quotes if the pricing needs them or the months are their plain averages."""
        months, quotes = self.monthly.prices, self.monthly.quotes
        if quotes is None:
            return months
        if self.given["pricing"] != AVERAGE or are_averages_of(months, quotes):
            return quotes
        self.tell([NOT_DEALT])
        return months

    def in_words(self) -> dict[str, object]:
        """Return the options that are in force, under the headings of a list."""
        used = self.given | vars(self.terms) | {"policy": self.policy.name}
        found: dict[str, object] = {}
        for key in OPTIONS[2:]:
            if isinstance(value := used.get(key), pd.Series):
                value = [f"{month}: {amount:.10g}" for month, amount in value.items()]
            if isinstance(value, list | tuple):
                value = "; ".join(
                    part if isinstance(part, str) else f"{part:.10g}" for part in value
                )
            if value or (
                value is not None and key in ("demand", "on_hand", "holding_rate", "storage_limit")
            ):
                found[words_for(key)] = value
        is_rate, rate = self.terms.holding_cost is None, 100 * self.terms.holding_rate
        return found | {"Holding rate": f"{rate:g}% a year" if is_rate else "not used"}

    def _read(self, path: str) -> MonthlyPrices:
        try:
            monthly = self.sources.read(Path(path), None)
        except ForwardbuyError as error:
            if "--series" not in str(error) or not self.given["series"]:
                raise
            # A sheet of materials, like the prices'.
            monthly = self.sources.read(Path(path), self.given["series"])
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
        if not isinstance(text, str):  # A list of items has parsed its own, and names no file.
            return text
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
