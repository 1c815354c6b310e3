"""Turn a buyer's arguments and files into the library's inputs."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import nullcontext
from dataclasses import replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from forwardbuy.buying.history import as_month
from forwardbuy.buying.inputs.fixed_prices import fixed_notice
from forwardbuy.buying.inputs.guessing.column_options import parse_columns
from forwardbuy.buying.inputs.guessing.columns import read_table, stop_if_in_doubt
from forwardbuy.buying.inputs.guessing.quantity_files import GuessedLines
from forwardbuy.buying.inputs.guessing.tables import Table
from forwardbuy.buying.inputs.lines import LineFile
from forwardbuy.buying.inputs.mapped_files import MappedLines
from forwardbuy.buying.inputs.matching import Material
from forwardbuy.buying.inputs.meanings import LISTS, FileKind, without_brackets
from forwardbuy.buying.inputs.netting import Entry
from forwardbuy.buying.inputs.quantities import QuantityFile
from forwardbuy.buying.inputs.setup import input_files
from forwardbuy.buying.inputs.stock_date import past_demand_notices, stock_day, with_met_demand
from forwardbuy.buying.inputs.units import (
    PRICES_FILE,
    check_series,
    check_units,
    stated_unit,
    telling_labels,
)
from forwardbuy.buying.notices import Notice, NoticeKind, file_notices
from forwardbuy.buying.options import OPTIONS, SPOT, Options, about
from forwardbuy.buying.terms import OVERRIDDEN_RATE, TERMS, PriceBreaks, Terms
from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.cells import NOT_PRICE, Column, plain_name
from forwardbuy.files.dates import only_order
from forwardbuy.files.mapped_prices import MappedPrices
from forwardbuy.files.mapping import FileMapping
from forwardbuy.files.monthly import MonthlyPrices, SeriesChoiceError
from forwardbuy.files.numbers import as_numbers, parse_amounts
from forwardbuy.files.opening import file_content, naming
from forwardbuy.files.options import ReadOptions
from forwardbuy.files.reader import find_columns, offering_a_mapping, read_chosen
from forwardbuy.files.text import decode
from forwardbuy.files.workbooks import is_workbook
from forwardbuy.loading import load_policy
from forwardbuy.model.catalogue import Policy, built_in
from forwardbuy.model.prices import check_deflator
from forwardbuy.packaged import EXAMPLE_FUELS, EXAMPLE_PRICES

_SHOWN_IF_ZERO = ("demand", "on_hand", "holding_rate", "storage_limit")


def parse_changes(texts: Iterable[str]) -> dict[str, float]:
    """Read price changes that are written as 2027-01=+5%."""
    changes: dict[str, float] = {}
    for text in texts:
        match = re.fullmatch(r"\s*(\d{4})-(\d\d?)\s*=\s*([+-]?\d*\.?\d+)\s*%\s*", text)
        if not match or (month := f"{match[1]}-{int(match[2]):02}") in changes:
            raise ForwardbuyError(
                f"The price change {printable(text)!r} repeats a month, or is not a month and a "
                "percentage. Write it as 2027-01=+5%."
            )
        changes[month] = float(match[3]) / 100
    return changes


def _typed_amounts(text: str | FileMapping, option: str) -> list[float] | None:
    """Return the numbers of a list, or of a file that is a bare column; None for any other file."""
    if isinstance(text, FileMapping):
        return None
    if (numbers := parse_amounts(text, option)) is not None:
        return numbers
    if not Path(text).is_file():
        raise ForwardbuyError(
            f"{option} {text!r} is not a number, a list such as 80,120,95, or a file."
        )
    with naming(text):
        content = file_content(text)
        lines = [] if is_workbook(content) else decode(content).strip().split("\n")
    has_heading = bool(lines) and not re.search(r"\d", lines[0])
    return as_numbers(lines[1:] if has_heading else lines)


def _bare_name(series: str) -> str:
    return plain_name(without_brackets(series))


class Sources:
    """The files and the code that the command line names. Each is read once."""

    def __init__(self, given: dict[str, Any]) -> None:
        self.options = ReadOptions.among(given)
        self.path = Path(given["file"] or EXAMPLE_PRICES)
        self.policy, self.reference = load_policy(given["policy"]), given["policy"]
        self.is_example, self.read = given["example"], cache(self._read)
        self.told = parse_columns(given["columns"])
        self.quantity_files: dict[str, QuantityFile] = {}
        self.typed, self._is_in_doubt = cache(_typed_amounts), cache(self._are_dates_in_doubt)
        self._columns, self.series = cache(self._find_columns), cache(self._series)
        self._mapped: MappedPrices | None = None
        with naming(self.path):
            if isinstance(given["file"], FileMapping):
                self._mapped = MappedPrices(given["file"], self.options)
            else:
                self._columns(self.path)

    def _series(self, name: str | None) -> MonthlyPrices:
        """Read a series of the price file."""
        if self._mapped is None:
            return self.read(self.path, name)
        with naming(self.path):
            return self._mapped.read(name)

    def _find_columns(self, path: Path) -> list[Column]:
        """Return a file's series. --date-column names a heading of the price file only."""
        content = file_content(path)
        if path != self.path:
            return find_columns(content, self.options.encoding)
        with offering_a_mapping():
            return find_columns(content, self.options.encoding, self.options.date_column)

    def _read(self, path: Path, series: str | None, fallback: str | None = None) -> MonthlyPrices:
        """Read a series. If the file leaves the choice open, read the one called `fallback`."""
        fuels = EXAMPLE_FUELS if self.is_example and series and path == self.path else []
        options = replace(self.options, series=series)
        if path != self.path:  # Pooling is for the prices, not for an index or a forecast.
            options = replace(options, pool=False, weights=None)
        could_be_mapped = path == self.path and not self.is_example
        offer = offering_a_mapping() if could_be_mapped else nullcontext()
        with naming("The examples" if fuels else path), offer:
            if options.date_order and not self._is_in_doubt(path):  # It may be for another file.
                options = replace(options, date_order=None)
            columns = [column for file in (path, *fuels) for column in self._columns(file)]
            try:
                return read_chosen(columns, options)
            except SeriesChoiceError:
                if not fallback:
                    raise
                return read_chosen(columns, replace(options, series=fallback))

    def _are_dates_in_doubt(self, path: Path) -> bool:
        return not only_order([date for column in self._columns(path) for date in column.dates])

    def material(self, item: str, series: str | None) -> Material:
        """Return the names by which a file of quantities may know an item."""
        try:
            labels = self.series(series).labels[:-1]
        except ForwardbuyError:
            labels = []  # The item has a fixed price, or will say what is wrong with its series.
        return Material(item, tuple(filter(None, [series, *labels])))

    def files_of_lines(self, given: dict[str, Any]) -> list[FileKind]:
        """Return which of stock, demand, open orders and earmarks are given as files of lines."""
        return [
            kind
            for kind in (FileKind.STOCK, FileKind.DEMAND, FileKind.OPEN_ORDERS, FileKind.EARMARKS)
            if (text := given.get(kind.value)) is not None
            and self.typed(text, f"--{kind.value.replace('_', '-')}") is None
        ]

    def line_files(
        self,
        given: dict[str, Any],
        materials: Sequence[Material],
        lists: Sequence[Table],
        is_past: bool,
    ) -> list[LineFile]:
        """Open the files of lines, and stop if their columns or a guessed list's are in doubt."""
        items = [material.item for material in materials]
        names = {name for each in materials for name in (each.item, *each.series[:2]) if name}
        files: list[LineFile] = []
        tables = []
        for kind in self.files_of_lines(given):
            source = given[kind.value]
            if isinstance(source, FileMapping):
                with naming(source.file):
                    files.append(MappedLines(source, kind, self.options, items, is_past))
            else:
                tables.append(
                    read_table(source, kind, self.told, self.options, names | self.series_names)
                )
        stop_if_in_doubt([*lists, *tables], self.told)
        for table in tables:
            with naming(table.path):
                files.append(GuessedLines(table, self.options, is_past))
        return files

    def share_out(
        self, file: LineFile, path: str, materials: Sequence[Material], takers: Sequence[Material]
    ) -> list[Notice]:
        """Match a file's lines to the items, and return the notices on the file as a whole.

        The `takers` are the items that have no such amounts of their own.
        """
        of_items = {_bare_name(name) for material in materials for name in material.series}
        with naming(path):
            shared = QuantityFile(file, materials, takers, self.series_names - of_items)
        self.quantity_files[file.kind.value] = shared
        return [Notice(text.kind, f"{file.name}: {text}") for text in shared.notices]

    def accounts(self) -> list[Notice]:
        """Return a line on what became of each file's lines, once every item has taken its own."""
        return [Notice(NoticeKind.ACCOUNT, str(f.account)) for f in self.quantity_files.values()]

    @cached_property
    def series_names(self) -> frozenset[str]:
        """What the price file's series are called, without any columns of quantities."""
        if self._mapped:
            return frozenset(map(_bare_name, self._mapped.names))
        names = (_bare_name(column.names[0]) for column in self._columns(self.path))
        return frozenset(name for name in names if not NOT_PRICE.match(name))

    def has_only_one_series(self) -> bool:
        """Whether the price file leaves no choice of series."""
        if self._mapped:
            return len(self._mapped.names) == 1
        try:
            read_chosen(self._columns(self.path), replace(self.options, series=None))
        except SeriesChoiceError:
            return False
        except ForwardbuyError:
            pass  # Each row that needs the series says what is wrong with it.
        return True

    def policy_named(self, name: str) -> Policy:
        """Return the command's policy or a built-in one; a list of items can load no code."""
        return (
            self.policy
            if name in (self.reference, self.policy.name)
            else built_in(name.lower().replace(" ", "_"))
        )


def terms_of(given: dict[str, Any]) -> Terms:
    """Return the terms among a command's options."""
    chosen = {name: given[name] for name in TERMS if given.get(name) is not None}
    with about(PriceBreaks.name):
        chosen[PriceBreaks.name] = PriceBreaks.parse(chosen.get(PriceBreaks.name, ()))
    checked = {name: OPTIONS[name].checked(value) for name, value in chosen.items()}
    with about(*checked):
        return Terms(**checked)


def named_files(given: dict[str, Any]) -> list[str | None]:
    """Return every file that a command may read, and the others that its setup names."""
    keys = ("setup", "file", "items", "stock", "deflator", *LISTS)
    return [
        *(str(given.get(key) or "") for key in keys),
        *(input_files(given["setup"]) if given["setup"] else []),
        given["policy"].rpartition(":")[0],
        str(EXAMPLE_PRICES),
    ]


class Inputs:
    """One item's options, read into the library's types. `show` is handed each new notice."""

    def __init__(
        self,
        sources: Sources,
        given: dict[str, Any],
        show: Callable[[Iterable[Notice]], None] | None = None,
    ) -> None:
        self.sources, self.given, self._show = sources, given, show
        self.notices: list[Notice] = []
        self.terms = terms_of(given)
        if given["holding_cost"] is not None and given["holding_rate"] is not None:
            self.tell(OVERRIDDEN_RATE)
        with about("policy"):
            self.policy = sources.policy_named(given["policy"])
        self.monthly = self._fixed_price() if "fixed_price" in given else self._series()
        of_row, of_series = given.get("labels", {}), telling_labels(self.monthly.labels)
        factor = OPTIONS["price_factor"].checked(given["price_factor"])
        self.tell(*check_series(of_series, of_row, given.get("unit", ""), factor))
        # With a factor, the series' currency and unit need not be the buyer's.
        self.labels = of_row | {PRICES_FILE: of_series if factor is None else []}
        self._unit = given.get("unit") or stated_unit(self.labels)
        self.material = given.get("material") or sources.material("", given["series"])
        self.entries: dict[str, list[Entry]] = {}

    @about("series")
    def _series(self) -> MonthlyPrices:
        monthly = self.sources.series(self.given["series"])
        irrelevant = monthly.averaging_notices if self.given["pricing"] == SPOT else []
        self.tell(*file_notices(text for text in monthly.notices if text not in irrelevant))
        if monthly.is_change:
            raise ForwardbuyError("That series holds changes, not prices. Export the prices.")
        return monthly

    def _fixed_price(self) -> MonthlyPrices:
        """Return a fixed price as a series of one month."""
        price = OPTIONS["fixed_price"].checked(self.given["fixed_price"])
        with about("month"):
            month = as_month(self.given["month"], "The month")
        self.tell(fixed_notice(price))
        prices = pd.Series([price], pd.PeriodIndex([month]), name="fixed price")
        return MonthlyPrices(prices, "", [], None, False, False, [], labels=[])

    def tell(self, *notices: Notice) -> None:
        """Keep and show the notices that are new."""
        new = [notice for notice in dict.fromkeys(notices) if notice not in self.notices]
        if self._show:
            self._show(new)
        self.notices += new

    def options(self, **parsed: Any) -> Options:
        """Return the item's options, with the `parsed` values in place of their texts."""
        return Options.among(self.given | {"policy": self.policy, "terms": self.terms} | parsed)

    def by_heading(self) -> dict[str, object]:
        """Return the options that are in force, under the headings of a list."""
        used = self.given | vars(self.terms) | {"policy": self.policy.name}
        used[PriceBreaks.name] = self.given[PriceBreaks.name]
        cells: dict[str, object] = {}
        for name, option in OPTIONS.items():
            value = used.get(name)
            if isinstance(value, FileMapping):
                value = value.file
            if isinstance(value, pd.Series):
                value = [f"{month}: {amount:.10g}" for month, amount in value.items()]
            if isinstance(value, list | tuple):
                value = "; ".join(
                    part if isinstance(part, str) else f"{part:.10g}" for part in value
                )
            if value or (value is not None and name in _SHOWN_IF_ZERO):
                cells[option.heading] = value
        is_rate, rate = self.terms.holding_cost is None, 100 * self.terms.holding_rate
        return cells | {"Holding rate": f"{rate:g}% a year" if is_rate else "not used"}

    def _read(self, name: str) -> MonthlyPrices:
        """Read the prices that an option names. The file may have a column for each material."""
        path = Path(self.given[name])
        monthly = self.sources.read(path, None, self.given["series"])
        self.tell(*file_notices(f"{path.name}: {text}" for text in monthly.notices))
        return monthly

    def deflator(self) -> pd.Series | None:
        """Return the price index, if one is given."""
        if self.given["deflator"] is None:
            return None
        monthly = self._read("deflator")
        check_deflator(monthly.prices.iloc[-24:], monthly.is_change)
        return monthly.prices

    def _file(self, name: str) -> QuantityFile | None:
        """Return the file of lines that an option names, unless the item's row has the amounts."""
        is_commands = isinstance(self.given[name], str | FileMapping)
        return self.sources.quantity_files.get(name) if is_commands else None

    def take_stock(self) -> None:
        """Set the item's On hand from the file of stock, if there is one."""
        if (file := self.sources.quantity_files.get(FileKind.STOCK.value)) is None:
            return
        with naming(str(self.given["stock"])):
            stock, entries, self._unit, notices = file.stock_of(self.material, self._unit)
        check_units(self.labels | {file.file.name: file.file.amount_headings})
        self.given, self.entries["on_hand"] = self.given | {"on_hand": stock}, entries
        self.tell(*(Notice(text.kind, f"{file.file.name}: {text}") for text in notices))

    def pass_over_later_demand(self) -> None:
        """For a back-test, forget a setup's demand if that lies wholly after the span."""
        file = self._file("demand")
        if file is None or not self.given.get("is_demand_for_plan"):
            return
        with about("end"):
            end = self.given["end"] and as_month(self.given["end"], "The last month")
        last, first = end or self.monthly.prices.index[-1], file.first_month(self.material)
        if first is None or first > last:
            self.given = self.given | {"demand": None}
            text = f"{file.file.name} has no demand up to {last}, so it is passed over."
            self.tell(Notice(NoticeKind.DEMAND_ASSUMED, text))

    def demand_start(self) -> Any:
        """Return the demand, or of a file only the month in which it starts."""
        if (file := self._file("demand")) is None:
            return 0.0 if self.given["demand"] is None else self.amounts("demand")
        month = file.first_month(self.material)
        return 0.0 if month is None else pd.Series([0.0], pd.PeriodIndex([month]))

    def demand_from(self, month: pd.Period) -> Any:
        """Return the demand for a plan of `month`, without what is already met."""
        day = stock_day(self.given.get("stock_date"), month)
        if self.given["demand"] is None:
            return 100.0
        if not (lines := self.given.get("demand_lines")):
            return self.amounts("demand", month)
        is_monthly = all(line.day <= 1 for line in lines)
        self.tell(*past_demand_notices(lines, month, is_file_monthly=True))
        lines, notices = with_met_demand(lines, month, day, is_monthly)
        self.tell(*notices)
        met = sum(line.quantity for line in lines if line.left_out)
        demand = self.given["demand"]
        return (demand - met * (demand.index == str(month))).clip(lower=0.0)

    def amounts(self, name: str, month: pd.Period | None = None) -> Any:
        """Return an option that is a number, a list or a file. A plan gives its `month`."""
        text = self.given[name]
        if not isinstance(text, str | FileMapping):  # A list has parsed its own, and names no file.
            return text
        with about(name):
            if file := self._file(name):
                return self._netted(name, file, month)
            if (numbers := self.sources.typed(text, OPTIONS[name].flag)) is None:
                return self._read(name).prices
        is_constant = name == "demand" and as_numbers([str(text)])
        return numbers[0] if is_constant else numbers

    def _netted(self, name: str, file: QuantityFile, month: pd.Period | None) -> pd.Series:
        day = month and stock_day(self.given.get("stock_date"), month)
        with naming(str(self.given[name])):
            ours = file.of(self.material, self._unit, month, self.terms.lead_time, day)
        check_units(self.labels | {file.file.name: ours.labels})
        self._unit, self.entries[name] = ours.unit, ours.entries
        self.tell(*(Notice(text.kind, f"{file.file.name}: {text}") for text in ours.notices))
        return ours.by_month
