"""The public functions `plan` and `backtest`.

Their arguments are spelled out for editors and type checkers. Each passes by its name into
`Options`, which declares and checks it.
"""

from collections.abc import Mapping, Sequence

import pandas as pd

from forwardbuy.buying.backtesting import Backtest, run_backtest
from forwardbuy.buying.history import Amounts
from forwardbuy.buying.market import Market
from forwardbuy.buying.options import AVERAGE, Options
from forwardbuy.buying.planning import QUOTE_CHANGES, Plan, Planning
from forwardbuy.buying.terms import Terms
from forwardbuy.model.catalogue import Policy, as_policy
from forwardbuy.model.names import DEFAULT_POLICY


def plan(
    prices: pd.Series,
    demand: Amounts,
    on_hand: float = 0.0,
    *,
    price: float | None = None,
    month: str | pd.Period | None = None,
    open_orders: Sequence[float] | pd.Series | None = None,
    forecast: Sequence[float] | pd.Series | None = None,
    policy: Policy | str = DEFAULT_POLICY,
    terms: Terms | None = None,
    deflator: pd.Series | None = None,
    earmarked: Sequence[float] | None = None,
    quote: float | None = None,
    price_changes: Mapping[str | pd.Period, float] | None = None,
    accept_prices: bool = False,
    bridge_gaps: int = 0,
    pricing: str = AVERAGE,
    order_day: int | None = None,
    price_factor: float | None = None,
    premium: float = 0.0,
) -> Plan:
    """Return how much to order now.

    Args:
        prices: Past prices by month.
        demand: One number for every month, a list from this month on, or a series by month.
        on_hand: Stock before this month's deliveries and demand (the paper's I_{i-1}).
        price: The whole market's price today. Without it, the last of `prices` is today's.
        month: This month. Later prices are ignored.
        open_orders: Deliveries that are already due, from this month on.
        forecast: The buyer's own forecast of `prices` from next month on, in today's money.
        policy: A built-in policy's name, or your own `Policy`.
        terms: Costs, limits and risk.
        deflator: A price index, to take inflation out of the history.
        earmarked: For `original`, what is reserved for each month after delivery (q_j). By
            default the stock is reserved for the nearest months.
        quote: A price open to this buyer for today's order only. It leaves the forecast alone.
        price_changes: Announced changes, each from its month on: {"2027-01": 0.05} is a rise of 5%.
        accept_prices: Whether to go on although a price looks absurd.
        bridge_gaps: The longest gap in `prices`, in months, to fill with the price before it.
        pricing: What an order pays: the month's `average`, the order day's `spot` quote, or the
            average of the `previous-month`. The last two need `prices` by day.
        order_day: The day of the month of the order. Later quotes are ignored.
        price_factor: The buyer pays the series' price times this, plus the premium. None is 1.
        premium: An amount for each unit, which may be negative. `prices`, `price` and `forecast`
            are in the series' price. All other money, given or returned, is in the buyer's.

    Raises:
        ForwardbuyError: If an input is unusable, or no order meets the demand and the limits.
    """
    policy, terms = as_policy(policy), terms or Terms()
    options = Options.among(locals())
    return Planning(Market.of(prices, options), options).plan(QUOTE_CHANGES)


def backtest(
    prices: pd.Series,
    demand: Amounts = 100.0,
    on_hand: float = 0.0,
    *,
    start: str | pd.Period | None = None,
    end: str | pd.Period | None = None,
    policy: Policy | str = DEFAULT_POLICY,
    terms: Terms | None = None,
    deflator: pd.Series | None = None,
    progress: bool = False,
    accept_prices: bool = False,
    bridge_gaps: int = 0,
    pricing: str = AVERAGE,
    order_day: int | None = None,
    price_factor: float | None = None,
    premium: float = 0.0,
) -> Backtest:
    """Run every policy month by month, each month knowing only the prices so far.

    Args:
        prices: Prices by month, with at least two years up to `start`.
        demand: One number for every month, a list from `start` on, or a series by month.
        on_hand: Stock before the first month.
        start: The first month; by default, the earliest possible.
        end: The last month; by default, the last with a price and a demand.
        policy: The policy that the verdict is about: a built-in one's name, or your own.
        terms: Costs, limits and risk. With a lead time, the first months' demand is taken as
            ordered before `start`, and is not costed.
        deflator: A price index. Money is then that of `start`.
        progress: Whether to show a progress bar on standard error.
        accept_prices: Whether to go on although a price looks absurd.
        bridge_gaps: The longest gap in `prices`, in months, to fill with the price before it.
        pricing: What an order pays: the month's `average`, the order day's `spot` quote, or the
            average of the `previous-month`. The last two need `prices` by day.
        order_day: The day of the month on which orders are placed; 20 by default.
        price_factor: The buyer pays the series' price times this, plus the premium. None is 1.
        premium: An amount for each unit, which may be negative. `prices` are the series'. All
            other money, given or returned, is in the buyer's price.

    Raises:
        ForwardbuyError: If an input is unusable, or some month's limits cannot be met.
    """
    policy, terms = as_policy(policy), terms or Terms()
    options = Options.among(locals())
    return run_backtest(prices, options, progress)
