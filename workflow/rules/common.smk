# The resolved config, and the functions that all stages share.

import sys

from snakemake.exceptions import WorkflowError

from forwardbuy.errors import ForwardbuyError
from forwardbuy.packaged import WORKFLOW_ROOT as ROOT
from forwardbuy.replication.workflow.code import policy_fingerprint
from forwardbuy.replication.config.resolving import (
    FETCH_KEYS,
    STORE,
    STUDY_KEYS,
    fetch_options,
    resolve_config,
)
from forwardbuy.replication.workflow.freshness import fetch_marker, fetch_token, file_stamps
from forwardbuy.replication.reports.console import announce, closing_words, keep_brief
from forwardbuy.replication.workflow.leftovers import adopt_unrecorded, remove_stale, stale_paths
from forwardbuy.replication.workflow.records import NOTES, Record
from forwardbuy.replication.workflow.runner import named_files, run_job
from forwardbuy.replication.workflow.steps import Step
from forwardbuy.replication.workflow.unfinished import remove_unfinished
from forwardbuy.replication.workflow.targets import (
    PANEL_PARTS,
    SOURCES,
    available,
    figure_stems,
)

try:
    SETTINGS = resolve_config(config)
except ForwardbuyError as error:
    sys.exit(str(error))

COMMODITIES = SETTINGS.commodities
FIT = SETTINGS.fit
IS_LARGE = SETTINGS.replicates > SETTINGS.csv_replicates
SAMPLE = "sample_" if IS_LARGE else ""
COMPARED_FITS = ["in_sample", "real_time"]
CLAIMS = str(ROOT / "config" / "claims.csv")
EXTRA_SOLUTIONS = (
    ["results/{commodity}/extra_policies/solutions.csv"]
    if SETTINGS.extra_policies
    else []
)
IS_SHARED = SETTINGS.demand_draws == "shared"
# seeds.csv has the config's draws of demand, and a second table the others.
SEEDS = {
    "shared": "seeds_shared",
    "independent": "seeds_independent",
    SETTINGS.demand_draws: "seeds",
}
STALE_MARKER = str(NOTES / "stale")
STEPS = {}

if workflow.is_main_process and not workflow.output_settings.dryrun:
    remove_unfinished()

# Config keys that go together.
WEIGHTS = ["risk_weights", "published_risk_weights", "demand"]
HOLDING = ["holding_rate", "holding_base"]
LABELS = "commodities.*.label"

FURTHER_READINGS = [
    "configured",
    "separate_draws",
    "nominal_prices",
    "carried_stock",
    "selling_back",
]
DIAGRAMS = ["fig01_original_algorithm", "fig02_monthly_loop", "fig03_revised_algorithm"]


wildcard_constraints:
    commodity="|".join(COMMODITIES),
    fit="in_sample|real_time|tuning_only|rolling",
    window="tuning|evaluation",
    part=r"\d+",
    draws="seeds|seeds_shared|seeds_independent",
    reading="|".join(FURTHER_READINGS),
    number=r"fig\d\d|extra",


def step(name, *keys, **options):
    """Declare the config keys that a job reads; it reruns when they or its code change."""
    STEPS[name] = Step(name, keys, **options)
    return lambda wildcards: STEPS[name].fingerprint(SETTINGS, dict(wildcards.items()))


def run_step(name, wildcards, input, output, log, **params):
    """Run `scripts/<rule>.py` in a process of its own."""
    wildcards, declared = dict(wildcards.items()), STEPS[name]
    files = named_files(input), named_files(output), log[0]
    record = Record(
        name, wildcards, *files, declared.fingerprint(SETTINGS, wildcards), hashes={}
    )
    announce(logger, name, wildcards)
    if status := run_job(record, declared.config(SETTINGS, wildcards), params):
        raise WorkflowError(f"The job ended with status {status}; see {log[0]}.")


def own(*keys):
    """Keys of the job's commodity."""
    return [f"commodities.{{commodity}}.{key}" for key in keys]


def stamps(*places):
    """Watch files that are not among the inputs."""
    found = file_stamps(places)
    return lambda wildcards: found


def extra_code(wildcards):
    return list(map(policy_fingerprint, SETTINGS.extra_policies))


def is_used_fit(wildcards):
    return wildcards["fit"] in [FIT, *COMPARED_FITS]


def fetched(wildcards=None):
    """The commodities that have prices, known once the fetch has run."""
    return available(checkpoints.fetch_prices.get().output.sources, COMMODITIES)


def after_fetch(pattern):
    """An input that is asked for after the fetch, so that unchanged values rerun nothing."""

    def path(wildcards):
        fetched()
        return pattern.format(**wildcards)

    return path


# A job over all commodities reads this, so that it goes stale when one gains or loses its prices.
fetched_sources = after_fetch(SOURCES)


def per_commodity(pattern):
    """One input for each commodity that has prices."""
    return lambda wildcards: expand(pattern, commodity=fetched())


def own_demands(window):
    return [] if IS_SHARED else [f"results/{{commodity}}/{window}/policy_demands.csv"]


def literal_parts(table):
    return expand(
        "results/{{commodity}}/{{window}}/literal/k{weight}_{table}.csv",
        weight=sorted(
            {*SETTINGS.risk_weights, *dict(SETTINGS.published_risk_weights).values()}
        ),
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
        stems += [f"timeline_{name}" for name in fetched()]
        stems += ["cross_validation", "look_ahead", "seeds"] if fetched() else []
        stems += ["extra_policies"] if fetched() and SETTINGS.extra_policies else []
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
            "reallocation",
            "timeline",
            *SEEDS.values(),
            "probes",
            "limits",
            "audit/decisions",
            "audit/balances",
        ],
        *expand("{fit}/{table}", fit=sorted({FIT, *COMPARED_FITS}), table=fits),
        *expand(
            "{window}/{table}",
            window=["tuning", "evaluation"],
            table=["demands", "costs", "ledger", "summary"]
            + ([] if IS_SHARED else ["policy_demands"]),
        ),
        *expand(
            "extra_policies/{table}", table=fits[2:] if SETTINGS.extra_policies else []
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
        *expand(
            "results/{table}.csv",
            table=["claims", "departures", "draws", "diagnoses", "audit", "headlines"],
        ),
    ]


def is_current(record):
    """Whether a finished job would be the same if it ran now."""
    if not (declared := STEPS.get(record.rule)):
        return False
    names = available(SOURCES, COMMODITIES)
    has_prices = (
        "commodity" not in record.wildcards or record.wildcards["commodity"] in names
    )
    return has_prices and record.fingerprint == declared.fingerprint(
        SETTINGS, record.wildcards
    )


def if_stale(wildcards):
    """A reason to run, since Snakemake calls no `onsuccess` when it has nothing to do."""
    return [STALE_MARKER] if stale_paths(is_current) else []


def start():
    if "--verbose" not in sys.argv:
        keep_brief(logger)
    adopt_unrecorded()


def finish():
    Path(STALE_MARKER).unlink(missing_ok=True)
    removed, kept = remove_stale(stale_paths(is_current))
    if missed := {str(path) for job in workflow.dag.jobs for path in job.output} & {
        *removed,
        *kept,
    }:
        raise WorkflowError(
            f"{min(missed)} changed or went out of date during the run. Run again."
        )
    if words := closing_words(SETTINGS, removed, kept):
        logger.warning(words)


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
    names = [
        "inputs",
        "panel",
        "accuracy",
        "month_ends",
        "pricings",
        "pricing_coverage",
    ]
    names += ["readings", "further_readings"] if paper_commodities() else []
    names += expand(
        "{study}/{name}", study=["price_risk", "skill", "myopia"], name=fetched()
    )
    return expand("results/studies/{name}.csv", name=names)


def study_figures(wildcards):
    names = ["panel", "month_ends", "pricings"]
    names += ["price_risk", "skill"] if fetched() else []
    names += ["readings"] if paper_commodities() else []
    return expand("figures/studies/{name}.pdf", name=names)
