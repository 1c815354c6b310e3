# The resolved config, and the functions that the rules share.

import sys

from forwardbuy.errors import ForwardbuyError
from forwardbuy.workflow.code import code_fingerprint
from forwardbuy.workflow.config import (
    fetch_options,
    resolve_config,
    series_sources,
    study_settings,
)
from forwardbuy.workflow.freshness import fetch_token, file_stamps
from forwardbuy.workflow.targets import available, closing_notice, figure_stems

try:
    SETTINGS = resolve_config(config)
except ForwardbuyError as error:
    sys.exit(str(error))

ROOT = Path(workflow.basedir)
ENVIRONMENT = str(ROOT / "envs" / "environment.yaml")
COMMODITIES = SETTINGS["commodities"]
FIT = SETTINGS["fit"]
IS_LARGE = SETTINGS["replicates"] > SETTINGS["csv_replicates"]
SAMPLE = "sample_" if IS_LARGE else ""
COMPARED_FITS = ["in_sample", "real_time"]
CLAIMS = str(ROOT / "config" / "claims.csv")
DIAGRAMS = ["fig01_original_algorithm", "fig02_monthly_loop", "fig03_revised_algorithm"]


wildcard_constraints:
    commodity="|".join(COMMODITIES),
    fit="in_sample|real_time|tuning_only|rolling",
    window="tuning|evaluation",
    part=r"\d+",
    number=r"fig\d\d|extra",


def code(script):
    """A parameter that changes with the script and the modules that it uses."""
    return code_fingerprint(ROOT / "scripts" / f"{script}.py")


def settings(*keys):
    """Parameters named after config keys."""
    return {key: SETTINGS[key] for key in keys}


def of_commodity(key):
    """A parameter that is one key of the job's commodity."""
    return lambda wildcards: COMMODITIES[wildcards.commodity][key]


def fetched(wildcards=None):
    """The commodities that have prices, known once the fetch has run."""
    return available(checkpoints.fetch_prices.get().output.sources, COMMODITIES)


def quotes(wildcards):
    """Asked for after the fetch, so that unchanged values rerun nothing."""
    fetched()
    return {
        "quotes": f"results/sources/{wildcards.commodity}.csv",
        "deflator": "results/sources/deflator.csv",
    }


def per_commodity(pattern):
    """One input for each commodity that has prices."""
    return lambda wildcards: expand(pattern, commodity=fetched())


def fetched_labels(wildcards):
    return [COMMODITIES[name]["label"] for name in fetched()]


def literal_parts(table):
    return expand(
        "results/{{commodity}}/{{window}}/literal/k{weight}_{table}.csv",
        weight=SETTINGS["risk_weights"],
        table=table,
    )


def reported(path, caption, category):
    """An output, entered in `snakemake --report` with a caption from workflow/report/."""
    caption = str(ROOT / "workflow" / "report" / f"{caption}.rst")
    return report(path, caption, category, labels={"file": path.rpartition("/")[2]})


def figure(stem, caption, category="Figures"):
    """A figure's two files."""
    return [f"figures/{stem}.pdf", reported(f"figures/{stem}.png", caption, category)]


def all_figures(formats):
    """The default run's figures."""

    def paths(wildcards):
        stems = [
            *DIAGRAMS,
            *(stem for name in fetched() for stem in figure_stems(name)),
        ]
        stems += ["cross_validation", "look_ahead", "seeds"] if fetched() else []
        return expand("figures/{stem}{format}", stem=stems, format=formats)

    return paths


def all_tables(wildcards):
    """The default run's tables."""
    fits = ["coefficients", "diagnostics", "forecasts", "covariances", "solutions"]
    tables = [
        *[
            "prices",
            "risk_weights",
            "fits",
            "seeds",
            "audit/decisions",
            "audit/balances",
        ],
        *expand("{fit}/{table}", fit=sorted({FIT, *COMPARED_FITS}), table=fits),
        *expand(
            "{window}/{table}",
            window=["tuning", "evaluation"],
            table=["demands", "costs", "ledger", "summary"],
        ),
        *expand("statistics/{table}", table=["normality", "anova", "comparisons"]),
    ]
    return [
        *expand("results/{commodity}/{table}.csv", commodity=fetched(), table=tables),
        *expand(
            "results/{commodity}/{window}/costs.parquet",
            commodity=fetched() if IS_LARGE else [],
            window=["tuning", "evaluation"],
        ),
        *expand(
            "results/sources/{table}.csv", table=["sources", "deflator", *fetched()]
        ),
        *expand("results/{table}.csv", table=["claims", "audit", "headlines"]),
    ]


def print_closing_notice():
    if IS_LARGE:
        logger.warning(
            f"A large run: costs.parquet and summary.csv have all {SETTINGS['replicates']:,} "
            f"replicates; the other tables and the tests use the first {SETTINGS['csv_replicates']:,}."
        )
    if notice := closing_notice("results/sources/sources.csv"):
        logger.warning(f"\n{notice}\n")


def document_facts(wildcards):
    """What a document knows besides the result files."""
    return {
        "config": study_settings(SETTINGS),
        "figures": {name: figure_stems(name) for name in fetched()},
    }


def paper_commodities(wildcards=None):
    return [name for name in fetched() if name in ("wti", "aluminium")]


def reading_tables(wildcards):
    fits = ["in_sample", "tuning_only", "real_time", "rolling"]
    return expand(
        "results/studies/readings/{commodity}_{fit}.csv",
        commodity=paper_commodities(),
        fit=fits,
    )


def study_tables(wildcards):
    names = ["inputs", "panel", "accuracy", "month_ends"]
    names += ["readings"] if paper_commodities() else []
    names += expand(
        "{study}/{name}", study=["price_risk", "skill", "myopia"], name=fetched()
    )
    return expand("results/studies/{name}.csv", name=names)


def study_figures(wildcards):
    names = ["panel", "month_ends"] + (["price_risk", "skill"] if fetched() else [])
    names += ["readings"] if paper_commodities() else []
    return expand("figures/studies/{name}.pdf", name=names)


def study_quotes(wildcards):
    return {
        "quotes": expand("results/sources/{name}.csv", name=fetched()),
        "deflator": "results/sources/deflator.csv",
    }
