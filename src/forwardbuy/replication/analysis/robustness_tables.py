"""The tables of what the result depends on: the holding cost, and the months that it covers."""

from forwardbuy.replication.tables.columns import AMOUNT, one_of
from forwardbuy.replication.tables.declaration import Table
from forwardbuy.replication.tables.shared_columns import (
    INTERVAL_COLUMNS,
    POLICY_COLUMN,
    RATIO_COLUMN,
)

HOLDING_BASES = ("study", "tuning", "evaluation")

_CASE_COLUMNS = {
    "fit": one_of("in_sample", "real_time"),
    "holding_base": one_of(*HOLDING_BASES)("The span whose mean real price is behind h"),
}

HOLDING = Table(
    "<commodity>/holding.csv",
    "fit holding_base holding_rate",
    _CASE_COLUMNS | {"holding_rate": AMOUNT("A year's h, over that mean price")} | RATIO_COLUMN,
    ["fit × holding_base × holding_rate"],
    "`revised` at the published k, in the evaluation window and on the demands of `fits.csv`.",
)

BREAK_EVEN = Table(
    "<commodity>/break_even.csv",
    "fit holding_base",
    _CASE_COLUMNS
    | {
        "mean_price": AMOUNT("That mean real price"),
        "break_even_rate": AMOUNT.or_empty(
            "The lowest rate at which the cost ratio rises to 100; empty if it does not"
        ),
    },
    ["fit × holding_base"],
    "Interpolated linearly between the rates of `holding.csv`, and never beyond them.",
)

AFTER_PUBLICATION = Table(
    "<commodity>/after_publication.csv",
    "policy",
    POLICY_COLUMN | {"risk_weight": AMOUNT("The published k")} | INTERVAL_COLUMNS,
    note=(
        "`original` and `revised` in real time after the evaluation window, with the study's h and "
        "a fixed demand. Under 36 months there is no interval, and under 12 there are no rows."
    ),
    may_be_empty=True,
)
