"""Put one set of options to the library. An item of a list and a command both come this way."""

from typing import Any

import numpy as np
import pandas as pd

from forwardbuy.buying.answers import ItemResult
from forwardbuy.buying.backtesting import backtest_with
from forwardbuy.buying.checking.inputs import Amounts, as_monthly, by_month_from, is_dated
from forwardbuy.buying.checking.market import Market
from forwardbuy.buying.checking.price_options import PriceOptions
from forwardbuy.buying.checking.pricing import NOT_DEALT, are_averages_of
from forwardbuy.buying.deciding.decision import months_in_view
from forwardbuy.buying.explaining.remarks import in_full
from forwardbuy.buying.options import AVERAGE, PREVIOUS, about
from forwardbuy.buying.planning import QUOTE_CHANGES, Planning
from forwardbuy.buying.reading.amounts import parse_changes
from forwardbuy.buying.reading.sources import Inputs
from forwardbuy.buying.terms.term import check_amount
from forwardbuy.errors import ForwardbuyError

_SHORTEST_RECORD = 12  # months of demand; fewer are a plan for the future, and not a record


def _result(inputs: Inputs, **answer: Any) -> ItemResult:
    series = str(inputs.monthly.prices.name)
    name = inputs.given.get("item") or series
    return ItemResult(name, series, inputs.by_heading(), notices=inputs.notices, **answer)


def _finest_prices(inputs: Inputs) -> pd.Series:
    """Return the quotes if the pricing needs them or the months are their plain averages."""
    months, quotes = inputs.monthly.prices, inputs.monthly.quotes
    if quotes is None:
        return months
    if inputs.given["pricing"] != AVERAGE or are_averages_of(months, quotes):
        return quotes
    inputs.tell([NOT_DEALT])
    return months


def _demand_and_limits(inputs: Inputs) -> list[str]:
    """Name the options that can leave no allowed order."""
    return ["demand", *(limit.name for limit in inputs.terms.limits)]


def _with_back_orders(inputs: Inputs, demand: Amounts, month: pd.Period) -> Amounts:
    """Add a negative stock to the demand of the month in which today's order arrives."""
    with about("on_hand"):
        owed = check_amount("The size of the back orders", -inputs.given["on_hand"])
    lead = inputs.terms.lead_time
    inputs.tell(
        [
            f"The stock of -{in_full(owed)} is taken as back orders, and added to the demand of "
            f"{month + lead}."
        ]
    )
    with about("demand"):
        if is_dated(demand):
            dated = as_monthly(demand, "Demand")
            return dated + owed * (dated.index == month + lead)
        # One month more than is in view shows that the demand goes on.
        listed = by_month_from(demand, month, months_in_view(inputs.terms) + 1, "Demand")
    return [amount + owed if ahead == lead else amount for ahead, amount in enumerate(listed)]


def plan_for(inputs: Inputs) -> ItemResult:
    """Plan one item. In a list, the order is not tried at other prices."""
    given, prices, month = inputs.given, inputs.monthly.prices, inputs.given["month"]
    if given["demand"] is None and (given["items"] or not given["example"]):
        with about("demand"):
            raise ForwardbuyError(
                "No demand is given. Fill it in, or give a default with --demand."
            )
    if given["on_hand"] is None:
        inputs.tell(["No --on-hand was given, so the stock is taken as 0."])
    if month is None and given["example"]:  # Nobody needs telling that an example is old.
        month = prices.index[-1] + int(given["price"] is not None)
    if inputs.monthly.quotes is not None and given["price"] is None and given["pricing"] == AVERAGE:
        inputs.tell(
            ["The last month's average stands for today's price; --price gives a newer one."]
        )
    demand = 100.0 if given["demand"] is None else inputs.amounts("demand")
    with about("price_changes"):
        changes = parse_changes(given["price_changes"])
    parsed = {
        "month": month,
        "forecast": inputs.amounts("forecast"),
        "price_changes": changes,
        "deflator": inputs.deflator(),
    }
    options = PriceOptions.among(given | parsed)
    market = Market.of(_finest_prices(inputs), demand, inputs.policy, inputs.terms, options)
    if is_dated(demand) and as_monthly(demand, "Demand").index[0] < market.month:
        inputs.tell(
            [
                f"Demand before {market.month} is taken as met. Give any that is still owed as a "
                "negative stock on hand."
            ]
        )
    on_hand = given["on_hand"] or 0.0
    if on_hand < 0:
        demand, on_hand = _with_back_orders(inputs, demand, market.month), 0.0
    stock = on_hand, inputs.amounts("open_orders"), inputs.amounts("earmarked")
    moves = () if given["items"] else QUOTE_CHANGES
    with about(*_demand_and_limits(inputs)):
        planning = Planning(market, inputs.policy, inputs.terms, demand, *stock)
        plan = planning.plan(moves)
    inputs.tell(plan.notices)
    return _result(
        inputs,
        history=market.history,
        plan=plan,
        planning=planning if given.get("budget") is not None else None,
    )


def backtest_for(inputs: Inputs) -> ItemResult:
    """Back-test one item. In a list, under a year of past demand is replaced by its mean."""
    given, prices = inputs.given, inputs.monthly.prices
    demand: Any = 100.0 if given["demand"] is None else inputs.amounts("demand")
    if given["items"] and given["demand"] is None:
        inputs.tell(["No demand is given, so it is taken as 100 a month."])
    if given["items"] and not np.isscalar(demand):
        is_dated = isinstance(demand, pd.Series)
        past = (
            pd.PeriodIndex(demand.index, freq="M").isin(prices.index).sum()
            if is_dated
            else len(demand)
        )
        if past < _SHORTEST_RECORD:
            demand = float(np.mean(demand))
            inputs.tell(
                [f"Demand is taken as {demand:,.6g} a month, the mean of the months given."]
            )
    on_hand = given["on_hand"] or 0.0
    if given["items"] and on_hand < 0:
        on_hand = 0.0
        inputs.tell(["Back orders are no part of a back-test, so it starts with no stock."])
    options = PriceOptions.among(given | {"deflator": inputs.deflator()})
    with about(*_demand_and_limits(inputs)):
        result = backtest_with(
            _finest_prices(inputs),
            demand,
            on_hand,
            given["start"],
            given["end"],
            inputs.policy,
            inputs.terms,
            options,
            progress=not given["items"],
        )
    inputs.tell(result.notices)
    if given["items"] and options.pricing == PREVIOUS:
        inputs.tell([result.verdict])  # Only the verdict has the saving under a cap on volume.
    return _result(inputs, backtest=result)
