"""A list's results, with a row for each item."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from forwardbuy.buying.backtesting import Backtest
from forwardbuy.buying.planning import Plan
from forwardbuy.buying.questions import ItemResult
from forwardbuy.buying.writing.attention import row_label
from forwardbuy.buying.writing.wording import (
    LONGEST_NAME,
    Rows,
    chance_in_ten,
    figure,
    quantity,
)
from forwardbuy.errors import printable
from forwardbuy.model.names import BASELINE

DETAILS = ["supplier", "unit", "currency", "description", "notes"]
# These columns are set to the left, and are left out if no row fills them.
WORD_HEADINGS = ("Supplier", "Unit", "Currency")
# These columns came later, so they follow all others in a CSV and in JSON.
LAST_COLUMNS = ["needed_now", "short_by", "exception"]

_ORDER_COLUMNS = [
    "month",
    "delivery_month",
    "order",
    "needed",
    "price",
    "cash",
    "months_covered",
    "expected_saving",
]
_RECORD_COLUMNS = ["first", "last", "cost_as_needed", "cost", "saving", "low", "high", "finding"]
_SUMMED_COLUMNS = ["orders", "failed", "cash", "expected_saving"]


def _sums(orders: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    counted = orders.assign(orders=orders["order"] > 0, failed=orders["order"].isna())
    return counted.groupby(keys, sort=False)[_SUMMED_COLUMNS].sum().reset_index()


def supplier_totals(orders: pd.DataFrame) -> pd.DataFrame:
    """Return a row for each supplier and currency of an `orders_table`."""
    totals = _sums(orders, ["supplier", "currency"])
    return totals.sort_values("supplier", key=lambda names: names.str.casefold(), kind="stable")


def past_deliveries(orders: pd.DataFrame) -> pd.Series:
    """Say of each row of an `orders_table` whether it orders for a month that is over."""
    months = orders["delivery_month"].astype(str)
    return (orders["order"] > 0) & (months < str(pd.Period.now("M")))


def total_label(word: str, failed: int) -> str:
    """Name a total, and say how many items it lacks."""
    return f"{word}, without {failed} failed" if failed else word


def total_lines(orders: pd.DataFrame) -> pd.DataFrame:
    """Return the lines below the orders: any suppliers' subtotals, and each currency's total."""
    parts = {"Total": _sums(orders, ["currency"]).assign(supplier="")}
    if orders["supplier"].any():
        subtotals = supplier_totals(orders).replace({"supplier": {"": "No supplier"}})
        parts = {"Subtotal": subtotals} | parts
    lines = pd.concat(
        part.assign(item=[total_label(word, failed) for failed in part["failed"]])
        for word, part in parts.items()
    )
    return lines[["item", "supplier", "currency", "cash", "expected_saving"]]


def months_covered(plan: Plan) -> float:
    """Return how many months of the horizon this order, stock and open orders cover."""
    demand, covered = plan.schedule["demand"].to_numpy(), plan.schedule["covered"].to_numpy()
    shares = np.divide(covered, demand, out=np.ones(len(demand)), where=demand > 0)
    # The count ends with the first month that is not covered in full.
    is_short = shares <= 1 - 1e-9
    return float(shares[: is_short.argmax() + 1].sum() if is_short.any() else shares.sum())


def _order_figures(plan: Plan) -> tuple[object, ...]:
    amounts = plan.order, plan.needed, plan.price, plan.cash
    saving = float(plan.costs["expected"]["saving"])
    return str(plan.month), str(plan.delivery_month), *amounts, months_covered(plan), saving


def _record_figures(result: Backtest) -> tuple[object, ...]:
    record, months = result.summary.loc[result.policy], result.ledger["month"]
    span = str(months.iloc[0]), str(months.iloc[-1])
    return *span, result.summary["cost"][BASELINE], *record[_RECORD_COLUMNS[3:]]


def _item_table(
    results: Sequence[ItemResult], columns: list[str], rows: list[tuple[object, ...] | None]
) -> pd.DataFrame:
    lines = [
        (
            result.item,
            result.series,
            *(row or [np.nan] * len(columns)),
            result.error or " ".join(result.notices),
            *(result.details.get(name, "") for name in DETAILS),
        )
        for result, row in zip(results, rows, strict=True)
    ]
    return pd.DataFrame(lines, columns=["item", "series", *columns, "notice", *DETAILS])


def orders_table(results: Sequence[ItemResult]) -> pd.DataFrame:
    """Return a row for each item's order; a failed item has only its error, as the `notice`."""
    plans = [result.plan for result in results]
    table = _item_table(
        results, _ORDER_COLUMNS, [_order_figures(plan) if plan else None for plan in plans]
    )
    chances = [plan.chance_of_loss if plan else None for plan in plans]
    table = table.assign(
        chance_of_loss=np.array(chances, dtype=float),
        needed_now=[plan.shortfall if plan else np.nan for plan in plans],
        short_by=[plan.short_by if plan else np.nan for plan in plans],
        exception=list(map(row_label, results)),
    )
    if needs := [result.need for result in results if result.need]:
        table["month"] = [str(need.month) for need in needs]
        table["needed"] = [need.order for need in needs]
        table["needed_now"] = [need.shortfall for need in needs]
    return table


def records_table(results: Sequence[ItemResult]) -> pd.DataFrame:
    """Return a row for each item's back-test of its own policy."""
    return _item_table(
        results,
        _RECORD_COLUMNS,
        [_record_figures(result.backtest) if result.backtest else None for result in results],
    )


def ledger_of(results: Sequence[ItemResult], is_list: bool) -> pd.DataFrame:
    """Return the back-tests' ledgers as one, which for a list starts with the `item`."""
    tested = [(result.item, result.backtest) for result in results if result.backtest]
    items, ledgers = [item for item, _ in tested], [backtest.ledger for _, backtest in tested]
    joined = pd.concat(ledgers, keys=items, names=["item"])
    return joined.reset_index("item", drop=not is_list).reset_index(drop=True)


def _filled_columns(headings: list[str], lines: list[dict[str, str]]) -> Rows:
    filled = {heading for line in lines for heading, cell in line.items() if cell}
    shown = [heading for heading in headings if heading in filled or heading not in WORD_HEADINGS]
    return [shown, *([line.get(heading, "") for heading in shown] for line in lines)]


def _name_cells(row: Any) -> dict[str, str]:
    return {
        "Item": printable(row.item, LONGEST_NAME),
        "Supplier": printable(row.supplier, LONGEST_NAME),
        "Currency": printable(row.currency, 12),
    }


def order_rows(results: Sequence[ItemResult]) -> Rows:
    """Return the heading, a row of rounded figures for each item, and then the totals."""
    table = orders_table(results)
    largest = table.groupby("currency")["cash"].max().fillna(0.0)

    def money(row: Any) -> dict[str, str]:
        return {
            "Cash": figure(row.cash, largest[row.currency]),
            "Expected saving": figure(row.expected_saving, largest[row.currency]),
        }

    lines = []
    for row, result in zip(table.itertuples(), results, strict=True):
        cells = {"Month": "failed"}
        if result.plan:
            cells = money(row) | {
                "Month": row.month,
                "Order": quantity(row.order),
                "Needed now": quantity(row.needed_now),
                "Unit": printable(row.unit, 16),
                "Price": figure(row.price, digits=4),
                "Months covered": f"{row.months_covered:.1f}",
                "Chance of loss": chance_in_ten(result.plan),
            }
        lines.append(_name_cells(row) | cells)
    lines += [_name_cells(row) | money(row) for row in total_lines(table).itertuples()]
    amounts = ["Order", "Needed now", "Unit", "Price", "Months covered"]
    sums = ["Cash", "Currency", "Expected saving", "Chance of loss"]
    return _filled_columns(["Item", "Supplier", "Month", *amounts, *sums], lines)


def record_rows(table: pd.DataFrame) -> Rows:
    """Return `records_table` in rounded figures, with its heading and each currency's total."""
    paid, lines = table.groupby("currency")["cost"].sum(), []
    for row in table.itertuples():
        cells = {"Span": "failed"}
        if not math.isnan(row.cost):
            interval = "" if math.isnan(row.low) else f"{row.low:z.2f} to {row.high:z.2f}"
            cells = {
                "Span": f"{row.first}..{row.last}",
                "Cost": figure(row.cost, paid[row.currency]),
                "Saving": f"{row.saving:z.2f}%",
                "95% interval": interval,
                "Finding": row.finding,
            }
        lines.append(_name_cells(row) | cells)
    for currency, records in table.groupby("currency", sort=False):
        as_needed = records["cost_as_needed"].sum()
        lines.append(
            {
                "Item": total_label("Total", records["cost"].isna().sum()),
                "Cost": figure(paid[currency]),
                "Currency": printable(currency, 12),
                "Saving": f"{100 - 100 * paid[currency] / as_needed:z.2f}%" if as_needed else "",
            }
        )
    return _filled_columns(
        ["Item", "Span", "Cost", "Currency", "Saving", "95% interval", "Finding"], lines
    )
