"""The numbers that the paper's figures show. The catalogue takes every table declared here."""

from forwardbuy.replication.tables.declaration import (
    SUMMARY_COLUMNS,
    WEIGHT_CHECKS,
    WEIGHTED_COLUMNS,
    Table,
)

WEIGHT_COSTS = Table(
    "figures/<number>_<commodity>_weight_costs.csv",
    keys=["policy", "risk_weight"],
    columns={
        **WEIGHTED_COLUMNS,
        "cost_ratio": SUMMARY_COLUMNS["cost_ratio"],
        "purchase_share": SUMMARY_COLUMNS["purchase_share"],
    },
    checks=WEIGHT_CHECKS,
    note="Figures 7 and 12: `revised` at every k, and the others at their cross-validated k.",
    added_in=3,
)
