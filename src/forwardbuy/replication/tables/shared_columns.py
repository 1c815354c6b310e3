"""The columns that tables of several modules have."""

from forwardbuy.replication.tables.columns import (
    AMOUNT,
    COUNTED,
    MONTH,
    NUMBER,
    QUANTITY,
    STATISTIC,
    TEXT,
    Column,
    one_of,
    policy_order,
)
from forwardbuy.replication.tables.declaration import Table, commodity_order

COMMODITY_COLUMN = {"commodity": TEXT("Its name in the config", order=commodity_order)}
MONTH_COLUMN = {"month": MONTH}
POLICY_COLUMN = {"policy": TEXT("", order=policy_order)}
WEIGHTED_COLUMNS = POLICY_COLUMN | {
    "risk_weight": AMOUNT.or_empty("k; empty for a policy without one")
}
CHOICE_COLUMN = {"choice": one_of("published", "cross_validated")("How k was chosen")}
REPLICATE_COLUMN = {"replicate": COUNTED("The demand path")}
PRICE_COLUMN = {"price": AMOUNT("That month's price")}
ORDER_COLUMN = {"order": QUANTITY("What is bought in that month")}
COST_NAMES = "purchase_cost holding_cost total_cost"
SUMMARY_COLUMNS = WEIGHTED_COLUMNS | {
    COST_NAMES: AMOUNT("Means over the replicates"),
    "variance": AMOUNT("Of total cost"),
    "cost_ratio": AMOUNT("Total cost, in per cent of `no_forward`'s"),
    "purchase_share": AMOUNT("Purchase cost, in per cent of total cost"),
    "variation": AMOUNT("Total cost's coefficient of variation, in per cent"),
}
RATIO_COLUMN = {"cost_ratio": NUMBER("Cost, in per cent of buying as needed")}
INTERVAL_COLUMNS = RATIO_COLUMN | {
    "low high": STATISTIC("Its 95% interval"),
    "first last": MONTH("The months that it covers"),
}


def by_weight(
    path: str, keys: str, columns: dict[str, Column], *grids: str, note: str = ""
) -> Table:
    """Declare a table in which the paper's policies have a k if, and only if, they take one."""
    rules = {
        "this policy takes no risk_weight": lambda table: (
            table["policy"].isin(["no_forward", "golabi"]) & table["risk_weight"].notna()
        ),
        "this policy needs a risk_weight": lambda table: (
            table["policy"].isin(["original", "revised"]) & table["risk_weight"].isna()
        ),
    }
    return Table(path, keys, columns, grids, note, rules=rules)
