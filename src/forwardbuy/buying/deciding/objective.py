"""From a policy's outlook to the problem that a buyer solves in one month."""

from forwardbuy.buying.terms.terms import Terms
from forwardbuy.model.arrays import Array
from forwardbuy.model.forecasts import Forecast, Outlook
from forwardbuy.model.policies import Rule
from forwardbuy.model.programs import Objective

# A gain of nothing but rounding is no reason to buy early.
_TIE = 1e-9


def objective_of(
    rule: Rule, waiting: Outlook, month: int, demands: Array, terms: Terms
) -> Objective:
    """Return a month's objective in units of its price, so that the currency cannot matter."""
    price, (means, covariance) = float(waiting.prices[month]), waiting.forecast(month)
    mean_demand, aversion = float(demands.mean()), 0.0
    if rule.default_risk is not None and mean_demand > 0:
        aversion = (rule.default_risk if terms.risk is None else terms.risk) / mean_demand
        if terms.risk_weight is not None:
            aversion = terms.risk_weight * price / mean_demand**2
    relative = Forecast(means / price - _TIE, covariance / price**2)
    return Objective(1.0, relative, terms.holding_at(price) / price, aversion)
