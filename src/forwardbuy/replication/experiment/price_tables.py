"""The table of a commodity's prices."""

from forwardbuy.replication.tables.columns import AMOUNT
from forwardbuy.replication.tables.declaration import Table
from forwardbuy.replication.tables.shared_columns import MONTH_COLUMN

PRICES = Table(
    "<commodity>/prices.csv",
    "month",
    MONTH_COLUMN | {"nominal real": AMOUNT("The price")},
    ["month"],
)
