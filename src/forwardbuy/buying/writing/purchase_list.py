"""A list's results, with a row for each item, as tables and as text for the terminal."""

import math
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from forwardbuy.buying.backtesting import Backtest
from forwardbuy.buying.notices import Notice, NoticeKind
from forwardbuy.buying.planning import Plan
from forwardbuy.buying.questions import ItemResult
from forwardbuy.buying.writing.attention import entries, exceptions, row_label
from forwardbuy.buying.writing.terminal import fitted_table
from forwardbuy.buying.writing.wording import (
    CASH_KEY,
    LONGEST_NAME,
    NEEDS_KEY,
    WIDTH,
    Rows,
    aligned,
    chance_in_ten,
    figure,
    quantity,
    wrapped,
)
from forwardbuy.errors import printable
from forwardbuy.model.names import BASELINE

if TYPE_CHECKING:
    from forwardbuy.buying.budget import Budget


DETAILS = ["supplier", "unit", "currency", "description", "notes"]
# These columns are set to the left, and are left out if no row fills them.
WORD_HEADINGS = ("Supplier", "Unit", "Currency")
# These columns came later, so they follow all others in a CSV and in JSON.
LAST_COLUMNS = ["needed_now", "short_by", "exception"]
CUT_HEADINGS = ["Item", "Without the budget", "Order", "Cash freed", "Saving lost"]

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


def cash_table(results: Sequence[ItemResult]) -> pd.DataFrame:
    """Return the `cash` that all the planned orders take, by `currency` and `month` of ordering."""
    rows = [
        (result.details.get("currency", ""), str(month), cash)
        for result in results
        if result.plan
        for month, cash in result.plan.cash_by_month.items()
    ]
    table = pd.DataFrame(rows, columns=["currency", "month", "cash"])
    return table.groupby(["currency", "month"], as_index=False).sum()


def cash_rows(results: Sequence[ItemResult]) -> Rows:
    """Return `cash_table` in rounded figures, with a column for each currency, heading first."""
    table = cash_table(results).pivot(index="month", columns="currency", values="cash")
    rows = [["Month", *(f"Cash {printable(name, 12)}".strip() for name in table)]]
    for month, amounts in table.iterrows():
        rows.append([str(month), *map(figure, amounts, table.max())])
    return rows


def cash_key(results: Sequence[ItemResult]) -> str:
    """Say what the cash of the coming months rests on, and how many items it lacks."""
    failed = sum(bool(result.error) for result in results)
    return CASH_KEY + (f" It lacks {failed} of the items, which failed." if failed else "")


def needs_table(results: Sequence[ItemResult]) -> pd.DataFrame:
    """Return each item's need and then the total, for a list whose budget cannot meet them."""
    rows = [
        {
            "Item": result.item,
            "Supplier": result.details.get("supplier", ""),
            "Month": str(result.need.month),
            "Needed now": result.need.shortfall,
            "Least allowed": result.need.order,
            "Unit": result.details.get("unit", ""),
            "Cash": result.need.cash,
            "Currency": result.details.get("currency", ""),
        }
        for result in results
        if result.need
    ]
    total = {"Item": "Total", "Cash": sum(row.need.cash for row in results if row.need)}
    table = pd.DataFrame([*rows, total | {"Currency": rows[0]["Currency"]}])
    words = ["Month", *WORD_HEADINGS]
    table[words] = table[words].fillna("")
    return table.drop(columns=[name for name in WORD_HEADINGS if not table[name].any()])


def need_rows(results: Sequence[ItemResult]) -> Rows:
    """Return `needs_table` in rounded figures, heading first."""
    table = needs_table(results)
    for name in table:
        if name == "Cash":
            table[name] = table[name].map("{:,.2f}".format)
        elif name in ("Needed now", "Least allowed"):
            table[name] = table[name].map(quantity)
        else:
            table[name] = [printable(text, LONGEST_NAME) for text in table[name]]
    return [list(table), *table.to_numpy().tolist()]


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


def budget_sentences(budget: "Budget", results: Sequence[ItemResult]) -> list[str]:
    """Say how much cash is used, how many orders were cut, and what more cash would earn."""
    currency = printable(results[0].details.get("currency", ""))

    def money(amount: float) -> str:
        return f"{amount:z,.2f} {currency}".strip()

    if budget.shortfall:
        return [
            f"This month's needs alone take {money(budget.needs)}, which is "
            f"{money(budget.shortfall)} more than the budget of {money(budget.limit)}, so nothing "
            "is ordered. Raise the budget, or lower demand or the minimum orders."
        ]
    sentences = [
        f"The orders take {money(budget.cash)} of the budget of {money(budget.limit)}. "
        f"Needs alone take {money(budget.needs)}."
    ]
    if budget.cuts.empty:
        sentences.append("No order was cut, so more cash would earn nothing.")
    else:
        count, lost = len(budget.cuts), budget.cuts["saving_lost"].sum()
        gain = f"is expected to save {money(lost)} more"
        sentences.append(
            f"{'1 order was' if count == 1 else f'{count} orders were'} cut. Another "
            f"{money(budget.wanted - budget.limit)} would pay for every order in full, which "
            f"{gain if lost > 0 else 'is not expected to save more'}."
        )
    if budget.doubt > 0:
        sentences.append(
            "The search ran out of time: other orders within the budget might save up to "
            f"{money(budget.doubt)} more."
        )
    return sentences


def over_budget_notices(budget: "Budget | None", results: Sequence[ItemResult]) -> list[Notice]:
    """Return the notice that the needs exceed the budget, if they do."""
    if budget is None or not budget.shortfall:
        return []
    return [Notice(NoticeKind.OVER_BUDGET, " ".join(budget_sentences(budget, results)))]


def cut_rows(budget: "Budget") -> Rows:
    """Return the cuts in rounded figures, heading first."""
    rows = [CUT_HEADINGS]
    for item, uncut, order, freed, lost in budget.cuts.itertuples(index=False):
        money = f"{freed:z,.2f}", f"{lost:z,.2f}"
        rows.append([printable(item, LONGEST_NAME), quantity(uncut), quantity(order), *money])
    return rows


def budget_columns(budget: "Budget", results: Sequence[ItemResult]) -> pd.DataFrame:
    """Return each item's cut, if it has one, and on every row the figures of the whole budget."""
    places = [  # Two rows may share a name.
        place
        for place, result in enumerate(results)
        if result.plan and result.plan.order_without_budget is not None
    ]
    cuts = budget.cuts[["order_without_budget", "cash_freed", "saving_lost"]].set_axis(places)
    return cuts.reindex(range(len(results))).assign(
        budget=budget.limit,
        budget_cash=budget.cash,
        budget_needs=budget.needs,
        budget_wanted=budget.wanted,
        budget_saving_lost=budget.cuts["saving_lost"].sum(),
        budget_doubt=budget.doubt,
    )


def _text_table(rows: Rows, results: list[ItemResult]) -> str:
    """Return a line for each item, which ends with what needs a person, and the totals."""
    notices = ["Notice", *(printable(row_label(result), WIDTH) for result in results)]
    notices += [""] * (len(rows) - len(notices))
    noted = [[*row, notice] for row, notice in zip(rows, notices, strict=True)]
    return fitted_table(noted, left=[*WORD_HEADINGS, "Notice"])


def _indented(text: str) -> str:
    return textwrap.fill(
        printable(text, len(text)),
        WIDTH,
        initial_indent="  ",
        subsequent_indent="    ",
        break_on_hyphens=False,
    )


def _block(heading: str, lines: list[str]) -> list[str]:
    return ["\n".join([heading, *map(_indented, lines)])] if lines else []


def _descriptions_block(results: list[ItemResult]) -> list[str]:
    lines = []
    for result in results:
        texts = [result.details.get(name) for name in ("description", "notes")]
        if any(texts):
            lines.append(f"{result.item}: {' | '.join(filter(None, texts))}")
    return _block("Descriptions and notes:", lines)


def orders_text(results: list[ItemResult], shared: list[Notice], budget: "Budget | None") -> str:
    """Return what needs a person, the orders, the budget, the list's words and routine notices."""
    urgent = [f"{label}: {items}. {text}" for label, items, text in exceptions(results, shared)]
    routine = [f"{items}: {text}" for label, items, text in entries(results) if not label]
    blocks = _block("Needs attention:", urgent)
    if budget and budget.shortfall:
        blocks += [fitted_table(need_rows(results), left=WORD_HEADINGS), wrapped(NEEDS_KEY)]
    else:
        blocks.append(_text_table(order_rows(results), results))
    if budget and not budget.shortfall:
        blocks.append(wrapped(*budget_sentences(budget, results)))
        if not budget.cuts.empty:
            blocks.append(fitted_table(cut_rows(budget)))
    if any(result.plan for result in results):
        blocks.append(f"{wrapped(cash_key(results))}\n{aligned(cash_rows(results))}")
    return "\n\n".join([*blocks, *_descriptions_block(results), *_block("Notices:", routine)])


def records_text(results: list[ItemResult]) -> str:
    """Return the back-tests, and then the whole notices."""
    tested = [result for result in results if not result.error]
    notices = [f"{entry.items}: {entry.text}" for entry in entries(tested)]
    table = _text_table(record_rows(records_table(results)), results)
    return "\n\n".join([table, *_block("Notices:", notices)])
