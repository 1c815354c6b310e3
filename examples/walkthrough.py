"""Park (2013) in one sitting: from a finished run's price quotes to the points of Figure 7.

It uses none of forwardbuy's code. Each step is compared with the run's file, and the first to
differ stops it with status 1. "Our reading" marks what the paper leaves open (docs/model.md).
Run `python examples/walkthrough.py [DIR]`, or open it as a notebook and set `RUN`.
"""

# %%
import argparse
import json
import sys
import zlib
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
from cvxopt import matrix, solvers
from scipy import linalg, optimize, stats

is_script = Path(sys.argv[0]).name == Path(globals().get("__file__", "walkthrough.py")).name
parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("DIR", nargs="?", default=".." if Path.cwd().name == "examples" else ".")
RUN = Path(parser.parse_args(sys.argv[1:] if is_script else []).DIR)  # A kernel has its own argv.


def read(path, columns):
    try:
        return pd.read_csv(RUN / path)[columns]
    except (OSError, ValueError, KeyError) as error:
        sys.exit(f"Cannot read {RUN / path}: {error}. Run the workflow again.")


def check(path, keys, columns, rows, tolerance=1e-7, how="left"):
    """Stop unless the run's file has each of our rows. With how="outer" it may have no others."""
    ours = pd.DataFrame(rows, columns=keys + columns)
    any_type = dict.fromkeys(keys, object)
    theirs = read(path, keys + columns).astype(any_type)
    both = ours.astype(any_type).merge(theirs, how, keys, suffixes=("", " in the run"))
    run = both[[f"{name} in the run" for name in columns]].apply(pd.to_numeric, errors="coerce")
    agrees = np.isclose(both[columns], run, rtol=1e-7, atol=tolerance).all(axis=1)
    if both.empty or not agrees.all():
        print("If single files were made under another config, finish that run and try again.")
        sys.exit(f"DIFFERS  {path}, first in:\n{both[~agrees].head(3).to_string(index=False)}")
    print(f"agrees   {path}: {', '.join(columns)} ({run.size:,} compared)")


# %% The run's config. Seeds, windows, lags and weights may vary, but not our reading of the paper.
try:
    manifest = json.loads((RUN / "results/manifest.json").read_bytes())
    config = manifest["config"]
    settings, wti = config | config["forecast"], config["commodities"].get("wti")
    low, high, replicates = config["demand"]["low"], config["demand"]["high"], config["replicates"]
    priced = [row["series"] for row in manifest["inputs"] if row["origin"] != "missing"]
except (OSError, ValueError, KeyError, TypeError):
    sys.exit(f"No finished run in {RUN.resolve()}: results/manifest.json is missing or damaged. "
             "Run `make`, or name a run's folder.")  # fmt: skip
COVERED = {"fit": "in_sample", "constant": True, "method": "iterated", "covariance": "full"}
COVERED |= {"holding_base": "study", "demand_draws": "shared", "engine": "fast"}
COVERED |= {"golabi_nesting": "backward", "golabi_window": None}
needs = {f"{key}: {json.dumps(to)}": settings.get(key) == to for key, to in COVERED.items()}
needs["prices of wti"] = "wti" in priced
needs["a demand that varies"] = low < high
needs["4 to 5,000 replicates, in CSV"] = 4 <= replicates <= min(5000, config["csv_replicates"])
if unmet := [need for need, is_met in needs.items() if not is_met]:
    sys.exit(f"This run's config is not covered: the walkthrough needs {'; '.join(unmet)}. "
             "Nothing was compared. `forwardbuy audit` checks any run.")  # fmt: skip
n, lags, published = config["horizon"], settings["lags"], config["published_risk_weights"]
first, last = wti["windows"]["evaluation"]


# %% Section 4.1 and Figure 4: real prices, and the holding cost h, 10% a year of their mean.
def source(name):
    table = read(f"results/sources/{name}.csv", ["month", "price"])
    prices = table.drop_duplicates("month", keep=False).set_index("month").price
    return pd.to_numeric(prices, errors="coerce")  # A doubtful month is a gap, which `check` shows.


quotes, index = source("wti"), source("deflator")
real = wti["scale"] * quotes * index.get(config["deflator"]["base_month"], np.nan) / index
real = real.reindex(pd.period_range(wti["windows"]["study_start"], last, freq="M").astype(str))
check("results/wti/prices.csv", ["month"], ["real"], real.items())
h = config["holding_rate"] * real.mean() / 12
months, p = real[first:].index, real[first:].to_numpy()
N = len(months)

# %% Section 4.1: AR(6), by least squares. Our reading fits it on the very months to be tested.
lagged = np.column_stack([np.ones(len(real)), *(real.shift(lag) for lag in range(1, lags + 1))])
beta = np.linalg.lstsq(lagged[lags:], real.iloc[lags:])[0]
variance = np.mean((real.iloc[lags:] - lagged[lags:] @ beta) ** 2)
terms = ["constant", *(f"lag_{lag}" for lag in range(1, lags + 1))]
rows = [("evaluation", term, estimate) for term, estimate in zip(terms, beta, strict=True)]
check("results/wti/in_sample/coefficients.csv", ["window", "term"], ["estimate"], rows)


# %% The means p̄ of equation (3), and the covariance Σ of equation (4), 1 to n months ahead.
def iterate(past, constant):
    path = list(past)
    for _ in range(n):
        path.append(constant + beta[1:] @ path[: -lags - 1 : -1])
    return np.array(path[-n:])


mean = np.array([iterate(real[:month], beta[0]) for month in months])
response = [1, *iterate([0] * lags + [1], 0)[:-1]]  # Of later prices, to one month's shock.
shocks = np.tril(linalg.toeplitz(response))
Sigma = variance * shocks @ shocks.T
AHEAD = ["window", "month", "lead"]  # Below, `a` counts the months ahead from 0: j = i + 1 + a.
rows = [("evaluation", months[i], a + 1, mean[i, a]) for i, a in np.ndindex(N, n)]
check("results/wti/in_sample/forecasts.csv", AHEAD, ["mean"], rows)
rows = [("evaluation", months[i], a + 1, b + 1, Sigma[a, b]) for i, a, b in np.ndindex(N, n, n)]
check("results/wti/in_sample/covariances.csv", [*AHEAD, "other_lead"], ["covariance"], rows)

# %% Section 4.1: uniform demands D, a row for each replicate, drawn again from the run's seed.
generator = np.random.default_rng([config["seed"], zlib.crc32(b"wti/evaluation")])
D = generator.uniform(low, high, (replicates, N))
rows = [(r + 1, months[i], D[r, i]) for r, i in np.ndindex(D.shape)]
check("results/wti/evaluation/demands.csv", ["replicate", "month"], ["demand"], rows)


# %% SM(i,j) as printed, and Figure 3's order, equation (7), for the first replicate.
def risk_weight(k):
    return k / ((low + high) / 2) ** 2  # λ = k / D̄²


def solve_sm(i, a, demand, k):
    """Minimise E + λ·Var + (p_i + η)·z over x_i..x_j, z ≥ 0 that sum to D_j. Return x_i + z."""
    eta = h * np.arange(a + 1, -1, -1)
    cost = np.append(np.append(p[i], mean[i, : a + 1]) + eta, p[i] + eta[0])  # Equation (3)
    risk = np.pad(2 * risk_weight(k) * Sigma[: a + 1, : a + 1], 1)  # Equation (4)
    program = risk, cost, -np.eye(a + 3), np.zeros(a + 3), np.ones((1, a + 3)), np.array([demand])
    options = {"show_progress": False, "abstol": 1e-10, "reltol": 1e-13}
    plan = solvers.qp(*map(matrix, program), options=options)["x"]
    return plan[0] + plan[-1]


LEDGER = "results/wti/evaluation/ledger.csv", ["policy", "risk_weight", "replicate", "month"]
leads = [range(min(n, N - 1 - i)) for i in range(N)]  # The horizon shrinks at the window's end.
stock, printed = 0, []
for i in range(N):
    held = sum(solve_sm(i, a, D[0, i + 1 + a], published["revised"]) for a in leads[i])
    printed.append(max(0, D[0, i] + held - stock))
    stock += printed[i] - D[0, i]
rows = [("revised", published["revised"], 1, months[i], printed[i]) for i in range(N)]
check(*LEDGER, ["order"], rows, tolerance=1e-3)  # An interior-point solver stops just short.


# %% One QP serves every demand and λ, in IM(i,j) too. Put x_i + z = D_j − Σx_t and x_t = y_t / λ:
# what remains is to minimise yᵀΣy − gᵀy over y ≥ 0, where g_t is the expected gain from waiting
# until t. So S / λ is left for later, with S = Σy_t, and max(0, D_j − S / λ) is held now.
def waiting_index(i, a):
    gain = p[i] + h * np.arange(1, a + 2) - mean[i, : a + 1]
    root = np.linalg.cholesky(Sigma[: a + 1, : a + 1])  # As least squares, it is solved exactly.
    return optimize.nnls(root.T, np.linalg.solve(root, gain / 2))[0].sum()


# Our reading of Golabi's policy, for which the paper has no formula: cover month j if p_i ≤ A_i,
# where A_{j-1} = p̄_j − h and A_t = E[min(P_{t+1}, A_{t+1})] − h, with P normal.
def critical_price(i, a):
    critical = mean[i, a] - h
    for t in reversed(range(a)):
        deviation = np.sqrt(Sigma[t, t])
        z = (critical - mean[i, t]) / deviation
        critical -= deviation * (z * stats.norm.cdf(z) + stats.norm.pdf(z)) + h
    return critical


S = {(i, a): waiting_index(i, a) for i in range(N) for a in leads[i]}
A = {(i, a): critical_price(i, a) for i, a in S}
rows = [("evaluation", months[i], a + 1, h, S[i, a], A[i, a]) for i, a in S]
columns = ["holding_cost", "waiting_index", "critical_price"]
check("results/wti/in_sample/solutions.csv", AHEAD, columns, rows)


# %% Figure 2's monthly loop, for all replicates at once, with the orders of Figures 1 and 3.
def left_for_later(policy, k, i, a):
    if policy == "no_forward":
        return np.inf
    if policy == "golabi":
        return 0 if p[i] <= A[i, a] else np.inf
    if k == 0:
        return np.inf if S[i, a] > 0 else 0
    return S[i, a] / risk_weight(k)


def simulate(policy, k):
    """Return the orders Q, by replicate and month."""
    Q, q, stock = np.zeros_like(D), np.zeros_like(D), 0
    for i in range(N):
        for a in leads[i]:
            j = i + 1 + a
            held = np.maximum(0, D[:, j] - left_for_later(policy, k, i, a))
            # The revision allocates all stock afresh. Otherwise q_j stays reserved for month j.
            q[:, j] = held if policy == "revised" else np.maximum(q[:, j], held)
        Q[:, i] = np.maximum(0, D[:, i] + q[:, i + 1 :].sum(axis=1) - stock)
        stock = stock + Q[:, i] - D[:, i]
    return Q


FOUR = [("no_forward", None), ("golabi", None), *sorted(published.items())]
points = list(dict.fromkeys([*FOUR, *product(published, config["risk_weights"])]))
orders = {point: simulate(*point) for point in points}
gap = np.abs(orders[FOUR[-1]][0] - printed).max()
print(f"The one QP's orders are within {gap:.1g} units of those from SM(i,j) as printed.")
rows = [(*point, 1, months[i], Q[0, i]) for point, Q in orders.items() for i in range(N)]
check(*LEDGER, ["order"], rows, tolerance=1e-5)

# %% Each month costs p_i·Q_i + h·I_i, as in equation (1). Figure 7 shows two ratios of the means.
purchases = {point: Q @ p for point, Q in orders.items()}
total = {point: Q @ p + h * (Q - D).cumsum(axis=1).sum(axis=1) for point, Q in orders.items()}
POINT, RATIOS = ["policy", "risk_weight"], ["cost_ratio", "purchase_share"]
rows = [(*point, r + 1, total[point][r]) for point in points for r in range(replicates)]
check("results/wti/evaluation/costs.csv", [*POINT, "replicate"], ["total_cost"], rows)
rows = []
for point in points:
    cost, baseline = total[point].mean(), total["no_forward", None].mean()
    rows.append((*point, 100 * cost / baseline, 100 * purchases[point].mean() / cost))
check("results/wti/evaluation/summary.csv", POINT, RATIOS, rows)
# It shows the original policy at one k, chosen on earlier years. We take that choice from the run.
chosen = read("results/wti/risk_weights.csv", ["choice", *POINT])
chosen = chosen.query("choice == 'cross_validated' and policy == 'original'").risk_weight.tolist()
rows = [(policy, k, *ratios) for policy, k, *ratios in rows if policy != "original" or k in chosen]
figure_7 = pd.DataFrame(rows, columns=POINT + RATIOS).sort_values(POINT)
print(figure_7.to_string(index=False, na_rep=""))
FIGURE = "figures/fig07_wti_weight_costs.csv"
if manifest.get("format", 1) >= 3 or (RUN / FIGURE).exists():
    check(FIGURE, POINT, RATIOS, rows, how="outer")
else:
    print("This run is from before figures had tables; its Figure 7 was drawn from summary.csv.")

# %% Section 4.1: Shapiro-Wilk's W (Park has 0.996, 0.996, 0.995, 0.990) and the ANOVA (F = 63.084).
rows = [("published", policy, *stats.shapiro(total[policy, k])) for policy, k in FOUR]
check("results/wti/statistics/normality.csv", ["choice", "policy"], ["w", "p_value"], rows)
F = stats.f_oneway(*(total[point] for point in FOUR)).statistic
check("results/wti/statistics/anova.csv", ["choice", "test"], ["f"], [("published", "one_way", F)])
print("W =", ", ".join(f"{w:.3f}" for _, _, w, _ in rows), f"and F = {F:.3f}.")
print("Figure 7's points agree. `forwardbuy audit` checks its picture, and Park's marks on it.")
