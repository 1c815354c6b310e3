"""One policy object, through every way in."""

import json
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from conftest import ROOT

from forwardbuy import Forecast, ForwardbuyError, Policy, Terms, backtest, example_prices, plan
from forwardbuy.cli.main import main
from forwardbuy.loading import load_extra_policies, load_policy
from forwardbuy.model import catalogue, names
from forwardbuy.model.policies import simulate
from forwardbuy.replication.experiment.fits import fit_window
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.experiment.solutions import policy_tables, solve_windows
from forwardbuy.replication.experiment.window import Experiment
from forwardbuy.replication.studies.myopia import run_myopia
from forwardbuy.replication.studies.panel import run_panel
from forwardbuy.replication.studies.skill import run_skill
from forwardbuy.replication.studies.trials import Trial
from forwardbuy.replication.workflow.code import policy_fingerprint

PRICES = example_prices()["1992-01":"2009-12"]
MONTHS = pd.period_range("2007-01", "2009-12", freq="M")
CUT = 15  # Prices change after this many of the months.
CHANGED = PRICES.mask(PRICES.index >= MONTHS[CUT], PRICES.iloc[::-1].to_numpy() * 3)
EXAMPLE = f"{ROOT / 'examples/trend.py'}:trend"
TREND = load_policy(EXAMPLE)
# Not free of units, so it shows whether every way in hands over the same money.
CHEAP = Policy("cheap", rule=lambda price, forecast, cost: np.full(len(forecast.mean), 70.0))
EVERYONE = catalogue.with_built_in(TREND, CHEAP)
WEIGHTS = RiskWeights((), {"original": 5, "revised": 5, "own": 5, "recommended": 5}, 100)


def orders_of(experiment, demands=None):
    demands = np.full((len(MONTHS), 1), 100.0) if demands is None else demands
    return {policy.policy: simulate(policy, demands).orders[:, 0] for policy in experiment.policies}


def in_workflow(prices, settings, fit="real_time", demands=None, weights=WEIGHTS):
    windows = settings.windows.model_copy(update={"evaluation": ("2007-01", "2009-12")})
    outlook, _ = fit_window(prices, "evaluation", windows, fit, settings.forecast, 6)
    extra = [catalogue.built_in("recommended"), TREND, CHEAP]
    solved = policy_tables(extra, prices, {"w": MONTHS}, 6, 0.4)["solutions"]
    solutions = solve_windows({"w": outlook}, 0.4, "backward")
    return orders_of(Experiment.from_solutions(solutions, "w", weights, solved), demands)


def in_backtest(prices, _settings, demand=100, terms=None):
    ledgers = [
        backtest(prices, demand, start=MONTHS[0], policy=p, terms=terms).ledger
        for p in (TREND, CHEAP)
    ]
    orders = pd.concat(ledgers).groupby(["policy", "month"])["order"].first()
    return {policy.name: orders[policy.name].to_numpy() for policy in EVERYONE}


def in_plan(prices, _settings):
    months = MONTHS[[CUT - 2, CUT - 1]].repeat([CUT - 1, 1]).append(MONTHS[-1:])
    plans = {
        (p.name, m): plan(prices, 100, month=m, policy=p).sensitivity
        for p in EVERYONE
        for m in set(months)
    }
    return {p.name: np.array([plans[p.name, m].to_numpy().sum() for m in months]) for p in EVERYONE}


def in_panel(prices, settings):
    table = pd.DataFrame({"group": "imf", "series": "oil", "month": prices.index, "real": prices})
    trial = Trial.from_config(settings, [TREND, CHEAP])
    savings = run_panel(table, 0, 1, trial, {"later": ("2007-01", "2009-12")})["savings"]
    return {policy.name: savings[policy.name].to_numpy() for policy in EVERYONE[1:]}


@pytest.mark.parametrize("way", [in_workflow, in_backtest, in_plan, in_panel])
def test_later_prices_change_no_earlier_order(way, settings):
    before, after = way(PRICES, settings), way(CHANGED, settings)
    for name in before:
        assert np.array_equal(before[name][:CUT], after[name][:CUT]), name
    assert sum(not np.array_equal(before[name], after[name]) for name in before) >= 6


def test_the_in_sample_fit_fails_that_test(settings):
    before, after = (in_workflow(prices, settings, "in_sample") for prices in (PRICES, CHANGED))
    seeing = {name for name in before if not np.array_equal(before[name][:CUT], after[name][:CUT])}
    assert seeing == {"golabi", "original", "revised"}


@pytest.mark.parametrize("seed", range(4))
def test_the_buyers_loop_equals_the_vectorised_one(seed, settings):
    draw = np.random.default_rng(seed)
    prices = 60 * np.exp(pd.Series(draw.normal(0, 0.04, len(PRICES)), PRICES.index).cumsum())
    # The buyer's λ follows the mean of the coming demands, so those vary only at k = 0.
    weight, demands = (
        (0, draw.uniform(0, 200, 36)) if seed % 2 else (3 * seed + 1, np.full(36, 100.0))
    )
    weights = replace(WEIGHTS, published=dict.fromkeys(WEIGHTS.published, weight))
    fast = in_workflow(prices, settings, demands=demands[:, None], weights=weights)
    slow = in_backtest(prices, settings, demands, Terms(holding_cost=0.4, risk_weight=weight))
    for name, orders in fast.items():
        assert slow[name] == pytest.approx(orders, abs=1e-3), name


def flat(history, horizon):
    return Forecast(np.full(horizon, history.iloc[-1]), np.eye(horizon))


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        (lambda mean, covariance: (mean[1:], covariance), r"mean has the shape \(5,\)"),
        (lambda mean, covariance: (mean, covariance[0]), r"covariance has the shape \(6,\)"),
        (lambda mean, covariance: (mean * np.nan, covariance), "NaN"),
        (lambda mean, covariance: (mean, 2 - covariance), "positive semi-definite"),
        (lambda mean, covariance: (mean, np.tri(6)), "symmetric"),
        (lambda mean, covariance: mean, "give Forecast"),
        (lambda mean, covariance: {}["lag"], r"KeyError at line \d+ of test_policies.py"),
        (lambda mean, covariance: sys.exit(0), "SystemExit"),
    ],
)
def test_a_bad_forecast_names_the_policy_and_the_month(fault, message):
    def forecaster(history, horizon):
        good = flat(history, horizon)
        return fault(*good) if history.index[-1] == MONTHS[3] else good

    with pytest.raises(ForwardbuyError, match=f"policy mine, in 2007-04.*{message}"):
        backtest(PRICES[:"2007-06"], start=MONTHS[0], policy=Policy("mine", forecaster))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda: plan(PRICES, 1, policy=Policy("a", flat, lambda *_: 3)),
            "rule of the policy a, in 2009-12",
        ),
        (lambda: Policy("=cmd"), "cannot be called"),
        (lambda: Policy("a", rule="revized"), "use one of"),
        (lambda: catalogue.rule_named("revized"), "no rule"),
        (lambda: Policy("a", forecaster="ar"), "must be a function"),
        (lambda: backtest(PRICES, policy=Policy("revised")), "taken"),
        (lambda: plan(PRICES, 1, policy=EXAMPLE), "no policy"),  # Text in Python loads no code.
        (lambda: load_policy("absent.py:a"), "absent.py, is not in"),
        (lambda: load_policy("absent.module:a"), "No module named"),
        (lambda: load_policy(EXAMPLE + "s"), "It has trend"),
        (lambda: load_extra_policies([EXAMPLE, EXAMPLE]), "taken"),
        (lambda: load_extra_policies(["golabi"]), "twice"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ForwardbuyError, match=message):
        call()


def test_a_file_or_a_module_runs_from_the_command_line(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "lab").mkdir()
    (tmp_path / "lab" / "ideas.py").write_text(
        (ROOT / "examples/trend.py").read_text() + "print(1)"
    )
    expected = plan(example_prices(), 100, month="2008-05", policy=TREND).order
    for reference in (EXAMPLE, "lab.ideas:trend"):
        line = ["plan", "--example", "--month", "2008-05", "--json", "--policy", reference]
        assert json.loads(CliRunner().invoke(main, line).stdout)["order"] == expected > 100
    line = ["backtest", "--example", "--from", "2021-01", "--policy", EXAMPLE, "--report", "a.html"]
    assert CliRunner().invoke(main, line).stdout.startswith("The trend policy")


def test_a_policys_fingerprint_follows_its_neighbours(tmp_path):
    (tmp_path / "mine.py").write_text("import helper")
    fingerprints = []
    for name in ("helper", "unrelated", "helper"):
        (tmp_path / f"{name}.py").write_text(f"x = {len(fingerprints)}")
        fingerprints.append(policy_fingerprint.__wrapped__(f"{tmp_path / 'mine.py'}:a"))
    assert fingerprints[0] == fingerprints[1] != fingerprints[2]


def test_the_names_and_rules_are_those_of_the_built_in_policies():
    assert tuple(catalogue.POLICIES) == names.BUILT_IN
    for policy in catalogue.POLICIES.values():
        assert catalogue.rule_named(policy.full_rule.name) == policy.full_rule
    for name, rule in catalogue.RULES.items():
        assert Policy("mine", rule=name).full_rule is rule


@pytest.mark.parametrize(
    ("module", "absent"),
    [
        ("forwardbuy.model.catalogue", {"scipy", "statsmodels"}),
        ("forwardbuy.replication.experiment.window", {"scipy", "statsmodels", "matplotlib"}),
        ("forwardbuy.replication.experiment.demand", {"cvxopt", "forwardbuy.model.policies"}),
    ],
)
def test_modules_load_only_what_they_need(module, absent):
    check = f"import sys, {module}; assert not {absent} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", check], check=True)


def test_a_policy_in_the_catalogue_runs_everywhere(monkeypatch, settings):
    monkeypatch.setitem(catalogue.POLICIES, "trend", TREND)
    assert "trend" in backtest(PRICES, start="2009-01").summary.index
    assert "trend" in [policy.name for policy in Trial.from_config(settings).policies]
    assert plan(PRICES, 100, policy="trend").order == plan(PRICES, 100, policy=TREND).order


def test_the_studies_follow_the_configs_forecast_and_nesting(settings):
    lags = settings.model_copy(
        update={"forecast": settings.forecast.model_copy(update={"lags": 1})}
    )
    forward = settings.model_copy(update={"golabi_nesting": "forward"})
    usual = in_panel(PRICES, settings)
    for config, moved in ((lags, {"golabi", "original", "revised"}), (forward, {"golabi"})):
        changed = in_panel(PRICES, config)
        assert {name for name in usual if not np.allclose(usual[name], changed[name])} == moved
    values, model = PRICES.to_numpy(), catalogue.PAPER_MODEL
    for study in (
        lambda t: run_skill(values, t, 3, 0),
        lambda t: run_myopia(values, 60, model, t, 0.4, 8, 0),
    ):
        before, after = (study(Trial.from_config(config)) for config in (settings, forward))
        assert set(before["policy"][before["cost_ratio"] != after["cost_ratio"]]) == {"golabi"}
