"""What a budget did, in sentences, rows and columns."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import pandas as pd

from forwardbuy.buying.answers import ItemResult
from forwardbuy.buying.explaining.rounding import Rows, quantity
from forwardbuy.buying.writing.notices import BUDGET_CUT
from forwardbuy.buying.writing.wording import LONGEST_NAME
from forwardbuy.errors import printable

if TYPE_CHECKING:  # A list without a budget need not load the solver.
    from forwardbuy.buying.budgeting import Budget

CUT_HEADINGS = ["Item", "Without the budget", "Order", "Cash freed", "Saving lost"]


def budget_sentences(budget: "Budget", results: Sequence[ItemResult]) -> list[str]:
    """Say how much cash is used, how many orders were cut, and what more cash would earn."""
    currency = printable(results[0].details.get("currency", ""))

    def money(amount: float) -> str:
        return f"{amount:z,.2f} {currency}".strip()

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


def cut_rows(budget: "Budget") -> Rows:
    """Return the cuts in rounded figures, heading first."""
    rows = [CUT_HEADINGS]
    for item, uncut, order, freed, lost in budget.cuts.itertuples(index=False):
        money = f"{freed:z,.2f}", f"{lost:z,.2f}"
        rows.append([printable(item, LONGEST_NAME), quantity(uncut), quantity(order), *money])
    return rows


def budget_columns(budget: "Budget", results: Sequence[ItemResult]) -> pd.DataFrame:
    """Return each item's cut, if it has one, and on every row the figures of the whole budget."""
    # Two rows may share a name, so a cut order is known by its notice.
    places = [
        place
        for place, result in enumerate(results)
        if result.plan and any(text.startswith(BUDGET_CUT) for text in result.plan.notices)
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
