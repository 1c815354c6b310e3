"""Each item's demand, open orders or earmarks by month, from the lines of one file."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import fsum
from typing import NamedTuple

import pandas as pd

from forwardbuy.buying.inputs.lines import Line, LineFile, Names
from forwardbuy.buying.inputs.matching import Material, match_items
from forwardbuy.buying.inputs.meanings import FileKind, site_key
from forwardbuy.buying.inputs.netting import (
    Account,
    Entry,
    Outcome,
    as_period,
    as_stock,
    monthly_sums,
    netted,
    totals_by,
)
from forwardbuy.buying.inputs.stock_date import MET, past_demand_notices, with_met_demand
from forwardbuy.buying.inputs.units import is_same_unit
from forwardbuy.buying.notices import Notice, NoticeKind, doubtful, file_notices
from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import quoted
from forwardbuy.model.prices import describe_months


class Quantities(NamedTuple):
    """An item's amounts by month, the lines behind them, their unit if known, and notices.

    `labels` are the headings that may name the unit too.
    """

    by_month: pd.Series
    entries: list[Entry]
    unit: str
    labels: list[str]
    notices: list[Notice]


class QuantityFile:
    """A file's lines, shared out among the items. Only the `takers` will ask for theirs."""

    def __init__(
        self,
        file: LineFile,
        materials: Sequence[Material],
        takers: Sequence[Material],
        other_series: Iterable[str],
    ) -> None:
        self.file = file
        self._is_demand = file.kind is FileKind.DEMAND
        self._are_deliveries = file.kind is FileKind.OPEN_ORDERS
        self._matches = match_items(materials if any(file.names) else takers, file, other_series)
        lines = file.read({names for match in self._matches.values() for names in match.names})
        self.notices = list(file.notices)
        self.account = Account(file.name, file.columns_in_words(), len(lines))
        self._by_names: dict[Names, list[Line]] = defaultdict(list)
        for line in lines:
            if line.names is not None:
                self._by_names[line.names].append(line)
        self._sites = {site_key(site) for site in {line.site for line in lines}}
        self._listed_sites: dict[str, list[str]] = defaultdict(list)
        for material in takers:
            self._listed_sites[material.item].append(site_key(material.site))
        self._dated = sorted({line.month for line in lines if line.month is not None})
        self._is_monthly = all(line.day <= 1 for line in lines)
        self.account.record(netted((x for x in lines if x.names is None), None, False))
        for material in takers:
            self.account.expect(self._lines(material))
        others = [each for each in self._matches.keys() - set(takers) if self._lines(each)]
        if others:
            text = (
                f"The lines of {len(others):,} of the items, such as {quoted(min(others).item)}, "
                "were not counted, since the list gives their amounts. To count them, empty those "
                "cells, or give that column of the list as --column ignore=HEADING."
            )
            self.notices.append(doubtful(text))
        if any(file.names) and (nameless := [x.row for x in self._by_names[()] if not x.left_out]):
            text = f"Lines that name no item were not counted, such as that in row {nameless[0]}."
            if file.is_mapped:
                text += (
                    ' If they are totals, leave them out with "" in `skip`. If they belong to the '
                    "item above, use `fill_down`."
                )
            self.notices.append(doubtful(text))

    def _lines(self, material: Material) -> list[Line]:
        lines = (line for names in self._matches[material].names for line in self._by_names[names])
        if self._is_by_site(material):
            lines = (line for line in lines if site_key(line.site) in ("", site_key(material.site)))
        return sorted(lines, key=lambda line: line.row)

    def _is_by_site(self, material: Material) -> bool:
        """Tell whether the list has a row for each of an item's sites, and the file knows them."""
        sites = self._listed_sites.get(material.item, [])
        are_distinct = all(sites) and len(set(sites)) == len(sites) > 1
        return are_distinct and not self._sites.isdisjoint(sites)

    def _check_repeated_item(self, material: Material, lines: list[Line]) -> None:
        """Refuse the lines that several rows of one item would each count."""
        sites = self._listed_sites[material.item]
        is_default = self._is_demand and not any(line.names for line in lines)
        if self._is_by_site(material):
            lines = [line for line in lines if not line.site]
        if len(sites) > 1 and lines and not is_default:
            raise ForwardbuyError(
                f"The item has {len(sites)} rows in the list, and row {lines[0].row} names none of "
                "them alone by its site, so it would count twice. Give the item one row, with all "
                "its stock, or give each row and each line its Site. If the list's sites are only "
                "bins, --column ignore=HEADING adds up their stock."
            )

    def _site_notices(self, material: Material, lines: list[Line]) -> list[Notice]:
        """Name the sites that were added. That is in doubt if the item's stock is that of one."""
        sites, listed = (
            totals_by((line.site, line.quantity) for line in lines),
            site_key(material.site),
        )
        if listed and listed in self._sites and any(site_key(site) != listed for site in sites):
            text = f"The list has the item at {quoted(material.site)} only, but these sites count"
            return [doubtful(f"{text}: {_with_quantities(sites)}.")]
        if len(sites) > 1:
            return file_notices([f"{len(sites)} sites were added: {_with_quantities(sites)}."])
        return []

    def _empty_months(self, entries: list[Entry], months: pd.PeriodIndex) -> list[Notice]:
        """Name the months with no demand. One that the whole file lacks may have been misread."""
        if all(entry.outcome is Outcome.LEFT_OUT for entry in entries):
            return [doubtful("No line gives this item any demand to come.")]
        filled = {entry.line.month if entry.reason == MET else entry.month for entry in entries}
        if not (empty := sorted(set(months.asi8) - filled)):
            return []
        gaps = describe_months(pd.PeriodIndex.from_ordinals(empty, freq="M"))
        text = f"No line is for {gaps}, so the demand there is 0."
        lacking = set(empty) - self.file.months
        if months.asi8[0] in lacking or (lacking and self.file.has_month_columns):
            return [doubtful(f"{text} Check that the file has all its months.")]
        return file_notices([text])

    def first_month(self, material: Material) -> pd.Period | None:
        """Return the month of an item's first line, or else of the file's, if any has one."""
        months = [line.month for line in self._lines(material) if line.month is not None]
        return as_period(min(months or self._dated)) if self._dated else None

    def of(
        self,
        material: Material,
        unit: str,
        month: pd.Period | None,
        lead_time: int,
        stock_day: int | None = None,
    ) -> Quantities:
        """Net an item's lines for a plan of `month`, or with None for a back-test."""
        match = self._matches[material]
        if match.fault:
            raise ForwardbuyError(match.fault)
        this_month = None if month is None else month.ordinal
        keeps_overdue = self._are_deliveries or self.file.keeps_overdue
        lines, notices = self._lines(material), list(match.notices)
        if month is not None and self._is_demand and not keeps_overdue:
            notices += past_demand_notices(lines, month, self._is_monthly)
            lines, on_met = with_met_demand(lines, month, stock_day, self._is_monthly)
            notices += on_met
        # The account knows each line as it was read.
        entries = netted(lines, this_month, keeps_overdue)
        entries = [
            entry._replace(line=line)
            for entry, line in zip(entries, self._lines(material), strict=True)
        ]
        counted = [entry for entry in entries if entry.outcome is not Outcome.LEFT_OUT]
        if month is not None:
            self._check_repeated_item(material, [entry.line for entry in counted])
        unit = _one_unit([entry.line for entry in counted], unit)
        if this_month is None and not counted:
            raise ForwardbuyError("No line gives this item's past demand. Add some, or a number.")
        reaching = [] if this_month is None else self._reach(entries, this_month, lead_time)
        by_month = monthly_sums(counted, reaching)
        if (by_month < 0).any():
            raise ForwardbuyError(
                f"The lines of {by_month.idxmin()} add up to {by_month.min():,.10g}. Correct them, "
                "or if the file writes every quantity as negative, give a mapping `factor: -1`."
            )
        self.account.record(entries)
        if self._are_deliveries and (negative := [e.line for e in counted if e.line.quantity < 0]):
            notices.append(doubtful(f"Row {negative[0].row} is negative, and lessens what is due."))
        notices += _line_notices(counted, month, self.file.is_mapped)
        notices += self._site_notices(material, [entry.line for entry in counted])
        if self._is_demand:
            notices += self._empty_months(entries, by_month[month:].index)
        headings = [names[0] for names in match.names if names in self.file.headed_names]
        return Quantities(by_month, entries, unit, headings or self.file.amount_headings, notices)

    def stock_of(
        self, material: Material, unit: str
    ) -> tuple[float, list[Entry], str, list[Notice]]:
        """Return the sum of an item's rows of stock, those rows, their unit, and notices."""
        match = self._matches[material]
        if match.fault:
            raise ForwardbuyError(match.fault)
        entries = list(map(as_stock, self._lines(material)))
        lines = [entry.line for entry in entries if entry.outcome is Outcome.COUNTED]
        self._check_repeated_item(material, lines)
        unit = _one_unit(lines, unit)
        self.account.record(entries)
        notices = [*match.notices, *self._site_notices(material, lines)]
        if not lines:
            text = "No row that counts is for this item, so its stock is taken as 0."
            notices.append(Notice(NoticeKind.NO_STOCK_GIVEN, text))
        return fsum(line.quantity for line in lines), entries, unit, notices

    def _reach(self, entries: list[Entry], this_month: int, lead_time: int) -> list[int]:
        """Return the months that a plan needs an amount for, even if no line is in them."""
        arrival = this_month + lead_time
        if not self._is_demand:
            return [this_month] if self._are_deliveries else [arrival + 1]
        is_owed = any(entry.outcome is Outcome.LATE for entry in entries)
        if self._dated and self._dated[-1] < this_month and not is_owed:
            raise ForwardbuyError(
                f"Its last line is for {as_period(self._dated[-1])}, and the plan is for "
                f"{as_period(this_month)}. Export the demand from that month on."
            )
        # A file says nothing of the months after its last line.
        last = min(arrival, self._dated[-1]) if self._dated else arrival
        return [this_month, max(this_month, last)]


def _one_unit(lines: list[Line], unit: str) -> str:
    """Return the item's `unit`, or else that of its lines, and refuse a line in another."""
    for line in lines:
        if line.unit and line.quantity:
            unit = unit or line.unit
            if not is_same_unit(line.unit, unit):
                raise ForwardbuyError(
                    f"Row {line.row} is in {quoted(line.unit)}, but the item is counted in "
                    f"{quoted(unit)}. Nothing is converted, so give the line in that unit."
                )
    return unit


def _with_quantities(totals: dict[str, float]) -> str:
    return ", ".join(f"{quoted(label)} ({total:,.10g})" for label, total in totals.items())


def _line_notices(counted: list[Entry], month: pd.Period | None, is_mapped: bool) -> list[Notice]:
    """Name what is late."""
    notices, lines = [], [entry.line for entry in counted]
    if late := [entry.line.quantity for entry in counted if entry.outcome is Outcome.LATE]:
        are_dated = all(line.month is not None for line in lines)
        how = "late" if are_dated or not is_mapped else "late or undated"
        text = f"{sum(late):,.10g} is {how}, and counts in {month}. Check that it is still due."
        notices.append(Notice(NoticeKind.LATE_LINES, text))
    return notices
