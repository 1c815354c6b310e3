"""The tables of the studies of price risk, skill and myopia."""

from forwardbuy.replication.tables.columns import AMOUNT, DIFFERENCE, NUMBER, SHARE, TEXT
from forwardbuy.replication.tables.declaration import Table
from forwardbuy.replication.tables.shared_columns import (
    POLICY_COLUMN,
    RATIO_COLUMN,
    WEIGHTED_COLUMNS,
    by_weight,
)

PRICE_RISK = by_weight(
    "studies/price_risk/<commodity>.csv",
    "policy risk_weight",
    WEIGHTED_COLUMNS
    | {
        "cost_ratio budget_gap": NUMBER("On actual prices, in per cent"),
        "path_cost spread tail": NUMBER("On resampled paths: mean cost, and two measures of risk"),
        "difference_margin": AMOUNT.or_empty(
            "For `revised`: the 95% margin of its path cost less original's"
        ),
        "gain_at_equal_spread": DIFFERENCE.or_empty("For `revised`: its gain over original"),
    },
)

SKILL = Table(
    "studies/skill/<commodity>.csv",
    "correlation forecaster policy",
    {
        "forecaster": TEXT,
        **POLICY_COLUMN,
        "correlation": SHARE("Of the forecast with the truth"),
        "cost_ratio low high": NUMBER("The mean cost ratio, and its central 90%"),
        "break_even reliable": SHARE(
            "The correlations from which the mean and `high` are at most 100"
        ),
    },
    ["correlation × forecaster × policy"],
)

MYOPIA = Table(
    "studies/myopia/<commodity>.csv",
    "policy",
    POLICY_COLUMN
    | RATIO_COLUMN
    | {"excess excess_margin": DIFFERENCE("Over `optimal`, and its 95% margin")},
)
