"""How much to order this month."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from forwardbuy.buying.cost_model import CostModel, Position
from forwardbuy.buying.decision import (
    Decision,
    decide,
    model_at,
    objective_of,
    position_of,
    reserved_stock,
    with_shortfall_carried,
)
from forwardbuy.buying.lots import Choice, choices_up_to
from forwardbuy.buying.market import Market
from forwardbuy.buying.notices import Notice, NoticeKind
from forwardbuy.buying.options import PREVIOUS, Options
from forwardbuy.buying.pricing import likely_cap
from forwardbuy.buying.reasons import Comparison, compare_with_baseline, schedule_table
from forwardbuy.buying.remarks import (
    cash_by_month,
    in_full,
    later_orders,
    lot_reasons,
    market_notices,
    market_reasons,
    position_notices,
    shortfall_notices,
)
from forwardbuy.errors import ForwardbuyError
from forwardbuy.model.arrays import Array
from forwardbuy.model.catalogue import Policy, recommended
from forwardbuy.model.forecasts import Outlook
from forwardbuy.model.names import BASELINE
from forwardbuy.model.policies import expected_prices
from forwardbuy.model.programs import waiting_gains

QUOTE_CHANGES = (-0.10, -0.05, -0.02, 0.0, 0.02, 0.05, 0.10)


@dataclass(frozen=True)
class Plan:
    """The month's order and the reasons for it. docs/api.md explains the tables' columns."""

    order: float
    month: pd.Period
    delivery_month: pd.Period
    price: float
    policy: str
    needed: float
    schedule: pd.DataFrame
    sensitivity: pd.DataFrame
    costs: pd.DataFrame
    notices: list[Notice]
    market_price: float = np.nan
    reasons: list[str] = field(default_factory=list)
    cash: float = np.nan
    shortfall: float = np.nan
    baseline: float = np.nan
    later_orders: pd.Series = field(default_factory=lambda: pd.Series(dtype=float))
    unused: float = 0.0
    costed_until: pd.Period | None = None
    chance_of_loss: float | None = None
    policy_label: str | None = None
    short_by: float = 0.0
    order_without_budget: float | None = None
    cash_by_month: pd.Series = field(default_factory=lambda: pd.Series(dtype=float))


class Balance(NamedTuple):
    """An item's stock, and its open orders and demand up to the month of delivery."""

    on_hand: float
    open_orders: float
    demand: float
    safety_stock: float


@dataclass(frozen=True)
class Planning:
    """One item's question in a checked market, and the decision on it.

    Stock that runs out before delivery is refused, unless the item `may_run_short`.
    """

    market: Market
    options: Options
    may_run_short: bool = False

    @cached_property
    def _position_and_notices(self) -> tuple[Position, list[Notice]]:
        return position_of(self.market.month, self.options)

    @cached_property
    def _position_and_owed(self) -> tuple[Position, Array]:
        position = self._position_and_notices[0]
        if self.may_run_short:
            return with_shortfall_carried(position, self.options.terms)
        return position, np.zeros(0)

    @cached_property
    def _suited(self) -> Policy:
        """The policy as it runs in this market."""
        policy = self.options.policy
        if self.market.own_forecast is not None and policy is recommended:
            # Its margin is for the errors of its own forecast.
            policy = replace(policy, rule=replace(policy.full_rule, waiting_prices=expected_prices))
        return self.market.pricing.suited(policy)

    @cached_property
    def _outlook(self) -> Outlook:
        return self.market.outlook(self._suited)

    @cached_property
    def _model(self) -> CostModel:
        position, quote = self._position_and_owed[0], self.market.quote
        means, holding = self._outlook.means[0], self.options.terms.holding_at(quote)
        return model_at(position, self.options.terms, quote, means, holding)

    @cached_property
    def _decision(self) -> Decision:
        short = shortfall_notices(self.market.month, self._position_and_owed[1])
        try:
            return self._decision_on(self._outlook)
        except ForwardbuyError as error:
            # The amount that a limit refuses may include the shortfall.
            error.args = (" ".join([*short, str(error)]),)
            raise

    @cached_property
    def _comparison(self) -> Comparison:
        return self._compared(self._decision)

    @property
    def _ignores_forecast(self) -> bool:
        return self._suited.full_rule.name == BASELINE

    def _decision_on(self, outlook: Outlook, market_move: float = 1.0) -> Decision:
        position, terms, rule = self._model.position, self.options.terms, self._suited.full_rule
        price, horizon = float(outlook.prices[0]), self.market.horizon
        reserved = (
            reserved_stock(self._model, self.options.earmarked, horizon) if rule.earmarks else None
        )
        waiting = self._suited.waiting_outlook(outlook, terms.holding_at(price))
        demands = position.demands[terms.lead_time : terms.lead_time + 1 + horizon]
        objective = objective_of(rule, waiting, 0, demands, terms)
        prices = price, outlook.means[0], self.market.price * market_move
        return decide(rule, objective, position, terms, reserved, *prices)

    def _compared(self, decision: Decision) -> Comparison:
        forecast = self._outlook.forecast(0)
        return compare_with_baseline(decision, self._model, forecast, self._ignores_forecast)

    def balance(self) -> Balance:
        """Return the figures behind what is needed now."""
        position, lead = self._position_and_notices[0], self.options.terms.lead_time
        due, demand = position.deliveries[: lead + 1].sum(), position.demands[: lead + 1].sum()
        return Balance(position.on_hand, due, demand, self._model.safety_stocks[lead])

    def choices(self) -> list[Choice]:
        """Return the orders that a budget may choose among."""
        return choices_up_to(self._decision.order, self._comparison.planner, self._comparison.model)

    def _sensitivity(self, changes: Sequence[float]) -> pd.DataFrame:
        moves, outlook = 1 + np.array(changes), self._outlook
        quoted = (replace(outlook, prices=outlook.prices * move) for move in moves)
        moved = ((self.market.outlook(self._suited, move), move) for move in moves)
        columns = {
            "price": self.market.quote * moves,
            "order_if_quote_moves": [self._decision_on(each).order for each in quoted],
            "order_if_market_moves": [self._decision_on(*each).order for each in moved],
        }
        return pd.DataFrame(columns, pd.Index(changes, name="change"))

    def _notices(self, order: float, waiting: Array) -> list[Notice]:
        market, terms, model = self.market, self.options.terms, self._model
        notices = shortfall_notices(market.month, self._position_and_owed[1])
        notices += market_notices(market, terms, self._suited, self._outlook)
        notices += terms.notices + self._position_and_notices[1]
        cap = likely_cap(model.position.demands, terms) if market.pricing.kind == PREVIOUS else None
        if cap and order > cap:
            notices.append(Notice(NoticeKind.SAVING_IF_CAPPED, self._saving_if_capped(cap)))
        # Whether a unit for the month after the horizon would pay too, at the last month's price.
        gains = waiting_gains(market.quote, np.append(waiting, waiting[-1]), model.holding[0])
        pays_on = gains.max() < 0 and market.horizon == terms.horizon
        is_cut = order != self._decision.order
        return notices + position_notices(model, self._decision, market.horizon, pays_on, is_cut)

    def _saving_if_capped(self, cap: float) -> str:
        try:
            terms = replace(self.options.terms, maximum_order=cap)
            capped = replace(self, options=replace(self.options, terms=terms))
            saving = capped._comparison.costs["expected"]["saving"]
        except ForwardbuyError:
            return "A cap on volume would cut the expected saving."
        return (
            f"With orders capped at {in_full(cap)}, as they may be, the expected saving is "
            f"{in_full(saving)}."
        )

    def plan(self, changes: Sequence[float] = (), order: float | None = None) -> Plan:
        """Explain the policy's order, or another of the `choices`.

        `changes` are the moves of price in the table of sensitivity.
        """
        market, model, lead = self.market, self._model, self.options.terms.lead_time
        if order is None:
            order, comparison = self._decision.order, self._comparison
        else:
            comparison = self._compared(self._decision._replace(order=order))
        forecast, holding = self._outlook.forecast(0), float(model.holding[0])
        waiting = self._suited.waiting_outlook(self._outlook, holding).means[0]
        margins = (
            np.full(len(waiting), np.nan) if self._ignores_forecast else forecast.mean - waiting
        )
        schedule = schedule_table(model, comparison.planned, forecast, margins)
        costs = comparison.costs.copy()
        has_no_forecast = market.has_no_forecast(self._suited)
        if has_no_forecast:
            schedule[["low", "high"]] = costs["deviation"] = np.nan
        return Plan(
            order=order,
            month=market.month,
            delivery_month=market.month + lead,
            price=float(market.quote * model.price_factors(np.array([order]))[0]),
            policy=self.options.policy.name,
            policy_label=self.options.policy.label,
            needed=comparison.needed,
            schedule=schedule,
            sensitivity=self._sensitivity(changes),
            costs=costs,
            notices=self._notices(order, waiting),
            market_price=market.price,
            reasons=market_reasons(market, self._outlook, holding) + lot_reasons(comparison),
            cash=float(model.cash_for(np.array([order]))[0]),
            shortfall=max(float((model.safety_stocks - model.stocks_without_orders)[lead]), 0.0),
            baseline=float(comparison.baseline[0]),
            later_orders=later_orders(comparison),
            unused=comparison.unused,
            costed_until=market.month + len(comparison.model.position.demands) - 1,
            chance_of_loss=None if has_no_forecast else comparison.chance_of_loss,
            short_by=float(self._position_and_owed[1].max(initial=0.0)),
            cash_by_month=cash_by_month(comparison, market.horizon),
            order_without_budget=None if order == self._decision.order else self._decision.order,
        )
