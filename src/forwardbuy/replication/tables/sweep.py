"""The tables of a sweep. No manifest lists them."""

from forwardbuy.replication.tables.declaration import (
    COMMODITY_COLUMN,
    FLAG,
    SPLIT_COLUMNS,
    STATISTIC,
    SUMMARY_COLUMNS,
    SWEPT_COLUMN,
    TEXT,
    TIMING_INTERVAL_COLUMNS,
    WEIGHT_CHECKS,
    WINDOW,
    Table,
)

_RESULT_COLUMNS = {
    **SUMMARY_COLUMNS,
    **dict.fromkeys(
        ["low", "high"],
        STATISTIC("The 95% interval of `cost_ratio`, as in `history.csv`", added_in=4),
    ),
    **SPLIT_COLUMNS,
    **TIMING_INTERVAL_COLUMNS,
}

SWEEP = Table(
    "sweep.csv",
    keys=[*SWEPT_COLUMN, "commodity", "window", "policy", "risk_weight"],
    columns=SWEPT_COLUMN | COMMODITY_COLUMN | {"window": WINDOW} | _RESULT_COLUMNS,
    checks=WEIGHT_CHECKS,
    note="Both windows' `summary.csv`, for each combination and commodity that has prices. "
    "Intervals are empty under 36 months, and for the paper's policies where the forecast was "
    "fitted on the window itself.",
    added_in=3,
)

SWEEP_CELL = Table(
    "sweep-cells/<commodity>/<cell>.csv",
    keys=["window", "policy", "risk_weight"],
    columns={
        **COMMODITY_COLUMN,
        "cell": TEXT("A hash of the keys that the result depends on"),
        "window": WINDOW,
        **_RESULT_COLUMNS,
        "is_fixed": FLAG("Whether this is the policy's fixed k, or it has none"),
    },
    checks=WEIGHT_CHECKS,
    note="One job's part of `sweep.csv`. It has no rows if the prices lack a month that it needs.",
    may_be_empty=True,
    added_in=3,
)
