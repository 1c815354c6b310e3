"""The measures that claims are judged by, and the tables of them."""

from forwardbuy.replication.tables.columns import (
    AMOUNT,
    SHARE,
    STATISTIC,
    TEXT,
    WHOLE,
    one_of,
    ordered,
)
from forwardbuy.replication.tables.declaration import Table
from forwardbuy.replication.tables.shared_columns import SUMMARY_COLUMNS

_YES = one_of("yes", "no")
_OF_COSTS = {
    "cost_order": TEXT("The policies from dearest to cheapest"),
    "revised_then_original revised_then_original_tuned": _YES(
        "Whether revised is cheapest and original next"
    ),
    "tuned_weight_original tuned_weight_revised": AMOUNT("The cross-validated k"),
    "ratio_golabi ratio_original ratio_revised": AMOUNT("Cost as a percentage of `no_forward`'s"),
    "revised_holds_more revised_pays_less": _YES(
        "Its holding and purchase cost against original's"
    ),
    "both_pay_less_tuned": _YES(
        "Whether original and revised both have a lower purchase cost than Golabi's rule"
    ),
}
_OF_WEIGHTS = {
    "cheapest_weight": AMOUNT("The k at which revised is cheapest"),
    "weights_not_cheapest": TEXT("Those at which it does not beat the other three"),
    "purchase_share_falls": _YES(
        "Whether that share of revised's cost never rises with k, and ends lower"
    ),
}
_OF_TESTS = {
    "w_no_forward w_golabi w_original w_revised": SHARE.or_empty("Shapiro-Wilk's W"),
    "anova_f anova_f_tuned": STATISTIC("The one-way F"),
}
_OF_SPREAD = {
    "least_variance least_variance_everywhere": _YES.or_empty(
        "Whether revised has the least variance: at its published k; at every k"
    ),
    "least_variance_weight least_variation_weight": AMOUNT.or_empty(
        "The k of its lowest variance; of its lowest coefficient of variation"
    ),
}
MEASURE_COLUMNS = _OF_COSTS | _OF_WEIGHTS | _OF_TESTS | _OF_SPREAD
MEASURE_ORDER = ordered(*" ".join(_OF_COSTS | _OF_TESTS | _OF_WEIGHTS | _OF_SPREAD).split())

SEEDS = Table(
    "<commodity>/seeds.csv",
    "seed",
    {"seed": WHOLE} | MEASURE_COLUMNS,
    ["seed"],
    "The measures of the paper's four policies: at the published weights, or at the "
    "cross-validated ones if they end in `_tuned`. Fixed demand leaves those of spread empty.",
)

OTHER_SEEDS = Table(
    "<commodity>/seeds_<draws>.csv",
    "seed",
    {"seed": WHOLE} | MEASURE_COLUMNS,
    ["seed"],
    "The same under the draws of demand that the config does not choose.",
)

PROBES = Table(
    "<commodity>/probes.csv",
    "foresight variance_factor seed",
    {
        "foresight": SHARE("How far the forecast's means are moved to the true prices"),
        "variance_factor": AMOUNT("What multiplies Σ"),
        "seed": WHOLE,
    }
    | MEASURE_COLUMNS,
    ["foresight+variance_factor × seed"],
    "The measures under other forecasts, on the first seeds and shared draws.",
)

LIMITS = Table(
    "<commodity>/limits.csv",
    "case",
    {
        "case": TEXT("A policy at k = 0, at the grid's largest k or beyond, or with foresight"),
        "cost_ratio": SUMMARY_COLUMNS["cost_ratio"],
    },
)
