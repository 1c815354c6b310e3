"""The tables of the chosen risk weights, and of the policies at those weights."""

from forwardbuy.replication.tables.columns import AMOUNT, DIFFERENCE, one_of
from forwardbuy.replication.tables.declaration import Table
from forwardbuy.replication.tables.shared_columns import (
    CHOICE_COLUMN,
    MONTH_COLUMN,
    PRICE_COLUMN,
    SUMMARY_COLUMNS,
    WEIGHTED_COLUMNS,
    by_weight,
)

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
