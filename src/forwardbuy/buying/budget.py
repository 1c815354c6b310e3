"""Keep a list's orders within a budget: needs first, and then what is expected to save most.

Each item offers a few `Choice`s of order, each with its cash now and its expected cost in all.
Taking one for each item, at the least cost within the budget, is a multiple-choice knapsack.

A long list has too many choices for HiGHS, so most are ruled out first by Lagrangian relaxation.
With a price on cash in place of the budget, each item can choose alone. That gives a lower bound
on the cost, and each choice a *regret*: how far taking it must leave the total above the bound.
HiGHS first gets only the choices of least regret. If its answer is within some distance of the
bound, no choice with a greater regret can be in a better one.
"""

import ctypes
import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from forwardbuy.buying.lots import Choice
from forwardbuy.buying.notices import OF_THE_UNCUT_ORDER
from forwardbuy.buying.planning import Plan
from forwardbuy.buying.questions import ItemResult, Need
from forwardbuy.buying.terms import check_amount
from forwardbuy.errors import ForwardbuyError, printable

_GAP = 1e-6  # as a share of what the spare cash saves
_FIRST_TRIED = 300  # choices, besides each item's best
_SECONDS = 10  # for each call of the solver
_CUT_COLUMNS = ["item", "order_without_budget", "order", "cash_freed", "saving_lost"]


class _Solution(NamedTuple):
    """Some orders' cost, and the `bound` below which the solver proved there are none."""

    cost: float
    bound: float
    orders: list[float]


def least_cash(items: Sequence[Sequence[Choice]]) -> float:
    """Return the cash that the items take at the least."""
    return sum(min(choice.cash for choice in choices) for choices in items)


def orders_within(items: Sequence[Sequence[Choice]], budget: float) -> tuple[list[float], float]:
    """Return each item's order, and the most that other orders could save beyond these.

    That is 0 unless the solver ran out of time. The budget must cover `least_cash`.
    """
    table = pd.DataFrame([choice for choices in items for choice in choices])
    table["item"] = np.repeat(np.arange(len(items)), [len(choices) for choices in items])
    # Measured from each item's least cash, so that the solver's tolerances apply to what is shared.
    least_cash_choices = (
        table.sort_values(["cash", "cost"]).groupby("item")[["cash", "cost"]].first()
    )
    table[["cash", "cost"]] -= least_cash_choices.loc[table["item"]].to_numpy()
    spare = max(budget - least_cash_choices["cash"].sum(), 0.0)
    rate = _price_of_cash(table, spare)
    values = _at_price(table, rate)["value"]
    best_values = values.groupby(table["item"]).min()
    regrets = values - best_values[table["item"]].to_numpy()
    lower_bound = best_values.sum() - rate * spare
    # An item's best order can be several of its choices, where one range ends and the next starts.
    rounding = 1e-9 * values.abs().max()
    most_regret = max([rounding, *regrets[regrets > rounding].nsmallest(_FIRST_TRIED)])
    best = _solve(table[regrets <= most_regret], len(items), spare)
    if best is None:
        raise ForwardbuyError(
            "The solver found no way to share out the budget in time. Split the list, or change "
            "the budget a little."
        )
    proved = min(best.bound, lower_bound + most_regret)
    if best.cost - proved > 2 * _GAP * abs(best.cost):
        wider = _solve(table[regrets <= best.cost - lower_bound], len(items), spare)
        if wider is not None:
            best, proved = min(best, wider), max(proved, wider.bound)
    doubt = best.cost - proved
    return best.orders, doubt if doubt > 2 * _GAP * abs(best.cost) + rounding else 0.0


def _at_price(table: pd.DataFrame, rate: float) -> pd.DataFrame:
    """Return each choice's least `value` if cash costs `rate`, and the cash that it then takes."""
    slope = table["cost_per_unit"] + rate * table["cash_per_unit"]
    added = table["width"] * (slope < 0)
    value = table["cost"] + rate * table["cash"] + slope * added
    return pd.DataFrame({"value": value, "cash": table["cash"] + table["cash_per_unit"] * added})


def _price_of_cash(table: pd.DataFrame, spare: float) -> float:
    """Return about the lowest price of cash at which the items' best choices fit the budget."""

    def fits(rate: float) -> bool:
        priced = _at_price(table, rate)
        best = priced["value"].groupby(table["item"]).idxmin()
        return bool(priced["cash"][best].sum() <= spare * (1 + 1e-12))

    low, high = 0.0, 1.0
    while not fits(high):
        low, high = high, 10 * high
    for _ in range(30):
        middle = (low + high) / 2
        low, high = (low, middle) if fits(middle) else (middle, high)
    return high


def _quiet_milp(*arguments: Any, **options: Any) -> Any:
    """Call HiGHS, which prints stray lines from C whatever it is told; they would spoil JSON."""
    standard_output = os.dup(1)
    try:
        with Path(os.devnull).open("w") as nowhere:
            os.dup2(nowhere.fileno(), 1)
            return milp(*arguments, **options)
    finally:
        if os.name == "posix":
            ctypes.CDLL(None).fflush(None)
        os.dup2(standard_output, 1)
        os.close(standard_output)


def _solve(table: pd.DataFrame, items: int, spare: float) -> _Solution | None:
    """Return the best orders among these choices, if any are found in time.

    Each choice has two variables: whether it is taken, and how many steps are added to its order.
    A range with no multiple is one step, which may be taken in part.
    """
    count, has_multiple = len(table), (table["step"] > 0).to_numpy()
    step = np.where(has_multiple, table["step"], table["width"])
    most_steps = np.divide(
        table["width"].to_numpy(), step, out=np.zeros(count), where=step > 0
    ).round()
    spending = np.append(table["cash"], table["cash_per_unit"] * step)
    costs = np.append(table["cost"], table["cost_per_unit"] * step)
    one_each = sparse.coo_array((np.ones(count), (table["item"], range(count))), (items, 2 * count))
    steps_if_taken = sparse.hstack([-sparse.diags_array(most_steps), sparse.eye_array(count)])
    cost_scale = 1e3 / (np.abs(costs).max() or 1.0)
    cash_scale = 1e6 / (max(spare, spending.max()) or 1.0)
    result = _quiet_milp(
        costs * cost_scale,
        constraints=[
            LinearConstraint(one_each, 1, 1),
            LinearConstraint(steps_if_taken, ub=0),
            LinearConstraint(spending * cash_scale, ub=spare * cash_scale),
        ],
        integrality=np.append(np.ones(count), has_multiple),
        bounds=Bounds(0, np.append(np.ones(count), most_steps)),
        options={"mip_rel_gap": _GAP, "time_limit": _SECONDS},
    )
    if result.x is None:
        return None
    is_taken, steps = result.x[:count] > 0.5, result.x[count:]
    steps = np.where(has_multiple, steps.round(), steps.clip(0, 1))
    orders = (table["order"] + steps * step)[is_taken]
    return _Solution(result.fun / cost_scale, result.mip_dual_bound / cost_scale, orders.tolist())


@dataclass(frozen=True)
class Budget:
    """What a budget did to a list.

    `cash` is what the orders take, `needs` the least that they could, and `wanted` what they would
    without a budget. `cuts` has a row for each changed order; its `saving_lost` adds up to what
    the missing cash would earn. `doubt` is the most that other orders could save beyond these,
    which is 0 unless the solver ran out of time. With a `shortfall`, the needs exceed the limit by
    that much, and nothing is ordered.
    """

    limit: float
    cash: float
    needs: float
    wanted: float
    cuts: pd.DataFrame
    doubt: float
    shortfall: float = 0.0


def _check_list(results: list[ItemResult]) -> None:
    """Refuse a list whose orders cannot be added up: all of them, in one currency and month."""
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


def _with_only_its_need(result: ItemResult, plan: Plan, choices: list[Choice]) -> ItemResult:
    least = min(choices, key=lambda choice: (choice.cash, choice.order))
    return replace(
        result,
        plan=None,
        need=Need(plan.month, plan.shortfall, least.order, least.cash),
        notices=[text for text in result.notices if text.kind not in OF_THE_UNCUT_ORDER],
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
        unmet = list(map(_with_only_its_need, results, plans, choices))
        return unmet, Budget(
            limit, 0.0, needs, wanted, pd.DataFrame(columns=_CUT_COLUMNS), 0.0, needs - limit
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
