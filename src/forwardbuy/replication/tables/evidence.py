"""The tables of the verdict on the paper, and of the evidence for it."""

from dataclasses import replace

from forwardbuy.replication.tables.declaration import (
    AMOUNT,
    CANCELLING,
    COMMODITY_COLUMN,
    COUNTED,
    FLAG,
    FOUR_DIGITS,
    GAP,
    INTERVAL_COLUMNS,
    MONTH,
    MONTH_COLUMN,
    NUMBER,
    ORDER_COLUMN,
    P_VALUE,
    POLICY_COLUMN,
    QUANTITY,
    RATIO_COLUMN,
    REPLICATE_COLUMN,
    SHARE,
    SIX_DIGITS,
    SOLVED,
    SPLIT_COLUMNS,
    STATISTIC,
    SUMMARY_COLUMNS,
    TEXT,
    TIMING_INTERVAL_COLUMNS,
    WEIGHT_CHECKS,
    WEIGHTED_COLUMNS,
    WHOLE,
    Grid,
    Table,
    one_of,
    ordered,
)

_YES = one_of("yes", "no")
_OF_COSTS = {
    "cost_order": TEXT("The policies from dearest to cheapest"),
    **dict.fromkeys(
        ["revised_then_original", "revised_then_original_tuned"],
        _YES("Whether revised is cheapest and original next"),
    ),
    **dict.fromkeys(
        ["tuned_weight_original", "tuned_weight_revised"], AMOUNT("The cross-validated k")
    ),
    **dict.fromkeys(
        ["ratio_golabi", "ratio_original", "ratio_revised"],
        AMOUNT("Cost as a percentage of `no_forward`'s"),
    ),
    **dict.fromkeys(
        ["revised_holds_more", "revised_pays_less"],
        _YES("Its holding and purchase cost against original's"),
    ),
    "both_pay_less_tuned": _YES(
        "Whether original and revised both have a lower purchase cost than Golabi's policy",
        added_in=2,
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
    **dict.fromkeys(
        ["w_no_forward", "w_golabi", "w_original", "w_revised"], SHARE.or_empty("Shapiro-Wilk's W")
    ),
    **dict.fromkeys(["anova_f", "anova_f_tuned"], STATISTIC("The one-way F")),
}
_OF_SPREAD = {
    **dict.fromkeys(
        ["least_variance", "least_variance_everywhere"],
        _YES.or_empty("Whether revised has the least variance: at its published k; at every k"),
    ),
    **dict.fromkeys(
        ["least_variance_weight", "least_variation_weight"],
        AMOUNT.or_empty("The k of its lowest variance; of its lowest coefficient of variation"),
    ),
}
MEASURE_COLUMNS = _OF_COSTS | _OF_WEIGHTS | _OF_TESTS | _OF_SPREAD
MEASURE_ORDER = ordered(*_OF_COSTS, *_OF_TESTS, *_OF_WEIGHTS, *_OF_SPREAD)

SEEDS = Table(
    "<commodity>/seeds.csv",
    keys=["seed"],
    columns={"seed": WHOLE} | MEASURE_COLUMNS,
    grids=[Grid(["seed"])],
    note="The measures of the paper's four policies: at the published weights, or at the "
    "cross-validated ones if they end in `_tuned`. Fixed demand leaves those of spread empty.",
)

OTHER_SEEDS = Table(
    "<commodity>/seeds_<draws>.csv",
    keys=["seed"],
    columns={"seed": WHOLE} | MEASURE_COLUMNS,
    grids=[Grid(["seed"])],
    note="The same under the draws of demand that the config does not choose.",
)

PROBES = Table(
    "<commodity>/probes.csv",
    keys=["foresight", "variance_factor", "seed"],
    columns={
        "foresight": SHARE("How far the forecast's means are moved to the true prices"),
        "variance_factor": AMOUNT("What multiplies Σ"),
        "seed": WHOLE,
        **MEASURE_COLUMNS,
    },
    grids=[Grid([("foresight", "variance_factor"), "seed"])],
    note="The measures under other forecasts, on the first seeds and shared draws.",
)

LIMITS = Table(
    "<commodity>/limits.csv",
    keys=["case"],
    columns={
        "case": TEXT("A policy at k = 0, at the grid's largest k or beyond, or with foresight"),
        "cost_ratio": SUMMARY_COLUMNS["cost_ratio"],
    },
)


_DRAWS = one_of("shared", "independent")
_VERDICT = one_of("replicated", "not replicated", "not judged", "not run")
_CLAIM_KEY = COMMODITY_COLUMN | {"measure": TEXT("A column of `seeds.csv`", order=MEASURE_ORDER)}
CLAIM_COLUMNS = {
    "claim": TEXT.or_empty("Its wording"),
    **COMMODITY_COLUMN,
    **dict.fromkeys(
        ["paper", "ours"], TEXT.or_empty("The paper's value, and this run's", tolerance=SIX_DIGITS)
    ),
    "verdict": _VERDICT("`not judged` if a departure touches it"),
    "measure": _CLAIM_KEY["measure"],
}
EVIDENCE_COLUMNS = {
    "seeds_agreeing": SHARE.or_empty("The share of seeds that give the paper's value"),
    **dict.fromkeys(["seeds_low", "seeds_high"], STATISTIC("Or the range of the seeds' values")),
}
BASIS_COLUMN = {
    "basis": one_of("stated", "inferred")(
        "Whether the paper says so itself; only those count", added_in=2
    )
}

CLAIMS = Table(
    "claims.csv",
    keys=["commodity", "measure"],
    columns={
        **CLAIM_COLUMNS,
        "rule": TEXT("The criterion by which the claim is judged"),
        "level": NUMBER.or_empty("The criterion's level"),
        **EVIDENCE_COLUMNS,
        "seeds_below": SHARE.or_empty("With it, the share of seeds below the paper's value"),
        **dict.fromkeys(
            ["verdict_shared", "verdict_independent"], _VERDICT("Under each `demand_draws`")
        ),
        "depends_on_draws": FLAG("Whether those two differ"),
        **dict.fromkeys(
            ["agreeing_shared", "agreeing_independent"],
            SHARE.or_empty("`seeds_agreeing` under each"),
        ),
        **dict.fromkeys(
            ["low_shared", "high_shared", "low_independent", "high_independent"],
            STATISTIC("Or the range"),
        ),
        **BASIS_COLUMN,
    },
    may_be_empty=True,
    grew_in=[2],
)

DRAW_SPREADS = Table(
    "draws.csv",
    keys=["commodity", "draws"],
    columns={
        **COMMODITY_COLUMN,
        "draws": _DRAWS,
        **dict.fromkeys(
            ["paper_spread", "median_spread"],
            AMOUNT("The largest of the four W less the smallest", tolerance=CANCELLING),
        ),
        **dict.fromkeys(
            ["seeds", "seeds_as_wide"],
            WHOLE("How many seeds; how many reach the paper's, less 0.001"),
        ),
    },
    note="The evidence on whether the paper's policies shared their demands.",
    may_be_empty=True,
)

DIAGNOSES = Table(
    "diagnoses.csv",
    keys=["commodity", "measure"],
    columns={
        **_CLAIM_KEY,
        "claim": CLAIM_COLUMNS["claim"],
        "cause": one_of(
            "sampling noise",
            "another Golabi rule",
            "another forecast",
            "cannot hold",
            "unexplained",
        )(changed_in=[2]),
        "needs_independent": FLAG("Whether noise explains it only with a draw for each policy"),
        "diagnosis": TEXT("A sentence, with its numbers", tolerance=FOUR_DIGITS, changed_in=[2]),
    },
    note="Why each claim that does not replicate fails.",
    may_be_empty=True,
    grew_in=[2],
)

DEPARTURES = Table(
    "departures.csv",
    keys=["key", "commodity"],
    columns={
        "key": TEXT("A config key that departs from the paper's design"),
        "commodity": TEXT.or_empty("Empty if it is for all"),
        **dict.fromkeys(["paper", "ours"], TEXT("The paper's value, and this run's")),
        "claims": WHOLE("How many claims it leaves without a verdict", changed_in=[2]),
    },
    may_be_empty=True,
)

HEADLINES = Table(
    "headlines.csv",
    keys=["commodity", "result"],
    columns=COMMODITY_COLUMN | {"result": TEXT, "value": TEXT.or_empty(tolerance=SIX_DIGITS)},
    note="CI compares it with `tests/expected_headlines.csv`.",
    may_be_empty=True,
    grew_in=[2, 3, 4],
)


_WINDOW_COLUMN = {
    "golabi_window": COUNTED("The months of prices that Golabi's policy uses", needed=list)
}

GOLABI_WINDOWS = Table(
    "<commodity>/golabi_windows.csv",
    keys=["golabi_window", "seed"],
    columns={
        **_WINDOW_COLUMN,
        "seed": WHOLE,
        "ratio_golabi": AMOUNT("Golabi's cost as a percentage of `no_forward`'s"),
        "anova_f": STATISTIC("The one-way F"),
        "revised_then_original": _OF_COSTS["revised_then_original"],
    },
    grids=[Grid(["golabi_window", "seed"])],
    note="Three measures under each `golabi_window` of 12, 18, 24 and 36 that the history allows, "
    "at the published weights and with a draw for each policy.",
    may_be_empty=True,
    added_in=2,
)

GOLABI_FITS = Table(
    "golabi_windows.csv",
    keys=["golabi_window", "commodity", "measure"],
    columns={
        **_WINDOW_COLUMN,
        **COMMODITY_COLUMN,
        "measure": TEXT("`ratio_golabi` or `anova_f`", order=MEASURE_ORDER),
        "paper": TEXT.or_empty("The paper's value, if it gives one"),
        **dict.fromkeys(
            ["low", "median", "high"],
            STATISTIC("The seeds' central range at the claim's level, or at 0.95"),
        ),
        **dict.fromkeys(["least", "most"], STATISTIC("Over all seeds")),
        "fits": FLAG("Whether the criterion `range` holds; `True` without a paper's value"),
    },
    note="Which windows give Golabi's policy the paper's numbers, with a draw for each policy.",
    may_be_empty=True,
    added_in=2,
)


HOLDING_BASES = ("study", "tuning", "evaluation")

_CASE_COLUMNS = {
    "fit": one_of("in_sample", "real_time"),
    "holding_base": one_of(*HOLDING_BASES)("The span whose mean real price is behind h"),
}

HOLDING = Table(
    "<commodity>/holding.csv",
    keys=["fit", "holding_base", "holding_rate"],
    columns={
        **_CASE_COLUMNS,
        "holding_rate": AMOUNT("A year's h, over that mean price"),
        **RATIO_COLUMN,
    },
    grids=[Grid(["fit", "holding_base", "holding_rate"])],
    note="`revised` at the published k, in the evaluation window and on the demands of `fits.csv`.",
    added_in=2,
)

BREAK_EVEN = Table(
    "<commodity>/break_even.csv",
    keys=["fit", "holding_base"],
    columns={
        **_CASE_COLUMNS,
        "mean_price": AMOUNT("That mean real price"),
        "break_even_rate": AMOUNT.or_empty(
            "The lowest rate at which the cost ratio rises to 100; empty if it does not"
        ),
    },
    grids=[Grid(["fit", "holding_base"])],
    note="Interpolated linearly between the rates of `holding.csv`, and never beyond them.",
    added_in=2,
)

_HISTORY_COLUMNS = {
    "history_start": MONTH("The first month that each fit sees", needed=list),
    "holding_base": _CASE_COLUMNS["holding_base"],
    **RATIO_COLUMN,
    **dict.fromkeys(
        ["low", "high"],
        STATISTIC("Its 95% interval, from how the saving varies over the months; empty under 36"),
    ),
    **SPLIT_COLUMNS,
    **TIMING_INTERVAL_COLUMNS,
}

HISTORY = Table(
    "<commodity>/history.csv",
    keys=["history_start", "holding_base"],
    columns=_HISTORY_COLUMNS,
    grids=[Grid(["history_start", "holding_base"])],
    note="`revised` at the published k and fitted in real time, in the evaluation window and on "
    "the demands of `fits.csv`. The starts are the configured one, and every second January from "
    "15 to 3 years before the window that has prices, and enough of them for the lags. The "
    "interval is for the luck of the prices, not for the noise in demand, which is far smaller.",
    added_in=3,
)

PLACEBO = Table(
    "<commodity>/placebo.csv",
    keys=["path"],
    columns={
        "path": COUNTED("The shuffle"),
        **RATIO_COLUMN,
        "anova_p": P_VALUE(
            "Of the paper's ANOVA of its four policies; empty under fixed demand or two replicates"
        ),
        **SPLIT_COLUMNS,
        "error_ratio": QUANTITY.or_empty(
            "Next month's forecast error over that of no change, as in `accuracy.csv`", added_in=4
        ),
    },
    grids=[Grid(["path"])],
    note="`revised` at the published k, on prices that have the study's real monthly changes in a "
    "random order. Each path has its own h and its own fit in sample, and the demands of "
    "`fits.csv`, whose `in_sample` row is the result on the real prices.",
    added_in=3,
)

WALKS = replace(
    PLACEBO,
    path="<commodity>/walks.csv",
    columns={**PLACEBO.columns, "path": COUNTED("The walk")},
    note="The same on daily random walks that are averaged by the month. Each has the real prices' "
    "first and last value over the study, and on average the spread of their monthly changes.",
    added_in=4,
)

AFTER_PUBLICATION = Table(
    "<commodity>/after_publication.csv",
    keys=["policy"],
    columns=POLICY_COLUMN | {"risk_weight": AMOUNT("The published k")} | INTERVAL_COLUMNS,
    note=(
        "`original` and `revised` in real time after the evaluation window, with the study's h and "
        "a fixed demand. Under 36 months there is no interval, and under 12 there are no rows."
    ),
    may_be_empty=True,
    added_in=2,
)


_CHECK_ORDER = ordered(
    "orders equal IM(i)",
    "orders equal OM(i)",
    "stock carries over",
    "no negative order or stock",
    "purchases equal demand",
)
_CHECK = {
    "check": TEXT("What must hold", order=_CHECK_ORDER),
    "cases": WHOLE("How many were checked"),
    "largest_difference": GAP("In units of demand, or as a share of cost"),
}

DECISIONS = Table(
    "<commodity>/audit/decisions.csv",
    keys=["policy", "risk_weight", "replicate", "month"],
    columns={
        **WEIGHTED_COLUMNS,
        **REPLICATE_COLUMN,
        **MONTH_COLUMN,
        **ORDER_COLUMN,
        "program": TEXT("The program that is solved again"),
        "program_order": STATISTIC("Its order", tolerance=SOLVED),
        "difference": GAP("Between the two orders"),
        "status": TEXT("CVXOPT's"),
    },
    checks=WEIGHT_CHECKS,
    note="A sample of the ledger's orders.",
)

BALANCES = Table("<commodity>/audit/balances.csv", keys=["check"], columns=_CHECK)

AUDIT = Table(
    "audit.csv",
    keys=["commodity", "check"],
    columns=COMMODITY_COLUMN | _CHECK | {"tolerance": AMOUNT("Above it, the run fails")},
    may_be_empty=True,
)
