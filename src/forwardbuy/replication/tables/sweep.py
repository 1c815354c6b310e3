"""The tables of a sweep. No manifest lists them."""

from forwardbuy.replication.tables.declaration import (
    COMMODITY_COLUMN,
    FLAG,
    SUMMARY_COLUMNS,
    SWEPT_COLUMN,
    TEXT,
    WEIGHT_CHECKS,
    WINDOW,
    Table,
)

SWEEP = Table(
    "sweep.csv",
    keys=[*SWEPT_COLUMN, "commodity", "window", "policy", "risk_weight"],
    columns=SWEPT_COLUMN | COMMODITY_COLUMN | {"window": WINDOW} | SUMMARY_COLUMNS,
    checks=WEIGHT_CHECKS,
    note="Both windows' `summary.csv`, for each combination and commodity that has prices.",
    added_in=3,
)

SWEEP_CELL = Table(
    "sweep-cells/<commodity>/<cell>.csv",
    keys=["window", "policy", "risk_weight"],
    columns={
        **COMMODITY_COLUMN,
        "cell": TEXT("A hash of the keys that the result depends on"),
        "window": WINDOW,
        **SUMMARY_COLUMNS,
        "is_fixed": FLAG("Whether this is the policy's fixed k, or it has none"),
    },
    checks=WEIGHT_CHECKS,
    note="One job's part of `sweep.csv`. It has no rows if the prices lack a month that it needs.",
    may_be_empty=True,
    added_in=3,
)
