"""A list's cash: month by month, within a budget, and for needs that exceed one."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import pandas as pd

from forwardbuy.buying.notices import Notice, NoticeKind
from forwardbuy.buying.questions import ItemResult
from forwardbuy.buying.writing.purchase_list import WORD_HEADINGS
from forwardbuy.buying.writing.wording import (
    CASH_KEY,
    LONGEST_NAME,
    Rows,
    figure,
    quantity,
)
from forwardbuy.errors import printable

if TYPE_CHECKING:
    from forwardbuy.buying.budget import Budget


CUT_HEADINGS = ["Item", "Without the budget", "Order", "Cash freed", "Saving lost"]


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


def budget_sentences(budget: "Budget", results: Sequence[ItemResult]) -> list[str]:
    """Say how much cash is used, how many orders were cut, and what more cash would earn."""
    currency = printable(results[0].details.get("currency", ""))

    def money(amount: float) -> str:
        return f"{amount:z,.2f} {currency}".strip()

    if budget.shortfall:
        # Rounded up, so that a budget of this sum meets them.
        needs = math.ceil(round(100 * budget.needs, 6)) / 100
        return [
            f"This month's needs alone take {money(needs)}, which is "
            f"{money(needs - budget.limit)} more than the budget of {money(budget.limit)}, so "
            "nothing is ordered. Raise the budget, or lower demand or the minimum orders."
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
