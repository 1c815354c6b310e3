# The files that `all`, `paper_figures` and `studies` ask for.

DIAGRAMS = ["fig01_original_algorithm", "fig02_monthly_loop", "fig03_revised_algorithm"]
FIGURE_FORMATS = [".pdf", ".png", ".csv"]  # What a figure's one job writes.
# seeds.csv has the config's draws of demand, and a second table the others.
SEEDS = {
    "shared": "seeds_shared",
    "independent": "seeds_independent",
    SETTINGS.demand_draws: "seeds",
}


def figure_files(stems, formats):
    """These figures in these formats. A diagram has no numbers, and so no CSV."""
    return [
        f"figures/{stem}{ending}"
        for stem in stems
        for ending in formats
        if ending != ".csv" or stem not in DIAGRAMS
    ]


def all_figures(formats):
    """The default run's figures."""

    def paths(wildcards):
        stems = [
            *DIAGRAMS,
            *(stem for name in commodities() for stem in figure_stems(name)),
        ]
        stems += [f"timeline_{name}" for name in commodities()]
        if commodities():
            stems += ["attribution", "walks", "placebo", "history", "look_ahead"]
            stems += ["cross_validation", "holding", "seeds"]
        stems += ["extra_policies"] if commodities() and SETTINGS.extra_policies else []
        return figure_files(stems, formats)

    return paths


def all_tables(wildcards):
    """The default run's tables."""
    fits = ["coefficients", "diagnostics", "forecasts", "covariances", "solutions"]
    tables = [
        *[
            "prices",
            "risk_weights",
            "fits",
            "attribution",
            "build_up",
            "accuracy",
            "holding",
            "break_even",
            "after_publication",
            "history",
            "placebo",
            "walks",
            "reallocation",
            "timeline",
            *SEEDS.values(),
            "probes",
            "limits",
            "golabi_windows",
            "audit/decisions",
            "audit/balances",
        ],
        *expand(
            "{fit}/{table}",
            fit=sorted({SETTINGS.fit, "in_sample", "real_time"}),
            table=fits,
        ),
        *expand(
            "{window}/{table}",
            window=["tuning", "evaluation"],
            table=["demands", "costs", "ledger", "summary"]
            + ([] if IS_SHARED else ["policy_demands"]),
        ),
        *expand(
            "extra_policies/{table}",
            table=[*fits[2:], "later_solutions"] if SETTINGS.extra_policies else [],
        ),
        *expand("statistics/{table}", table=["normality", "anova", "comparisons"]),
    ]
    return [
        *expand(
            "results/{commodity}/{table}.csv", commodity=commodities(), table=tables
        ),
        *expand(
            "results/{commodity}/{window}/costs.parquet",
            commodity=commodities() if IS_LARGE else [],
            window=["tuning", "evaluation"],
        ),
        *expand(
            "results/sources/{table}.csv", table=["sources", "deflator", *commodities()]
        ),
        *expand(
            "results/{table}.csv",
            table=[
                "claims",
                "departures",
                "draws",
                "diagnoses",
                "golabi_windows",
                "audit",
                "headlines",
            ],
        ),
    ]


def paper_commodities():
    return [name for name in commodities() if name in ("wti", "aluminium")]


def papers_figures(wildcards):
    """The paper's 13 figures, less those of a commodity that the run lacks."""
    stems = [stem for name in paper_commodities() for stem in figure_stems(name)]
    return figure_files([*DIAGRAMS, *stems], FIGURE_FORMATS)


def reading_tables(wildcards):
    fits = ["in_sample", "tuning_only", "real_time", "rolling"]
    return expand(
        "results/studies/readings/{commodity}_{fit}.csv",
        commodity=paper_commodities(),
        fit=fits,
    )


def study_tables(wildcards):
    names = [
        "inputs",
        "panel",
        "accuracy",
        "month_ends",
        "pricings",
        "pricing_coverage",
        "spot_inputs",
        "spot_pricings",
    ]
    names += ["readings", "further_readings"] if paper_commodities() else []
    names += expand(
        "{study}/{name}", study=["price_risk", "skill", "myopia"], name=commodities()
    )
    return expand("results/studies/{name}.csv", name=names)


def study_figures(formats):
    """The studies' figures."""

    def paths(wildcards):
        names = ["panel", "month_ends", "pricings"]
        names += ["price_risk", "skill"] if commodities() else []
        names += ["readings"] if paper_commodities() else []
        return figure_files([f"studies/{name}" for name in names], formats)

    return paths
