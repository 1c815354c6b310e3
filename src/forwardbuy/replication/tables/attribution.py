"""The tables that account for a saving."""

from forwardbuy.replication.tables.declaration import (
    COUNTED,
    DIFFERENCE,
    FLAG,
    INTERVAL_COLUMNS,
    MONTH_COLUMN,
    PRICE_COLUMN,
    QUANTITY,
    SPLIT_COLUMNS,
    TIMING_INTERVAL_COLUMNS,
    WEIGHT_CHECKS,
    WEIGHTED_COLUMNS,
    Grid,
    Table,
    one_of,
)

_CASE_COLUMNS = {
    "span": one_of("evaluation", "later")("The evaluation window, or the months after it"),
    "fit": one_of("in_sample", "real_time"),
}
_BOUND = DIFFERENCE.or_empty("Its 95% interval")

ATTRIBUTION = Table(
    "<commodity>/attribution.csv",
    keys=["span", "fit", "policy", "risk_weight"],
    columns={
        **_CASE_COLUMNS,
        **WEIGHTED_COLUMNS,
        "saving": DIFFERENCE("In per cent of the bill for buying as needed; negative for a loss"),
        **dict.fromkeys(["low", "high"], _BOUND),
        **SPLIT_COLUMNS,
        **TIMING_INTERVAL_COLUMNS,
        "detectable": QUANTITY.or_empty(
            "The smallest true saving that these months would show, four times in five"
        ),
        "over_original": DIFFERENCE("`saving`, less that of `original`"),
        **dict.fromkeys(["over_original_low", "over_original_high"], _BOUND),
        "months_of_stock": QUANTITY("Mean closing stock before the last month, over mean demand"),
        **{name: INTERVAL_COLUMNS[name] for name in ("first", "last")},
    },
    checks=WEIGHT_CHECKS,
    note="Each policy at its published k, and `full_cover`, which has no forecast and always holds "
    "the whole horizon. The evaluation window is on the demands of `fits.csv`, and the later years "
    "on a fixed demand. Your own policies have rows in real time; one that you have named "
    "`full_cover` is `full_cover (own)` here. Intervals are for the luck of the prices, and are "
    "empty in sample or under 36 months. With a draw of demand for each policy, each is set "
    "against its own bill, so `saving` is not quite 100 less the `cost_ratio` of `fits.csv`.",
    added_in=4,
)

BUILD_UP = Table(
    "<commodity>/build_up.csv",
    keys=["span", "fit", "month"],
    columns={
        **_CASE_COLUMNS,
        **MONTH_COLUMN,
        **PRICE_COLUMN,
        "months_of_stock": QUANTITY("Mean closing stock, over mean demand"),
        **dict.fromkeys(SPLIT_COLUMNS, DIFFERENCE("So far, in per cent of the span's whole bill")),
        "is_in_largest_fall": FLAG(
            "Whether the month is in the span's largest fall in price, after its peak"
        ),
    },
    grids=[Grid(["month"], per=["span", "fit"])],
    note="How the carry and timing of `revised` in `attribution.csv` build up.",
    added_in=4,
)

ACCURACY = Table(
    "<commodity>/accuracy.csv",
    keys=["span", "fit", "lead"],
    columns={
        **_CASE_COLUMNS,
        "lead": COUNTED("Months ahead"),
        "error": QUANTITY("The forecast's root mean squared error"),
        "no_change_error": QUANTITY("That of forecasting the latest price"),
        "error_ratio": QUANTITY.or_empty("The first over the second; empty if prices never move"),
    },
    grids=[Grid(["lead"], per=["span", "fit"])],
    note="The forecasts that the paper's policies acted on, for months inside the span.",
    added_in=4,
)
