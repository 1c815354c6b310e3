"""A list's results as tables, with a row for each item."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from forwardbuy.buying.answers import ItemResult
from forwardbuy.buying.backtesting import Backtest
from forwardbuy.buying.explaining.rounding import Rows, figure, quantity
from forwardbuy.buying.planning import Plan
from forwardbuy.buying.writing.plan_words import chance_in_ten
from forwardbuy.buying.writing.subtotals import total_label, total_lines
from forwardbuy.buying.writing.wording import LONGEST_NAME
from forwardbuy.errors import printable
from forwardbuy.model.names import BASELINE

DETAILS = ["supplier", "unit", "currency", "description", "notes"]
# These columns are set to the left, and are left out if no row fills them.
WORD_HEADINGS = ("Supplier", "Unit", "Currency")

_ORDERS = ["month", "delivery_month", "order", "needed", "price", "cash"]
_ORDERS += ["months_covered", "expected_saving"]
_RECORDS = ["first", "last", "cost_as_needed", "cost", "saving", "low", "high", "finding"]


def months_covered(plan: Plan) -> float:
    """Return how many months of the horizon this order, stock and open orders cover."""
    demand, covered = plan.schedule["demand"].to_numpy(), plan.schedule["covered"].to_numpy()
    shares = np.divide(covered, demand, out=np.ones(len(demand)), where=demand > 0)
    # The count ends with the first month that is not covered in full.
    is_short = shares <= 1 - 1e-9
    return float(shares[: is_short.argmax() + 1].sum() if is_short.any() else shares.sum())


def _order(plan: Plan) -> tuple[object, ...]:
    amounts = plan.order, plan.needed, plan.price, plan.cash
    saving = float(plan.costs["expected"]["saving"])
    return str(plan.month), str(plan.delivery_month), *amounts, months_covered(plan), saving


def _record(result: Backtest) -> tuple[object, ...]:
    record, months = result.summary.loc[result.policy], result.ledger["month"]
    span = str(months.iloc[0]), str(months.iloc[-1])
    return *span, result.summary["cost"][BASELINE], *record[_RECORDS[3:]]


def _table(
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
    table = _table(results, _ORDERS, [_order(plan) if plan else None for plan in plans])
    chances = [plan.chance_of_loss if plan else None for plan in plans]
    return table.assign(chance_of_loss=np.array(chances, dtype=float))


def records_table(results: Sequence[ItemResult]) -> pd.DataFrame:
    """Return a row for each item's back-test of its own policy."""
    return _table(
        results,
        _RECORDS,
        [_record(result.backtest) if result.backtest else None for result in results],
    )


def ledger_of(results: Sequence[ItemResult], is_list: bool) -> pd.DataFrame:
    """Return the back-tests' ledgers as one, which for a list starts with the `item`."""
    tested = [(result.item, result.backtest) for result in results if result.backtest]
    items, ledgers = [item for item, _ in tested], [backtest.ledger for _, backtest in tested]
    joined = pd.concat(ledgers, keys=items, names=["item"])
    return joined.reset_index("item", drop=not is_list).reset_index(drop=True)


def _rows(headings: list[str], lines: list[dict[str, str]]) -> Rows:
    filled = {heading for line in lines for heading, cell in line.items() if cell}
    shown = [heading for heading in headings if heading in filled or heading not in WORD_HEADINGS]
    return [shown, *([line.get(heading, "") for heading in shown] for line in lines)]


def _names(row: Any) -> dict[str, str]:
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
                "Unit": printable(row.unit, 16),
                "Price": figure(row.price, digits=4),
                "Months covered": f"{row.months_covered:.1f}",
                "Chance of loss": chance_in_ten(result.plan),
            }
        lines.append(_names(row) | cells)
    lines += [_names(row) | money(row) for row in total_lines(table).itertuples()]
    headings = ["Item", "Supplier", "Month", "Order", "Unit", "Price", "Months covered", "Cash"]
    return _rows([*headings, "Currency", "Expected saving", "Chance of loss"], lines)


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
        lines.append(_names(row) | cells)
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
    return _rows(["Item", "Span", "Cost", "Currency", "Saving", "95% interval", "Finding"], lines)
