"""The tables of the further studies."""

from dataclasses import replace

from forwardbuy.replication.tables.declaration import (
    AMOUNT,
    COMMODITY_COLUMN,
    COUNTED,
    DIFFERENCE,
    FIT,
    FLAG,
    INTERVAL_COLUMNS,
    MONTH_COLUMN,
    NUMBER,
    POLICY_COLUMN,
    RATIO_COLUMN,
    SHARE,
    SPLIT_COLUMNS,
    STATISTIC,
    TEXT,
    TIMING_INTERVAL_COLUMNS,
    WEIGHT_CHECKS,
    WEIGHTED_COLUMNS,
    WHOLE,
    Grid,
    Table,
    commodity_order,
    one_of,
    ordered,
)
from forwardbuy.replication.tables.evidence import (
    BASIS_COLUMN,
    CLAIM_COLUMNS,
    EVIDENCE_COLUMNS,
    MEASURE_COLUMNS,
)

FURTHER_GOLABI_WINDOW = 24  # months, in the further reading `golabi_window`

_MAIN_MEASURES = [
    "anova_f",
    "ratio_golabi",
    "cheapest_weight",
    "tuned_weight_original",
    "tuned_weight_revised",
    "ratio_revised",
    "anova_f_tuned",
    "revised_then_original",
]
_READING = {
    "fit": FIT("The months that the model is fitted on", needed=list),
    "method": TEXT("`iterated` or `direct` forecasts", order=ordered("iterated")),
    "constant": FLAG("Whether the model has one"),
    "covariance": TEXT("`full` or `diagonal`", order=ordered("full")),
    "holding_base": TEXT("The span whose mean price sets h", order=ordered("study", "tuning")),
    "golabi_nesting": TEXT("`backward` or `forward`"),
    "aluminium_unit": TEXT("`kg` or `tonne`"),
}
_FURTHER = {
    "reading": one_of(
        "configured",
        "separate_draws",
        "nominal_prices",
        "carried_stock",
        "selling_back",
        "golabi_window",
    )("The last needs 24 months of history", needed=list)
}

READING_PART = Table(
    "studies/readings/<commodity>_<fit>.csv",
    keys=[*COMMODITY_COLUMN, *_READING],
    columns=COMMODITY_COLUMN | _READING | MEASURE_COLUMNS,
    grids=[Grid(list(_READING))],
    note="A reading's choices, and every measure.",
)

READINGS = Table(
    "studies/readings.csv",
    keys=["rank"],
    columns={
        **_READING,
        **{f"<commodity>_{name}": MEASURE_COLUMNS[name] for name in _MAIN_MEASURES},
        "distance": STATISTIC("From the paper"),
        "rank": COUNTED("By distance"),
    },
    grids=[Grid(["rank"]), Grid(list(_READING))],
    note="A reading's choices, and the main measures of each commodity.",
)

FURTHER_PART = Table(
    "studies/further_readings/<commodity>_<reading>.csv",
    keys=["seed"],
    columns=_FURTHER | COMMODITY_COLUMN | {"seed": WHOLE} | MEASURE_COLUMNS,
    grids=[Grid(["seed"])],
    note="`seeds.csv` under one further reading.",
)

GOLABI_WINDOW_PART = replace(
    FURTHER_PART,
    path="studies/further_readings/<commodity>_golabi_window.csv",
    note="`seeds.csv` under the further reading `golabi_window`.",
    added_in=2,
)

FURTHER_READINGS = Table(
    "studies/further_readings.csv",
    keys=["reading", "commodity", "measure"],
    columns={
        **_FURTHER,
        **CLAIM_COLUMNS,
        **EVIDENCE_COLUMNS,
        "change": one_of("gained", "lost").or_empty("Against `configured`"),
        **BASIS_COLUMN,
    },
    grids=[Grid(["reading", ("commodity", "measure")])],
    note="Each claim's verdict under each further reading.",
    grew_in=[2],
)


_GROUP = {"group": one_of("commodities", "fuels", "imf", "daily")(needed=list)}
_SPAN = _GROUP | {"span": one_of("design", "later")(needed=list)}

STUDY_SERIES = Table(
    "studies/series.csv",
    keys=["group", "series", "month"],
    columns={
        **_GROUP,
        "series": TEXT(order=commodity_order),
        **MONTH_COLUMN,
        "real": AMOUNT("The price"),
        "nominal": AMOUNT("That price before deflating", added_in=4),
    },
    grids=[Grid(["month"], per=["group", "series"])],
    may_be_empty=True,
)

DAILY_QUOTES = Table(
    "studies/daily_quotes.csv",
    keys=["date"],
    columns={"date": TEXT("As YYYY-MM-DD", pattern=r"\d{4}-\d\d-\d\d"), "quote": NUMBER("Nominal")},
    note="WTI's quotes in whole months. Without the daily file it has no rows.",
    may_be_empty=True,
)

STUDY_INPUTS = Table(
    "studies/inputs.csv",
    keys=["group"],
    columns={
        "group": one_of("imf", "daily")("The two optional groups"),
        "found": FLAG,
        "origin": TEXT.or_empty("The file's origin, or what to do"),
        "fingerprint": TEXT.or_empty("A hash of the values over the studies' spans", added_in=2),
        "notice": TEXT.or_empty(
            "Given if they are not the values behind our published figures", added_in=2
        ),
    },
    grids=[Grid(["group"])],
)

PANEL = Table(
    "studies/panel.csv",
    keys=["group", "span", "policy", "series"],
    columns={
        **_SPAN,
        **POLICY_COLUMN,
        "series": TEXT("Or `mean`", order=ordered(last="mean")),
        **INTERVAL_COLUMNS,
        # Since format 4, `recommended` forecasts no rise in a series that has stopped moving.
        **{
            name: replace(INTERVAL_COLUMNS[name], changed_in=[4])
            for name in ("cost_ratio", "low", "high")
        },
    },
    grids=[Grid(["policy", ("group", "span", "series")])],
    may_be_empty=True,
)

PART_SAVINGS = Table(
    "studies/panel/<part>_savings.csv",
    keys=["group", "span", "series", "month"],
    columns={
        **_SPAN,
        "series": TEXT,
        **MONTH_COLUMN,
        "bill": AMOUNT("That month's cost of buying as needed"),
        "<policy>": NUMBER("Each policy's saving on it", changed_in=[4]),
    },
    grids=[Grid(["month"], per=["group", "span", "series"])],
    may_be_empty=True,
)

ACCURACY = Table(
    "studies/accuracy.csv",
    keys=["group", "span", "series", "forecaster"],
    columns={
        **_SPAN,
        **dict.fromkeys(["series", "forecaster"], TEXT),
        "skill": STATISTIC("Per cent of squared error removed one month ahead, against no change"),
        "coverage": AMOUNT("Per cent of next month's prices within the 90% interval"),
    },
    grids=[Grid([("group", "span", "series"), "forecaster"])],
    may_be_empty=True,
)

PART_ACCURACY = replace(
    ACCURACY, path="studies/panel/<part>_accuracy.csv", note="One part of `accuracy.csv`."
)

MONTH_ENDS = Table(
    "studies/month_ends.csv",
    keys=["setting", "policy"],
    columns={
        "setting": TEXT("The prices that are forecast from, and dealt at"),
        **POLICY_COLUMN,
        **INTERVAL_COLUMNS,
        "autocorrelation": STATISTIC("Of the dealt prices' changes"),
        **SPLIT_COLUMNS,
        **TIMING_INTERVAL_COLUMNS,
    },
    grids=[Grid(["setting", "policy"])],
    note="Without the daily quotes it has no rows, and only the first three columns.",
    may_be_empty=True,
)


PRICINGS = Table(
    "studies/pricings.csv",
    keys=["pricing", "span", "order_day", "limit", "multiple", "policy"],
    columns={
        "pricing": one_of("average", "spot", "previous-month"),
        "span": one_of("whole", "design", "later"),
        "order_day": COUNTED("It plays no part under `average`"),
        "limit": one_of("none", "maximum_order", "storage_limit"),
        "multiple": AMOUNT.or_empty("The limit, in months of demand"),
        **POLICY_COLUMN,
        **INTERVAL_COLUMNS,
        "worst_year": WHOLE("The dearest calendar year"),
        "worst_ratio": NUMBER("Its ratio"),
    },
    note="Back-tests on WTI's nominal quotes. Without the daily file it has no rows.",
    may_be_empty=True,
)

PRICING_COVERAGE = Table(
    "studies/pricing_coverage.csv",
    keys=["pricing", "lead"],
    columns={
        "pricing": TEXT,
        "lead": COUNTED("Months ahead"),
        "cases": COUNTED("The forecasts scored"),
        "coverage": AMOUNT("Per cent of prices paid within `recommended`'s 90% interval"),
    },
    grids=[Grid(["pricing", "lead"])],
    may_be_empty=True,
)

SPOT_QUOTES = Table(
    "studies/spot_quotes.csv",
    keys=["series", "date"],
    columns={"series": TEXT, **DAILY_QUOTES.columns},
    note="EIA's eleven spot prices in whole months. Without their workbook it has no rows.",
    may_be_empty=True,
    added_in=2,
)

SPOT_INPUTS = replace(
    STUDY_INPUTS,
    path="studies/spot_inputs.csv",
    columns={
        **STUDY_INPUTS.columns,
        "group": one_of("spot")("EIA's workbook of spot prices"),
        "fingerprint": TEXT.or_empty("A hash of the quotes to the end of `studies.spot_span`"),
    },
    added_in=2,
)

SPOT_PRICINGS = Table(
    "studies/spot_pricings.csv",
    keys=["pricing", "limit", "order_day", "series"],
    columns={
        "pricing": one_of("spot", "previous-month"),
        "limit": one_of("none", "storage_limit")("The room is for one month's demand"),
        "order_day": COUNTED("The day of the month", needed=list),
        "series": TEXT("Or `mean`", order=ordered(last="mean")),
        **INTERVAL_COLUMNS,
        "worst_year": TEXT.or_empty(
            "The dearest calendar year; empty for `mean`", pattern=r"\d{4}"
        ),
        "worst_ratio": NUMBER.or_empty("Its ratio"),
    },
    grids=[Grid([("pricing", "limit"), "order_day", "series"])],
    note="Back-tests of `recommended` on EIA's spot prices. Without their workbook it has no rows.",
    may_be_empty=True,
    added_in=2,
)


PRICE_RISK = Table(
    "studies/price_risk/<commodity>.csv",
    keys=["policy", "risk_weight"],
    columns={
        **WEIGHTED_COLUMNS,
        **dict.fromkeys(["cost_ratio", "budget_gap"], NUMBER("On actual prices, in per cent")),
        **dict.fromkeys(
            ["path_cost", "spread", "tail"],
            NUMBER("On resampled paths: mean cost, and two measures of risk"),
        ),
        "difference_margin": AMOUNT.or_empty(
            "For `revised`: the 95% margin of its path cost less original's"
        ),
        "gain_at_equal_spread": DIFFERENCE.or_empty("For `revised`: its gain over original"),
    },
    checks=WEIGHT_CHECKS,
)

SKILL = Table(
    "studies/skill/<commodity>.csv",
    keys=["correlation", "forecaster", "policy"],
    columns={
        "forecaster": TEXT,
        **POLICY_COLUMN,
        "correlation": SHARE("Of the forecast with the truth"),
        **dict.fromkeys(
            ["cost_ratio", "low", "high"], NUMBER("The mean cost ratio, and its central 90%")
        ),
        **dict.fromkeys(
            ["break_even", "reliable"],
            SHARE("The correlations from which the mean and `high` are at most 100"),
        ),
    },
    grids=[Grid(["correlation", "forecaster", "policy"])],
)

MYOPIA = Table(
    "studies/myopia/<commodity>.csv",
    keys=["policy"],
    columns={
        **POLICY_COLUMN,
        **RATIO_COLUMN,
        **dict.fromkeys(
            ["excess", "excess_margin"], DIFFERENCE("Over `optimal`, and its 95% margin")
        ),
    },
)
