"""The tables of the panel's series and back-tests."""

from dataclasses import replace

from forwardbuy.replication.tables.columns import (
    AMOUNT,
    FLAG,
    NUMBER,
    STATISTIC,
    TEXT,
    one_of,
    ordered,
)
from forwardbuy.replication.tables.declaration import Table, commodity_order
from forwardbuy.replication.tables.shared_columns import (
    INTERVAL_COLUMNS,
    MONTH_COLUMN,
    POLICY_COLUMN,
)

_GROUP = {"group": one_of("commodities", "fuels", "imf", "daily")("", run=list)}
_SPAN = _GROUP | {"span": one_of("design", "later")("", run=list)}

STUDY_SERIES = Table(
    "studies/series.csv",
    "group series month",
    _GROUP
    | {"series": TEXT("", order=commodity_order), **MONTH_COLUMN, "real": AMOUNT("The price")},
    ["month per group series"],
    may_be_empty=True,
)

DAILY_QUOTES = Table(
    "studies/daily_quotes.csv",
    "date",
    {"date": TEXT("As YYYY-MM-DD", pattern=r"\d{4}-\d\d-\d\d"), "quote": NUMBER("Nominal")},
    note="WTI's quotes in whole months. Without the daily file it has no rows.",
    may_be_empty=True,
)

STUDY_INPUTS = Table(
    "studies/inputs.csv",
    "group",
    {
        "group": one_of("imf", "daily")("The two optional groups"),
        "found": FLAG,
        "origin": TEXT.or_empty("The file's origin, or what to do"),
        "fingerprint": TEXT.or_empty("A hash of the values over the studies' spans"),
        "notice": TEXT.or_empty("Given if they are not the values behind our published figures"),
    },
    ["group"],
)

PANEL = Table(
    "studies/panel.csv",
    "group span policy series",
    _SPAN
    | POLICY_COLUMN
    | {"series": TEXT("Or `mean`", order=ordered(last="mean"))}
    | INTERVAL_COLUMNS,
    ["policy × group+span+series"],
    may_be_empty=True,
)

PART_SAVINGS = Table(
    "studies/panel/<part>_savings.csv",
    "group span series month",
    _SPAN
    | {
        "series": TEXT,
        **MONTH_COLUMN,
        "bill": AMOUNT("That month's cost of buying as needed"),
        "<policy>": NUMBER("Each policy's saving on it"),
    },
    ["month per group span series"],
    may_be_empty=True,
)

ACCURACY = Table(
    "studies/accuracy.csv",
    "group span series forecaster",
    _SPAN
    | {
        "series forecaster": TEXT,
        "skill": STATISTIC("Per cent of squared error removed one month ahead, against no change"),
        "coverage": AMOUNT("Per cent of next month's prices within the 90% interval"),
    },
    ["group+span+series × forecaster"],
    may_be_empty=True,
)

PART_ACCURACY = replace(
    ACCURACY, path="studies/panel/<part>_accuracy.csv", note="One part of `accuracy.csv`."
)

MONTH_ENDS = Table(
    "studies/month_ends.csv",
    "setting policy",
    {"setting": TEXT("The prices that are forecast from, and dealt at")}
    | POLICY_COLUMN
    | INTERVAL_COLUMNS
    | {"autocorrelation": STATISTIC("Of the dealt prices' changes")},
    ["setting × policy"],
    "Without the daily quotes it has no rows, and only the first three columns.",
    may_be_empty=True,
)
