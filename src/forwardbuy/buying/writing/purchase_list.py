"""A list's results as tables, with a row for each item."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from forwardbuy.buying.answers import ItemResult
from forwardbuy.buying.backtesting import Backtest
from forwardbuy.buying.explaining.rounding import Rows, figure, quantity
from forwardbuy.buying.planning import Plan
from forwardbuy.errors import printable
from forwardbuy.policy.names import BASELINE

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
        )
        for result, row in zip(results, rows, strict=True)
    ]
    return pd.DataFrame(lines, columns=["item", "series", *columns, "notice"])


def orders_table(results: Sequence[ItemResult]) -> pd.DataFrame:
    """Return a row for each item's order; a failed item has only its error, as the `notice`."""
    return _table(
        results, _ORDERS, [_order(result.plan) if result.plan else None for result in results]
    )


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


def _total_label(table: pd.DataFrame, column: str) -> str:
    failed = int(table[column].isna().sum())
    return f"Total, without {failed} failed" if failed else "Total"


def order_rows(table: pd.DataFrame) -> Rows:
    """Return `orders_table` in rounded figures, with its heading and totals."""
    largest = table["cash"].max() if table["cash"].notna().any() else 0.0
    rows = [["Item", "Month", "Order", "Price", "Months covered", "Cash", "Expected saving"]]
    for row in table.itertuples():
        cells = ["failed", *[""] * 5]
        if not math.isnan(row.order):
            money = figure(row.cash, largest), figure(row.expected_saving, largest)
            cells = [
                row.month,
                quantity(row.order),
                figure(row.price, digits=4),
                f"{row.months_covered:.1f}",
                *money,
            ]
        rows.append([printable(row.item, 40), *cells])
    totals = (figure(table[name].sum(), largest) for name in ("cash", "expected_saving"))
    return [*rows, [_total_label(table, "order"), "", "", "", "", *totals]]


def record_rows(table: pd.DataFrame) -> Rows:
    """Return `records_table` in rounded figures, with its heading and totals."""
    paid, as_needed = table["cost"].sum(), table["cost_as_needed"].sum()
    rows = [["Item", "Span", "Cost", "Saving", "95% interval", "Finding"]]
    for row in table.itertuples():
        cells = ["failed", *[""] * 4]
        if not math.isnan(row.cost):
            interval = "" if math.isnan(row.low) else f"{row.low:z.2f} to {row.high:z.2f}"
            cells = [
                f"{row.first}..{row.last}",
                figure(row.cost, paid),
                f"{row.saving:z.2f}%",
                interval,
                row.finding,
            ]
        rows.append([printable(row.item, 40), *cells])
    saving = f"{100 - 100 * paid / as_needed:z.2f}%" if as_needed else ""
    return [*rows, [_total_label(table, "cost"), "", figure(paid), saving, "", ""]]
