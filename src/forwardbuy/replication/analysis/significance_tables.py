"""The tables of the tests of cost."""

from forwardbuy.replication.tables.columns import DIFFERENCE, P_VALUE, SHARE, STATISTIC, one_of
from forwardbuy.replication.tables.declaration import Table
from forwardbuy.replication.tables.shared_columns import CHOICE_COLUMN, POLICY_COLUMN

NORMALITY = Table(
    "<commodity>/statistics/normality.csv",
    "choice policy",
    CHOICE_COLUMN | POLICY_COLUMN | {"w": SHARE.or_empty("Shapiro-Wilk's W"), "p_value": P_VALUE},
    ["choice × policy"],
)

ANOVA = Table(
    "<commodity>/statistics/anova.csv",
    "choice test",
    CHOICE_COLUMN
    | {
        "test": one_of("one_way", "repeated_measures")("", run=list),
        "f df_policies df_error": STATISTIC("F and its degrees of freedom"),
        "p_value": P_VALUE,
        "partial_eta_squared": STATISTIC,
        "epsilon": STATISTIC("Greenhouse-Geisser's"),
    },
    ["choice × test"],
    "Of the paper's four policies. `repeated_measures` needs shared draws of demand.",
)

COMPARISONS = Table(
    "<commodity>/statistics/comparisons.csv",
    "choice baseline policy",
    CHOICE_COLUMN
    | {
        "policy baseline": POLICY_COLUMN["policy"],
        "difference difference_low difference_high": DIFFERENCE(
            "`policy` minus `baseline`, and its interval"
        ),
        "difference_percent": DIFFERENCE("The same, in per cent of `baseline`'s cost"),
        "effect_size effect_size_low effect_size_high": STATISTIC("d_z, and its interval"),
        "t": STATISTIC("The paired t"),
        "p_value p_holm": P_VALUE("Before and after Holm's correction"),
    },
    ["choice × baseline+policy"],
    "Paired tests; no rows under `demand_draws: independent`.",
    may_be_empty=True,
)
