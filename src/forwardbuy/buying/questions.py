"""Put one set of options to the library. An item of a list and a command both come this way."""

from typing import Any

import numpy as np
import pandas as pd

from forwardbuy.buying.backtesting import backtest
from forwardbuy.buying.checking.deals import parse_changes
from forwardbuy.buying.checking.market import Market
from forwardbuy.buying.checking.pricing import AVERAGE, PREVIOUS
from forwardbuy.buying.explaining.purchase_list import ItemResult
from forwardbuy.buying.planning import QUOTE_CHANGES, plan_in
from forwardbuy.buying.reading.sources import Inputs
from forwardbuy.errors import ForwardbuyError

_SHORTEST_RECORD = 12  # months of demand; fewer are a plan for the future, and not a record


def _result(inputs: Inputs, **found: Any) -> ItemResult:
    series = str(inputs.monthly.prices.name)
    name = inputs.given.get("item") or series
    return ItemResult(name, series, inputs.in_words(), notices=inputs.notices, **found)


def plan_for(inputs: Inputs) -> ItemResult:
    """Plan one item. In a list, the order is not tried at other prices."""
    given, prices, month = inputs.given, inputs.monthly.prices, inputs.given["month"]
    if given["demand"] is None and (given["items"] or not given["example"]):
        raise ForwardbuyError("No demand is given. Fill it in, or give a default with --demand.")
    if given["on_hand"] is None:
        inputs.tell(["No --on-hand was given, so the stock is taken as 0."])
    if month is None and given["example"]:  # Nobody needs telling that an example is old.
        month = prices.index[-1] + int(given["price"] is not None)
    if inputs.monthly.quotes is not None and given["price"] is None and given["pricing"] == AVERAGE:
        inputs.tell(
            ["The last month's average stands for today's price; --price gives a newer one."]
        )
    demand = 100.0 if given["demand"] is None else inputs.amounts("demand")
    market = Market.of(
        inputs.finest_prices(),
        demand,
        inputs.terms,
        price=given["price"],
        quote=given["quote"],
        month=month,
        forecast=inputs.amounts("forecast"),
        price_changes=parse_changes(given["price_changes"]),
        deflator=inputs.deflator(),
        accept_prices=given["accept_prices"],
        bridge_gaps=given["bridge_gaps"],
        pricing=given["pricing"],
        order_day=given["order_day"],
    )
    stock = given["on_hand"] or 0.0, inputs.amounts("open_orders"), inputs.amounts("earmarked")
    plan = plan_in(
        market, inputs.policy, inputs.terms, demand, *stock, () if given["items"] else QUOTE_CHANGES
    )
    inputs.tell(plan.notices)
    return _result(inputs, history=market.history, plan=plan)


def backtest_for(inputs: Inputs) -> ItemResult:
    """Back-test one item. A list's few coming months of demand stand for the past by their mean."""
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
    result = backtest(
        inputs.finest_prices(),
        demand,
        given["on_hand"] or 0.0,
        start=given["start"],
        end=given["end"],
        policy=inputs.policy,
        terms=inputs.terms,
        deflator=inputs.deflator(),
        progress=not given["items"],
        accept_prices=given["accept_prices"],
        bridge_gaps=given["bridge_gaps"],
        pricing=given["pricing"],
        order_day=given["order_day"],
    )
    is_lagged = (
        given["items"] and given["pricing"] == PREVIOUS
    )  # The verdict has the capped saving.
    inputs.tell(result.notices + [result.verdict] * bool(is_lagged))
    return _result(inputs, backtest=result)
