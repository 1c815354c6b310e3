"""Park (2013) step by step: from the price of crude oil to Figure 7.

Run `python examples/walkthrough.py [DIR]` on a finished run, or open this file as a notebook and
set `RUN`. It exits with 1 if a step differs from the run, or if it does not cover the run's config.
"""

# %% [markdown]
# # How far ahead should a buyer buy?
#
# A buyer needs a known amount of oil every month. Buying early costs storage, and buying late risks
# a higher price. Park (2013) compares four policies for this choice on the prices of 2001 to 2012.
#
# This file repeats his experiment with none of forwardbuy's code. From a finished run it takes only
# the price quotes and the settings. At the end it compares each step with that run, and draws
# Figure 7. Equations and figures have the paper's numbers. "Our reading" marks a point that the
# paper leaves open; docs/model.md lists them all.

# %%
import argparse
import json
import sys
import tempfile
import zlib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from cvxopt import matrix, solvers
from scipy import linalg, optimize, stats

# The folder of a finished run.
RUN = Path(".." if Path.cwd().name == "examples" else ".")

# In a notebook, the command line belongs to the kernel.
IS_SCRIPT = "__file__" in globals() and Path(sys.argv[0]).name == Path(__file__).name
if IS_SCRIPT:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("DIR", nargs="?", type=Path, default=RUN)
    RUN = parser.parse_args().DIR

# %% [markdown]
# ## The settings
#
# These come from the run, so they follow your config. The comments give the defaults.

# %%
try:
    manifest = json.loads((RUN / "results/manifest.json").read_bytes())
    config = manifest["config"]
    priced = [row["series"] for row in manifest["inputs"] if row["origin"] != "missing"]

    horizon = config["horizon"]  # A plan looks 6 months ahead.
    lags = config["forecast"]["lags"]  # A forecast uses the last 6 prices.
    replicates = config["replicates"]  # Each policy meets 150 paths of demand.
    least_demand = config["demand"]["low"]  # 50
    most_demand = config["demand"]["high"]  # 150
    weight_grid = sorted(config["risk_weights"])  # Ten values of k, from 0 to 1,000
    published_weights = config["published_risk_weights"]  # Park's k: original 1, revised 5
except (OSError, ValueError, KeyError, TypeError):
    sys.exit(
        f"No finished run in {RUN.resolve()}: results/manifest.json is missing or damaged. "
        "Run `make`, or name a run's folder."
    )


def require(is_met, need):
    if not is_met:
        sys.exit(
            f"This run's config is not covered: the walkthrough needs {need}. "
            "Nothing was compared. `forwardbuy audit` checks any run."
        )


require("wti" in priced, "prices of wti")
require(least_demand < most_demand, "a demand that varies")
require(4 <= replicates <= min(5000, config["csv_replicates"]), "4 to 5,000 replicates, in CSV")

oil = config["commodities"]["wti"]
dates = oil["windows"]

# %% [markdown]
# ## 1. Real prices, and the cost of holding
#
# Inflation alone would make buying early look wise, so we first take it out with the producer
# price index (section 4.1 and Figure 4):
#
#     p_i = quote_i · index(January 2009) / index_i
#
# Keeping a barrel costs 10% a year of the mean real price. For one month that is
#
#     h = 0.10 · mean(p) / 12
#
# Our reading takes the mean over the whole study, from January 1994 to June 2012.


# %%
def read_table(path, columns):
    try:
        return pd.read_csv(RUN / path)[columns]
    except (OSError, ValueError, KeyError) as error:
        sys.exit(f"Cannot read {RUN / path}: {error}. Run the workflow again.")


def read_series(name):
    """Return a source's values by month. A repeated month, or text, becomes a gap."""
    table = read_table(f"results/sources/{name}.csv", ["month", "price"])
    table = table.drop_duplicates("month", keep=False).set_index("month")
    return pd.to_numeric(table["price"], errors="coerce")


quotes = oil["scale"] * read_series("wti")
price_index = read_series("deflator")
base_index = price_index.get(config["deflator"]["base_month"], np.nan)

all_months = pd.period_range(dates["history_start"], dates["evaluation"][1], freq="M").astype(str)
real_prices = (quotes * base_index / price_index).reindex(all_months)

gaps = all_months[~np.isfinite(real_prices)]
if len(gaps):
    sys.exit(f"results/sources/ gives no real price for {gaps[0]}. Run the workflow again.")

study_prices = real_prices[dates["study_start"] :]
holding_cost = config["holding_rate"] * study_prices.mean() / 12
print(f"Holding a barrel for a month costs {holding_cost:.3f}.")

# %% [markdown]
# ## 2. A model of the price
#
# Each price is explained by the six before it. This autoregression is fitted by least squares:
#
#     p_t = c + φ_1·p_{t-1} + … + φ_6·p_{t-6} + ε_t,        Var(ε_t) = σ²


# %%
@dataclass
class PriceModel:
    """A fitted autoregression."""

    constant: float  # c
    slopes: np.ndarray  # φ_1 to φ_6
    shock_variance: float  # σ²


def fit_price_model(prices):
    earlier_prices = [prices.shift(lag) for lag in range(1, lags + 1)]
    regressors = np.column_stack([np.ones(len(prices)), *earlier_prices])

    # The first months have too few prices before them.
    regressors = regressors[lags:]
    outcomes = prices.to_numpy()[lags:]

    coefficients = np.linalg.lstsq(regressors, outcomes)[0]
    residuals = outcomes - regressors @ coefficients
    return PriceModel(coefficients[0], coefficients[1:], np.mean(residuals**2))


# %% [markdown]
# ## 3. The forecast, and how wrong it may be
#
# To forecast, run the model forward with no shocks. That gives the expected prices `p̄`:
#
#     p̄_t = c + φ_1·p̄_{t-1} + … + φ_6·p̄_{t-6}        (a known price stands for itself)
#
# A shock moves its own month's price by 1, and the price m months later by some `ψ_m`. So the
# errors of the forecasts share their shocks, and have the covariance
#
#     Σ = σ² · Ψ·Ψᵀ,        where Ψ[t, s] = ψ_{t-s} for t ≥ s, and 0 otherwise


# %%
def run_forward(past, constant, slopes):
    """Return the next `horizon` values of an autoregression that has no more shocks."""
    path = list(past)
    for _ in range(horizon):
        newest_first = path[::-1][:lags]
        path.append(constant + slopes @ newest_first)
    return np.array(path[-horizon:])


def expected_prices(model, month):
    return run_forward(real_prices[:month], model.constant, model.slopes)


def error_covariance(model):
    one_shock = [0] * lags + [1]
    later_effects = run_forward(one_shock, 0, model.slopes)
    effects = np.append(1, later_effects)[:horizon]  # ψ
    effect_matrix = np.tril(linalg.toeplitz(effects))  # Ψ
    return model.shock_variance * effect_matrix @ effect_matrix.T


# %% [markdown]
# ## 4. Demand, and the two windows
#
# Demand is random, but the buyer knows it in advance. Each *replicate* is one path of it:
#
#     D_i ~ Uniform(50, 150)
#
# The experiment runs twice. The *tuning* window, 1995 to 2000, chooses how much the buyer should
# fear risk. The *evaluation* window, 2001 to June 2012, compares the policies.
#
# Our reading fits the model once for each window, on prices up to that window's last month.
# **So the forecast has seen the very prices on which it is tested.**


# %%
def draw_demands(window_name, month_count):
    # Seeding as the workflow does gives the run's own draws.
    stream = zlib.crc32(f"wti/{window_name}".encode())
    generator = np.random.default_rng([config["seed"], stream])
    return generator.uniform(least_demand, most_demand, (replicates, month_count))


class Window:
    """What the buyer knows in each month i of a window."""

    def __init__(self, name):
        first, last = dates[name]
        self.name = name
        self.months = real_prices[first:last].index
        self.prices = real_prices[first:last].to_numpy()
        self.model = fit_price_model(study_prices[:last])
        self.forecasts = [expected_prices(self.model, month) for month in self.months]
        self.covariance = error_covariance(self.model)
        self.demands = draw_demands(name, len(self.months))  # By replicate and month

    def leads(self, i):
        """Return each j − i for which month i may buy ahead: 1 to 6, and fewer near the end."""
        months_left = len(self.months) - 1 - i
        return range(1, min(horizon, months_left) + 1)


tuning = Window("tuning")
evaluation = Window("evaluation")
print(f"In {evaluation.months[0]} the price is {evaluation.prices[0]:.2f}.")
print("The forecast for the next months is", evaluation.forecasts[0].round(2))

# %% [markdown]
# ## 5. A plan for one later month
#
# It is month i, and we plan for the demand of a later month j. We can buy `x_t` in any month t
# from i to j, and store it at a cost of `η_t = (j − t)·h` a unit. We can also set aside z from
# today's stock, which is valued at today's price. Only the later prices are uncertain:
#
#     E   = (p_i + η_i)·x_i + Σ_{t>i} (p̄_t + η_t)·x_t        equation (3)
#     Var = xᵀΣx, over the months after i                     equation (4)
#
# Park's program SM(i,j) weighs the one against the other:
#
#     minimise    E + λ·Var + (p_i + η_i)·z
#     subject to  x_i + … + x_j + z = D_j,    x ≥ 0,  z ≥ 0
#
# The larger λ, the more the buyer fears risk. Tables and figures give it as the *risk weight* k,
# where `λ = k / D̄²` and `D̄` is the mean demand. Of the plan, only `x_i + z` is acted on: the
# amount to hold today for month j. The rest is planned again next month.
#
# Since z costs what `x_i` does, the program settles only their sum. That is Park's device: each
# month says how much it wants held, and step 6 sets the stock against them all.


# %%
def risk_aversion(risk_weight):
    mean_demand = (least_demand + most_demand) / 2
    return risk_weight / mean_demand**2


def solve_sm(window, i, lead, demand, risk_weight):
    """Return x_i + z from SM(i,j), for j = i + lead. The variables are x_i, ..., x_j and z."""
    prices = np.append(window.prices[i], window.forecasts[i][:lead])
    storage = holding_cost * np.arange(lead, -1, -1)
    purchase_costs = prices + storage
    unit_costs = np.append(purchase_costs, purchase_costs[0])  # z costs what x_i does.

    # x_i and z carry no risk, so Σ gets a border of zeros.
    covariance = np.pad(window.covariance[:lead, :lead], 1)

    # CVXOPT minimises ½·vᵀPv + qᵀv subject to Gv ≤ h and Av = b.
    size = len(unit_costs)
    solution = solvers.qp(
        P=matrix(2 * risk_aversion(risk_weight) * covariance),
        q=matrix(unit_costs),
        G=matrix(-np.eye(size)),
        h=matrix(np.zeros(size)),
        A=matrix(np.ones((1, size))),
        b=matrix([demand]),
        options={"show_progress": False, "abstol": 1e-10, "reltol": 1e-13},
    )
    bought_today, *_bought_later, from_stock = solution["x"]
    return bought_today + from_stock


# %% [markdown]
# ## 6. The revised policy, as the paper prints it
#
# Park's Figure 3, which the run draws in `figures/`, solves SM(i,j) for each later month,
# and adds up what should be held. It then orders
# enough for that and for this month's demand, less the stock `I_{i-1}` from last month:
#
#     R   = Σ_j (x_i + z of month j's plan)
#     Q_i = max(0, D_i + R − I_{i-1})        equations (7) and (12)
#     I_i = I_{i-1} + Q_i − D_i
#
# Here it is for the first replicate.


# %%
def figure_3_orders(window, demands, risk_weight):
    orders = []
    stock = 0
    for i, demand in enumerate(demands):
        to_hold = 0
        for lead in window.leads(i):
            to_hold += solve_sm(window, i, lead, demands[i + lead], risk_weight)
        order = max(0, demand + to_hold - stock)
        stock += order - demand
        orders.append(order)
    return np.array(orders)


printed_orders = figure_3_orders(evaluation, evaluation.demands[0], published_weights["revised"])
print("The revised policy's first orders are", printed_orders[:6].round())

# %% [markdown]
# ## 7. One program for every demand and every k
#
# That took about 800 quadratic programs, for one replicate and one k. The whole experiment would
# take millions, but there is a short cut. Leaving a unit until month t, for any t from i + 1 to j,
# is expected to gain
#
#     g_t = p_i + (t − i)·h − p̄_t
#
# Whatever is not left for later is held today. So, apart from a constant, a plan that leaves the
# amounts u for later costs `λ·uᵀΣu − gᵀu`. Put `u = y / λ`, and both λ and the demand drop out:
#
#     minimise  yᵀΣy − gᵀy  over y ≥ 0,        S = Σ_t y_t
#
# We call S the *waiting index*. The buyer leaves up to `S / λ` for later, and holds the rest:
#
#     x_i + z = max(0, D_j − S / λ)


# %%
@cache
def waiting_index(window, i, lead):
    storage_saved = holding_cost * np.arange(1, lead + 1)
    gains = window.prices[i] + storage_saved - window.forecasts[i][:lead]

    # With Σ = L·Lᵀ, yᵀΣy − gᵀy is ‖Lᵀy − L⁻¹g/2‖², less a constant. So this is least squares
    # with y ≥ 0, which SciPy solves exactly.
    root = np.linalg.cholesky(window.covariance[:lead, :lead])
    target = np.linalg.solve(root, gains / 2)
    amounts, _ = optimize.nnls(root.T, target)
    return amounts.sum()


def held_by_park(window, i, lead, risk_weight):
    """Return what to hold in month i for month i + lead, in each replicate."""
    index = waiting_index(window, i, lead)
    if index == 0:
        left_for_later = 0
    elif risk_weight == 0:
        left_for_later = np.inf  # With no fear of risk, any gain is worth waiting for.
    else:
        left_for_later = index / risk_aversion(risk_weight)
    return np.maximum(0, window.demands[:, i + lead] - left_for_later)


# %% [markdown]
# ## 8. Golabi's policy
#
# Park compares his policies with Golabi's, which ignores risk. It buys all of month j's demand
# today if the price is at most a *critical price* `A_i`, the expected cost of waiting. The paper
# gives no formula.
#
# Our reading works back from month j, and takes each later price P to be normal:
#
#     A_{j-1} = p̄_j − h
#     A_t     = E[min(P_{t+1}, A_{t+1})] − h


# %%
def expected_minimum(mean, deviation, cap):
    """Return E[min(P, cap)] for a normal P."""
    score = (cap - mean) / deviation
    return cap - deviation * (score * stats.norm.cdf(score) + stats.norm.pdf(score))


@cache
def critical_price(window, i, lead):
    means = window.forecasts[i]
    deviations = np.sqrt(np.diag(window.covariance))
    critical = means[lead - 1] - holding_cost
    for earlier in reversed(range(lead - 1)):
        critical = expected_minimum(means[earlier], deviations[earlier], critical) - holding_cost
    return critical


def held_by_golabi(window, i, lead):
    is_cheap = window.prices[i] <= critical_price(window, i, lead)
    return window.demands[:, i + lead] if is_cheap else 0


# %% [markdown]
# ## 9. The four policies, month by month
#
# This is Figure 2's loop, for all replicates at once. Let `q_j` be the stock reserved for month j.
# Every policy orders
#
#     Q_i = max(0, D_i + Σ_{j>i} q_j − I_{i-1})
#
# and they differ only in `q_j`:
#
# | Policy | Reserves for month j |
# |---|---|
# | `no_forward` | Nothing |
# | `golabi` | All of its demand, once the price has been low enough |
# | `original` (Figure 1) | The most that any plan so far has asked for |
# | `revised` (Figure 3) | What today's plan asks for |
#
# The last row is Park's contribution: stock that was bought for one month can go to another.


# %%
def simulate(window, policy, risk_weight):
    """Return the orders, by replicate and month."""
    orders = np.zeros_like(window.demands)
    reserved = np.zeros_like(window.demands)
    stock = np.zeros(replicates)

    for i in range(len(window.months)):
        for lead in window.leads(i):
            j = i + lead
            if policy == "golabi":
                wanted = held_by_golabi(window, i, lead)
                reserved[:, j] = np.maximum(reserved[:, j], wanted)
            elif policy == "original":
                wanted = held_by_park(window, i, lead, risk_weight)
                reserved[:, j] = np.maximum(reserved[:, j], wanted)
            elif policy == "revised":
                reserved[:, j] = held_by_park(window, i, lead, risk_weight)

        demand = window.demands[:, i]
        to_hold = reserved[:, i + 1 :].sum(axis=1)
        orders[:, i] = np.maximum(0, demand + to_hold - stock)
        stock += orders[:, i] - demand
    return orders


short_cut_orders = simulate(evaluation, "revised", published_weights["revised"])[0]
largest_gap = np.abs(short_cut_orders - printed_orders).max()
print(f"The short cut's orders are within {largest_gap:.1g} units of those of step 6.")

# %% [markdown]
# ## 10. What each policy costs
#
# A replicate pays for its orders, and for the stock at the end of each month, as in equation (1):
#
#     total cost = Σ_i (p_i·Q_i + h·I_i)
#
# We run all four policies in both windows, and Park's two at every k.


# %%
@dataclass
class Outcome:
    """What one policy did at one k, by replicate."""

    orders: np.ndarray
    purchase_cost: np.ndarray
    total_cost: np.ndarray


def run_policy(window, policy, risk_weight):
    orders = simulate(window, policy, risk_weight)
    closing_stock = np.cumsum(orders - window.demands, axis=1)
    purchase_cost = orders @ window.prices
    total_cost = purchase_cost + holding_cost * closing_stock.sum(axis=1)
    return Outcome(orders, purchase_cost, total_cost)


# A case is a policy and its k. The first two policies have none.
cases = [("no_forward", None), ("golabi", None)]
for policy in ("original", "revised"):
    weights = sorted({*weight_grid, published_weights[policy]})
    cases += [(policy, weight) for weight in weights]

tuning_outcomes = {case: run_policy(tuning, *case) for case in cases}
evaluation_outcomes = {case: run_policy(evaluation, *case) for case in cases}

# %% [markdown]
# ## 11. Cross-validation: choosing k
#
# It would be unfair to pick k on the years that judge the policy. So each of Park's policies
# takes the k that was cheapest in the earlier window:
#
#     k* = the k of the grid with the lowest mean total cost in the tuning window
#
# Two weights tie if they place the same orders. Our reading then takes the smaller.


# %%
def cross_validate(policy):
    costs = {weight: tuning_outcomes[policy, weight].total_cost.mean() for weight in weight_grid}
    lowest = min(costs.values())
    rounding = 1e-12 * lowest
    cheapest = [weight for weight, cost in costs.items() if cost <= lowest + rounding]
    return min(cheapest) if config["tie_break"] == "smallest" else max(cheapest)


chosen_weights = {policy: cross_validate(policy) for policy in ("original", "revised")}
for policy, weight in chosen_weights.items():
    print(f"For {policy} we choose k = {weight:g} (published: {published_weights[policy]:g}).")

# %% [markdown]
# ## 12. Do the policies differ?
#
# From here on we use Park's published weights, not those of step 11, to compare with his numbers.
#
# Park tests each policy's total costs for normality with Shapiro and Wilk's W, which is near 1 for
# a normal sample. He then compares the four means, at his own k, by a one-way ANOVA:
#
#     F = mean square between the policies / mean square within them
#
# He reports W = 0.996, 0.996, 0.995 and 0.990, and F = 63.084. The replicates differ only in their
# demand, so a large F does not say that a policy would win on other prices.

# %%
published_cases = [("no_forward", None), ("golabi", None), *sorted(published_weights.items())]
samples = {case[0]: evaluation_outcomes[case].total_cost for case in published_cases}

normality = {policy: stats.shapiro(costs) for policy, costs in samples.items()}
anova = stats.f_oneway(*samples.values())

print("W =", ", ".join(f"{test.statistic:.3f}" for test in normality.values()))
print(f"F = {anova.statistic:.3f}")

# %% [markdown]
# ## 13. The points of Figure 7
#
# The figure shows two ratios of mean costs in the evaluation window:
#
#     cost ratio     = 100 · total cost / total cost of no_forward
#     purchase share = 100 · purchase cost / total cost
#
# It has the revised policy at every k, and the original one at the k that we chose in step 11.


# %%
def summarise(outcomes):
    baseline = outcomes["no_forward", None].total_cost.mean()
    rows = []
    for (policy, weight), outcome in outcomes.items():
        total_cost = outcome.total_cost.mean()
        cost_ratio = 100 * total_cost / baseline
        purchase_share = 100 * outcome.purchase_cost.mean() / total_cost
        rows.append((policy, weight, cost_ratio, purchase_share))
    return pd.DataFrame(rows, columns=["policy", "risk_weight", "cost_ratio", "purchase_share"])


summary = summarise(evaluation_outcomes)
is_original = summary["policy"] == "original"
is_chosen = summary["risk_weight"] == chosen_weights["original"]
points = summary[~is_original | is_chosen]
print(points.to_string(index=False, na_rep=""))

# %% [markdown]
# ## Does the run agree?
#
# The method is complete, and you can skip to the figure. The next two cells compare each step
# with the run's file, and stop at the first that differs. The run must take our reading of the
# paper, though its seed, windows, lags and weights may be any.

# %%
OUR_READING = {
    "fit": "in_sample",
    "constant": True,
    "method": "iterated",
    "covariance": "full",
    "holding_base": "study",
    "demand_draws": "shared",
    "engine": "fast",
    "golabi_nesting": "backward",
    "golabi_window": None,
}
settings = config | config["forecast"]
other_readings = [
    f"{key}: {json.dumps(value)}"
    for key, value in OUR_READING.items()
    if settings.get(key) != value
]
require(not other_readings, "; ".join(other_readings))


def compare(path, keys, columns, rows, tolerance=1e-7, whole_file=False):
    """Stop unless the run's file has each of our rows, and with `whole_file`, no others."""
    # Keys are matched as objects, so that text in place of a number is a difference, not a crash.
    as_objects = dict.fromkeys(keys, object)
    ours = pd.DataFrame(rows, columns=keys + columns).astype(as_objects)
    theirs = read_table(path, keys + columns).astype(as_objects)
    both = ours.merge(theirs, "outer" if whole_file else "left", keys, suffixes=("", " in the run"))

    run_values = both[[f"{column} in the run" for column in columns]]
    run_values = run_values.apply(pd.to_numeric, errors="coerce")
    agrees = np.isclose(both[columns], run_values, rtol=1e-7, atol=tolerance).all(axis=1)
    if both.empty or not agrees.all():
        print("If single files were made under another config, finish that run and try again.")
        sys.exit(f"DIFFERS  {path}, first in:\n{both[~agrees].head(3).to_string(index=False)}")
    print(f"agrees   {path}: {', '.join(columns)} ({run_values.size:,} compared)")


CASE = ["policy", "risk_weight"]
RATIOS = ["cost_ratio", "purchase_share"]
LEAD = ["window", "month", "lead"]
LEDGER = [*CASE, "replicate", "month"]


def compare_forecasts(window):
    folder = "results/wti/in_sample"
    rows = [(window.name, "constant", window.model.constant)]
    rows += [(window.name, f"lag_{lag}", slope) for lag, slope in enumerate(window.model.slopes, 1)]
    compare(f"{folder}/coefficients.csv", ["window", "term"], ["estimate"], rows)

    rows = [
        (window.name, window.months[i], ahead + 1, mean)
        for (i, ahead), mean in np.ndenumerate(window.forecasts)
    ]
    compare(f"{folder}/forecasts.csv", LEAD, ["mean"], rows)

    rows = [
        (window.name, month, row + 1, column + 1, covariance)
        for month in window.months
        for (row, column), covariance in np.ndenumerate(window.covariance)
    ]
    compare(f"{folder}/covariances.csv", [*LEAD, "other_lead"], ["covariance"], rows)


def compare_solutions(window):
    rows = []
    for i, month in enumerate(window.months):
        for lead in window.leads(i):
            index = waiting_index(window, i, lead)
            critical = critical_price(window, i, lead)
            rows.append((window.name, month, lead, holding_cost, index, critical))
    columns = ["holding_cost", "waiting_index", "critical_price"]
    compare("results/wti/in_sample/solutions.csv", LEAD, columns, rows)


def compare_outcomes(window, outcomes):
    folder = f"results/wti/{window.name}"
    rows = [
        (replicate + 1, window.months[i], demand)
        for (replicate, i), demand in np.ndenumerate(window.demands)
    ]
    compare(f"{folder}/demands.csv", ["replicate", "month"], ["demand"], rows)

    rows = [
        (*case, 1, month, order)
        for case, outcome in outcomes.items()
        for month, order in zip(window.months, outcome.orders[0], strict=True)
    ]
    compare(f"{folder}/ledger.csv", LEDGER, ["order"], rows, tolerance=1e-5)

    rows = [
        (*case, replicate, cost)
        for case, outcome in outcomes.items()
        for replicate, cost in enumerate(outcome.total_cost, 1)
    ]
    compare(f"{folder}/costs.csv", [*CASE, "replicate"], ["total_cost"], rows)
    compare(f"{folder}/summary.csv", CASE, RATIOS, summarise(outcomes))


def compare_printed_orders():
    rows = [
        ("revised", published_weights["revised"], 1, month, order)
        for month, order in zip(evaluation.months, printed_orders, strict=True)
    ]
    # An interior-point solver stops just short of the optimum.
    compare("results/wti/evaluation/ledger.csv", LEDGER, ["order"], rows, tolerance=1e-3)


def compare_weights():
    rows = [("published", *case) for case in published_weights.items()]
    rows += [("cross_validated", *case) for case in chosen_weights.items()]
    path = "results/wti/risk_weights.csv"
    compare(path, ["choice", "policy"], ["risk_weight"], rows, tolerance=0)


def compare_statistics():
    folder = "results/wti/statistics"
    rows = [("published", policy, *test) for policy, test in normality.items()]
    compare(f"{folder}/normality.csv", ["choice", "policy"], ["w", "p_value"], rows)
    rows = [("published", "one_way", anova.statistic)]
    compare(f"{folder}/anova.csv", ["choice", "test"], ["f"], rows)


def compare_points():
    path = "figures/fig07_wti_weight_costs.csv"
    if manifest.get("format", 1) < 3 and not (RUN / path).exists():
        print("This run is from before figures had tables; its Figure 7 came from summary.csv.")
    else:
        compare(path, CASE, RATIOS, points, whole_file=True)


# %%
compare("results/wti/prices.csv", ["month"], ["real"], real_prices.items())
for window, outcomes in [(tuning, tuning_outcomes), (evaluation, evaluation_outcomes)]:
    print(f"The {window.name} window:")
    compare_forecasts(window)
    compare_solutions(window)
    compare_outcomes(window, outcomes)
print("Figure 3 as printed, the choice of k, the tests and Figure 7:")
compare_printed_orders()
compare_weights()
compare_statistics()
compare_points()
print("Figure 7's points agree. `forwardbuy audit` checks the run's own picture of them.")

# %% [markdown]
# ## Figure 7
#
# On the left, a point below 100 is cheaper than buying as needed. With the default settings, some
# fear of risk lowers the revised policy's cost, and too much raises it. The right panel shows why:
# as k grows the buyer holds more stock, so more of the cost is storage.
#
# A notebook shows the figure below. The script saves it as a new file in the system's temporary
# folder, so that it needs no screen and changes nothing in the run.

# %%
if IS_SCRIPT:
    plt.switch_backend("agg")

revised = points[points["policy"] == "revised"]
others = points.set_index("policy")
weight_labels = [f"{weight:g}" for weight in revised["risk_weight"]]
places = range(len(revised))  # The grid spans many powers of ten, and starts at 0.

LINES = [
    ("no_forward", "No forward buying", "dimgrey", "-"),
    ("golabi", "Golabi", "orange", "--"),
    ("original", f"Original, k = {chosen_weights['original']:g}", "seagreen", "-."),
]
PANELS = {
    "cost_ratio": "Total cost (% of no forward buying)",
    "purchase_share": "Purchase cost (% of total cost)",
}

figure, panels = plt.subplots(1, 2, figsize=(10, 4.2), layout="constrained")
for panel, (column, axis_label) in zip(panels, PANELS.items(), strict=True):
    for policy, label, colour, style in LINES:
        panel.axhline(others.loc[policy, column], label=label, color=colour, linestyle=style)
    panel.plot(places, revised[column], marker="o", label="Revised")
    panel.set_xticks(places, weight_labels, fontsize="small")
    panel.set_xlabel("Risk weight k (grid points, evenly spaced)")
    panel.set_ylabel(axis_label)
figure.suptitle("Figure 7: the cost of crude oil, by risk weight")
figure.legend(handles=panels[0].lines, loc="outside lower center", ncols=4, frameon=False)

if IS_SCRIPT:
    with tempfile.NamedTemporaryFile(prefix="figure_7_", suffix=".png", delete=False) as picture:
        figure.savefig(picture, format="png", dpi=150)
    plt.close(figure)
    print(f"Figure 7 is drawn in {picture.name}")
