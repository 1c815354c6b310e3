"""The tables of fitted models, forecasts and solutions."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from forwardbuy.replication.tables.columns import (
    AMOUNT,
    COUNTED,
    MONTH,
    NUMBER,
    P_VALUE,
    STATISTIC,
    TERM,
    TEXT,
    UNBOUNDED,
    WHOLE,
    Column,
)
from forwardbuy.replication.tables.declaration import WINDOW, Table
from forwardbuy.replication.tables.shared_columns import MONTH_COLUMN, POLICY_COLUMN, PRICE_COLUMN
from forwardbuy.replication.tables.tolerances import SQUARED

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
