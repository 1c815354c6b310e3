"""The tables of back-tests under each way of pricing an order."""

from forwardbuy.replication.tables.columns import AMOUNT, COUNTED, NUMBER, TEXT, WHOLE, one_of
from forwardbuy.replication.tables.declaration import Table
from forwardbuy.replication.tables.shared_columns import INTERVAL_COLUMNS, POLICY_COLUMN

PRICINGS = Table(
    "studies/pricings.csv",
    "pricing span order_day limit multiple policy",
    {
        "pricing": one_of("average", "spot", "previous-month"),
        "span": one_of("whole", "design", "later"),
        "order_day": COUNTED("It plays no part under `average`"),
        "limit": one_of("none", "maximum_order", "storage_limit"),
        "multiple": AMOUNT.or_empty("The limit, in months of demand"),
    }
    | POLICY_COLUMN
    | INTERVAL_COLUMNS
    | {"worst_year": WHOLE("The dearest calendar year"), "worst_ratio": NUMBER("Its ratio")},
    note="Back-tests on WTI's nominal quotes. Without the daily file it has no rows.",
    may_be_empty=True,
)

PRICING_COVERAGE = Table(
    "studies/pricing_coverage.csv",
    "pricing lead",
    {
        "pricing": TEXT,
        "lead": COUNTED("Months ahead"),
        "cases": COUNTED("The forecasts scored"),
        "coverage": AMOUNT("Per cent of prices paid within `recommended`'s 90% interval"),
    },
    ["pricing × lead"],
    may_be_empty=True,
)
