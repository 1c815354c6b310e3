"""The tables of the checks on orders and balances."""

from forwardbuy.replication.tables.columns import AMOUNT, GAP, STATISTIC, TEXT, WHOLE, ordered
from forwardbuy.replication.tables.declaration import Table
from forwardbuy.replication.tables.shared_columns import (
    COMMODITY_COLUMN,
    MONTH_COLUMN,
    ORDER_COLUMN,
    REPLICATE_COLUMN,
    WEIGHTED_COLUMNS,
    by_weight,
)
from forwardbuy.replication.tables.tolerances import SOLVED

_CHECK_ORDER = ordered(
    "orders equal IM(i)",
    "orders equal OM(i)",
    "stock carries over",
    "no negative order or stock",
    "purchases equal demand",
)
_CHECK = {
    "check": TEXT("What must hold", order=_CHECK_ORDER),
    "cases": WHOLE("How many were checked"),
    "largest_difference": GAP("In units of demand, or as a share of cost"),
}

DECISIONS = by_weight(
    "<commodity>/audit/decisions.csv",
    "policy risk_weight replicate month",
    WEIGHTED_COLUMNS
    | REPLICATE_COLUMN
    | MONTH_COLUMN
    | ORDER_COLUMN
    | {
        "program": TEXT("The program that is solved again"),
        "program_order": STATISTIC("Its order", tolerance=SOLVED),
        "difference": GAP("Between the two orders"),
        "status": TEXT("CVXOPT's"),
    },
    note="A sample of the ledger's orders.",
)

BALANCES = Table("<commodity>/audit/balances.csv", "check", _CHECK)

AUDIT = Table(
    "audit.csv",
    "commodity check",
    COMMODITY_COLUMN | _CHECK | {"tolerance": AMOUNT("Above it, the run fails")},
    may_be_empty=True,
)
