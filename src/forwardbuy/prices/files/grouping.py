"""Tell the series of a long table apart, by the text columns that separate its prices."""

from collections import Counter, defaultdict
from statistics import fmean

import numpy as np

from forwardbuy.prices.files import headings
from forwardbuy.prices.files.cells import Cell, Table
from forwardbuy.prices.files.numbers import number
from forwardbuy.prices.files.spellings import ORDERS, spelling

_LEAST_GAP = 0.05
"""Prices that differ by a smaller share may be those of one item."""


def groups(dates: list[Cell], filled: list[int], table: Table) -> dict[tuple[str, ...], list[int]]:
    """Return each series' labels and rows. `filled` are the rows that have a date."""
    folded = {name: [label.casefold() for label in cells] for name, cells in table.labels.items()}
    keys = _keys(dates, filled, folded, table.amounts)
    rows_by_key: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for position in filled:
        rows_by_key[tuple(folded[name][position] for name in keys)].append(position)
    if len(rows_by_key) == 1:
        return {(): list(range(len(dates)))}
    # A row with a faulty date stays with its series, to be refused there.
    for position in sorted(set(range(len(dates))) - set(filled)):
        rows_by_key.get(tuple(folded[name][position] for name in keys), []).append(position)
    naming = keys + _synonyms(keys, filled, folded)
    return {
        tuple(filter(None, (table.labels[name][rows[0]] for name in naming))): sorted(rows)
        for rows in rows_by_key.values()
    }


def _synonyms(keys: list[str], filled: list[int], labels: dict[str, list[str]]) -> list[str]:
    """Return the columns that say the same as a key in other words, as a name beside a code."""

    def variety(*names: str) -> int:
        return len({tuple(labels[name][position] for name in names) for position in filled})

    sizes = {name: variety(name) for name in labels}
    return [
        name
        for name in labels
        if name not in keys
        and any(1 < sizes[name] == sizes[key] == variety(name, key) for key in keys)
    ]


def _keys(
    dates: list[Cell],
    filled: list[int],
    labels: dict[str, list[str]],
    amounts: dict[str, list[Cell]],
) -> list[str]:
    """Return the columns that are headed as items, tell one date's rows apart, or part prices."""

    def distinct(names: list[str]) -> int:
        return len(set(zip(dated, *([labels[n][p] for p in filled] for n in names), strict=True)))

    keys: list[str] = []
    dated = [dates[p] for p in filled]
    used = {name: [cells[p] for p in filled if cells[p]] for name, cells in labels.items()}
    for name, given in used.items():
        if len(given) >= 0.95 * len(filled) and len(set(given)) <= max(len(given) / 2, 1):
            is_item = headings.ITEM.search(name.replace("_", " "))
            if is_item or distinct([*keys, name]) > 1.2 * distinct(keys):
                keys.append(name)
    others = [n for n, given in used.items() if n not in keys and 2 * len(given) > len(filled)]
    if others := [name for name in others if len(set(used[name])) > 1]:
        rows = _in_order(dates, filled)
        prices = [name for name in amounts if headings.PRICE.search(name)]
        prices = prices or [name for name in amounts if not headings.NOT_PRICE.match(name)]
        for name in sorted(others, key=lambda name: len(set(used[name]))):
            known = [tuple(labels[key][p] for key in keys) for p in range(len(dates))]
            if any(_separates(labels[name], known, amounts[price], rows) for price in prices[:5]):
                keys.append(name)
    return [name for name in labels if name in keys]


def _in_order(dates: list[Cell], filled: list[int]) -> list[int]:
    """Return the dated rows in order of time, under the order of day and month that fits most."""
    meanings = {p: spelt.meanings for p in filled if (spelt := spelling(dates[p]))}
    fits = Counter(order for meaning in meanings.values() for order in meaning)
    order = max(ORDERS, key=fits.__getitem__)
    days = {p: meaning[order] for p, meaning in meanings.items() if order in meaning}
    return sorted(days, key=days.__getitem__)


def _separates(
    labels: list[str], known: list[tuple[str, ...]], values: list[Cell], in_order: list[int]
) -> bool:
    """Tell whether a price is nearer the last one of its own label than a newer one of another.

    A trend, or a change of supplier for good, does not pass this test. Where no label returns,
    a new one must more than double or halve the price.
    """
    latest: dict[tuple[str, ...], tuple[str, float]] = {}
    last_prices: dict[tuple[str, ...], float] = {}
    returns, newcomers = [], []
    for position in in_order:
        if (parsed := number(values[position])) is None:
            continue
        price, label, series = next(iter(parsed.values.values())), labels[position], known[position]
        last_label, last_price = latest.get(series, (label, price))
        if label != last_label and (*series, label) in last_prices:
            returns.append(_gap(price, last_price) - _gap(price, last_prices[*series, label]))
        elif label != last_label:
            newcomers.append(_gap(price, last_price) - 0.5)
        latest[series], last_prices[*series, label] = (label, price), price
    gaps = returns if len(returns) > 1 else returns + newcomers
    return bool(gaps and fmean(gaps) - 2 * np.std(gaps) / len(gaps) ** 0.5 > _LEAST_GAP)


def _gap(one: float, other: float) -> float:
    return abs(one - other) / (max(abs(one), abs(other)) or 1)
