"""The tables of a window's demands, orders and costs."""

from dataclasses import replace

from forwardbuy.replication.tables.columns import AMOUNT, GAP, QUANTITY
from forwardbuy.replication.tables.declaration import Table
from forwardbuy.replication.tables.shared_columns import (
    COST_NAMES,
    MONTH_COLUMN,
    ORDER_COLUMN,
    POLICY_COLUMN,
    PRICE_COLUMN,
    REPLICATE_COLUMN,
    SUMMARY_COLUMNS,
    WEIGHTED_COLUMNS,
    by_weight,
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
