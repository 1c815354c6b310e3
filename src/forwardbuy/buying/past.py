"""Run policies month by month over past prices, and say what each saved."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from forwardbuy.buying.cost_model import CostModel, Position
from forwardbuy.buying.decision import decide, months_planned, objective_of
from forwardbuy.buying.lots import foreseen_lots
from forwardbuy.buying.own_price import OwnPrice
from forwardbuy.buying.pricing import Pricing
from forwardbuy.buying.terms import Terms
from forwardbuy.model.arrays import Array
from forwardbuy.model.catalogue import Policy, has_built_in_forecaster, revised
from forwardbuy.model.forecasts import Outlook
from forwardbuy.model.intervals import SHORTEST_SPAN, saving_interval
from forwardbuy.model.names import BASELINE
from forwardbuy.model.policies import Rule, foreseen_prices

_ROUNDING = 1e-9  # per cent


@dataclass(frozen=True)
class Past:
    """Checked prices and demands, on which policies can be run under various terms.

    `history` is the series, for the forecasters, and `span` what the buyer pays in each month.
    """

    priced: Pricing
    history: pd.Series
    span: pd.Series
    demands: Array
    on_hand: float = 0.0
    own_price: OwnPrice | None = None
    _outlooks: dict[tuple[int, int], Outlook] = field(default_factory=dict, init=False)

    def outlook(self, policy: Policy, horizon: int) -> Outlook:
        """Return a policy's forecasts, which are made once for all that share its forecaster."""
        suited = self.priced.suited(policy)
        if (key := (id(suited.forecaster), horizon)) not in self._outlooks:
            outlook = self.priced.outlook(suited, self.history, self.span.index, horizon)
            if has_built_in_forecaster(suited):
                outlook = outlook.standing_still(self.priced.stopped_in(self.span.index))
            self._outlooks[key] = self.own_price.outlook(outlook) if self.own_price else outlook
        return self._outlooks[key]

    def model(self, terms: Terms) -> CostModel:
        """Return the span's cost model. The first months' demand was ordered before the span."""
        prices = self.span.to_numpy(float)
        deliveries = np.where(np.arange(len(prices)) < terms.lead_time, self.demands, 0.0)
        position = Position(self.span.index[0], self.on_hand, self.demands, deliveries)
        holding = np.array([terms.holding_at(price) for price in prices])
        return CostModel(position, terms, prices, holding, closing_price=float(prices[-1]))

    def orders(self, policy: Policy, terms: Terms) -> Array:
        """Return what a policy orders in each month."""
        suited, model = self.priced.suited(policy), self.model(terms)
        outlook = self.outlook(policy, terms.horizon)
        waiting = suited.waiting_outlook(outlook, model.holding)
        return _follow(suited.full_rule, waiting, outlook, model)

    def foreseen(self, policy: Policy, terms: Terms, others: list[Array]) -> Array:
        """Return the orders of a buyer who knows every price, but looks only to the horizon."""
        model = self.model(replace(terms, risk=0.0, risk_weight=None))
        if terms.has_lots:
            return foreseen_lots(model, others)
        known = foreseen_prices(model.prices, model.holding, terms.horizon)
        outlook = replace(self.outlook(policy, terms.horizon), means=known)
        return _follow(revised.full_rule, outlook, outlook, model)


def _follow(rule: Rule, waiting: Outlook, expected: Outlook, model: CostModel) -> Array:
    """Return one policy's orders within the buyer's terms, which the vectorised engine lacks."""
    terms, demands, lead = model.terms, model.position.demands, model.terms.lead_time
    orders, earmarked = np.zeros((2, len(demands)))
    for month in range(len(demands) - lead):
        position = model.position_in(slice(month, month + months_planned(terms)), orders)
        later = slice(month + lead + 1, month + lead + 1 + terms.horizon)
        objective = objective_of(rule, waiting, month, demands[month + lead : later.stop], terms)
        prices = float(model.prices[month]), expected.means[month]
        decision = decide(rule, objective, position, terms, earmarked[later], *prices)
        orders[month], earmarked[later] = decision.order, decision.held
    return orders


def ledger_table(model: CostModel, orders: Mapping[str, Array]) -> pd.DataFrame:
    """Return each policy's months, with its `saving` on the baseline, which must be among them."""
    ledgers = {policy: _ledger(model, policy, schedule) for policy, schedule in orders.items()}
    for ledger in ledgers.values():
        ledger.insert(
            ledger.columns.get_loc("cost") + 1, "saving", ledgers[BASELINE]["cost"] - ledger["cost"]
        )
    return pd.concat(ledgers.values(), ignore_index=True)


def _ledger(model: CostModel, policy: str, orders: Array) -> pd.DataFrame:
    """Return one policy's months. In `cost`, stock and open orders are valued at the month's price.

    Cash alone would show a loss in the month of a large order and gains after it. These costs add
    up to all that was paid, plus the worth of the opening stock, less that of any left at the end.
    """
    position, flows = model.position, model.flows(orders)
    flows.stocks[flows.stocks < position.noise] = 0.0
    paid = model.costs(flows)
    on_order = np.cumsum(flows.orders - (flows.deliveries - position.deliveries))
    values = model.prices * min(model.terms.tiers.values())
    worth = np.append(position.on_hand * values[0], (flows.stocks + on_order) * values)
    return pd.DataFrame(
        {
            "policy": policy,
            "month": pd.period_range(position.month, periods=len(orders)),
            "price": model.prices,
            "demand": position.demands,
            "order": orders,
            "delivery": flows.deliveries,
            "stock": flows.stocks,
            "purchase_cost": paid.purchase,
            "holding_cost": paid.holding,
            "cost": np.sum(paid, axis=0) - np.diff(worth),
            "order_cost": paid.ordering,
            "spoiled": flows.spoiled,
        }
    )


def summarise_ledger(ledger: pd.DataFrame) -> pd.DataFrame:
    """Return one row for each policy. Savings are percentages of the cost of buying as needed."""
    baseline = ledger[ledger["policy"] == BASELINE]
    bills, orders = baseline["cost"].to_numpy(), baseline["order"].to_numpy()
    years = baseline["month"].dt.year.to_numpy()
    yearly = pd.Series(bills).groupby(years).agg(["sum", "size"]).query("sum > 0")
    yearly = yearly[yearly["size"] >= min(6, yearly["size"].max())]  # A stub is not a year.
    rows = {}
    for policy, entries in ledger.groupby("policy", sort=False):
        savings = entries["saving"].to_numpy()
        by_year = (100 * pd.Series(savings).groupby(years).sum() / yearly["sum"]).dropna()
        low = high = np.nan
        if len(entries) >= SHORTEST_SPAN:
            low, high = map(float, saving_interval(savings[:, None], bills[:, None]))
        is_same = np.allclose(entries["order"], orders, rtol=0, atol=1e-9 * orders.max())
        findings = {
            "same orders": is_same,
            "too short": np.isnan(low),
            "saved": low > _ROUNDING,
            "lost": high < -_ROUNDING,
        }
        rows[policy] = {
            "cost": entries["cost"].sum(),
            "cost_ratio": 100 * (entries["cost"].sum() / baseline["cost"].sum()),
            "saving": 100 * savings.sum() / bills.sum(),
            "low": low,
            "high": high,
            "finding": next((name for name, applies in findings.items() if applies), "unclear"),
            "worst_year": int(by_year.round(9).idxmin()),
            "worst_year_saving": by_year.min(),
            "peak_stock": entries["stock"].max(),
        }
    return pd.DataFrame.from_dict(rows, "index").rename_axis("policy")
