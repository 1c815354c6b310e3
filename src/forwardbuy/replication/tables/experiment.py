"""The tables of the paper's experiment, from the providers' series to the tests of cost."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from forwardbuy.replication.tables.declaration import (
    AMOUNT,
    CHOICE_COLUMN,
    COST_NAMES,
    COUNTED,
    DIFFERENCE,
    GAP,
    MONTH,
    MONTH_COLUMN,
    NUMBER,
    ORDER_COLUMN,
    P_VALUE,
    POLICY_COLUMN,
    PRICE_COLUMN,
    QUANTITY,
    REPLICATE_COLUMN,
    SHARE,
    SQUARED,
    STATISTIC,
    SUMMARY_COLUMNS,
    TERM,
    TEXT,
    UNBOUNDED,
    WEIGHTED_COLUMNS,
    WHOLE,
    WINDOW,
    Column,
    Table,
    by_weight,
    one_of,
    ordered,
)

SOURCES = Table(
    "sources/sources.csv",
    "series",
    {
        "series": TEXT("", order=ordered("deflator", "wti", "aluminium")),
        "origin": one_of("file", "download", "snapshot", "missing"),
        "route": TEXT.or_empty("An address or a file name"),
        "sha256": TEXT.or_empty("Of the file"),
        "first last": MONTH.or_empty("The months that the file covers"),
        "fingerprint": TEXT.or_empty("Of the study span's values"),
        "notice": TEXT.or_empty("What to check or do"),
    },
)

SERIES = Table(
    "sources/<series>.csv",
    "month",
    MONTH_COLUMN | {"price": NUMBER.or_empty("As read, in the provider's unit")},
    note="No rows if the series is missing.",
    may_be_empty=True,
)


PRICES = Table(
    "<commodity>/prices.csv",
    "month",
    MONTH_COLUMN | {"nominal real": AMOUNT("The price")},
    ["month"],
)


_SAMPLE = {"window": WINDOW, "sample_first sample_last": MONTH("The bounds of what the fit saw")}
_LEADS = {"window": WINDOW, **MONTH_COLUMN, "lead": COUNTED("Months ahead")}
_SOLVED = PRICE_COLUMN | {"holding_cost": AMOUNT("h")}
_WAITING = {"waiting_index": UNBOUNDED.or_empty("S; empty past the window's end")}


def _lacks_index(table: pd.DataFrame) -> pd.Series:
    months_left = table.groupby(["window", "lead"]).cumcount(ascending=False)
    return table["waiting_index"].isna() & (table["lead"] <= months_left)


def _for_extra_policies(name: str, keys: str, columns: Mapping[str, Column]) -> Table:
    leads = " × ".join(keys.split()[2:])
    grids = [f"policy × window+month × {leads}", "month per window"]
    path = f"<commodity>/extra_policies/{name}.csv"
    return Table(path, f"policy {keys}", {**POLICY_COLUMN, **columns}, grids, may_be_empty=True)


COEFFICIENTS = Table(
    "<commodity>/<fit>/coefficients.csv",
    "window sample_first sample_last term",
    _SAMPLE | {"term": TERM, "estimate standard_error": STATISTIC("Of the one-step model")},
    ["window+sample_first+sample_last × term", "sample_last per window", "window"],
)

DIAGNOSTICS = Table(
    "<commodity>/<fit>/diagnostics.csv",
    "window sample_first sample_last",
    _SAMPLE
    | {
        "observations": COUNTED("The number of residuals"),
        "residual_variance": AMOUNT("σ²", tolerance=SQUARED),
        "largest_root": AMOUNT("Below 1 if stationary"),
        "test_lags": WHOLE("The lags of the next two tests"),
        "ljung_box_p ljung_box_squares_p": P_VALUE("For autocorrelation; for changing volatility"),
        "jarque_bera_p": P_VALUE("For normality"),
        "skewness kurtosis": STATISTIC("Of the residuals"),
    },
    ["sample_last per window", "window"],
)

FORECASTS = Table(
    "<commodity>/<fit>/forecasts.csv",
    "window month lead",
    _LEADS
    | PRICE_COLUMN
    | {
        "mean": NUMBER("The forecast's mean"),
        "deviation": AMOUNT("Its standard deviation"),
    },
    ["month × lead per window", "window × lead"],
)

COVARIANCES = Table(
    "<commodity>/<fit>/covariances.csv",
    "window month lead other_lead",
    _LEADS | {"other_lead": _LEADS["lead"], "covariance": NUMBER("Σ", tolerance=SQUARED)},
    ["month × lead × other_lead per window", "window × lead"],
)

SOLUTIONS = replace(
    FORECASTS,
    path="<commodity>/<fit>/solutions.csv",
    columns=_LEADS | _SOLVED | _WAITING | {"critical_price": NUMBER("Golabi's")},
    rules={"waiting_index is empty before the window's end": _lacks_index},
)

EXTRA_FORECASTS = _for_extra_policies("forecasts", FORECASTS.keys, FORECASTS.columns)

EXTRA_COVARIANCES = _for_extra_policies("covariances", COVARIANCES.keys, COVARIANCES.columns)

EXTRA_SOLUTIONS = _for_extra_policies(
    "solutions",
    FORECASTS.keys,
    _LEADS
    | {"rule": TEXT("The built-in rule's name, or `own`")}
    | _SOLVED
    | {"waiting_price": STATISTIC("What the rule reckons a unit costs if left to that month")}
    | _WAITING,
)


_DEMAND = {"demand": AMOUNT("That month's demand")}


def _part_of(table: Table) -> Table:
    name = table.path.rpartition("/")[2]
    return replace(
        table,
        path=f"<commodity>/<window>/literal/k<weight>_{name}",
        note=f"Literal engine only: one weight's part of `{name}`.",
    )


DEMANDS = Table(
    "<commodity>/<window>/demands.csv",
    "replicate month",
    REPLICATE_COLUMN | MONTH_COLUMN | _DEMAND,
    ["replicate × month"],
    "Those of all policies, or under `demand_draws: independent`, of `no_forward` alone.",
)

POLICY_DEMANDS = Table(
    "<commodity>/<window>/policy_demands.csv",
    "policy replicate month",
    POLICY_COLUMN | REPLICATE_COLUMN | MONTH_COLUMN | _DEMAND,
    ["policy × replicate × month"],
    "Under `demand_draws: independent` only: those of each other policy.",
)

SUMMARY = by_weight("<commodity>/<window>/summary.csv", "policy risk_weight", SUMMARY_COLUMNS)

SAMPLE_SUMMARY = by_weight(
    "<commodity>/<window>/sample_summary.csv",
    "policy risk_weight",
    SUMMARY_COLUMNS,
    note="Large runs only: `summary.csv` for the replicates in the CSV files.",
)

COSTS = by_weight(
    "<commodity>/<window>/costs.csv",
    "policy risk_weight replicate",
    WEIGHTED_COLUMNS | REPLICATE_COLUMN | {COST_NAMES: AMOUNT("Over the window")},
    "policy+risk_weight × replicate",
)

LEDGER = by_weight(
    "<commodity>/<window>/ledger.csv",
    "policy risk_weight replicate month",
    WEIGHTED_COLUMNS
    | REPLICATE_COLUMN
    | MONTH_COLUMN
    | PRICE_COLUMN
    | _DEMAND
    | ORDER_COLUMN
    | {"stock": QUANTITY("Closing stock"), COST_NAMES: AMOUNT("In that month")},
    "policy+risk_weight × replicate × month",
)

DIFFERENCES = by_weight(
    "<commodity>/<window>/literal/differences.csv",
    "policy risk_weight",
    WEIGHTED_COLUMNS
    | {"order_difference relative_cost_difference": GAP("The largest, from the fast engine")},
    note="Literal engine only.",
)

PART_COSTS = _part_of(COSTS)

PART_LEDGER = _part_of(LEDGER)

PART_DIFFERENCES = _part_of(DIFFERENCES)


RISK_WEIGHTS = by_weight(
    "<commodity>/risk_weights.csv",
    "choice policy",
    CHOICE_COLUMN | WEIGHTED_COLUMNS,
    "choice × policy",
)

FITS = by_weight(
    "<commodity>/fits.csv",
    "fit policy risk_weight",
    {"fit": one_of("in_sample", "real_time")} | SUMMARY_COLUMNS,
    "fit × policy+risk_weight",
    note="The evaluation window's `summary.csv` for each fit.",
)

REALLOCATION = Table(
    "<commodity>/reallocation.csv",
    "fit first_change",
    {
        "fit": one_of("in_sample", "real_time"),
        "first_change": one_of("weight", "reallocation")("Which of the two is made first"),
        "original_weight revised_weight": AMOUNT("The policy's published k"),
        "original_ratio revised_ratio": AMOUNT("Its cost there, in per cent of `no_forward`'s"),
        "weight_effect reallocation_effect": DIFFERENCE(
            "What the change of k adds to that; what reallocation adds"
        ),
        "gap": DIFFERENCE("Their sum: revised less original"),
    },
    ["fit × first_change"],
    "In the evaluation window, with every policy on the same demands.",
)

TIMELINE = by_weight(
    "<commodity>/timeline.csv",
    "fit policy risk_weight month",
    {"fit": one_of("in_sample", "real_time")}
    | WEIGHTED_COLUMNS
    | MONTH_COLUMN
    | PRICE_COLUMN
    | {
        "months_of_stock": AMOUNT("Mean closing stock, over mean demand"),
        "cumulative_saving": DIFFERENCE(
            "So far, with stock valued at `price`, in per cent of `no_forward`'s total cost"
        ),
    },
    "fit × policy+risk_weight × month",
    note="The paper's policies at the published weights, all on the same demands.",
)


NORMALITY = Table(
    "<commodity>/statistics/normality.csv",
    "choice policy",
    CHOICE_COLUMN | POLICY_COLUMN | {"w": SHARE.or_empty("Shapiro-Wilk's W"), "p_value": P_VALUE},
    ["choice × policy"],
)

ANOVA = Table(
    "<commodity>/statistics/anova.csv",
    "choice test",
    CHOICE_COLUMN
    | {
        "test": one_of("one_way", "repeated_measures")("", run=list),
        "f df_policies df_error": STATISTIC("F and its degrees of freedom"),
        "p_value": P_VALUE,
        "partial_eta_squared": STATISTIC,
        "epsilon": STATISTIC("Greenhouse-Geisser's"),
    },
    ["choice × test"],
    "Of the paper's four policies. `repeated_measures` needs shared draws of demand.",
)

COMPARISONS = Table(
    "<commodity>/statistics/comparisons.csv",
    "choice baseline policy",
    CHOICE_COLUMN
    | {
        "policy baseline": POLICY_COLUMN["policy"],
        "difference difference_low difference_high": DIFFERENCE(
            "`policy` minus `baseline`, and its interval"
        ),
        "difference_percent": DIFFERENCE("The same, in per cent of `baseline`'s cost"),
        "effect_size effect_size_low effect_size_high": STATISTIC("d_z, and its interval"),
        "t": STATISTIC("The paired t"),
        "p_value p_holm": P_VALUE("Before and after Holm's correction"),
    },
    ["choice × baseline+policy"],
    "Paired tests; no rows under `demand_draws: independent`.",
    may_be_empty=True,
)
