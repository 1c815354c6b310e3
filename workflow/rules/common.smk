# The resolved config, and the functions that the rules share.

import sys

from forwardbuy.errors import ForwardbuyError
from forwardbuy.workflow.code import code_fingerprint
from forwardbuy.workflow.config import resolve_config, series_sources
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
FORMATS = [".pdf", ".png"]


wildcard_constraints:
    commodity="|".join(COMMODITIES),
    fit="in_sample|real_time|tuning_only|rolling",
    window="tuning|evaluation",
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


def all_figures(wildcards):
    stems = [
        "fig01_original_algorithm",
        "fig02_monthly_loop",
        "fig03_revised_algorithm",
    ]
    stems += [stem for name in fetched() for stem in figure_stems(name)]
    stems += ["cross_validation"] if fetched() else []
    return expand("figures/{stem}{format}", stem=stems, format=FORMATS)


def default_targets(wildcards):
    return all_figures(wildcards)


def print_closing_notice():
    if notice := closing_notice("results/sources/sources.csv"):
        logger.warning(f"\n{notice}\n")
