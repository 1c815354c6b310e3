"""Keep a list's orders within a budget: needs first, and then what is expected to save most."""

from dataclasses import dataclass, replace

import pandas as pd

from forwardbuy.buying.answers import ItemResult
from forwardbuy.buying.deciding.knapsack import least_cash, orders_within
from forwardbuy.buying.terms.term import check_amount
from forwardbuy.errors import ForwardbuyError, printable

_CUT_COLUMNS = ["item", "order_without_budget", "order", "cash_freed", "saving_lost"]


@dataclass(frozen=True)
class Budget:
    """What a budget did to a list.

    `cash` is what the orders take, `needs` the least that they could, and `wanted` what they would
    without a budget. `cuts` has a row for each changed order; its `saving_lost` adds up to what
    the missing cash would earn. `doubt` is the most that other orders could save beyond these,
    which is 0 unless the solver ran out of time.
    """

    limit: float
    cash: float
    needs: float
    wanted: float
    cuts: pd.DataFrame
    doubt: float


def _check_list(results: list[ItemResult]) -> None:
    if failed := [result for result in results if result.error]:
        errors = (f"{printable(each.item)}: {printable(each.error, 2000)}" for each in failed)
        opening = f"A budget must cover every item, and {len(failed)} could not be planned."
        raise ForwardbuyError("\n".join([f"{opening} Correct or remove each.", *errors]))
    currencies = {result.details.get("currency", "") for result in results}
    if len(currencies) > 1:
        named = " and ".join(printable(name) or "none" for name in sorted(currencies))
        raise ForwardbuyError(
            f"A budget needs one currency, and the list has {named}. Give every row the same "
            "Currency, or plan each currency's items apart."
        )
    if len({result.plan.month for result in results if result.plan}) > 1:
        raise ForwardbuyError(
            "A budget is for one month's orders, and these items are planned for different "
            "months. Bring their prices up to date, or give --month."
        )


def within_budget(results: list[ItemResult], limit: float) -> tuple[list[ItemResult], Budget]:
    """Return the results with their orders cut to fit `limit`, and an account of the cuts."""
    limit = check_amount("The budget", limit)
    _check_list(results)
    plans = [result.plan for result in results if result.plan]
    plannings = [result.planning for result in results if result.planning]
    choices = [planning.choices() for planning in plannings]
    needs, wanted = least_cash(choices), sum(plan.cash for plan in plans)
    if needs > limit * (1 + 1e-12):
        raise ForwardbuyError(
            f"This month's needs alone take {needs:,.2f}, which is {needs - limit:,.2f} more than "
            f"the budget of {limit:,.2f}. Raise the budget, or lower demand or the minimum orders."
        )
    orders, doubt = [plan.order for plan in plans], 0.0
    if wanted > limit:
        orders, doubt = orders_within(choices, limit)
    kept, cuts, cash = [], [], 0.0
    for result, planning, plan, order in zip(results, plannings, plans, orders, strict=True):
        if abs(order - plan.order) <= 1e-9 * max(order, plan.order):
            kept.append(result)
            cash += plan.cash
            continue
        cut = planning.plan(order=order)
        lost = plan.costs["expected"]["saving"] - cut.costs["expected"]["saving"]
        cuts.append((result.item, plan.order, cut.order, plan.cash - cut.cash, lost))
        outdated = set(plan.notices) - set(cut.notices)
        notices = [text for text in result.notices if text not in outdated]
        added = [text for text in cut.notices if text not in plan.notices]
        kept.append(replace(result, plan=cut, notices=added + notices))
        cash += cut.cash
    if cash > limit * (1 + 1e-9):
        raise ForwardbuyError("The solver overspent the budget by a rounding. Lower it a little.")
    cash = min(cash, limit)  # The sum itself may be rounded up.
    return kept, Budget(limit, cash, needs, wanted, pd.DataFrame(cuts, columns=_CUT_COLUMNS), doubt)
