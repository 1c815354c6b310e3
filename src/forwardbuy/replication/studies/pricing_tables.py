"""The tables of back-tests under each way of pricing an order."""

from dataclasses import replace

from forwardbuy.replication.studies.panel_tables import DAILY_QUOTES, STUDY_INPUTS
from forwardbuy.replication.tables.columns import (
    AMOUNT,
    COUNTED,
    NUMBER,
    TEXT,
    WHOLE,
    one_of,
    ordered,
)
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

SPOT_QUOTES = Table(
    "studies/spot_quotes.csv",
    "series date",
    {"series": TEXT, **DAILY_QUOTES.columns},
    note="EIA's eleven spot prices in whole months. Without their workbook it has no rows.",
    may_be_empty=True,
)

SPOT_INPUTS = replace(
    STUDY_INPUTS,
    path="studies/spot_inputs.csv",
    columns={
        **STUDY_INPUTS.columns,
        "group": one_of("spot")("EIA's workbook of spot prices"),
        "fingerprint": TEXT.or_empty("A hash of the quotes to the end of `studies.spot_span`"),
    },
)

SPOT_PRICINGS = Table(
    "studies/spot_pricings.csv",
    "pricing limit order_day series",
    {
        "pricing": one_of("spot", "previous-month"),
        "limit": one_of("none", "storage_limit")("The room is for one month's demand"),
        "order_day": COUNTED("The day of the month", run=list),
        "series": TEXT("Or `mean`", order=ordered(last="mean")),
    }
    | INTERVAL_COLUMNS
    | {
        "worst_year": TEXT.or_empty(
            "The dearest calendar year; empty for `mean`", pattern=r"\d{4}"
        ),
        "worst_ratio": NUMBER.or_empty("Its ratio"),
    },
    ["pricing+limit × order_day × series"],
    "Back-tests of `recommended` on EIA's spot prices. Without their workbook it has no rows.",
    may_be_empty=True,
)
