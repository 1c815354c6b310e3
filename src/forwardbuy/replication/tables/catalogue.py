"""Every table in results/. Reading, writing and results/README.md all follow from this."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from forwardbuy.errors import ForwardbuyError
from forwardbuy.replication.tables.columns import (
    AMOUNT,
    COUNTED,
    FLAG,
    GAP,
    MONTH,
    NUMBER,
    SHARE,
    STATISTIC,
    TERM,
    TEXT,
    UNBOUNDED,
    WHOLE,
    Column,
    one_of,
    ordered,
    policy_order,
)
from forwardbuy.replication.tables.declaration import FIT, WINDOW, Table, commodity_order

_YES = one_of("yes", "no")
_COMMODITY = {"commodity": TEXT("Its name in the config", order=commodity_order)}
_MONTH = {"month": MONTH}
_POLICY = {"policy": TEXT("", order=policy_order)}
_WEIGHTED = _POLICY | {"risk_weight": AMOUNT.or_empty("k; empty for a policy without one")}
_CHOICE = {"choice": one_of("published", "cross_validated")("How k was chosen")}
_REPLICATE = {"replicate": COUNTED("The demand path")}
_PRICE = {"price": AMOUNT("That month's price")}
_DEMAND = {"demand": AMOUNT("That month's demand")}
_ORDER = {"order": AMOUNT("What is bought in that month")}
_COSTS = "purchase_cost holding_cost total_cost"
_SUMMARY = _WEIGHTED | {
    _COSTS: AMOUNT("Means over the replicates"),
    "variance": AMOUNT("Of total cost"),
    "cost_ratio": AMOUNT("Total cost, in per cent of `no_forward`'s"),
    "purchase_share": AMOUNT("Purchase cost, in per cent of total cost"),
    "variation": AMOUNT("Total cost's coefficient of variation, in per cent"),
}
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
_SAMPLE = {"window": WINDOW, "sample_first sample_last": MONTH("The bounds of what the fit saw")}
_LEADS = {"window": WINDOW, **_MONTH, "lead": COUNTED("Months ahead")}
_SOLVED = _PRICE | {"holding_cost": AMOUNT("h")}
_WAITING = {"waiting_index": UNBOUNDED.or_empty("S; empty past the window's end")}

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
_MEASURES = _OF_COSTS | _OF_WEIGHTS | _OF_TESTS | _OF_SPREAD
_MEASURE = {name: kind for names, kind in _MEASURES.items() for name in names.split()}
_CLAIM_ORDER = ordered(*" ".join(_OF_COSTS | _OF_TESTS | _OF_WEIGHTS | _OF_SPREAD).split())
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
_GROUP = {"group": one_of("commodities", "fuels", "imf", "daily")("", run=list)}
_SPAN = _GROUP | {"span": one_of("design", "later")("", run=list)}
_RATIO = {"cost_ratio": NUMBER("Cost, in per cent of buying as needed")}
_INTERVAL = _RATIO | {
    "low high": STATISTIC("Its 95% interval"),
    "first last": MONTH("The months that it covers"),
}


def _lacks_index(table: pd.DataFrame) -> pd.Series:
    months_left = table.groupby(["window", "lead"]).cumcount(ascending=False)
    return table["waiting_index"].isna() & (table["lead"] <= months_left)


def _by_weight(
    path: str, keys: str, columns: dict[str, Column], *grids: str, note: str = ""
) -> Table:
    """Declare a table in which the paper's policies have a k if, and only if, they take one."""
    rules = {
        "this policy takes no risk_weight": lambda table: (
            table["policy"].isin(["no_forward", "golabi"]) & table["risk_weight"].notna()
        ),
        "this policy needs a risk_weight": lambda table: (
            table["policy"].isin(["original", "revised"]) & table["risk_weight"].isna()
        ),
    }
    return Table(path, keys, columns, grids, note, rules=rules)


def _for_extra_policies(name: str, keys: str, columns: Mapping[str, Column]) -> Table:
    leads = " × ".join(keys.split()[2:])
    grids = [f"policy × window+month × {leads}", "month per window"]
    path = f"<commodity>/extra_policies/{name}.csv"
    return Table(path, f"policy {keys}", {**_POLICY, **columns}, grids, may_be_empty=True)


_FORECASTS = Table(
    "<commodity>/<fit>/forecasts.csv",
    "window month lead",
    _LEADS
    | _PRICE
    | {
        "mean": NUMBER("The forecast's mean"),
        "deviation": AMOUNT("Its standard deviation"),
    },
    ["month × lead per window", "window × lead"],
)
_COVARIANCES = Table(
    "<commodity>/<fit>/covariances.csv",
    "window month lead other_lead",
    _LEADS | {"other_lead": _LEADS["lead"], "covariance": NUMBER("Σ")},
    ["month × lead × other_lead per window", "window × lead"],
)
_WINDOW_TABLES = {
    "costs": _by_weight(
        "<commodity>/<window>/costs.csv",
        "policy risk_weight replicate",
        _WEIGHTED | _REPLICATE | {_COSTS: AMOUNT("Over the window")},
        "policy+risk_weight × replicate",
    ),
    "ledger": _by_weight(
        "<commodity>/<window>/ledger.csv",
        "policy risk_weight replicate month",
        _WEIGHTED
        | _REPLICATE
        | _MONTH
        | _PRICE
        | _DEMAND
        | _ORDER
        | {"stock": AMOUNT("Closing stock"), _COSTS: AMOUNT("In that month")},
        "policy+risk_weight × replicate × month",
    ),
    "differences": _by_weight(
        "<commodity>/<window>/literal/differences.csv",
        "policy risk_weight",
        _WEIGHTED
        | {"order_difference relative_cost_difference": GAP("The largest, from the fast engine")},
        note="Literal engine only.",
    ),
}
_ACCURACY = Table(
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

_DRAWS = one_of("shared", "independent")
_FURTHER = {
    "reading": one_of(
        "configured", "separate_draws", "nominal_prices", "carried_stock", "selling_back"
    )
}
_VERDICT = one_of("replicated", "not replicated", "not judged", "not run")
_CLAIM_KEY = _COMMODITY | {"measure": TEXT("A column of `seeds.csv`", order=_CLAIM_ORDER)}
_CLAIM = {
    "claim": TEXT.or_empty("Its wording"),
    **_COMMODITY,
    "paper ours": TEXT.or_empty("The paper's value, and this run's"),
    "verdict": _VERDICT("`not judged` if a departure touches it"),
    "measure": _CLAIM_KEY["measure"],
}
_EVIDENCE = {
    "seeds_agreeing": SHARE.or_empty("The share of seeds that give the paper's value"),
    "seeds_low seeds_high": STATISTIC("Or the range of the seeds' values"),
}

VERDICT = [
    Table(
        "claims.csv",
        "commodity measure",
        _CLAIM
        | {"rule": TEXT("How the claim is judged"), "level": NUMBER.or_empty("The rule's level")}
        | _EVIDENCE
        | {
            "seeds_below": SHARE.or_empty("With it, the share of seeds below the paper's value"),
            "verdict_shared verdict_independent": _VERDICT("Under each `demand_draws`"),
            "depends_on_draws": FLAG("Whether those two differ"),
            "agreeing_shared agreeing_independent": SHARE.or_empty("`seeds_agreeing` under each"),
            "low_shared high_shared low_independent high_independent": STATISTIC("Or the range"),
        },
        may_be_empty=True,
    ),
    Table(
        "draws.csv",
        "commodity draws",
        _COMMODITY
        | {
            "draws": _DRAWS,
            "paper_spread median_spread": AMOUNT("The largest of the four W less the smallest"),
            "seeds seeds_as_wide": WHOLE("How many seeds; how many reach the paper's, less 0.001"),
        },
        note="The evidence on whether the paper's policies shared their demands.",
        may_be_empty=True,
    ),
    Table(
        "diagnoses.csv",
        "commodity measure",
        _CLAIM_KEY
        | {
            "claim": _CLAIM["claim"],
            "cause": one_of("sampling noise", "another forecast", "cannot hold", "unexplained"),
            "needs_independent": FLAG("Whether noise explains it only with a draw for each policy"),
            "diagnosis": TEXT("A sentence, with its numbers"),
        },
        note="Why each claim that does not replicate fails.",
        may_be_empty=True,
    ),
    Table(
        "departures.csv",
        "key commodity",
        {
            "key": TEXT("A config key that departs from the paper's design"),
            "commodity": TEXT.or_empty("Empty if it is for all"),
            "paper ours": TEXT("The paper's value, and this run's"),
            "claims": WHOLE("How many claims it leaves without a verdict"),
        },
        may_be_empty=True,
    ),
    Table(
        "audit.csv",
        "commodity check",
        _COMMODITY | _CHECK | {"tolerance": AMOUNT("Above it, the run fails")},
        may_be_empty=True,
    ),
    Table(
        "headlines.csv",
        "commodity result",
        _COMMODITY | {"result": TEXT, "value": TEXT.or_empty},
        note="CI compares it with `tests/expected_headlines.csv`.",
        may_be_empty=True,
    ),
]
SOURCES = [
    Table(
        "sources/sources.csv",
        "series",
        {
            "series": TEXT("", order=ordered("deflator", "wti", "aluminium")),
            "origin": one_of("file", "download", "snapshot", "missing"),
            "route": TEXT.or_empty("An address or a file name"),
            "sha256": TEXT.or_empty("Of the file"),
            "first last": MONTH.or_empty("The months that the file covers"),
            "fingerprint": TEXT.or_empty("Of the study span's values"),
            "notice": TEXT.or_empty("What to check or do"),
        },
    ),
    Table(
        "sources/<series>.csv",
        "month",
        _MONTH | {"price": NUMBER.or_empty("As read, in the provider's unit")},
        note="No rows if the series is missing.",
        may_be_empty=True,
    ),
]
COMMODITY = [
    Table(
        "<commodity>/prices.csv", "month", _MONTH | {"nominal real": AMOUNT("The price")}, ["month"]
    ),
    _by_weight(
        "<commodity>/risk_weights.csv", "choice policy", _CHOICE | _WEIGHTED, "choice × policy"
    ),
    _by_weight(
        "<commodity>/fits.csv",
        "fit policy risk_weight",
        {"fit": one_of("in_sample", "real_time")} | _SUMMARY,
        "fit × policy+risk_weight",
        note="The evaluation window's `summary.csv` for each fit.",
    ),
    Table(
        "<commodity>/reallocation.csv",
        "fit first_change",
        {
            "fit": one_of("in_sample", "real_time"),
            "first_change": one_of("weight", "reallocation")("Which of the two is made first"),
            "original_weight revised_weight": AMOUNT("The policy's published k"),
            "original_ratio revised_ratio": AMOUNT("Its cost there, in per cent of `no_forward`'s"),
            "weight_effect reallocation_effect": NUMBER(
                "What the change of k adds to that; what reallocation adds", scale=1.0
            ),
            "gap": NUMBER("Their sum: revised less original", scale=1.0),
        },
        ["fit × first_change"],
        "In the evaluation window, with every policy on the same demands.",
    ),
    _by_weight(
        "<commodity>/timeline.csv",
        "fit policy risk_weight month",
        {"fit": one_of("in_sample", "real_time")}
        | _WEIGHTED
        | _MONTH
        | _PRICE
        | {
            "months_of_stock": AMOUNT("Mean closing stock, over mean demand"),
            "cumulative_saving": NUMBER(
                "So far, with stock valued at `price`, in per cent of `no_forward`'s total cost",
                scale=1.0,
            ),
        },
        "fit × policy+risk_weight × month",
        note="The paper's policies at the published weights, all on the same demands.",
    ),
    Table(
        "<commodity>/seeds.csv",
        "seed",
        {"seed": WHOLE} | _MEASURES,
        ["seed"],
        "The measures of the paper's four policies: at the published weights, or at the "
        "cross-validated ones if they end in `_tuned`. Fixed demand leaves those of spread empty.",
    ),
    Table(
        "<commodity>/seeds_<draws>.csv",
        "seed",
        {"seed": WHOLE} | _MEASURES,
        ["seed"],
        "The same under the draws of demand that the config does not choose.",
    ),
    Table(
        "<commodity>/probes.csv",
        "foresight variance_factor seed",
        {
            "foresight": SHARE("How far the forecast's means are moved to the true prices"),
            "variance_factor": AMOUNT("What multiplies Σ"),
            "seed": WHOLE,
        }
        | _MEASURES,
        ["foresight+variance_factor × seed"],
        "The measures under other forecasts, on the first seeds and shared draws.",
    ),
    Table(
        "<commodity>/limits.csv",
        "case",
        {
            "case": TEXT("A policy at k = 0, at the grid's largest k or beyond, or with foresight"),
            "cost_ratio": _SUMMARY["cost_ratio"],
        },
    ),
    _by_weight(
        "<commodity>/audit/decisions.csv",
        "policy risk_weight replicate month",
        _WEIGHTED
        | _REPLICATE
        | _MONTH
        | _ORDER
        | {
            "program": TEXT("The program that is solved again"),
            "program_order": STATISTIC("Its order"),
            "difference": GAP("Between the two orders"),
            "status": TEXT("CVXOPT's"),
        },
        note="A sample of the ledger's orders.",
    ),
    Table("<commodity>/audit/balances.csv", "check", _CHECK),
]
FITS = [
    Table(
        "<commodity>/<fit>/coefficients.csv",
        "window sample_first sample_last term",
        _SAMPLE | {"term": TERM, "estimate standard_error": STATISTIC("Of the one-step model")},
        ["window+sample_first+sample_last × term", "sample_last per window", "window"],
    ),
    Table(
        "<commodity>/<fit>/diagnostics.csv",
        "window sample_first sample_last",
        _SAMPLE
        | {
            "observations": COUNTED("The number of residuals"),
            "residual_variance": AMOUNT("σ²"),
            "largest_root": AMOUNT("Below 1 if stationary"),
            "test_lags": WHOLE("The lags of the next two tests"),
            "ljung_box_p ljung_box_squares_p": SHARE.or_empty(
                "For autocorrelation; for changing volatility"
            ),
            "jarque_bera_p": SHARE.or_empty("For normality"),
            "skewness kurtosis": STATISTIC("Of the residuals"),
        },
        ["sample_last per window", "window"],
    ),
    _FORECASTS,
    _COVARIANCES,
    replace(
        _FORECASTS,
        path="<commodity>/<fit>/solutions.csv",
        columns=_LEADS | _SOLVED | _WAITING | {"critical_price": NUMBER("Golabi's")},
        rules={"waiting_index is empty before the window's end": _lacks_index},
    ),
]
EXTRA_POLICIES = [
    _for_extra_policies("forecasts", _FORECASTS.keys, _FORECASTS.columns),
    _for_extra_policies("covariances", _COVARIANCES.keys, _COVARIANCES.columns),
    _for_extra_policies(
        "solutions",
        _FORECASTS.keys,
        _LEADS
        | {"rule": TEXT("The built-in rule's name, or `own`")}
        | _SOLVED
        | {"waiting_price": STATISTIC("What the rule reckons a unit costs if left to that month")}
        | _WAITING,
    ),
]
WINDOWS = [
    Table(
        "<commodity>/<window>/demands.csv",
        "replicate month",
        _REPLICATE | _MONTH | _DEMAND,
        ["replicate × month"],
        "Those of all policies, or under `demand_draws: independent`, of `no_forward` alone.",
    ),
    Table(
        "<commodity>/<window>/policy_demands.csv",
        "policy replicate month",
        _POLICY | _REPLICATE | _MONTH | _DEMAND,
        ["policy × replicate × month"],
        "Under `demand_draws: independent` only: those of each other policy.",
    ),
    _by_weight("<commodity>/<window>/summary.csv", "policy risk_weight", _SUMMARY),
    _by_weight(
        "<commodity>/<window>/sample_summary.csv",
        "policy risk_weight",
        _SUMMARY,
        note="Large runs only: `summary.csv` for the replicates in the CSV files.",
    ),
    *_WINDOW_TABLES.values(),
    *(
        replace(
            table,
            path=f"<commodity>/<window>/literal/k<weight>_{name}.csv",
            note=f"Literal engine only: one weight's part of `{name}.csv`.",
        )
        for name, table in _WINDOW_TABLES.items()
    ),
]
STATISTICS = [
    Table(
        "<commodity>/statistics/normality.csv",
        "choice policy",
        _CHOICE | _POLICY | {"w p_value": SHARE.or_empty("Shapiro-Wilk's test")},
        ["choice × policy"],
    ),
    Table(
        "<commodity>/statistics/anova.csv",
        "choice test",
        _CHOICE
        | {
            "test": one_of("one_way", "repeated_measures")("", run=list),
            "f df_policies df_error": STATISTIC("F and its degrees of freedom"),
            "p_value": SHARE.or_empty,
            "partial_eta_squared": STATISTIC,
            "epsilon": STATISTIC("Greenhouse-Geisser's"),
        },
        ["choice × test"],
        "Of the paper's four policies. `repeated_measures` needs shared draws of demand.",
    ),
    Table(
        "<commodity>/statistics/comparisons.csv",
        "choice baseline policy",
        _CHOICE
        | {
            "policy baseline": _POLICY["policy"],
            "difference difference_low difference_high": NUMBER(
                "`policy` minus `baseline`, and its interval"
            ),
            "difference_percent": NUMBER("The same, in per cent of `baseline`'s cost"),
            "effect_size effect_size_low effect_size_high": STATISTIC("d_z, and its interval"),
            "t": STATISTIC("The paired t"),
            "p_value p_holm": SHARE.or_empty("Before and after Holm's correction"),
        },
        ["choice × baseline+policy"],
        "Paired tests; no rows under `demand_draws: independent`.",
        may_be_empty=True,
    ),
]
STUDIES = [
    Table(
        "studies/readings/<commodity>_<fit>.csv",
        " ".join(_COMMODITY | _READING),
        _COMMODITY | _READING | _MEASURES,
        [" × ".join(_READING)],
        "A reading's choices, and every measure.",
    ),
    Table(
        "studies/readings.csv",
        "rank",
        _READING
        | {f"<commodity>_{name}": _MEASURE[name] for name in _MAIN_MEASURES.split()}
        | {"distance": STATISTIC("From the paper"), "rank": COUNTED("By distance")},
        ["rank", " × ".join(_READING)],
        "A reading's choices, and the main measures of each commodity.",
    ),
    Table(
        "studies/further_readings/<commodity>_<reading>.csv",
        "seed",
        _FURTHER | _COMMODITY | {"seed": WHOLE} | _MEASURES,
        ["seed"],
        "`seeds.csv` under one further reading.",
    ),
    Table(
        "studies/further_readings.csv",
        "reading commodity measure",
        _FURTHER
        | _CLAIM
        | _EVIDENCE
        | {"change": one_of("gained", "lost").or_empty("Against `configured`")},
        ["reading × commodity+measure"],
        "Each claim's verdict under each further reading.",
    ),
    Table(
        "studies/series.csv",
        "group series month",
        _GROUP | {"series": TEXT("", order=commodity_order), **_MONTH, "real": AMOUNT("The price")},
        ["month per group series"],
        may_be_empty=True,
    ),
    Table(
        "studies/daily_quotes.csv",
        "date",
        {"date": TEXT("As YYYY-MM-DD", pattern=r"\d{4}-\d\d-\d\d"), "quote": NUMBER("Nominal")},
        note="WTI's quotes in whole months. Without the daily file it has no rows.",
        may_be_empty=True,
    ),
    Table(
        "studies/inputs.csv",
        "group",
        {
            "group": one_of("imf", "daily")("The two optional groups"),
            "found": FLAG,
            "origin": TEXT.or_empty("The file's origin, or what to do"),
        },
        ["group"],
    ),
    Table(
        "studies/panel.csv",
        "group span policy series",
        _SPAN | _POLICY | {"series": TEXT("Or `mean`", order=ordered(last="mean"))} | _INTERVAL,
        ["policy × group+span+series"],
        may_be_empty=True,
    ),
    Table(
        "studies/panel/<part>_savings.csv",
        "group span series month",
        _SPAN
        | {
            "series": TEXT,
            **_MONTH,
            "bill": AMOUNT("That month's cost of buying as needed"),
            "<policy>": NUMBER("Each policy's saving on it"),
        },
        ["month per group span series"],
        may_be_empty=True,
    ),
    _ACCURACY,
    replace(
        _ACCURACY, path="studies/panel/<part>_accuracy.csv", note="One part of `accuracy.csv`."
    ),
    Table(
        "studies/month_ends.csv",
        "setting policy",
        {"setting": TEXT("The prices that are forecast from, and dealt at")}
        | _POLICY
        | _INTERVAL
        | {"autocorrelation": STATISTIC("Of the dealt prices' changes")},
        ["setting × policy"],
        "Without the daily quotes it has no rows, and only the first three columns.",
        may_be_empty=True,
    ),
    Table(
        "studies/pricings.csv",
        "pricing span order_day limit multiple policy",
        {
            "pricing": one_of("average", "spot", "previous-month"),
            "span": one_of("whole", "design", "later"),
            "order_day": COUNTED("It plays no part under `average`"),
            "limit": one_of("none", "maximum_order", "storage_limit"),
            "multiple": AMOUNT.or_empty("The limit, in months of demand"),
        }
        | _POLICY
        | _INTERVAL
        | {"worst_year": WHOLE("The dearest calendar year"), "worst_ratio": NUMBER("Its ratio")},
        note="Back-tests on WTI's nominal quotes. Without the daily file it has no rows.",
        may_be_empty=True,
    ),
    Table(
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
    ),
    _by_weight(
        "studies/price_risk/<commodity>.csv",
        "policy risk_weight",
        _WEIGHTED
        | {
            "cost_ratio budget_gap": NUMBER("On actual prices, in per cent"),
            "path_cost spread tail": NUMBER(
                "On resampled paths: mean cost, and two measures of risk"
            ),
            "difference_margin": AMOUNT.or_empty(
                "For `revised`: the 95% margin of its path cost less original's"
            ),
            "gain_at_equal_spread": NUMBER.or_empty("For `revised`: its gain over original"),
        },
    ),
    Table(
        "studies/skill/<commodity>.csv",
        "correlation forecaster policy",
        {
            "forecaster": TEXT,
            **_POLICY,
            "correlation": SHARE("Of the forecast with the truth"),
            "cost_ratio low high": NUMBER("The mean cost ratio, and its central 90%"),
            "break_even reliable": SHARE(
                "The correlations from which the mean and `high` are at most 100"
            ),
        },
        ["correlation × forecaster × policy"],
    ),
    Table(
        "studies/myopia/<commodity>.csv",
        "policy",
        _POLICY | _RATIO | {"excess excess_margin": NUMBER("Over `optimal`, and its 95% margin")},
    ),
]
TABLES = VERDICT + SOURCES + COMMODITY + FITS + EXTRA_POLICIES + WINDOWS + STATISTICS + STUDIES


def declaration_of(path: str) -> Table:
    """Return the first declaration that fits a path such as results/wti/prices.csv."""
    for table in TABLES:
        if table.describes(path):
            return table
    raise ForwardbuyError(f"{path} is not a table of results. results/README.md lists them.")
