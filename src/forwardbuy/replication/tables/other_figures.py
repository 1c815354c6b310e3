"""The numbers that the further figures show. The catalogue takes every table declared here."""

from dataclasses import replace

from forwardbuy.replication.tables.attribution import ATTRIBUTION
from forwardbuy.replication.tables.declaration import (
    AMOUNT,
    COMMODITY_COLUMN,
    COUNTED,
    DIFFERENCE,
    FLAG,
    INTERVAL_COLUMNS,
    NUMBER,
    RATIO_COLUMN,
    SPLIT_COLUMNS,
    STATISTIC,
    SWEPT_COLUMN,
    TEXT,
    WEIGHT_CHECKS,
    WEIGHTED_COLUMNS,
    Column,
    Table,
    one_of,
)
from forwardbuy.replication.tables.evidence import HISTORY, HOLDING, PLACEBO, WALKS
from forwardbuy.replication.tables.experiment import TIMELINE
from forwardbuy.replication.tables.studies import (
    MONTH_ENDS,
    PANEL,
    PRICE_RISK,
    PRICINGS,
    READINGS,
    SKILL,
)


def _columns_of(table: Table, *names: str) -> dict[str, Column]:
    return {name: table.columns[name] for name in names}


_CHOICE_FLAGS = {
    "is_cross_validated": FLAG("Ringed: the policy's cross-validated k"),
    "is_fixed": FLAG("Boxed: the k that the config fixes for the policy"),
}
_COSTS_BY_FIT = COMMODITY_COLUMN | _columns_of(TIMELINE, "fit") | WEIGHTED_COLUMNS | RATIO_COLUMN
_ESTIMATE = {name: INTERVAL_COLUMNS[name] for name in ("cost_ratio", "low", "high")}


# The default run

ATTRIBUTION_FIGURE = Table(
    "figures/attribution.csv",
    keys=["commodity", "span", "fit", "policy", "month"],
    columns={
        **COMMODITY_COLUMN,
        **_columns_of(ATTRIBUTION, "span", "fit", "policy"),
        "month": TEXT("`total` for a bar; for a line, the month up to which it is summed"),
        **SPLIT_COLUMNS,
        **dict.fromkeys(["low", "high"], NUMBER.or_empty("A bar's 95% interval, for the sum")),
        "is_shaded": FLAG("Whether the month is in the largest fall in price"),
    },
    added_in=4,
)

WALKS_FIGURE = Table(
    "figures/walks.csv",
    keys=["commodity", "path"],
    columns={
        **COMMODITY_COLUMN,
        **_columns_of(WALKS, "path", *SPLIT_COLUMNS),
        **dict.fromkeys(
            ["carry_real", "timing_real"], DIFFERENCE("The diamond: in sample, on the real prices")
        ),
    },
    added_in=4,
)

TIMELINE_FIGURE = replace(
    TIMELINE,
    path="figures/timeline_<commodity>.csv",
    note="`timeline.csv` without `no_forward`.",
    added_in=3,
)

CROSS_VALIDATION_FIGURE = Table(
    "figures/cross_validation.csv",
    keys=["commodity", "policy", "risk_weight"],
    columns=COMMODITY_COLUMN | WEIGHTED_COLUMNS | RATIO_COLUMN | _CHOICE_FLAGS,
    checks=WEIGHT_CHECKS,
    note="`original` and `revised` in the tuning window.",
    added_in=3,
)

LOOK_AHEAD_FIGURE = Table(
    "figures/look_ahead.csv",
    keys=["commodity", "fit", "policy", "risk_weight"],
    columns=_COSTS_BY_FIT,
    checks=WEIGHT_CHECKS,
    note="The paper's policies in the evaluation window.",
    added_in=3,
)

EXTRA_POLICIES_FIGURE = replace(
    LOOK_AHEAD_FIGURE,
    path="figures/extra_policies.csv",
    columns=_COSTS_BY_FIT | _CHOICE_FLAGS,
    note="All policies in the evaluation window. Only your own, in real time, are marked.",
)

HOLDING_FIGURE = Table(
    "figures/holding.csv",
    keys=["commodity", *HOLDING.keys],
    columns={
        **COMMODITY_COLUMN,
        **HOLDING.columns,
        "is_configured": FLAG("Ringed: the config's base and rate"),
        "break_even_rate": AMOUNT.or_empty(
            "The cross: given for the line in real time on the config's base, if it reaches 100"
        ),
    },
    added_in=3,
)

HISTORY_FIGURE = Table(
    "figures/history.csv",
    keys=["commodity", *HISTORY.keys],
    columns={
        **COMMODITY_COLUMN,
        **HISTORY.columns,
        "is_configured": FLAG("Ringed: the config's start and base"),
    },
    added_in=3,
)

PLACEBO_FIGURE = Table(
    "figures/placebo.csv",
    keys=["commodity", "path"],
    columns={
        **COMMODITY_COLUMN,
        **_columns_of(PLACEBO, "path", "cost_ratio"),
        "saves_significantly": FLAG("Blue: the ratio is below 100, and `anova_p` below 0.05"),
        "real_ratio": NUMBER("The red line: the ratio in sample on the real prices"),
    },
    added_in=3,
)

SEEDS_FIGURE = Table(
    "figures/seeds.csv",
    keys=["commodity", "measure", "mark", "place"],
    columns={
        **COMMODITY_COLUMN,
        "measure": TEXT("A column of `<commodity>/seeds.csv`"),
        "mark": one_of("zero", "bar", "interval", "paper")("`zero` counts the seeds with F = 0"),
        "place": COUNTED("A bar's place from the left; 1 for another mark"),
        "value": NUMBER.or_empty("A bar's k, an interval's median, or the paper's value"),
        **dict.fromkeys(
            ["low", "high"], NUMBER.or_empty("The edges of a bar of F, or the central 95% of W")
        ),
        "seeds": AMOUNT.or_empty("How many seeds it counts"),
    },
    added_in=3,
)


# The studies

READING_COLUMNS = _columns_of(
    READINGS,
    "fit",
    "method",
    "constant",
    "covariance",
    "holding_base",
    "golabi_nesting",
    "aluminium_unit",
)

READINGS_FIGURE = Table(
    "figures/studies/readings.csv",
    keys=["commodity", "measure", *READING_COLUMNS],
    columns={
        **COMMODITY_COLUMN,
        "measure": one_of("ratio_revised", "anova_f"),
        **READING_COLUMNS,
        "value": STATISTIC("The measure under that reading, by which the figure sorts them"),
        "revised_then_original": FLAG("Whether `revised` is cheapest, then `original`"),
        "paper": NUMBER.or_empty("The paper's value, if it gives one"),
    },
    added_in=3,
)

PANEL_FIGURE = Table(
    "figures/studies/panel.csv",
    keys=PANEL.keys,
    columns={
        **_columns_of(PANEL, *PANEL.keys),
        **_columns_of(PANEL, *_ESTIMATE),
        **dict.fromkeys(["first", "last"], INTERVAL_COLUMNS["first"].or_empty),
    },
    note="Only `mean` has an interval and months.",
    added_in=3,
)

MONTH_ENDS_FIGURE = Table(
    "figures/studies/month_ends.csv",
    keys=MONTH_ENDS.keys,
    columns=_columns_of(MONTH_ENDS, *MONTH_ENDS.keys) | _ESTIMATE,
    may_be_empty=True,
    added_in=3,
)

PRICINGS_FIGURE = Table(
    "figures/studies/pricings.csv",
    keys=["limit", "order_day", "multiple"],
    columns={
        **_columns_of(PRICINGS, "limit", "multiple"),
        "order_day": COUNTED("The day of the month"),
        **_ESTIMATE,
    },
    note="`recommended` at `previous-month`, over the whole span. It may have no rows.",
    may_be_empty=True,
    added_in=3,
)

PRICE_RISK_FIGURE = Table(
    "figures/studies/price_risk.csv",
    keys=["commodity", *PRICE_RISK.keys],
    columns={
        **COMMODITY_COLUMN,
        **WEIGHTED_COLUMNS,
        **_columns_of(PRICE_RISK, "cost_ratio", "budget_gap", "path_cost", "spread", "tail"),
    },
    checks=WEIGHT_CHECKS,
    added_in=3,
)

SKILL_FIGURE = Table(
    "figures/studies/skill.csv",
    keys=["commodity", "forecaster", "policy", "correlation"],
    columns={
        **COMMODITY_COLUMN,
        **_columns_of(SKILL, "forecaster", "policy", "correlation"),
        "cost_ratio": NUMBER("The mean cost ratio"),
        **dict.fromkeys(["low", "high"], NUMBER.or_empty("For `revised`: its central 90%")),
    },
    added_in=3,
)


# A sweep

SWEEP_FIGURE = Table(
    "figures/sweep.csv",
    keys=[*SWEPT_COLUMN, "commodity", "policy"],
    columns=SWEPT_COLUMN | COMMODITY_COLUMN | WEIGHTED_COLUMNS | RATIO_COLUMN,
    checks=WEIGHT_CHECKS,
    note="The evaluation window of `sweep.csv`, with each policy at its fixed k.",
    added_in=3,
)
