"""The numbers that the paper's figures show. The catalogue takes every table declared here."""

from forwardbuy.replication.tables.declaration import (
    AMOUNT,
    COST_NAMES,
    COUNTED,
    FLAG,
    MONTH_COLUMN,
    P_VALUE,
    SHARE,
    SUMMARY_COLUMNS,
    TEXT,
    WEIGHT_CHECKS,
    WEIGHTED_COLUMNS,
    WHOLE,
    Grid,
    Table,
)

_KEYS = ["policy", "risk_weight"]
_CHOSEN = {**WEIGHTED_COLUMNS, "chosen_as": TEXT("Where that k is from")}
_OVER_WEIGHTS = "`revised` at every k, and the others at their cross-validated k."
_PARKS_RATIO = AMOUNT.or_empty("Park's total cost in per cent, if he gives it for this setting")

PRICE_HISTORY = Table(
    "figures/<number>_<commodity>_prices.csv",
    keys=["month"],
    columns={
        **MONTH_COLUMN,
        **dict.fromkeys(["nominal", "real"], AMOUNT("The price")),
        **dict.fromkeys(["in_tuning", "in_evaluation"], FLAG("Whether that window has the month")),
    },
    grids=[Grid(["month"])],
    note="Figures 4 and 9.",
    added_in=3,
)

MEAN_COSTS = Table(
    "figures/<number>_<commodity>_costs.csv",
    keys=_KEYS,
    columns={
        **_CHOSEN,
        **{name: SUMMARY_COLUMNS[name] for name in COST_NAMES},
        **dict.fromkeys(
            ["purchase_percent", "holding_percent", "total_percent"],
            AMOUNT("The same, in per cent of `no_forward`'s total cost"),
        ),
        "paper_percent": _PARKS_RATIO,
    },
    checks=WEIGHT_CHECKS,
    note="Figures 5 and 10: each policy at its fixed and at its cross-validated k.",
    added_in=3,
)

HISTOGRAMS = Table(
    "figures/<number>_<commodity>_histograms.csv",
    keys=[*_KEYS, "bin"],
    columns={
        **_CHOSEN,
        "bin": COUNTED("From the cheapest"),
        **dict.fromkeys(["low", "high"], AMOUNT("Its bounds, in total cost")),
        "replicates": WHOLE("How many fall in it"),
        **dict.fromkeys(["mean", "deviation"], AMOUNT.or_empty("Of the policy's normal curve")),
        "w": SHARE.or_empty("Shapiro-Wilk's W"),
        "p_value": P_VALUE,
        "paper_w": SHARE.or_empty("Park's W, if he gives it for this setting"),
    },
    grids=[Grid([("policy", "risk_weight"), "bin"])],
    checks=WEIGHT_CHECKS,
    note="Figures 6 and 11: each policy at its fixed and at its cross-validated k.",
    added_in=3,
)

WEIGHT_COSTS = Table(
    "figures/<number>_<commodity>_weight_costs.csv",
    keys=_KEYS,
    columns={
        **WEIGHTED_COLUMNS,
        "cost_ratio": SUMMARY_COLUMNS["cost_ratio"],
        "purchase_share": SUMMARY_COLUMNS["purchase_share"],
        "paper_cost_ratio": _PARKS_RATIO,
        "paper_cheapest": FLAG("Whether Park finds `revised` cheapest at this k"),
    },
    checks=WEIGHT_CHECKS,
    note=f"Figures 7 and 12: {_OVER_WEIGHTS}",
    added_in=3,
)

WEIGHT_VARIANCE = Table(
    "figures/<number>_<commodity>_weight_variance.csv",
    keys=_KEYS,
    columns={
        **WEIGHTED_COLUMNS,
        "variance": SUMMARY_COLUMNS["variance"],
        "variation": SUMMARY_COLUMNS["variation"],
        **dict.fromkeys(
            ["variance_margin", "variation_margin"],
            AMOUNT.or_empty(
                "Half the 95% interval of the gap to `no_forward`; on its own row, of its value"
            ),
        ),
        **dict.fromkeys(
            ["paper_least_variance", "paper_least_variation"],
            FLAG("Whether Park finds that of `revised` lowest at this k"),
        ),
    },
    checks=WEIGHT_CHECKS,
    note=f"Figures 8 and 13: {_OVER_WEIGHTS}",
    added_in=3,
)
