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
    WEIGHT_CHECKS,
    WEIGHTED_COLUMNS,
    WHOLE,
    WINDOW,
    Column,
    Grid,
    Table,
    one_of,
    ordered,
)

SOURCES = Table(
    "sources/sources.csv",
    keys=["series"],
    columns={
        "series": TEXT(order=ordered("deflator", "wti", "aluminium")),
        "origin": one_of("file", "download", "snapshot", "missing"),
        "route": TEXT.or_empty("An address or a file name"),
        "sha256": TEXT.or_empty("Of the file"),
        **dict.fromkeys(["first", "last"], MONTH.or_empty("The months that the file covers")),
        "fingerprint": TEXT.or_empty("Of the study span's values"),
        "notice": TEXT.or_empty("What to check or do"),
    },
)

SERIES = Table(
    "sources/<series>.csv",
    keys=["month"],
    columns=MONTH_COLUMN | {"price": NUMBER.or_empty("As read, in the provider's unit")},
    note="No rows if the series is missing.",
    may_be_empty=True,
)


PRICES = Table(
    "<commodity>/prices.csv",
    keys=["month"],
    columns=MONTH_COLUMN | dict.fromkeys(["nominal", "real"], AMOUNT("The price")),
    grids=[Grid(["month"])],
)


_SAMPLE = {
    "window": WINDOW,
    **dict.fromkeys(["sample_first", "sample_last"], MONTH("The bounds of what the fit saw")),
}
_LEADS = {"window": WINDOW, **MONTH_COLUMN, "lead": COUNTED("Months ahead")}
_SOLVED = PRICE_COLUMN | {"holding_cost": AMOUNT("h")}
_WAITING = {"waiting_index": UNBOUNDED.or_empty("S; empty past the window's end")}


def _lacks_index(table: pd.DataFrame) -> pd.Series:
    months_left = table.groupby(["window", "lead"]).cumcount(ascending=False)
    return table["waiting_index"].isna() & (table["lead"] <= months_left)


def _for_extra_policies(name: str, keys: list[str], columns: Mapping[str, Column]) -> Table:
    leads = [key for key in keys if key not in ("window", "month")]
    return Table(
        f"<commodity>/extra_policies/{name}.csv",
        keys=["policy", *keys],
        columns={**POLICY_COLUMN, **columns},
        grids=[Grid(["policy", ("window", "month"), *leads]), Grid(["month"], per=["window"])],
        may_be_empty=True,
    )


COEFFICIENTS = Table(
    "<commodity>/<fit>/coefficients.csv",
    keys=["window", "sample_first", "sample_last", "term"],
    columns={
        **_SAMPLE,
        "term": TERM,
        **dict.fromkeys(["estimate", "standard_error"], STATISTIC("Of the one-step model")),
    },
    grids=[
        Grid([("window", "sample_first", "sample_last"), "term"]),
        Grid(["sample_last"], per=["window"]),
        Grid(["window"]),
    ],
)

DIAGNOSTICS = Table(
    "<commodity>/<fit>/diagnostics.csv",
    keys=["window", "sample_first", "sample_last"],
    columns={
        **_SAMPLE,
        "observations": COUNTED("The number of residuals"),
        "residual_variance": AMOUNT("σ²", tolerance=SQUARED),
        "largest_root": AMOUNT("Below 1 if stationary"),
        "test_lags": WHOLE("The lags of the next two tests"),
        **dict.fromkeys(
            ["ljung_box_p", "ljung_box_squares_p"],
            P_VALUE("For autocorrelation; for changing volatility"),
        ),
        "jarque_bera_p": P_VALUE("For normality"),
        **dict.fromkeys(["skewness", "kurtosis"], STATISTIC("Of the residuals")),
    },
    grids=[Grid(["sample_last"], per=["window"]), Grid(["window"])],
)

FORECASTS = Table(
    "<commodity>/<fit>/forecasts.csv",
    keys=["window", "month", "lead"],
    columns={
        **_LEADS,
        **PRICE_COLUMN,
        "mean": NUMBER("The forecast's mean"),
        "deviation": AMOUNT("Its standard deviation"),
    },
    grids=[Grid(["month", "lead"], per=["window"]), Grid(["window", "lead"])],
)

COVARIANCES = Table(
    "<commodity>/<fit>/covariances.csv",
    keys=["window", "month", "lead", "other_lead"],
    columns=_LEADS | {"other_lead": _LEADS["lead"], "covariance": NUMBER("Σ", tolerance=SQUARED)},
    grids=[Grid(["month", "lead", "other_lead"], per=["window"]), Grid(["window", "lead"])],
)

SOLUTIONS = replace(
    FORECASTS,
    path="<commodity>/<fit>/solutions.csv",
    columns=_LEADS | _SOLVED | _WAITING | {"critical_price": NUMBER("Golabi's")},
    checks={"waiting_index is empty before the window's end": _lacks_index},
)

EXTRA_FORECASTS = _for_extra_policies("forecasts", FORECASTS.keys, FORECASTS.columns)

EXTRA_COVARIANCES = _for_extra_policies("covariances", COVARIANCES.keys, COVARIANCES.columns)

EXTRA_SOLUTIONS = _for_extra_policies(
    "solutions",
    FORECASTS.keys,
    {
        **_LEADS,
        "rule": TEXT("The built-in decision rule's name, or `own`"),
        **_SOLVED,
        "waiting_price": STATISTIC("What the policy reckons a unit costs if left to that month"),
        **_WAITING,
    },
)

EXTRA_LATER_SOLUTIONS = Table(
    "<commodity>/extra_policies/later_solutions.csv",
    keys=["policy", "month", "lead"],
    columns={name: kind for name, kind in EXTRA_SOLUTIONS.columns.items() if name != "window"},
    grids=[Grid(["policy", "month", "lead"])],
    note="The same for the months after the evaluation window, if there are 12 or more.",
    may_be_empty=True,
    added_in=4,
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
    keys=["replicate", "month"],
    columns=REPLICATE_COLUMN | MONTH_COLUMN | _DEMAND,
    grids=[Grid(["replicate", "month"])],
    note="Those of all policies, or under `demand_draws: independent`, of `no_forward` alone.",
)

POLICY_DEMANDS = Table(
    "<commodity>/<window>/policy_demands.csv",
    keys=["policy", "replicate", "month"],
    columns=POLICY_COLUMN | REPLICATE_COLUMN | MONTH_COLUMN | _DEMAND,
    grids=[Grid(["policy", "replicate", "month"])],
    note="Under `demand_draws: independent` only: those of each other policy.",
)

SUMMARY = Table(
    "<commodity>/<window>/summary.csv",
    keys=["policy", "risk_weight"],
    columns=SUMMARY_COLUMNS,
    checks=WEIGHT_CHECKS,
)

SAMPLE_SUMMARY = Table(
    "<commodity>/<window>/sample_summary.csv",
    keys=["policy", "risk_weight"],
    columns=SUMMARY_COLUMNS,
    checks=WEIGHT_CHECKS,
    note="Large runs only: `summary.csv` for the replicates in the CSV files.",
)

COSTS = Table(
    "<commodity>/<window>/costs.csv",
    keys=["policy", "risk_weight", "replicate"],
    columns={
        **WEIGHTED_COLUMNS,
        **REPLICATE_COLUMN,
        **dict.fromkeys(COST_NAMES, AMOUNT("Over the window")),
    },
    grids=[Grid([("policy", "risk_weight"), "replicate"])],
    checks=WEIGHT_CHECKS,
)

LEDGER = Table(
    "<commodity>/<window>/ledger.csv",
    keys=["policy", "risk_weight", "replicate", "month"],
    columns={
        **WEIGHTED_COLUMNS,
        **REPLICATE_COLUMN,
        **MONTH_COLUMN,
        **PRICE_COLUMN,
        **_DEMAND,
        **ORDER_COLUMN,
        "stock": QUANTITY("Closing stock"),
        **dict.fromkeys(COST_NAMES, AMOUNT("In that month")),
    },
    grids=[Grid([("policy", "risk_weight"), "replicate", "month"])],
    checks=WEIGHT_CHECKS,
)

DIFFERENCES = Table(
    "<commodity>/<window>/literal/differences.csv",
    keys=["policy", "risk_weight"],
    columns={
        **WEIGHTED_COLUMNS,
        **dict.fromkeys(
            ["order_difference", "relative_cost_difference"],
            GAP("The largest, from the fast engine"),
        ),
    },
    checks=WEIGHT_CHECKS,
    note="Literal engine only.",
)

PART_COSTS = _part_of(COSTS)

PART_LEDGER = _part_of(LEDGER)

PART_DIFFERENCES = _part_of(DIFFERENCES)


RISK_WEIGHTS = Table(
    "<commodity>/risk_weights.csv",
    keys=["choice", "policy"],
    columns=CHOICE_COLUMN | WEIGHTED_COLUMNS,
    grids=[Grid(["choice", "policy"])],
    checks=WEIGHT_CHECKS,
)

FITS = Table(
    "<commodity>/fits.csv",
    keys=["fit", "policy", "risk_weight"],
    columns={"fit": one_of("in_sample", "real_time")} | SUMMARY_COLUMNS,
    grids=[Grid(["fit", ("policy", "risk_weight")])],
    checks=WEIGHT_CHECKS,
    note="The evaluation window's `summary.csv` for each fit.",
)

REALLOCATION = Table(
    "<commodity>/reallocation.csv",
    keys=["fit", "first_change"],
    columns={
        "fit": one_of("in_sample", "real_time"),
        "first_change": one_of("weight", "reallocation")("Which of the two is made first"),
        **dict.fromkeys(["original_weight", "revised_weight"], AMOUNT("The policy's published k")),
        **dict.fromkeys(
            ["original_ratio", "revised_ratio"],
            AMOUNT("Its cost there, in per cent of `no_forward`'s"),
        ),
        **dict.fromkeys(
            ["weight_effect", "reallocation_effect"],
            DIFFERENCE("What the change of k adds to that; what reallocation adds"),
        ),
        "gap": DIFFERENCE("Their sum: revised less original"),
    },
    grids=[Grid(["fit", "first_change"])],
    note="In the evaluation window, with every policy on the same demands.",
)

TIMELINE = Table(
    "<commodity>/timeline.csv",
    keys=["fit", "policy", "risk_weight", "month"],
    columns={
        "fit": one_of("in_sample", "real_time"),
        **WEIGHTED_COLUMNS,
        **MONTH_COLUMN,
        **PRICE_COLUMN,
        "months_of_stock": AMOUNT("Mean closing stock, over mean demand"),
        "cumulative_saving": DIFFERENCE(
            "So far, with stock valued at `price`, in per cent of `no_forward`'s total cost"
        ),
    },
    grids=[Grid(["fit", ("policy", "risk_weight"), "month"])],
    checks=WEIGHT_CHECKS,
    note="The paper's policies at the published weights, all on the same demands.",
)


NORMALITY = Table(
    "<commodity>/statistics/normality.csv",
    keys=["choice", "policy"],
    columns={
        **CHOICE_COLUMN,
        **POLICY_COLUMN,
        "w": SHARE.or_empty("Shapiro-Wilk's W"),
        "p_value": P_VALUE,
    },
    grids=[Grid(["choice", "policy"])],
)

ANOVA = Table(
    "<commodity>/statistics/anova.csv",
    keys=["choice", "test"],
    columns={
        **CHOICE_COLUMN,
        "test": one_of("one_way", "repeated_measures")(needed=list),
        **dict.fromkeys(
            ["f", "df_policies", "df_error"], STATISTIC("F and its degrees of freedom")
        ),
        "p_value": P_VALUE,
        "partial_eta_squared": STATISTIC,
        "epsilon": STATISTIC("Greenhouse-Geisser's"),
    },
    grids=[Grid(["choice", "test"])],
    note="Of the paper's four policies. `repeated_measures` needs shared draws of demand.",
)

COMPARISONS = Table(
    "<commodity>/statistics/comparisons.csv",
    keys=["choice", "baseline", "policy"],
    columns={
        **CHOICE_COLUMN,
        **dict.fromkeys(["policy", "baseline"], POLICY_COLUMN["policy"]),
        **dict.fromkeys(
            ["difference", "difference_low", "difference_high"],
            DIFFERENCE("`policy` minus `baseline`, and its interval"),
        ),
        "difference_percent": DIFFERENCE("The same, in per cent of `baseline`'s cost"),
        **dict.fromkeys(
            ["effect_size", "effect_size_low", "effect_size_high"],
            STATISTIC("d_z, and its interval"),
        ),
        "t": STATISTIC("The paired t"),
        **dict.fromkeys(["p_value", "p_holm"], P_VALUE("Before and after Holm's correction")),
    },
    grids=[Grid(["choice", ("baseline", "policy")])],
    note="Paired tests; no rows under `demand_draws: independent`.",
    may_be_empty=True,
)
