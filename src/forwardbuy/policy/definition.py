"""A policy joins a forecaster and a rule. Every way into the library runs it through this class."""

import re
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from forwardbuy.arrays import Array, checked_array
from forwardbuy.errors import ForwardbuyError
from forwardbuy.forecast.autoregression import Autoregression
from forwardbuy.forecast.outlook import (
    Forecast,
    Forecaster,
    Outlook,
    checked_forecast,
    real_time_outlook,
)
from forwardbuy.policy.named_rules import OWN, RULES, rule_named
from forwardbuy.policy.rules import OwnRule, Rule

PAPER_MODEL = Autoregression()


@contextmanager
def blamed_on(culprit: str) -> Iterator[None]:
    """Report whatever a user's code raises, with its place, and keep its prints out of results."""
    try:
        with redirect_stdout(sys.stderr):
            yield
    except ForwardbuyError as error:
        raise ForwardbuyError(f"{culprit}: {error}") from None
    except (Exception, SystemExit) as error:
        package = Path(__file__).parents[1]
        places = [
            f" at line {frame.lineno} of {Path(frame.filename).name}"
            for frame in traceback.extract_tb(error.__traceback__)
            if not Path(frame.filename).is_relative_to(package) and frame.filename[0] != "<"
        ]
        raise ForwardbuyError(
            f"{culprit} raised {type(error).__name__}{''.join(places[:1])}: {error}. Correct the "
            "policy's code."
        ) from error


@dataclass(frozen=True)
class Policy:
    """A forecaster and a rule. docs/policies.md has a worked example.

    Attributes:
        name: Lower-case letters, digits and underscores; the policy's name in every table.
        forecaster: A function `(history, horizon)` that returns a `Forecast` in the history's
            money. `history` is a Series by month that ends with this month. The default is the
            paper's AR(6), refitted each month.
        rule: A built-in rule's name, or a function `(price, forecast, holding_cost)` that
            returns what it reckons a unit will cost if left to each later month.

    >>> import numpy as np, forwardbuy
    >>> def rising(history, horizon):
    ...     leads = np.arange(1, horizon + 1)
    ...     return forwardbuy.Forecast(history.iloc[-1] * 1.02**leads, np.diag(leads))
    >>> eager = forwardbuy.Policy("eager", forecaster=rising, rule="revised")
    >>> forwardbuy.plan(forwardbuy.example_prices(), 100, policy=eager).order
    700.0
    """

    name: str
    forecaster: Forecaster = PAPER_MODEL
    rule: str | OwnRule | Rule = "revised"

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not re.fullmatch(r"[a-z][a-z0-9_]*", self.name):
            raise ForwardbuyError(
                f"A policy cannot be called {self.name!r}. Use lower-case letters, digits and "
                "underscores, and start with a letter."
            )
        if not callable(self.forecaster):
            raise ForwardbuyError(
                f"The forecaster of {self.name} must be a function of (history, horizon)."
            )
        if not (callable(self.rule) or isinstance(self.rule, Rule) or self.rule in [*RULES]):
            raise ForwardbuyError(
                f"The rule of {self.name} is {self.rule!r}; use one of {', '.join(RULES)}, or "
                "a function of (price, forecast, holding_cost)."
            )

    @property
    def _rule(self) -> OwnRule | Rule:
        return RULES[self.rule] if isinstance(self.rule, str) else self.rule

    @property
    def full_rule(self) -> Rule:
        """The rule, with its attitude to risk and to reserved stock."""
        return rule if isinstance(rule := self._rule, Rule) else rule_named(OWN)

    def outlook(
        self, prices: pd.Series, months: pd.PeriodIndex, horizon: int, past: pd.Series | None = None
    ) -> Outlook:
        """Forecast in each of `months`, from the prices up to that month alone.

        `past` holds what is known of a month once it is over, if that differs from `prices`.
        """

        def checked(history: pd.Series, horizon: int) -> Forecast:
            if past is not None:
                history = pd.concat([past[: history.index[-1] - 1], history.iloc[-1:]])
            with blamed_on(f"The forecaster of the policy {self.name}, in {history.index[-1]}"):
                return checked_forecast(self.forecaster(history, horizon), horizon)

        return real_time_outlook(prices, months, checked, horizon)

    def waiting_outlook(self, outlook: Outlook, holding_cost: Array | float) -> Outlook:
        """Return the outlook with the rule's waiting prices in place of the means."""
        costs = np.broadcast_to(holding_cost, outlook.prices.shape)
        if isinstance(rule := self._rule, Rule):
            forecasts = Forecast(outlook.means, outlook.covariances)
            return replace(outlook, means=rule.waiting_prices(outlook.prices, forecasts, costs))
        rows = []
        for place, month in enumerate(outlook.months):
            forecast = Forecast(outlook.means[place].copy(), outlook.covariances[place].copy())
            with blamed_on(f"The rule of the policy {self.name}, in {month}"):
                waiting = rule(float(outlook.prices[place]), forecast, float(costs[place]))
                rows.append(checked_array("The result", waiting, (outlook.horizon,)))
        return replace(outlook, means=np.array(rows))
