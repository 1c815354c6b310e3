"""The tables of Golabi's rule on the recent prices, in place of a forecast."""

from forwardbuy.replication.analysis.measure_tables import MEASURE_ORDER
from forwardbuy.replication.tables.columns import (
    AMOUNT,
    COUNTED,
    FLAG,
    STATISTIC,
    TEXT,
    WHOLE,
    one_of,
)
from forwardbuy.replication.tables.declaration import Table
from forwardbuy.replication.tables.shared_columns import COMMODITY_COLUMN

_WINDOW_COLUMN = {"golabi_window": COUNTED("The months of prices that the rule uses", run=list)}

GOLABI_WINDOWS = Table(
    "<commodity>/golabi_windows.csv",
    "golabi_window seed",
    _WINDOW_COLUMN
    | {
        "seed": WHOLE,
        "ratio_golabi": AMOUNT("Golabi's cost as a percentage of `no_forward`'s"),
        "anova_f": STATISTIC("The one-way F"),
        "revised_then_original": one_of("yes", "no")(
            "Whether revised is cheapest and original next"
        ),
    },
    ["golabi_window × seed"],
    "Three measures under each `golabi_window` of 12, 18, 24 and 36 that the history allows, at "
    "the published weights and with a draw for each policy.",
    may_be_empty=True,
)

GOLABI_FITS = Table(
    "golabi_windows.csv",
    "golabi_window commodity measure",
    _WINDOW_COLUMN
    | COMMODITY_COLUMN
    | {
        "measure": TEXT("`ratio_golabi` or `anova_f`", order=MEASURE_ORDER),
        "paper": TEXT.or_empty("The paper's value, if it gives one"),
        "low median high": STATISTIC("The seeds' central range at the claim's level, or at 0.95"),
        "least most": STATISTIC("Over all seeds"),
        "fits": FLAG("Whether the claim's `range` rule holds; `True` without a paper's value"),
    },
    note="Which windows of Golabi's rule give the paper's numbers, with a draw for each policy.",
    may_be_empty=True,
)
