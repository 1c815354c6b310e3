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
    STATISTIC,
    TEXT,
    WEIGHTED_COLUMNS,
    WHOLE,
    Table,
    by_weight,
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

_MEASURE = {name: kind for names, kind in MEASURE_COLUMNS.items() for name in names.split()}
_MAIN_MEASURES = (
    "anova_f ratio_golabi cheapest_weight tuned_weight_original tuned_weight_revised "
    "ratio_revised anova_f_tuned revised_then_original"
)
_READING = {
    "fit": FIT("The months that the model is fitted on", run=list),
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
    )("The last needs 24 months of history", run=list)
}

READING_PART = Table(
    "studies/readings/<commodity>_<fit>.csv",
    " ".join(COMMODITY_COLUMN | _READING),
    COMMODITY_COLUMN | _READING | MEASURE_COLUMNS,
    [" × ".join(_READING)],
    "A reading's choices, and every measure.",
)

READINGS = Table(
    "studies/readings.csv",
    "rank",
    _READING
    | {f"<commodity>_{name}": _MEASURE[name] for name in _MAIN_MEASURES.split()}
    | {"distance": STATISTIC("From the paper"), "rank": COUNTED("By distance")},
    ["rank", " × ".join(_READING)],
    "A reading's choices, and the main measures of each commodity.",
)

FURTHER_PART = Table(
    "studies/further_readings/<commodity>_<reading>.csv",
    "seed",
    _FURTHER | COMMODITY_COLUMN | {"seed": WHOLE} | MEASURE_COLUMNS,
    ["seed"],
    "`seeds.csv` under one further reading.",
)

FURTHER_READINGS = Table(
    "studies/further_readings.csv",
    "reading commodity measure",
    _FURTHER
    | CLAIM_COLUMNS
    | EVIDENCE_COLUMNS
    | {"change": one_of("gained", "lost").or_empty("Against `configured`")}
    | BASIS_COLUMN,
    ["reading × commodity+measure"],
    "Each claim's verdict under each further reading.",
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
