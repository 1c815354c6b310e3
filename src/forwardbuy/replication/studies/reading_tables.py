"""The tables of other readings of the paper."""

from forwardbuy.replication.analysis.claim_tables import (
    BASIS_COLUMN,
    CLAIM_COLUMNS,
    EVIDENCE_COLUMNS,
)
from forwardbuy.replication.analysis.measure_tables import MEASURE_COLUMNS
from forwardbuy.replication.tables.columns import (
    COUNTED,
    FLAG,
    STATISTIC,
    TEXT,
    WHOLE,
    one_of,
    ordered,
)
from forwardbuy.replication.tables.declaration import FIT, Table
from forwardbuy.replication.tables.shared_columns import COMMODITY_COLUMN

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
