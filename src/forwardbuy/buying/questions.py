"""Put one set of options to the library. An item of a list and a command both come this way."""

from typing import Any

import numpy as np
import pandas as pd

from forwardbuy.buying.answers import ItemResult
from forwardbuy.buying.backtesting import backtest_with
from forwardbuy.buying.checking.market import Market
from forwardbuy.buying.checking.price_options import PriceOptions
from forwardbuy.buying.checking.pricing import NOT_DEALT, are_averages_of
from forwardbuy.buying.options import AVERAGE, PREVIOUS, about
from forwardbuy.buying.planning import QUOTE_CHANGES, Planning
from forwardbuy.buying.reading.amounts import parse_changes
from forwardbuy.buying.reading.sources import Inputs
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
    stock = given["on_hand"] or 0.0, inputs.amounts("open_orders"), inputs.amounts("earmarked")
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
    options = PriceOptions.among(given | {"deflator": inputs.deflator()})
    with about(*_demand_and_limits(inputs)):
        result = backtest_with(
            _finest_prices(inputs),
            demand,
            given["on_hand"] or 0.0,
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
