"""`Policy`, which joins a forecaster and a decision rule, and the built-in policies."""

import re
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from forwardbuy.errors import ForwardbuyError
from forwardbuy.model.arrays import Array, checked_array
from forwardbuy.model.forecasts import (
    Autoregression,
    Forecast,
    Forecaster,
    Outlook,
    RecentPrices,
    checked_forecast,
    real_time_outlook,
)
from forwardbuy.model.names import BUILT_IN, FORESIGHT
from forwardbuy.model.policies import PAPER_RULES, Rule, RuleFunction, expected_prices, golabi_rule
from forwardbuy.model.recommended import (
    cautious_prices,
    lagged_prices,
    shrinkage_forecast,
    spot_forecast,
)

_UNORDERED_RULES = PAPER_RULES | {"recommended": Rule("recommended", cautious_prices)}
RULES = {name: _UNORDERED_RULES[name] for name in BUILT_IN}
OWN = "own"  # What tables call a decision rule that is a user's function.
PAPER_MODEL = Autoregression()


def rule_named(name: str) -> Rule:
    """Return a built-in decision rule, or for `own` one that weighs risk as a user's does."""
    if name == OWN:
        return Rule(OWN, expected_prices)
    if name not in RULES:
        raise ForwardbuyError(f"There is no rule {name!r}; use one of {', '.join(RULES)} or {OWN}.")
    return RULES[name]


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
    """A forecaster and a decision rule. docs/policies.md has a worked example.

    Attributes:
        name: Lower-case letters, digits and underscores; the policy's name in every table.
        forecaster: A function `(history, horizon)` that returns a `Forecast` in the history's
            money. `history` is a Series by month that ends with this month. The default is the
            paper's AR(6), refitted each month.
        rule: A built-in decision rule's name, or a function `(price, forecast, holding_cost)`
            that returns what it reckons a unit will cost if left to each later month.
        label: What figures, reports and pages call it, such as "ARIMA(1,1,0)".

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
    rule: str | RuleFunction | Rule = "revised"
    label: str | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not re.fullmatch(r"[a-z][a-z0-9_]*", self.name):
            raise ForwardbuyError(
                f"A policy cannot be called {self.name!r}. Use lower-case letters, digits and "
                "underscores, and start with a letter."
            )
        # Matplotlib leaves a label that starts with an underscore out of the legend.
        is_line = isinstance(self.label, str) and self.label.isprintable()
        if self.label is not None and not (is_line and re.match(r"[^ _]", self.label)):
            raise ForwardbuyError(
                f"The label of {self.name} is {self.label!r}. Give one line of text that starts "
                "with neither a space nor an underscore."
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
    def _rule(self) -> RuleFunction | Rule:
        return RULES[self.rule] if isinstance(self.rule, str) else self.rule

    @property
    def full_rule(self) -> Rule:
        """The decision rule, with its attitude to risk and to reserved stock."""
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
        """Return the outlook with the policy's waiting prices in place of the means."""
        if isinstance(rule := self._rule, Rule):
            return rule.waiting_outlook(outlook, holding_cost)
        costs, rows = np.broadcast_to(holding_cost, outlook.prices.shape), []
        for place, month in enumerate(outlook.months):
            forecast = Forecast(outlook.means[place].copy(), outlook.covariances[place].copy())
            with blamed_on(f"The rule of the policy {self.name}, in {month}"):
                waiting = rule(float(outlook.prices[place]), forecast, float(costs[place]))
                rows.append(checked_array("The result", waiting, (outlook.horizon,)))
        return replace(outlook, means=np.array(rows))


# Its forecast only explains a plan, so it takes the one that is quick to import.
no_forward = Policy("no_forward", shrinkage_forecast, "no_forward")
recommended = Policy("recommended", shrinkage_forecast, "recommended")
golabi = Policy("golabi", rule="golabi")
original = Policy("original", rule="original")
revised = Policy("revised", rule="revised")

PAPER_POLICIES = (no_forward, golabi, original, revised)
POLICIES = {policy.name: policy for policy in (no_forward, recommended, golabi, original, revised)}


def as_configured(
    policy: Policy, model: Autoregression, golabi_nesting: str, golabi_window: int | None = None
) -> Policy:
    """Return a policy under the config's reading of the paper's forecast and Golabi's policy."""
    is_golabi = policy.full_rule is golabi.full_rule
    if policy.forecaster is PAPER_MODEL:
        if is_golabi and golabi_window is not None:
            policy = replace(policy, forecaster=RecentPrices(golabi_window))
        else:
            policy = replace(policy, forecaster=model)
    if is_golabi:
        policy = replace(policy, rule=golabi_rule(golabi_nesting))
    return policy


def _latest_quote(history: pd.Series, horizon: int) -> Forecast:
    """Expect no change: beside what this month's quotes have fixed, a drift is mostly noise."""
    return Forecast(np.full(horizon, history.iloc[-1]), spot_forecast(history, horizon).covariance)


def has_built_in_forecaster(policy: Policy) -> bool:
    """Tell a forecast from the series alone from a user's, which may know more."""
    forecasters = (PAPER_MODEL, shrinkage_forecast, spot_forecast, _latest_quote)
    return any(policy.forecaster is each for each in forecasters)


def on_quotes(policy: Policy, is_lagged: bool) -> Policy:
    """Adapt a policy that uses the recommended forecaster or decision rule to daily quotes.

    `is_lagged` says that an order pays last month's average.
    """
    if policy.forecaster is shrinkage_forecast:
        policy = replace(policy, forecaster=_latest_quote if is_lagged else spot_forecast)
    if is_lagged and policy.full_rule is recommended.full_rule:
        policy = replace(policy, rule=replace(policy.full_rule, waiting_prices=lagged_prices))
    return policy


# These head columns or rows beside the policies' own, in the studies' tables.
_RESERVED = f"{FORESIGHT} autoregression shrinkage group span series setting month bill".split()


def built_in(name: str) -> Policy:
    """Return a built-in policy."""
    if not isinstance(name, str) or name not in POLICIES:
        raise ForwardbuyError(
            f"There is no policy {name!r}; use one of {', '.join(POLICIES)}, or your own: a "
            "Policy in Python, or FILE.py:NAME on the command line and in the config."
        )
    return POLICIES[name]


def as_policy(policy: Policy | str) -> Policy:
    """Return a policy, or the built-in one of that name."""
    return policy if isinstance(policy, Policy) else built_in(policy)


def with_built_in(*others: Policy) -> list[Policy]:
    """Return the built-in policies and then `others`, no two with one name."""
    policies = dict(POLICIES)
    for policy in others:
        if policy.name in _RESERVED or policies.setdefault(policy.name, policy) is not policy:
            raise ForwardbuyError(f"The name {policy.name} is taken. Give your policy another.")
    return list(policies.values())
