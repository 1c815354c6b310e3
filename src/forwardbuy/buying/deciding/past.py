"""Run policies month by month over past prices, within the buyer's terms."""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from forwardbuy.buying.checking.pricing import Pricing
from forwardbuy.buying.deciding.decision import decide, months_in_view
from forwardbuy.buying.deciding.foresight import foreseen_lots
from forwardbuy.buying.deciding.model import CostModel, Position
from forwardbuy.buying.deciding.objective import objective_of
from forwardbuy.buying.terms.terms import Terms
from forwardbuy.model.arrays import Array
from forwardbuy.model.catalogue import Policy, revised
from forwardbuy.model.forecasts import Outlook
from forwardbuy.model.policies import Rule, foreseen_prices


@dataclass(frozen=True)
class Past:
    """Checked prices and demands, on which policies can be run under various terms."""

    priced: Pricing
    history: pd.Series
    span: pd.Series
    demands: Array
    on_hand: float = 0.0
    _outlooks: dict[tuple[int, int], Outlook] = field(default_factory=dict, init=False)

    def outlook(self, policy: Policy, horizon: int) -> Outlook:
        """Return a policy's forecasts, which are made once for all that share its forecaster."""
        suited = self.priced.suited(policy)
        if (key := (id(suited.forecaster), horizon)) not in self._outlooks:
            self._outlooks[key] = self.priced.outlook(
                suited, self.history, self.span.index, horizon
            )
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
        """Return the orders of a buyer who knows every price, and bets only within the horizon."""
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
        position = model.position_in(slice(month, month + months_in_view(terms)), orders)
        later = slice(month + lead + 1, month + lead + 1 + terms.horizon)
        objective = objective_of(rule, waiting, month, demands[month + lead : later.stop], terms)
        prices = float(model.prices[month]), expected.means[month]
        decision = decide(rule, objective, position, terms, earmarked[later], *prices)
        orders[month], earmarked[later] = decision.order, decision.held
    return orders
